"""NumPy and pandas, imported on first use.

A module takes them from here if the Snakefile reads it, since Snakemake may be all that is
installed there. And a trial never waits for pandas, whose import takes longer than most trials.
Such a module starts with `from __future__ import annotations`, so that its types import nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__all__ = ["np", "pd"]


class OnFirstUse:
    def __init__(self, library: str) -> None:
        self._library = library

    def __getattr__(self, name: str) -> Any:
        return getattr(import_module(self._library), name)


if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
else:
    np, pd = OnFirstUse("numpy"), OnFirstUse("pandas")
