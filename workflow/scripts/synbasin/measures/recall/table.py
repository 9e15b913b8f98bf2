"""A filmstrip's numbers."""

import pandas as pd

from synbasin.tables.over_cues import summary
from synbasin.tables.over_loads import last_overlap
from synbasin.tables.quartiles import counts, quartiles

__all__ = ["last_overlap", "main_table", "summary"]


def main_table(trials: pd.DataFrame) -> pd.DataFrame:
    """A row per frame of the filmstrip: the overlap, and how many neurons are `wrong`."""
    by = ["condition", "alpha", "m0", "t"]
    frames = trials.assign(wrong=trials["s"] != trials["xi"]).groupby([*by, "trial"])
    each = frames.agg({"overlap": "first", "wrong": "sum", "retrieved": "first"}).reset_index()
    parts = [quartiles(each, by, name) for name in ("overlap", "wrong")]
    return pd.concat([*parts, counts(each, by)], axis=1).reset_index()
