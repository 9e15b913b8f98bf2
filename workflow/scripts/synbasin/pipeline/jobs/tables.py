"""The jobs that make an experiment's tables."""

from synbasin.experiment import tables
from synbasin.experiment.experiment import Experiment, predictions_of, trials_of
from synbasin.pipeline import store
from synbasin.pipeline.jobs.job import Job, awaited
from synbasin.pipeline.staleness import prediction_code, trial_code
from synbasin.support.versions import code_hash


def aggregate_trials(job: Job) -> None:
    """Gather an experiment's trials, and take medians and quartiles."""
    experiment = job.setting("experiment", Experiment)
    files = awaited(job, trials_of(experiment, code_hash(*trial_code(experiment.measure))))
    results = ((trial, store.read_columns(path, "trial", trial)) for trial, path in files)
    trials, course = tables.trial_tables(experiment, results)
    frames = {"trials": trials, "course": course, "table": tables.main_table(experiment, trials)}
    frames["summary"] = tables.summary_table(experiment, trials)

    origins = store.read_origins(path for _, path in files)
    for kind, frame in frames.items():
        store.write_frame(job.output(kind), kind, experiment, frame, origins)
    tables.write_csv(job.output("table_csv"), frames["table"])
    tables.write_csv(job.output("summary_csv"), frames["summary"])


def collect_predictions(job: Job) -> None:
    """Gather an experiment's predictions into one table."""
    experiment = job.setting("experiment", Experiment)
    code = code_hash(*prediction_code(experiment.measure))
    files = awaited(job, predictions_of(experiment, code))
    results = (store.read_columns(path, "prediction", one) for one, path in files)
    table = tables.prediction_table(experiment, results)
    store.write_frame(job.output("prediction"), "prediction", experiment, table)


def solve_mean_field(job: Job) -> None:
    """Solve the steady-state equations for an experiment's conditions."""
    experiment = job.setting("experiment", Experiment)
    store.write_frame(job.output("theory"), "theory", experiment, tables.theory_table(experiment))
