"""A trajectory's tables."""

import pandas as pd

from synbasin.measures.trajectory.record import FACILITATION_SERIES, FIRST_SERIES
from synbasin.tables.over_cues import summary
from synbasin.tables.quartiles import counts, quartiles

__all__ = ["main_table", "summary"]


def main_table(trials: pd.DataFrame) -> pd.DataFrame:
    """The quartiles of each series, by condition, load, cue and step."""
    by = ["condition", "alpha", "m0", "t"]
    parts = [quartiles(trials, by, name) for name in FIRST_SERIES]
    parts.append(counts(trials, by))
    parts += [quartiles(trials, by, name) for name in FACILITATION_SERIES]
    return pd.concat(parts, axis=1).reset_index()
