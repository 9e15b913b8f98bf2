"""The words and names that a trial's numbers stand for, and what most trials have ended in."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from synbasin.outcomes import NO_PATTERN, OUTCOMES

VERDICTS = ("retrieved", "outcome", "settled", "found", "target")  # the last columns of trials


def in_words(rows: pd.DataFrame, names: Sequence[str]) -> pd.DataFrame:
    """The trials with truth values, outcomes as words, and patterns by name if they have any."""
    verdicts = [name for name in VERDICTS if name in rows]
    rows = rows[[*rows.columns.drop(verdicts), *verdicts]]
    rows = rows.astype({name: bool for name in ("retrieved", "settled") if name in rows})
    if "outcome" in rows:
        rows["outcome"] = np.array(OUTCOMES, object)[rows["outcome"]]
    if "target" in rows and names:
        rows["target"] = np.array(names, object)[rows["target"]]
    if "found" in rows:
        found = rows["found"].astype("Int64").mask(rows["found"] == NO_PATTERN)
        rows["found"] = found.map(dict(enumerate(names))).astype("string") if names else found
    return rows


def commonest(runs: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """For each group of runs: the commonest `outcome`, and how many have `settled`."""
    return runs.groupby(by).agg(outcome=("outcome", _commonest), settled=("settled", "sum"))


def _commonest(outcomes: pd.Series) -> str:
    """A tie goes to the later of OUTCOMES, so that `target` is never claimed without a lead."""
    return max(reversed(OUTCOMES), key=lambda word: (outcomes == word).sum())
