"""The jobs that follow the search for the best synapse."""

import pandas as pd

from synbasin.experiment.experiment import Design, Experiment, trials_of
from synbasin.experiment.tables import main_table, trial_tables, write_csv
from synbasin.experiment.trials import run_trials
from synbasin.paper import design_findings
from synbasin.paper.design import confirmations
from synbasin.pipeline import store
from synbasin.pipeline.jobs.job import Job
from synbasin.simulation import engines
from synbasin.support.disk import write_text


def map_capacity(job: Job) -> None:
    """Solve the mean field over a grid of theta and f."""
    f, theta = job.settings["f"], job.settings["theta"]
    table = design_findings.capacity_map(f, theta)
    settings = {"f": f, "theta": theta, "self_coupling": False}
    store.write_frame(job.output("table"), "capacity map", settings, table)
    write_csv(job.output("csv"), table)


def confirm_synapse(job: Job) -> None:
    """Run the best settings and the paper's at every load, on a network new to the search."""
    design = job.setting("design", Design)
    summary = store.read_frame(job.input("summary"), "summary", design.search)
    for measure, experiment in confirmations(design, summary).items():
        trials = [one for one in trials_of(experiment) if one.trial == job.arguments.trial]
        table, _ = trial_tables(experiment, run_trials(trials))
        store.write_frame(job.output(measure), "trials", trials, table, [engines.origin()])


def tabulate_design(job: Job) -> None:
    """Rank the confirmed settings."""
    design = job.setting("design", Design)
    summary = store.read_frame(job.input("summary"), "summary", design.search)
    experiments = confirmations(design, summary)
    basin, trials = experiments["basin"], _gathered(experiments["basin"], job.inputs("basin"))
    runs = _gathered(experiments["trajectory"], job.inputs("trajectory"))
    table, ranked = main_table(basin, trials), design_findings.ranking(basin, trials, runs)
    searched = design_findings.by_speed(design.search, summary)

    origins = store.read_origins(job.inputs("basin"))
    for kind, frame in ("trials", trials), ("table", table), ("ranking", ranked):
        store.write_frame(job.output(kind), kind, basin, frame, origins)
    origins = store.read_origins(job.inputs("summary"))
    store.write_frame(job.output("searched"), "searched", design.search, searched, origins)
    write_csv(job.output("table_csv"), table)
    write_csv(job.output("ranking_csv"), ranked)
    write_text(job.output("markdown"), design_findings.markdown(basin, ranked, searched))


def _gathered(experiment: Experiment, files: list[str]) -> pd.DataFrame:
    """From a file for each network."""
    everything = trials_of(experiment)
    parts = [
        store.read_frame(path, "trials", [one for one in everything if one.trial == k])
        for k, path in enumerate(files)
    ]
    return pd.concat(parts).sort_values(["condition", "alpha", "trial"], kind="stable")
