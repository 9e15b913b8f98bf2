"""The last overlap from the target itself against the load, as in Figure 2."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING

from synbasin.experiment.measure import (
    BY_LOAD,
    OVER_LOADS,
    Columns,
    Measure,
    Options,
    Quantity,
    endings,
    mean_of,
)
from synbasin.experiment.statistics import commonest
from synbasin.model import Model
from synbasin.support.late import np, pd
from synbasin.theory.coverage import DYNAMICS, STEADY_STATE

if TYPE_CHECKING:
    from synbasin.experiment.conditions import Condition
    from synbasin.experiment.experiment import Experiment
    from synbasin.simulation.network import Network

FINAL_OVERLAP = Quantity(
    "median",
    "Final overlap $m(STEPS)$",
    BY_LOAD,
    quartiles=("q1", "q3"),
    gain="gain",
    predicted="m",
    symbol="$m$",
    is_steady_overlap=True,
)
SAMPLES = 32_000
LEAST_PER_STEP = 64  # so that a run which never settles can still be followed


class Capacity(Measure):
    records = "the last overlap and the outcome, starting from the target"
    shows = "the overlap against the load; with three or more N, also the capacity against N"
    method = (
        "Runs started from the target, and their last overlap was recorded. A network's capacity "
        "lies midway between the first load at which it lost the target and the load before."
    )
    quantities = (
        FINAL_OVERLAP,
        mean_of("gain", "Gain in final overlap", BY_LOAD, is_gain=True),
        *OVER_LOADS,
        *endings(BY_LOAD),
    )
    also_uses = ("self_coupling", "against")
    predicted = True
    has_recall_limit = True
    column = "m"

    def trial(self, network: Network, model: Model, options: Options) -> Columns:
        """One row: how the run from the target itself ends."""
        steps, success = options["steps"], options["success"]
        columns = network.ending_from(model, network.target, steps, success)
        return {name: np.array([value]) for name, value in columns.items()}

    def main_table(self, trials: pd.DataFrame) -> pd.DataFrame:
        """The quartiles of the last overlap, and the outcome, by condition and load."""
        by = ["condition", "alpha"]
        return super().main_table(trials).join(commonest(trials, by), on=by)

    def curves(self, experiment: Experiment, condition: Condition) -> Iterator[pd.DataFrame]:
        """Each branch, with the threshold of largest capacity, and that capacity."""
        from synbasin.theory.mean_field import best_threshold_of, equations_of

        limits = {}
        if experiment.draws_recall_limits:
            is_covered = not experiment.why_not(DYNAMICS, condition)
            settings = (
                condition.model,
                experiment.steps,
                experiment.success,
                condition.exact_activity,
            )
            limits["recall_limit"] = _recall_limit(*settings) if is_covered else math.nan
        for curve in branches(experiment, condition):
            form = curve["self_coupling"].iloc[0]
            best = best_threshold_of(equations_of(condition.model, form, condition.exact_activity))
            yield curve.assign(best_theta=best.theta, best_alpha_C=best.capacity, **limits)

    def predict(self, model: Model, loads: Sequence[float], options: Options) -> Columns:
        """At each load, the last overlap of the run from the target itself, and its error."""
        from synbasin.theory import dynamics

        steps, drive = options["steps"], options["drive"]
        samples = max(SAMPLES, LEAST_PER_STEP * (steps + 1))
        runs = [dynamics.at_load(model, alpha, 1, steps, drive, samples) for alpha in loads]
        m, error = np.array([(run.overlap[-1], run.error[-1]) for run in runs]).T
        return {"alpha": np.array(loads), "m": m, "error": error}


def branches(experiment: Experiment, condition: Condition) -> Iterator[pd.DataFrame]:
    """m(alpha) up to alpha_C. Without a retrieval state, one row with alpha_C = 0."""
    from synbasin.theory.mean_field import retrieval_branch

    if condition.why_not(STEADY_STATE):
        return
    for self_coupling in experiment.self_coupling:
        alpha, m = retrieval_branch(condition.model, self_coupling, condition.exact_activity)
        if not len(alpha):
            alpha, m = np.zeros(1), np.zeros(1)
        curve = pd.DataFrame({"self_coupling": self_coupling, "alpha": alpha, "m": m})
        yield curve.assign(alpha_C=alpha[-1])


@cache
def _recall_limit(model: Model, steps: int, success: float, exact_activity: bool) -> float:
    """Conditions that differ only in N have the same."""
    from synbasin.theory.basins import recall_limit
    from synbasin.theory.sample import Drive

    drive = Drive(exact_activity=exact_activity)
    return recall_limit(model, steps=steps, success=success, drive=drive)
