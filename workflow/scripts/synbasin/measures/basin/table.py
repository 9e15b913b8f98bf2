"""A basin scan's tables."""

import numpy as np
import pandas as pd

from synbasin.experiment import statistics


def main_table(trials: pd.DataFrame) -> pd.DataFrame:
    """The quartiles of m_C, by condition and load."""
    return statistics.medians(trials, "m_C")


def summary(trials: pd.DataFrame) -> pd.DataFrame:
    """The quartiles of the capacity and of the basin's area, by condition."""
    return statistics.summary(trials, area=areas(trials))


def scores(trials: pd.DataFrame) -> pd.Series:
    """What `versus` compares: the basin's width, by condition, trial and load."""
    return width(trials.set_index(["condition", "trial", "alpha"])["m_C"])


def areas(trials: pd.DataFrame) -> pd.Series:
    """By condition and trial: the integral of the width over the load, if there are two loads."""

    def area(loads: pd.DataFrame) -> float:
        if len(loads) < 2:
            return np.nan
        return float(np.trapezoid(width(loads["m_C"]), loads["alpha"]))

    return trials.groupby(["condition", "trial"])[["alpha", "m_C"]].apply(area)


def width(m_C: pd.Series | pd.DataFrame) -> pd.Series | pd.DataFrame:
    """1 - m_C, and 0 where there is no basin."""
    return np.maximum(1 - m_C, 0)
