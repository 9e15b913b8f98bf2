"""An experiment's main table: the numbers that its figure draws."""

import pandas as pd

from synbasin.experiment import Experiment
from synbasin.tables.conditions import with_conditions
from synbasin.tables.histograms import histograms
from synbasin.tables.quartiles import quartiles

COURSES = ("overlap", "rate", "resource", "threshold")


def main_table(experiment: Experiment, trials: pd.DataFrame) -> pd.DataFrame:
    by = ["condition", "alpha"]
    match experiment.measure:
        case "inputs":
            return with_conditions(experiment, histograms(trials))
        case "trajectory":
            by += ["m0", "t"]
            parts = [quartiles(trials, by, course, named=True) for course in COURSES]
        case measure:
            parts = [quartiles(trials, by, "m_C" if measure == "basin" else "m")]
    counts = trials.groupby(by)["retrieved"].agg(trials="size", retrieved="sum")
    return with_conditions(experiment, pd.concat([*parts, counts], axis=1).reset_index())
