"""Where the workflow's own files are, in a checkout or inside the installed package."""

import os
from pathlib import Path

LIBRARY = Path(__file__).resolve().parent
ROOT = LIBRARY / "bundled" if (LIBRARY / "bundled").is_dir() else LIBRARY.parents[2]
CONFIG = Path("config", "config.yaml")  # under ROOT, and under a folder that has its own
RUN_JOB = LIBRARY / "pipeline" / "run_job.py"
SPARE_CACHE = Path(".snakemake", "cache")  # for a user whose own cannot be written
CACHE_VARIABLE = "SYNBASIN_CACHE"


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
