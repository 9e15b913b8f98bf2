from synbasin.design.candidates import confirmations
from synbasin.pipeline import store, work
from synbasin.pipeline.job import running
from synbasin.pipeline.trial import run_trial
from synbasin.tables.trials import trial_table

with running(globals()) as job:
    design, k = job.params.design, int(job.wildcards.trial)
    summary = store.read_frame(job.input.summary, "summary", design.search)
    for measure, experiment in confirmations(design, summary).items():
        trials = [trial for trial in work.trials(experiment) if trial.trial == k]
        results = ((trial, run_trial(trial, job.input.patterns)) for trial in trials)
        store.write_frame(job.output[measure], "trials", trials, trial_table(experiment, results))
