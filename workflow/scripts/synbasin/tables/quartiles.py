"""Medians and quartiles over trials, some of which may have no value to give."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

QUARTILES = {"": 0.5, "_q1": 0.25, "_q3": 0.75}  # by the ending of their column


def quantile(values: ArrayLike, share: float, signed: bool = False) -> float:
    """The usual quantile, interpolated between ranks.

    Infinity stands for a trial beyond every number, such as one without a basin. A quantile that
    touches it is NaN, or if `signed`, that infinity. A NaN among the values stands for a trial in
    which the quantity is undefined, and is left out.
    """
    ranked = np.sort(np.asarray(values, float))
    ranked = ranked[~np.isnan(ranked)]
    if not len(ranked):
        return np.nan
    rank = share * (len(ranked) - 1)
    below, above = ranked[int(np.floor(rank))], ranked[int(np.ceil(rank))]
    if np.isinf(below) or np.isinf(above):
        return float(below) + float(above) if signed else np.nan
    return round(float(below + (above - below) * (rank % 1)), 12)


def quartiles(rows: pd.DataFrame, by: list[str], column: str, signed: bool = False) -> pd.DataFrame:
    """For each group of rows: the median as `column`, with `column_q1` and `column_q3`."""
    groups, values = rows.groupby(by), rows[column].to_numpy()
    table = pd.DataFrame(index=groups.size().index)
    members = [groups.indices[key] for key in table.index]
    for ending, share in QUARTILES.items():
        table[column + ending] = [quantile(values[own], share, signed) for own in members]
    return table


def counts(rows: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """For each group of rows: the number of `trials`, and of those that are `retrieved`."""
    return rows.groupby(by)["retrieved"].agg(trials="size", retrieved="sum")
