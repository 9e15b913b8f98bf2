"""Gather the trials of an experiment into one table."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

import numpy as np
import pandas as pd

from synbasin.experiment import Experiment
from synbasin.pipeline.store import Arrays
from synbasin.pipeline.work import Case, Setup, Trial, case_of
from synbasin.simulation.kernel import TIE
from synbasin.tables.conditions import with_conditions


def trial_table(experiment: Experiment, results: Iterable[tuple[Trial, Arrays]]) -> pd.DataFrame:
    """A row per condition, load and trial, and per cue, step or neuron if the measure has them."""
    points: dict[tuple[int, float, int], list[tuple[int, float, Case]]] = defaultdict(list)
    for number, condition in enumerate(experiment.conditions, 1):
        for alpha in condition.loads:
            network = condition.N, condition.model.f, condition.p(alpha)
            points[network].append((number, alpha, case_of(condition)))

    @cache
    def case_numbers(setup: Setup) -> dict[Case, int]:
        return {case: index for index, case in enumerate(setup.cases)}

    parts: dict[str, list[np.ndarray]] = defaultdict(list)
    for trial, columns in results:
        numbers = case_numbers(trial.setup)
        for number, alpha, case in points[trial.setup.N, trial.setup.f, trial.p]:
            mine = np.flatnonzero(columns["case"] == numbers[case])
            shared = {"condition": number, "alpha": alpha, "p": trial.p}
            for name, value in (shared | {"seed": trial.seed, "trial": trial.trial}).items():
                parts[name].append(np.full(len(mine), value))
            for name, values in columns.items():
                parts[name].append(values[mine])

    rows = pd.DataFrame({name: np.concatenate(values) for name, values in parts.items()})
    rows = rows.drop(columns="case").sort_values(["condition", "alpha", "trial"], kind="stable")
    rows["retrieved"] = _final_overlap(experiment, rows) >= experiment.success - TIE
    return with_conditions(experiment, rows)


def _final_overlap(experiment: Experiment, rows: pd.DataFrame) -> pd.Series:
    if experiment.measure == "trajectory":
        return rows.groupby(["condition", "alpha", "trial", "m0"])["overlap"].transform("last")
    return rows["m"]
