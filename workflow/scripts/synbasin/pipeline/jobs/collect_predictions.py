"""Gather an experiment's predictions into one table."""

from synbasin.experiment.experiment import Experiment, predictions_of
from synbasin.experiment.tables import prediction_table
from synbasin.pipeline import store
from synbasin.pipeline.jobs.job import Job, awaited


def run(job: Job) -> None:
    experiment, (output,) = job.setting("experiment", Experiment), job.output
    files = awaited(job, predictions_of(experiment, job.settings["prediction_code"]))
    results = (store.read_columns(path, "prediction", one) for one, path in files)
    store.write_frame(output, "prediction", experiment, prediction_table(experiment, results))
