"""A trajectory's tables."""

import pandas as pd

from synbasin.measures.trajectory.record import FACILITATION_SERIES, FIRST_SERIES
from synbasin.tables.over_cues import summary
from synbasin.tables.quartiles import counts, quartiles

__all__ = ["last_overlap", "main_table", "summary"]


def last_overlap(trials: pd.DataFrame) -> pd.Series:
    """For each row, the overlap at the end of its run."""
    return trials.groupby(["condition", "alpha", "trial", "m0"])["overlap"].transform("last")


def main_table(trials: pd.DataFrame) -> pd.DataFrame:
    """The quartiles of each series, by condition, load, cue and step."""
    by = ["condition", "alpha", "m0", "t"]
    parts = [quartiles(trials, by, name) for name in FIRST_SERIES]
    parts.append(counts(trials, by))
    parts += [quartiles(trials, by, name) for name in FACILITATION_SERIES]
    return pd.concat(parts, axis=1).reset_index()
