"""The steady overlap against the load."""

import math
from collections.abc import Iterator
from functools import cache

import pandas as pd

from synbasin.experiment.conditions import Condition
from synbasin.experiment.experiment import Experiment
from synbasin.measures.branches import branches
from synbasin.model import Model
from synbasin.theory.coverage import DYNAMICS
from synbasin.theory.mean_field import best_threshold_of, equations_of


def curves(experiment: Experiment, condition: Condition) -> Iterator[pd.DataFrame]:
    """Each branch, with the threshold that would give the largest capacity, and that capacity."""
    limits = {}
    if experiment.draws_recall_limits:
        is_covered = not condition.why_not(DYNAMICS)
        settings = condition.model, experiment.steps, experiment.success
        limits["recall_limit"] = _recall_limit(*settings) if is_covered else math.nan
    for curve in branches(experiment, condition):
        equations = equations_of(condition.model, curve["self_coupling"].iloc[0])
        best = best_threshold_of(equations)
        yield curve.assign(best_theta=best.theta, best_alpha_C=best.capacity, **limits)


@cache
def _recall_limit(model: Model, steps: int, success: float) -> float:
    """Conditions that differ only in N have the same."""
    from synbasin.theory.basins import recall_limit  # slow to import, and rarely needed here

    return recall_limit(model, steps=steps, success=success)
