"""Solve the dynamics at N = infinity for several conditions in one process."""

from synbasin.experiment.pieces import PredictionTask
from synbasin.pipeline.jobs.job import Job, left_to_do
from synbasin.pipeline.jobs.predict_condition import write_prediction


def run(job: Job) -> None:
    predictions = job.setting("predictions", tuple[PredictionTask, ...])
    for prediction, path in left_to_do(job, predictions):
        write_prediction(prediction, path)
