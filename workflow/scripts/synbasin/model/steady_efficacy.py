"""The steady efficacy e* of a synapse of the user's own, found by letting its neurons keep firing.

The threshold and the baseline scale with e*, as they do for the built-in synapse.
"""

import math
from typing import Any

import numpy as np

from synbasin.model import Model, needs_steady_efficacy
from synbasin.model.synapse_laws import OwnSynapse, Reals

NEURONS = 10_000  # the same for every network, so that a sweep over N has one threshold
FEWEST_STEPS, MOST_STEPS = 256, 16_384
PRECISION = 0.0025  # of e*: the standard error at which a random law is followed no further
DIGITS = 11  # that are kept. Processors differ in the last ones, and results are named by them
ZERO, RUNAWAY = 1e-6, 1e9

OTHER_SIZES = (4_001, 40_001)  # no law is written for them, and they span the theory's samples
SPIKES = (1, 1, 1, 1, 1, 0, 0, 1)  # of all neurons, in the comparison of sizes
MOST_DEVIATIONS = 6  # chance gives so many standard errors less than once in 10^8 times


def fixed_streams(stream: int, step: int) -> np.random.Generator:
    return np.random.default_rng((0, stream, step))


def law_attenuation(model: Model, law: Any, N: int = NEURONS) -> float | None:
    """What `fitted` takes. It is None without a law, and where the model does without e*."""
    return attenuation_of(law, N) if law is not None and needs_steady_efficacy(model) else None


def attenuation_of(law: Any, N: int) -> float:
    """1 / e* in a network of N neurons. It is 0 if the mean efficacy keeps drifting, or is 0."""
    own = OwnSynapse(law, N if depends_on_size(law, N) else NEURONS, fixed_streams)
    efficacy = _steady_efficacy(own)
    return float(f"{1 / efficacy:.{DIGITS}g}") if efficacy > ZERO else 0.0


def _steady_efficacy(own: OwnSynapse) -> float:
    """Average over ever longer stretches of steps, until two agree. NaN if they never do."""
    state, s = own.first, np.ones((1, own.N))
    earlier = total = np.zeros(own.N)
    start, stop = 0, FEWEST_STEPS // 4
    for t in range(MOST_STEPS):
        e, after = own.efficacy(state, t)[0], own.advance(state, s, t)
        if not own.is_random and all(np.array_equal(state[name], after[name]) for name in state):
            return float(e.mean())
        if abs(e).max() > RUNAWAY:
            return math.nan
        state, total = after, total + e
        if t + 1 < stop:
            continue
        latest = total / (stop - start)
        mean, drift = latest.mean(), latest - earlier
        error = drift.std() / math.sqrt(own.N)
        if stop == MOST_STEPS:  # a law that swings in step on all neurons is judged only here
            return float(mean) if abs(drift.mean()) <= 2 * PRECISION * mean else math.nan
        is_steady = abs(drift.mean()) <= 3 * error + mean * 10**-DIGITS
        if stop >= FEWEST_STEPS and is_steady and error <= PRECISION * mean:
            return float(mean)
        earlier, total, start, stop = latest, np.zeros(own.N), stop, 2 * stop
    return math.nan


def depends_on_size(law: Any, N: int) -> bool:
    """Whether its neurons behave otherwise, on average, in a network of another size than N."""
    own = _responses(law, N)
    for size in OTHER_SIZES:
        try:
            other = _responses(law, size)
        except Exception:  # it is written for one size
            return True
        spread = np.maximum(own.std(axis=1), other.std(axis=1)) * math.sqrt(1 / N + 1 / size)
        one_neuron = np.maximum(np.ptp(own, axis=1), np.ptp(other, axis=1)) / min(N, size)
        gaps = abs(own.mean(axis=1) - other.mean(axis=1))
        if (gaps > MOST_DEVIATIONS * spread + one_neuron + ZERO).any():
            return True
    return False


def _responses(law: Any, N: int) -> Reals:
    """The efficacies and the thresholds' shifts while all neurons fire alike. A column a neuron."""
    own, rows = OwnSynapse(law, N, fixed_streams), []
    state = own.first
    for t, spike in enumerate(SPIKES):
        state, values = own.step(state, np.full((1, N), float(spike)), t)
        rows.append(values[:2])
    return np.vstack(rows)
