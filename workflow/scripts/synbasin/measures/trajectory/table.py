"""A trajectory's tables."""

import pandas as pd

from synbasin.measures.trajectory.record import FACILITATION_SERIES, FIRST_SERIES
from synbasin.tables import over_cues
from synbasin.tables.quartiles import counts, quartiles


def summary(trials: pd.DataFrame) -> pd.DataFrame:
    """By condition, load and cue: how many runs end in recall, and how long those take."""
    runs = trials[trials["t"] == 0]
    return over_cues.summary(runs).join(
        quartiles(runs, ["condition", "alpha", "m0"], "recall_time")
    )


def main_table(trials: pd.DataFrame) -> pd.DataFrame:
    """The quartiles of each series, by condition, load, cue and step."""
    by = ["condition", "alpha", "m0", "t"]
    parts = [quartiles(trials, by, name) for name in FIRST_SERIES]
    parts.append(counts(trials, by))
    parts += [quartiles(trials, by, name) for name in FACILITATION_SERIES]
    return pd.concat(parts, axis=1).reset_index()
