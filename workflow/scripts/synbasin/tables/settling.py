"""When a quantity has settled."""

import numpy as np
import pandas as pd

SETTLED = 0.01


def settling_time(values: np.ndarray) -> int:
    """The first step from which a quantity stays within SETTLED of its last value."""
    is_near = np.abs(values - values[-1]) <= SETTLED
    away = np.flatnonzero(~is_near)
    return int(away[-1]) + 1 if len(away) else 0


def settling_times(runs: pd.DataFrame, column: str) -> pd.Series:
    """By cue and trial, for the runs of one condition and load that end in recall."""
    recalled = runs[runs["retrieved"]].groupby(["m0", "trial"])[column]
    return recalled.agg(lambda values: settling_time(values.to_numpy())).astype(int)
