"""Solve the steady-state equations for an experiment's conditions."""

from synbasin.experiment.experiment import Experiment
from synbasin.experiment.tables import theory_table
from synbasin.pipeline import store
from synbasin.pipeline.jobs.job import Job


def run(job: Job) -> None:
    experiment, (output,) = job.setting("experiment", Experiment), job.output
    store.write_frame(output, "theory", experiment, theory_table(experiment))
