"""The tables of the last overlap."""

import pandas as pd

from synbasin.tables.over_loads import last_overlap, medians, summary

__all__ = ["last_overlap", "main_table", "scores", "summary"]


def main_table(trials: pd.DataFrame) -> pd.DataFrame:
    """The quartiles of the last overlap, by condition and load."""
    return medians(trials, "m")


def scores(trials: pd.DataFrame) -> pd.Series:
    """What `versus` compares: the last overlap, by condition, trial and load."""
    return trials.set_index(["condition", "trial", "alpha"])["m"]
