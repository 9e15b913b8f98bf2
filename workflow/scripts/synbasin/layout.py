"""Where the workflow's own files are, in a checkout or inside the installed package."""

import os
from pathlib import Path

LIBRARY = Path(__file__).resolve().parent
ROOT = LIBRARY / "bundled" if (LIBRARY / "bundled").is_dir() else LIBRARY.parents[2]
CONFIG = Path("config", "config.yaml")  # under ROOT, and under a folder that has its own
REPORT_TEMPLATE = ROOT / "workflow" / "report" / "report.html"
CACHE_VARIABLE = "SYNBASIN_CACHE"


def cache_folder() -> Path:
    """Where the compiled kernel is kept: never in the package, which may be read-only."""
    if chosen := os.environ.get(CACHE_VARIABLE):
        return Path(chosen)
    from platformdirs import user_cache_path

    return user_cache_path("synbasin")
