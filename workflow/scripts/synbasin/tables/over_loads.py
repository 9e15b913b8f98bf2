"""Tables for the measures that give one number for each trial and load."""

import numpy as np
import pandas as pd

from synbasin.tables.quartiles import counts, quartiles

WIDEST_STEP = 0.02  # between two loads, if the capacity is to be taken as midway


def medians(trials: pd.DataFrame, column: str) -> pd.DataFrame:
    """By condition and load: the column's `median`, `q1` and `q3`, and the counts of trials."""
    by = ["condition", "alpha"]
    spread = quartiles(trials, by, column).set_axis(["median", "q1", "q3"], axis="columns")
    return pd.concat([spread, counts(trials, by)], axis=1).reset_index()


def summary(trials: pd.DataFrame, **others: pd.Series) -> pd.DataFrame:
    """By condition: the quartiles of the trials' capacities, and of `others` like them."""
    each = pd.DataFrame({"capacity": capacities(trials), **others}).reset_index()
    parts = [quartiles(each, ["condition"], name, signed=True) for name in ("capacity", *others)]
    return pd.concat(parts, axis=1)


def capacities(trials: pd.DataFrame) -> pd.Series:
    """The load of each network's first failure, by condition and trial."""
    return trials.groupby(["condition", "trial"])[["alpha", "retrieved"]].apply(
        lambda loads: first_failure(loads["alpha"].to_numpy(), loads["retrieved"].to_numpy())
    )


def capacity_bounds(trials: pd.DataFrame) -> pd.DataFrame:
    """By condition and trial, the `low` and `high` loads between which the first failure lies.

    Where those are close enough, both are taken as midway.
    """

    def bounds(loads: pd.DataFrame) -> pd.Series:
        alpha = [0, *loads["alpha"], np.inf]
        first = int(np.argmin([*loads["retrieved"], False]))
        low, high = alpha[first : first + 2]
        if high - low <= WIDEST_STEP + 1e-9:
            low = high = (low + high) / 2
        return pd.Series({"low": low, "high": high}, dtype=float)

    return trials.groupby(["condition", "trial"])[["alpha", "retrieved"]].apply(bounds)


def first_failure(alpha: np.ndarray, retrieved: np.ndarray) -> float:
    """Midway between the first load that fails and the one before; infinite if out of range."""
    if retrieved.all():
        return np.inf
    first = int(np.argmin(retrieved))
    return float(alpha[first - 1] + alpha[first]) / 2 if first else -np.inf
