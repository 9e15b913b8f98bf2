"""Where results lie.

Patterns, trials and predictions are named by what they were made from, so they are never stale and
are found again when a config is changed back. Tables and figures have fixed names, and `receipts`.

A job that ends well leaves a receipt beside its outputs: the fingerprint of its settings and code,
and the hash of every file that it read or wrote. The results are current while all of those still
hold. No date is asked, and nothing under .snakemake/, so they may be copied and restored at will.
"""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from synbasin.experiment.pieces import PREDICTION_FILE, TRIAL_FILE, PredictionTask, Trial
from synbasin.support.disk import write_text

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
TABLE_ENDINGS = (
    *("parquet", "csv", "summary.parquet", "summary.csv"),
    *("trials.parquet", "theory.parquet", "prediction.parquet", "course.parquet"),
    "methods.md",
)

SUFFIX = ".receipt"


def results_of(
    name: str, tables: str = TABLES, figures: str = FIGURES, reports: str = REPORTS
) -> list[str]:
    """An experiment's figure, tables, methods and report."""
    drawn = [f"{figures}{name}.{suffix}" for suffix in FORMATS]
    written = [f"{tables}{name}.{ending}" for ending in TABLE_ENDINGS]
    return [*drawn, *written, f"{reports}{name}.html"]


def path_of(piece: Trial | PredictionTask) -> str:
    return (TRIALS if isinstance(piece, Trial) else PREDICTIONS) + piece.file_name


# Whether results with fixed names are current.


def receipt_of(output: str | Path) -> Path:
    return Path(output).with_name(f".{Path(output).name}{SUFFIX}")


def hashes(paths: Iterable[str]) -> dict[str, str]:
    return {path: _content_hash(path) for path in paths}


def write_receipt(fingerprint: str, read: Mapping[str, str], outputs: Sequence[str]) -> None:
    """`read` holds the hashes of the inputs, taken before they were read."""
    receipt = receipt_of(outputs[0])
    content = {
        "fingerprint": fingerprint,
        "read": _seen_from(receipt, read),
        "wrote": _seen_from(receipt, hashes(outputs)),
    }
    write_text(receipt, json.dumps(content, indent=1))


def is_current(fingerprint: str, outputs: Sequence[str]) -> bool:
    """Whether the outputs' receipt has this fingerprint, and none of its files has changed."""
    receipt = receipt_of(outputs[0])
    try:
        content = json.loads(receipt.read_bytes())
        # Lexically, as they were written: the receipt's folder may be a link.
        inputs = [os.path.normpath(receipt.parent / path) for path in content["read"]]
        return bool(
            content["fingerprint"] == fingerprint
            and content["wrote"] == _seen_from(receipt, hashes(outputs))
            and content["read"] == _seen_from(receipt, hashes(inputs))
        )
    except (OSError, ValueError, KeyError, TypeError):
        return False


def _seen_from(receipt: Path, by_path: Mapping[str, str]) -> dict[str, str]:
    """So that a receipt holds wherever results/ is moved."""
    return {os.path.relpath(path, receipt.parent): digest for path, digest in by_path.items()}


def _content_hash(path: str) -> str:
    try:
        with Path(path).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""
