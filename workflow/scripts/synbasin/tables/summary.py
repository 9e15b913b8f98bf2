"""One row per condition: the capacity and the basin area, which sum up all the loads."""

import numpy as np
import pandas as pd

from synbasin.experiment import Experiment
from synbasin.tables.conditions import with_conditions
from synbasin.tables.quartiles import quartiles

SETTLED = 0.01


def summary_table(experiment: Experiment, trials: pd.DataFrame) -> pd.DataFrame:
    if experiment.measure in ("basin", "capacity"):
        each = per_trial(trials).reset_index()
        names = each.columns[2:]
        parts = [quartiles(each, ["condition"], name, named=True, signed=True) for name in names]
    else:
        runs = trials.groupby(["condition", "alpha", "m0", "trial"])["retrieved"].first()
        parts = [runs.groupby(["condition", "alpha", "m0"]).sum().to_frame()]
    rows = pd.concat(parts, axis=1).assign(trials=experiment.trials)
    return with_conditions(experiment, rows.reset_index())


def per_trial(trials: pd.DataFrame) -> pd.DataFrame:
    """By condition and trial: `capacity`, and for a basin experiment `area`."""
    rows = {}
    for key, loads in trials.groupby(["condition", "trial"]):
        alpha = loads["alpha"].to_numpy()
        rows[key] = {"capacity": first_failure(alpha, loads["retrieved"].to_numpy())}
        if "m_C" in loads:
            area = np.trapezoid(basin_width(loads["m_C"]), alpha)
            rows[key]["area"] = float(area) if len(alpha) > 1 else np.nan
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis(["condition", "trial"])


def first_failure(alpha: np.ndarray, retrieved: np.ndarray) -> float:
    """Midway between the first load that fails and the one before; infinite if out of range."""
    if retrieved.all():
        return np.inf
    first = int(np.argmin(retrieved))
    return float(alpha[first - 1] + alpha[first]) / 2 if first else -np.inf


def basin_width(m_C: pd.Series) -> pd.Series:
    """1 - m_C, and 0 where there is no basin."""
    return (1 - m_C).clip(lower=0)


def settling_time(course: np.ndarray) -> int:
    """The first step from which a time course stays within SETTLED of its last value."""
    away = np.flatnonzero(~(np.abs(course - course[-1]) <= SETTLED))
    return int(away[-1]) + 1 if len(away) else 0


def settling_times(runs: pd.DataFrame, course: str) -> pd.Series:
    """By cue and trial, for the runs of one condition and load that end in recall."""
    recalled = runs[runs["retrieved"]].groupby(["m0", "trial"])[course]
    return recalled.agg(lambda values: settling_time(values.to_numpy())).astype(int)
