"""What a result is made from, and whether it is still current.

A job's settings and the hash of its code are its fingerprint. Patterns, trials and predictions have
that in their path. For results with fixed names, a job that ends well leaves a receipt beside them:
the fingerprint, and the hash of every file that it read or wrote. They are current while all of
those still hold. No date is asked, and nothing under .snakemake/, so they may be copied and
restored at will.
"""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import Any

from synbasin.experiment.measure import Measure
from synbasin.experiment.pieces import as_json, digest
from synbasin.support.disk import atomic_path, write_text
from synbasin.support.versions import ALL_CODE, SIMULATION_CODE, code_hash

# The code that the costly results depend on. Tables and figures depend on all of it.
WORK_CODE = (
    *SIMULATION_CODE,
    *("experiment/measure.py", "experiment/pieces.py", "experiment/trials.py"),
    *("pipeline/store.py", "pipeline/jobs/job.py", "pipeline/jobs/work.py"),
)
CONFIRMED = ("basin", "trajectory")  # the measures of the design's confirmation
CONFIRMATION_CODE = (  # it picks its candidates from a summary, and writes its trials as a table
    *WORK_CODE,
    *(f"measures/{name}.py" for name in CONFIRMED),
    *(f"experiment/{name}.py" for name in ("conditions", "experiment", "statistics", "tables")),
    *("paper/design.py", "pipeline/jobs/design.py"),
)

FOLDER = Path(".snakemake", "settings")  # they stay after the run, so a job can be repeated
SUFFIX = ".receipt"


def trial_code(measure: Measure) -> tuple[str, ...]:
    """It has the measure's own module, and that of any measure which it extends."""
    modules = (kind.__module__.split(".") for kind in type(measure).__mro__)
    return *WORK_CODE, *(f"measures/{path[-1]}.py" for path in modules if "measures" in path)


def prediction_code(measure: Measure) -> tuple[str, ...]:
    return *trial_code(measure), "theory"


class Outputs(Enum):
    """What a job's outputs are, which decides whether those that are there can be stale."""

    FINGERPRINTED = auto()  # their names say what they were made from
    FIXED_NAMES = auto()  # a receipt says so
    FLAG = auto()  # of a batch


@dataclass(frozen=True)
class SettingsFile:
    """In a command it stands as its path."""

    path: Path
    fingerprint: str
    outputs: Outputs

    def __str__(self) -> str:
        return str(self.path)

    def finds_stale(self, files: Sequence[str]) -> bool:
        """Whether a job's outputs are there, but must be made again all the same."""
        if self.outputs is Outputs.FINGERPRINTED or not any(Path(path).exists() for path in files):
            return False
        if self.outputs is Outputs.FLAG:  # a batch is planned only if its results are wanted
            return True
        return not is_current(self.fingerprint, [str(path) for path in files])


def write_settings(
    body: str, outputs: Outputs, code: Sequence[str] = ALL_CODE, **settings: Any
) -> SettingsFile:
    """For the function `body` of `jobs/`.

    The file is named by its content, so runs side by side do not disturb each other.
    """
    settings |= {"body": body, "code": code, "code_hash": code_hash(*code)}
    settings["receipt"] = outputs is Outputs.FIXED_NAMES
    fingerprint, text = digest(settings), as_json(settings, indent=1)
    return SettingsFile(
        write_beside(f"{body}.{fingerprint}.json", text.encode()), fingerprint, outputs
    )


def write_beside(name: str, content: bytes) -> Path:
    """Write a file into the folder of settings, unless it is there with this content."""
    path = FOLDER / name
    if not path.exists() or path.read_bytes() != content:
        with atomic_path(path) as partial:
            partial.write_bytes(content)
    return path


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
    return {os.path.relpath(path, receipt.parent): content for path, content in by_path.items()}


def _content_hash(path: str) -> str:
    try:
        with Path(path).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""
