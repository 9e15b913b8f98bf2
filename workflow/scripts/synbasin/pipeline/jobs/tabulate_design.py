"""Rank the confirmed settings."""

import pandas as pd

from synbasin.experiment.experiment import Design, Experiment, trials_of
from synbasin.experiment.tables import main_table, write_csv
from synbasin.paper import design_findings
from synbasin.paper.design import confirmations
from synbasin.pipeline import store
from synbasin.pipeline.jobs.job import Job
from synbasin.support.disk import write_text


def run(job: Job) -> None:
    design, (summary_file, *files) = job.setting("design", Design), job.input
    basin_files, trajectory_files = files[: design.confirm_trials], files[design.confirm_trials :]
    summary = store.read_frame(summary_file, "summary", design.search)
    experiments = confirmations(design, summary)
    basin, trials = experiments["basin"], _gathered(experiments["basin"], basin_files)
    table = main_table(basin, trials)
    ranked = design_findings.ranking(
        basin, trials, _gathered(experiments["trajectory"], trajectory_files)
    )
    searched = design_findings.by_speed(design.search, summary)

    table_file, table_csv, trials_file, ranking_file, ranking_csv, searched_file, page = job.output
    origins, search_origins = store.read_origins(basin_files), store.read_origins([summary_file])
    store.write_frame(trials_file, "trials", basin, trials, origins)
    store.write_frame(table_file, "table", basin, table, origins)
    store.write_frame(ranking_file, "ranking", basin, ranked, origins)
    store.write_frame(searched_file, "searched", design.search, searched, search_origins)
    write_csv(table_csv, table)
    write_csv(ranking_csv, ranked)
    write_text(page, design_findings.markdown(basin, ranked, searched))


def _gathered(experiment: Experiment, files: list[str]) -> pd.DataFrame:
    """From a file for each network."""
    everything = trials_of(experiment)
    parts = [
        store.read_frame(path, "trials", [one for one in everything if one.trial == k])
        for k, path in enumerate(files)
    ]
    return pd.concat(parts).sort_values(["condition", "alpha", "trial"], kind="stable")
