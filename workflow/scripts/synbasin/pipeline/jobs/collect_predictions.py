"""Gather an experiment's predictions into one table."""

from synbasin.experiment import Experiment
from synbasin.pipeline.jobs.job import Job
from synbasin.pipeline.jobs.many_files import awaited
from synbasin.pipeline.outputs import store
from synbasin.tables.experiment import prediction_table
from synbasin.work import division


def run(job: Job) -> None:
    experiment, (output,) = job.setting("experiment", Experiment), job.output
    files = awaited(job, division.predictions(experiment, job.settings["prediction_code"]))
    results = (store.read_columns(path, "prediction", one) for one, path in files)
    store.write_frame(output, "prediction", experiment, prediction_table(experiment, results))
