"""The tables of the last overlap."""

import pandas as pd

from synbasin.experiment.statistics import commonest, medians, summary

__all__ = ["main_table", "scores", "summary"]


def main_table(trials: pd.DataFrame) -> pd.DataFrame:
    """The quartiles of the last overlap, and the outcome, by condition and load."""
    by = ["condition", "alpha"]
    return medians(trials, "m").join(commonest(trials, by), on=by)


def scores(trials: pd.DataFrame) -> pd.Series:
    """What `versus` compares: the last overlap, by condition, trial and load."""
    return trials.set_index(["condition", "trial", "alpha"])["m"]
