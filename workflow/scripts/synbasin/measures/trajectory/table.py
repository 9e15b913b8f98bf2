"""A trajectory's tables."""

import pandas as pd

from synbasin.experiment import statistics
from synbasin.experiment.statistics import counts, quartiles
from synbasin.measures.trajectory.record import FACILITATION_SERIES, FIRST_SERIES


def summary(trials: pd.DataFrame) -> pd.DataFrame:
    """By condition, load and cue: how many runs end in recall, and how long those take."""
    runs = trials[trials["t"] == 0]
    return statistics.recalls_by_cue(runs).join(
        quartiles(runs, ["condition", "alpha", "m0"], "recall_time")
    )


def main_table(trials: pd.DataFrame) -> pd.DataFrame:
    """The quartiles of each series, by condition, load, cue and step."""
    by = ["condition", "alpha", "m0", "t"]
    parts = [quartiles(trials, by, name) for name in FIRST_SERIES]
    parts.append(counts(trials, by))
    parts += [quartiles(trials, by, name) for name in FACILITATION_SERIES]
    return pd.concat(parts, axis=1).reset_index()
