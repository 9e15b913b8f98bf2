"""Solve the dynamics at N = infinity for one condition."""

from pathlib import Path

from synbasin.experiment.pieces import PredictionTask
from synbasin.experiment.trials import run_prediction
from synbasin.pipeline import store
from synbasin.pipeline.jobs.job import Job


def run(job: Job) -> None:
    (prediction,), (output,) = job.setting("predictions", tuple[PredictionTask, ...]), job.output
    write_prediction(prediction, Path(output))


def write_prediction(prediction: PredictionTask, path: Path) -> None:
    store.write_arrays(path, "prediction", prediction, [run_prediction(prediction)])
