from synbasin.pipeline import store
from synbasin.pipeline.job import running
from synbasin.pipeline.trial import run_trial

with running(globals()) as job:
    trial = job.params.trial
    store.write_arrays(job.output[0], "trial", trial, [run_trial(trial, job.input)])
