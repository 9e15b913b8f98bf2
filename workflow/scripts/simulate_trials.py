from synbasin.pipeline.job import die_on_interrupt, running
from synbasin.pipeline.trial_files import write_trials

die_on_interrupt()
with running() as job:
    write_trials(job.work, job.anew, job.input.get("patterns", ()))
