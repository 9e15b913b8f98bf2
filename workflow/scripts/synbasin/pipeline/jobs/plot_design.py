"""Draw the search for the best synapse, its confirmation and the capacity map."""

from synbasin.design.candidates import BEST, CONTROL, PAPER
from synbasin.pipeline.jobs.job import Job
from synbasin.pipeline.outputs.paths import FORMATS
from synbasin.pipeline.outputs.store import read_frame
from synbasin.plots import design
from synbasin.plots.style import save

KINDS = ("searched", "ranking", "table", "capacity map")  # in the order of the rule's inputs


def run(job: Job) -> None:
    *tables, capacity = (
        read_frame(path, kind) for path, kind in zip(job.input, KINDS, strict=True)
    )
    save(design.draw(*tables, labels=(BEST, PAPER, CONTROL)), job.output[: len(FORMATS)])
    save(design.draw_capacity(capacity), job.output[len(FORMATS) :])
