"""Run the best settings and the paper's at every load, on a network new to the search."""

from synbasin.experiment.experiment import Design, trials_of
from synbasin.experiment.tables import trial_tables
from synbasin.experiment.trials import run_trials
from synbasin.paper.design import confirmations
from synbasin.pipeline import store
from synbasin.pipeline.jobs.job import Job
from synbasin.simulation import engines


def run(job: Job) -> None:
    design, (summary_file,) = job.setting("design", Design), job.input
    summary = store.read_frame(summary_file, "summary", design.search)
    for experiment, output in zip(confirmations(design, summary).values(), job.output, strict=True):
        trials = [one for one in trials_of(experiment) if one.trial == job.arguments.trial]
        table, _ = trial_tables(experiment, run_trials(trials))
        store.write_frame(output, "trials", trials, table, [engines.origin()])
