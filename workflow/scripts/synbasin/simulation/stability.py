"""Whether stored patterns are stable at all, so that the user can be warned if they are not."""

import math
from types import SimpleNamespace
from typing import Any

import numpy as np

from synbasin import synapse
from synbasin.learning_rules import LearningRule
from synbasin.model import Model
from synbasin.parameters import DEFAULTS
from synbasin.simulation import learning
from synbasin.simulation.draws import Draw
from synbasin.simulation.patterns import Bits, Patterns, pack
from synbasin.simulation.protocol import Protocol, Reals
from synbasin.simulation.reference.equations import evolve
from synbasin.simulation.reference.weights import product_with

MOST_TRIED = 16  # patterns
STEPS = 5
LEAST_MATCH = 0.95  # after those steps, of a pattern that counts as stable
MOST_BITS = 20_000_000  # a larger set would take longer to try than to simulate


def instability_warning(model: Model, rule: LearningRule, patterns: Bits | Patterns) -> str:
    """A warning if the network leaves some of the patterns when it starts from them; or nothing.

    It uses the reference engine, so that a config can be checked before the kernel is compiled.
    """
    p, N = patterns.shape
    if rule.stores_correlated or model.activity_control or p * N > MOST_BITS:
        return ""
    targets = patterns[:: math.ceil(p / MOST_TRIED)]
    s = _after_steady_steps(model, rule, pack(patterns), targets)
    share = targets.mean(axis=1)
    signal = ((targets - share[:, np.newaxis]) * s).sum(axis=1)
    lost = np.count_nonzero(signal < LEAST_MATCH * N * share * (1 - share))
    if not lost:
        return ""
    return (
        f"The {rule.name} rule does not hold these patterns: of {len(targets)} tried, {lost} drift "
        "away even from a perfect cue, as happens when patterns are correlated."
    )


def _after_steady_steps(model: Model, rule: LearningRule, patterns: Patterns, cues: Bits) -> Reals:
    """The states after STEPS without noise. Steady synapses are static ones scaled by e*."""
    times_J = product_with(learning.learn(rule, patterns, model))

    def inputs(s: Reals) -> Reals:
        return times_J(s / synapse.attenuation(model) - model.baseline)

    own = {"f": model.f, "theta_hat": model.theta_hat, "g": model.g, "tau": 1, "U_SE": 0}
    static: Any = SimpleNamespace(**DEFAULTS | own)  # a Model would repeat its warnings
    draw = Draw(seed=1, trial=0, N=patterns.shape[1], f=model.f)
    *_, last = evolve(static, inputs, Protocol(cues, cues[0], STEPS, draw))
    return last.s
