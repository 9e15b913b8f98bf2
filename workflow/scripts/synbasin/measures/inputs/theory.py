"""The Gaussians that are drawn over the histograms."""

import math
from collections.abc import Iterator
from itertools import product

import pandas as pd

from synbasin.experiment.conditions import Condition
from synbasin.experiment.experiment import Experiment
from synbasin.model import synapse
from synbasin.theory.coverage import STEADY_STATE
from synbasin.theory.mean_field import steady_state

GAUSSIAN_FROM_P = 30  # with fewer patterns the cross-talk is a few separate peaks
COLUMNS = {"alpha": float, "m0": float, "t": int, "xi": int, "mean": float, "sd": float}


def curves(experiment: Experiment, condition: Condition) -> Iterator[pd.DataFrame]:
    """The input's mean and standard deviation, by load, cue, time and the target's bit.

    The input is Gaussian at t = 0, where the cue is independent of the other patterns, and in the
    retrieval state, equation (19). In between it remembers the neuron's past, and has no curve.
    """
    model, rows = condition.model, []
    f, x0, b = model.f, model.x0, model.baseline
    for alpha, m0, t, xi in product(condition.loads, condition.m0, experiment.times, (0, 1)):
        if condition.p(alpha) < GAUSSIAN_FROM_P or condition.why_not(STEADY_STATE):
            continue
        if t == 0:
            variance = alpha / model.connectivity * (f * (x0 - b) ** 2 + (1 - f) * b**2)
            rows.append((alpha, m0, t, xi, x0 * ((xi - f) * m0), math.sqrt(variance)))
        elif t == experiment.steps:
            state = steady_state(model, alpha, experiment.self_coupling[0])
            if state.retrieved:
                e = 1 / synapse.attenuation(model)
                mean = (xi - f) * state.m + (xi - b / e) * state.Gamma
                rows.append((alpha, m0, t, xi, e * mean, e * state.sigma))
    yield pd.DataFrame(rows, columns=list(COLUMNS)).astype(COLUMNS)
