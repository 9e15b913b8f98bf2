"""Write the JSON files that jobs are given. They stay after the run, so a job can be repeated."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import Any

from synbasin.pipeline import paths
from synbasin.pipeline.settings_json import fingerprint_of, to_json
from synbasin.support.disk import atomic_path
from synbasin.support.versions import code_hash

FOLDER = Path(".snakemake", "settings")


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
        return not paths.is_current(self.fingerprint, [str(path) for path in files])


def write_settings(
    label: str, code: Sequence[str], outputs: Outputs, **settings: Any
) -> SettingsFile:
    """The file is named by its content, so runs side by side do not disturb each other."""
    frame = {"receipt": outputs is Outputs.FIXED_NAMES, "code": code, "code_hash": code_hash(*code)}
    text = to_json(settings | frame)
    fingerprint = fingerprint_of(text)
    return SettingsFile(
        write_beside(f"{label}.{fingerprint}.json", text.encode()), fingerprint, outputs
    )


def write_beside(name: str, content: bytes) -> Path:
    """Write a file into the folder of settings, unless it is there with this content."""
    path = FOLDER / name
    if not path.exists() or path.read_bytes() != content:
        with atomic_path(path) as partial:
            partial.write_bytes(content)
    return path
