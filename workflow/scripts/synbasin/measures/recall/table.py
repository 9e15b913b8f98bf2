"""A filmstrip's numbers."""

import pandas as pd

from synbasin.experiment import statistics
from synbasin.experiment.measure import BY_CUE
from synbasin.experiment.statistics import commonest, counts, quartiles


def main_table(trials: pd.DataFrame) -> pd.DataFrame:
    """A row per frame of the filmstrip: the overlap, and how many neurons are `wrong`."""
    by = ["condition", "alpha", "m0", "t"]
    frames = trials.assign(wrong=trials["s"] != trials["xi"]).groupby([*by, "trial"])
    each = frames.agg({"overlap": "first", "wrong": "sum", "retrieved": "first"}).reset_index()
    parts = [quartiles(each, by, name) for name in ("overlap", "wrong")]
    return pd.concat([*parts, counts(each, by)], axis=1).reset_index()


def summary(trials: pd.DataFrame) -> pd.DataFrame:
    """By condition, load and cue: how many trials end in recall, and what most end in."""
    by = ["condition", *BY_CUE]
    runs = trials.drop_duplicates([*by, "trial"])
    return statistics.recalls_by_cue(runs).join(commonest(runs, by))
