from synbasin.design.candidates import confirmations
from synbasin.pipeline import division, store
from synbasin.pipeline.job import running
from synbasin.pipeline.trial import run_trials
from synbasin.simulation import engines
from synbasin.tables.experiment import trial_table

with running() as job:
    design, k = job.settings
    summary = store.read_frame(job.input["summary"], "summary", design.search)
    for measure, experiment in confirmations(design, summary).items():
        trials = [trial for trial in division.trials(experiment) if trial.trial == k]
        table = trial_table(experiment, run_trials(trials))
        store.write_frame(job.output[measure], "trials", trials, table, [engines.origin()])
