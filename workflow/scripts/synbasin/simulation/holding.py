"""Whether the covariance rule holds a set of patterns at all."""

from types import SimpleNamespace
from typing import Any

import numpy as np

from synbasin import synapse
from synbasin.model import Model
from synbasin.parameters import DEFAULTS
from synbasin.simulation import learning
from synbasin.simulation.draws import Draw
from synbasin.simulation.patterns import Bits, Patterns, pack
from synbasin.simulation.reference.equations import evolve
from synbasin.simulation.reference.weights import product_with
from synbasin.simulation.start import Reals, Start

TRIED, STEPS, HELD = 16, 5, 0.95  # patterns, updates, and the least match after them
MOST_BITS = 20_000_000  # a larger set would take longer to try than to simulate


def covariance_doubt(model: Model, patterns: Bits | Patterns) -> str:
    """Start from some of the patterns, with steady synapses and no noise, and see if they stay.

    It uses the reference engine, so that a config can be checked before the kernel is compiled.
    """
    if len(patterns) * patterns.shape[1] > MOST_BITS or model.activity_control:
        return ""
    N, targets = patterns.shape[1], patterns[:: -(-len(patterns) // TRIED)]
    s = _after_steady_steps(model, pack(patterns), targets)
    a = targets.mean(axis=1, keepdims=True)
    lost = np.count_nonzero(((targets - a) * s).sum(1, keepdims=True) < HELD * N * a * (1 - a))
    if not lost:
        return ""
    return (
        f"The covariance rule does not hold these patterns: of {len(targets)} tried, {lost} drift "
        "away even from a perfect cue, as happens when patterns are correlated."
    )


def _after_steady_steps(model: Model, patterns: Patterns, cues: Bits) -> Reals:
    """Steady synapses are static ones whose output is scaled by e*."""
    times_J = product_with(learning.covariance(patterns, model.f))

    def inputs(s: Reals) -> Reals:
        return times_J(s / synapse.attenuation(model) - model.baseline)

    own = {"f": model.f, "theta_hat": model.theta_hat, "g": model.g, "tau": 1, "U_SE": 0}
    static: Any = SimpleNamespace(**DEFAULTS | own)  # a Model would repeat its warnings
    draw = Draw(seed=1, trial=0, N=patterns.shape[1], f=model.f)
    *_, last = evolve(static, inputs, draw, Start(cues), STEPS)
    return last.s
