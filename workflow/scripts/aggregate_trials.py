from synbasin.pipeline import store, work
from synbasin.pipeline.job import running
from synbasin.tables.aggregate import main_table
from synbasin.tables.export import write_csv
from synbasin.tables.summary import summary_table
from synbasin.tables.trials import trial_table

with running(globals()) as job:
    experiment = job.params.experiment
    files = zip(work.trials(experiment), job.input.trials, strict=True)
    trials = trial_table(experiment, ((t, store.read_columns(p, "trial", t)) for t, p in files))
    table, summary = main_table(experiment, trials), summary_table(experiment, trials)

    store.write_frame(job.output.trials, "trials", experiment, trials)
    store.write_frame(job.output.table, "table", experiment, table)
    store.write_frame(job.output.summary, "summary", experiment, summary)
    write_csv(job.output.table_csv, table)
    write_csv(job.output.summary_csv, summary)
