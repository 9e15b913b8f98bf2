"""What the steady-state theory says about an experiment, in the shape that its figure needs."""

import math
from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from synbasin.experiment import Condition, Experiment
from synbasin.tables.conditions import with_conditions
from synbasin.theory.mean_field import capacity, retrieval_branch, steady_state
from synbasin.theory.synapse import resource_while_firing
from synbasin.theory.thresholds import best_threshold

GAUSSIAN_FROM_P = 30  # with fewer patterns the cross-talk is a few separate peaks
GAUSSIAN_COLUMNS = {"alpha": float, "m0": float, "t": int, "xi": int, "mean": float, "sd": float}


def theory_table(experiment: Experiment) -> pd.DataFrame:
    curves = {"trajectory": _courses, "inputs": _gaussians}.get(experiment.measure, _branches)
    parts = [
        part.assign(condition=number)
        for number, condition in enumerate(experiment.conditions, 1)
        for part in curves(experiment, condition)
    ]
    return with_conditions(experiment, pd.concat(parts, ignore_index=True))


def _branches(experiment: Experiment, condition: Condition) -> Iterator[pd.DataFrame]:
    """m(alpha) up to the fold. Without a retrieval state, one row with alpha_C = 0."""
    model = condition.model
    for self_coupling in experiment.self_coupling:
        alpha, m = retrieval_branch(model, self_coupling)
        if not len(alpha):
            alpha, m = np.zeros(1), np.zeros(1)
        curve: dict[str, Any] = {"self_coupling": self_coupling, "alpha": alpha, "m": m}
        curve["alpha_C"] = capacity(model, self_coupling)
        if experiment.measure == "capacity":
            best = best_threshold(model.f, self_coupling)
            curve |= {"best_theta": best.theta, "best_alpha_C": best.capacity}
        yield pd.DataFrame(curve)


def _courses(experiment: Experiment, condition: Condition) -> Iterator[pd.DataFrame]:
    t = np.arange(experiment.steps + 1)
    x = resource_while_firing(condition.model, t)
    for alpha, self_coupling in product(condition.loads, experiment.self_coupling):
        m = steady_state(condition.model, alpha, self_coupling).m
        yield pd.DataFrame({"self_coupling": self_coupling, "alpha": alpha, "m": m, "t": t, "x": x})


def _gaussians(experiment: Experiment, condition: Condition) -> Iterator[pd.DataFrame]:
    """The input is Gaussian at t = 0, where the cue is independent of the other patterns, and in
    the retrieval state. In between it remembers the neuron's own past, and no curve is given."""
    model, rows = condition.model, []
    for alpha, m0, t, xi in product(condition.loads, condition.m0, experiment.times, (0, 1)):
        if condition.p(alpha) < GAUSSIAN_FROM_P:
            continue
        if t == 0:
            mean, sd, x = (xi - model.f) * m0, math.sqrt(alpha * model.f), model.x0
        elif t == experiment.steps:
            state = steady_state(model, alpha, experiment.self_coupling[0])
            if not state.retrieved:
                continue
            mean, sd = (xi - model.f) * state.m + xi * state.Gamma, state.sigma
            x = 1 / (1 + model.gamma)
        else:
            continue
        rows.append((alpha, m0, t, xi, x * mean, x * sd))
    yield pd.DataFrame(rows, columns=list(GAUSSIAN_COLUMNS)).astype(GAUSSIAN_COLUMNS)
