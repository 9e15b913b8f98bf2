from synbasin.pipeline import store
from synbasin.pipeline.job import running
from synbasin.tables.experiment import main_table, summary_table, trial_table
from synbasin.tables.export import write_csv

with running() as job:
    experiment = job.settings
    results = ((trial, store.read_columns(path, "trial", trial)) for trial, path in job.work)
    trials = trial_table(experiment, results)
    table, summary = main_table(experiment, trials), summary_table(experiment, trials)
    origins = store.read_origins(path for _, path in job.work)

    store.write_frame(job.output["trials"], "trials", experiment, trials, origins)
    store.write_frame(job.output["table"], "table", experiment, table, origins)
    store.write_frame(job.output["summary"], "summary", experiment, summary, origins)
    write_csv(job.output["table_csv"], table)
    write_csv(job.output["summary_csv"], summary)
