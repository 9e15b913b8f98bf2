"""Solve the steady-state equations for an experiment's conditions."""

from synbasin.experiment import Experiment
from synbasin.pipeline.jobs.job import Job
from synbasin.pipeline.outputs import store
from synbasin.tables.experiment import theory_table


def run(job: Job) -> None:
    experiment, (output,) = job.setting("experiment", Experiment), job.output
    store.write_frame(output, "theory", experiment, theory_table(experiment))
