"""An itinerary's tables."""

import pandas as pd

from synbasin.experiment.experiment import Experiment
from synbasin.experiment.measure import BY_CUE
from synbasin.experiment.statistics import commonest, counts, quartiles
from synbasin.simulation.visits import has_inverse_memories

BY = ["condition", *BY_CUE]
OF_A_VISIT = {"pattern": "Int64", "start": "Int64", "dwell": "Int64"}
OF_A_VISIT |= {"cut_short": "boolean", "in_order": "boolean"}


def split(experiment: Experiment, rows: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Part the visits from the time courses, which are kept only if the figure draws them."""
    is_course = rows["t"] >= 0
    course = rows.loc[is_course & (not experiment.views), [*BY, "t", "pattern", "overlap"]]
    course = course.assign(pattern=course["pattern"].astype("Int64").mask(course["pattern"] < 0))

    visits = rows[~is_course].drop(columns=["t", "overlap"])
    visits["sign"] = visits["sign"].astype("Int64").mask(visits["pattern"] < 0)
    for name, kind in OF_A_VISIT.items():
        visits[name] = visits[name].astype("Int64").mask(visits[name] < 0).astype(kind)
    visits["steps"] = experiment.steps
    random = [condition for condition in experiment.conditions if not condition.patterns]
    if not any(has_inverse_memories(condition.model.f) for condition in random):
        visits = visits.drop(columns="sign")
    return visits, course


def main_table(trials: pd.DataFrame) -> pd.DataFrame:
    """By condition, load and cue: the quartiles over the runs, and how those end."""
    runs = by_run(trials)
    parts = [quartiles(runs, BY, name) for name in ("visits", "dwell", "in_memory", "in_order")]
    return pd.concat([*parts, counts(runs, BY), commonest(runs, BY)], axis=1).reset_index()


def summary(trials: pd.DataFrame) -> pd.DataFrame:
    """By condition, load and cue: how many runs end in a visit, and what most end in."""
    runs = by_run(trials)
    return counts(runs, BY)[["retrieved"]].join(commonest(runs, BY))


def by_run(trials: pd.DataFrame) -> pd.DataFrame:
    """A row for each run. `dwell` is the mean over its visits that were not cut short."""
    dwell = trials["dwell"].astype(float)
    visits = trials.assign(
        whole=dwell.mask(trials["cut_short"].fillna(True)),
        share=dwell / (trials["steps"] + 1),
        in_order=trials["in_order"].astype(float),
    )
    runs = visits.groupby([*BY, "trial"]).agg(
        visits=("pattern", "count"),
        dwell=("whole", "mean"),
        in_memory=("share", "sum"),
        in_order=("in_order", "mean"),
        **{name: (name, "first") for name in ("retrieved", "outcome", "settled")},
    )
    return runs.reset_index()
