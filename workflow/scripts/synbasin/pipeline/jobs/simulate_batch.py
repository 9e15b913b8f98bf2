"""Simulate many trials in one process, which draws its own patterns."""

from synbasin.experiment.pieces import Trial
from synbasin.pipeline.jobs.job import Job, die_on_interrupt, left_to_do
from synbasin.pipeline.jobs.simulate_trial import setups_of
from synbasin.pipeline.jobs.work import write_trials


def run(job: Job) -> None:
    die_on_interrupt()
    setups = setups_of(job)
    trials = [Trial(**one | {"setup": setups[one["setup"]]}) for one in job.settings["trials"]]
    write_trials(left_to_do(job, trials), reuse=not job.arguments.force_once)
