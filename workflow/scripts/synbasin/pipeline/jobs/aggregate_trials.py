"""Gather an experiment's trials, and take medians and quartiles."""

from synbasin.experiment.experiment import Experiment, trials_of
from synbasin.experiment.tables import main_table, summary_table, trial_tables, write_csv
from synbasin.pipeline import store
from synbasin.pipeline.jobs.job import Job, awaited


def run(job: Job) -> None:
    experiment = job.setting("experiment", Experiment)
    files = awaited(job, trials_of(experiment, job.settings["trial_code"]))
    results = ((trial, store.read_columns(path, "trial", trial)) for trial, path in files)
    trials, course = trial_tables(experiment, results)
    table, summary = main_table(experiment, trials), summary_table(experiment, trials)
    origins = store.read_origins(path for _, path in files)

    table_file, table_csv, trials_file, summary_file, summary_csv, course_file = job.output
    store.write_frame(trials_file, "trials", experiment, trials, origins)
    store.write_frame(table_file, "table", experiment, table, origins)
    store.write_frame(summary_file, "summary", experiment, summary, origins)
    store.write_frame(course_file, "course", experiment, course, origins)
    write_csv(table_csv, table)
    write_csv(summary_csv, summary)
