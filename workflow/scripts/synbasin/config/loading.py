"""Find the sources of a run's settings, and load them in order."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from synbasin import layout
from synbasin.atomic import write_text
from synbasin.config.layers import Layers
from synbasin.config.reading import decode, parse, read_file
from synbasin.config.resolve import resolve
from synbasin.experiment import Study


def base_config(folder: Path = Path()) -> Path:
    """A working folder's own config stands in for the workflow's."""
    own = folder / layout.CONFIG
    return own if own.exists() else layout.ROOT / layout.CONFIG


def readable_copy(path: Path) -> Path:
    """Check a file's syntax before Snakemake trips over it. It reads only UTF-8: recode others."""
    read_file(path)
    text = decode(path)
    if path.read_bytes().endswith(text.encode()):
        return path
    copy = Path(".snakemake", "utf-8", *path.resolve().parts[1:])
    write_text(copy, text)
    return copy


def load_study(
    files: Iterable[Path],
    overrides: Mapping[str, Any] | None = None,
    source: str = "--config",
    put_off_errors: bool = False,
) -> Study:
    """Read the files in order, then the overrides, and resolve every experiment."""
    layers = Layers()
    for path in files:
        layers.add(read_file(path), str(path))
    layers.add(dict(overrides or {}), source)
    return resolve(layers, put_off_errors)


def check_typed_overrides(arguments: Iterable[str]) -> None:
    """Snakemake parses `--config` itself, and passes over decimal commas and duplicate keys."""
    for argument in arguments:
        key, _, value = argument.partition("=")
        parse(value, f"--config {key}")
