"""Where results lie.

Patterns, trials and predictions are named by what they were made from, so they are never stale and
are found again when a config is changed back. Tables and figures have fixed names, and receipts.
"""

import os
from pathlib import Path

from synbasin.experiment.pieces import PREDICTION_FILE, TRIAL_FILE, PredictionTask, Trial

PATTERNS, TRIALS, PREDICTIONS = "results/patterns/", "results/trials/", "results/predictions/"
TABLES, FIGURES, REPORTS = "results/tables/", "results/figures/", "results/reports/"
FOLDERS = ("results/", PATTERNS, TRIALS, PREDICTIONS, TABLES, FIGURES, REPORTS)

BLOCK = PATTERNS + "{ensemble}/seed{seed}-trial{trial}-block{block}.parquet"
TRIAL = TRIALS + TRIAL_FILE
PREDICTION = PREDICTIONS + PREDICTION_FILE
CONFIRMATION = TRIALS + "design-{design}/trial{trial}.{measure}.parquet"
# Flag files, which say that a batch has ended. Its results are not its outputs, since Snakemake
# deletes those when a job fails.
TRIAL_BATCH = "results/batches/{name}.trials-{fingerprint}.{first}-{last}"
PREDICTION_BATCH = "results/batches/{name}.predictions-{fingerprint}.{first}-{last}"

FORMATS = ("png", "pdf", "svg")
TABLE_ENDINGS = {"table": "parquet"} | {
    kind: f"{kind}.parquet" for kind in ("summary", "theory", "prediction", "trials", "course")
}
TEXT_ENDINGS = ("csv", "summary.csv", "methods.md")


def table_files(name: str, directory: str | os.PathLike[str]) -> dict[str, Path]:
    """By their kind, the Parquet files of an experiment in the folder that holds results/."""
    folder = Path(os.path.expanduser(directory), TABLES)  # noqa: PTH111, as Path's may raise
    return {kind: folder / f"{name}.{ending}" for kind, ending in TABLE_ENDINGS.items()}


def results_of(
    name: str, tables: str = TABLES, figures: str = FIGURES, reports: str = REPORTS
) -> list[str]:
    """An experiment's figure, tables, methods and report."""
    drawn = [f"{figures}{name}.{suffix}" for suffix in FORMATS]
    written = [f"{tables}{name}.{ending}" for ending in (*TABLE_ENDINGS.values(), *TEXT_ENDINGS)]
    return [*drawn, *written, f"{reports}{name}.html"]


def path_of(piece: Trial | PredictionTask) -> str:
    return (TRIALS if isinstance(piece, Trial) else PREDICTIONS) + piece.file_name
