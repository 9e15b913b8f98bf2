"""Run the best settings and the paper's at every load, on a network new to the search."""

from synbasin.design.candidates import confirmations
from synbasin.experiment import Design
from synbasin.pipeline.jobs.job import Job
from synbasin.pipeline.outputs import store
from synbasin.simulation import engines
from synbasin.tables.experiment import trial_tables
from synbasin.work import division
from synbasin.work.trials import run_trials


def run(job: Job) -> None:
    design, (summary_file,) = job.setting("design", Design), job.input
    summary = store.read_frame(summary_file, "summary", design.search)
    for experiment, output in zip(confirmations(design, summary).values(), job.output, strict=True):
        trials = [one for one in division.trials(experiment) if one.trial == job.arguments.trial]
        table, _ = trial_tables(experiment, run_trials(trials))
        store.write_frame(output, "trials", trials, table, [engines.origin()])
