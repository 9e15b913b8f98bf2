"""Where the workflow's own files are, and how a file is written whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

LIBRARY = Path(__file__).resolve().parents[1]
ROOT = LIBRARY / "bundled" if (LIBRARY / "bundled").is_dir() else LIBRARY.parents[2]
CONFIG = Path("config", "config.yaml")  # under ROOT, and under a folder that has its own
RUN_JOB = LIBRARY / "pipeline" / "run_job.py"
SPARE_CACHE = Path(".snakemake", "cache")  # for a user whose own cannot be written
CACHE_VARIABLE = "SYNBASIN_CACHE"

PARTIAL_SUFFIX = ".partial"


def cache_folder() -> Path:
    """Where the compiled kernel is kept: never in the package, which may be read-only."""
    return Path(os.environ.get(CACHE_VARIABLE) or user_cache())


def user_cache() -> Path:
    from platformdirs import user_cache_path

    return user_cache_path("synbasin")


def is_writable(folder: Path) -> bool:
    """Whether it is, or can be made, a folder to write in."""
    places = (folder, *folder.absolute().parents)
    nearest = next(place for place in places if os.path.lexists(place))
    return nearest.is_dir() and os.access(nearest, os.W_OK)


# Write a file whole or not at all.


@contextmanager
def atomic_path(path: str | Path) -> Iterator[Path]:
    """Yield a hidden neighbour of `path` to write to, and rename it if all went well."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.urandom(6).hex()}{PARTIAL_SUFFIX}")
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_text(path: str | Path, text: str) -> None:
    with atomic_path(path) as partial:
        partial.write_text(text, encoding="utf-8")
