"""No rule's job: it is started beside the first ones, so that the trials find the kernel ready."""

from synbasin.pipeline.jobs.job import Job
from synbasin.simulation.engines import kernel_for


def run(_job: Job) -> None:
    kernel_for()
