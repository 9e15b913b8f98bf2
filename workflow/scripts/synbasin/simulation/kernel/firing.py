"""Which neurons fire, given their inputs: equations (1) and (5), and their noisy form."""

import math

import numpy as np

from synbasin.simulation.kernel import TIE
from synbasin.simulation.kernel.interface import Array, ModelValues
from synbasin.simulation.kernel.jit import copy, jit
from synbasin.simulation.kernel.randomness import uniform

SILENT, FIRES, UNSURE = 0, 1, 2


@jit
def threshold_at(model: ModelValues, rate: float) -> float:
    """The effective threshold of equation (4)."""
    return float(model.theta_hat + model.g * (rate - model.f))


@jit
def fires(d: float, temperature: float, key: int, i: int) -> bool:
    """Whether neuron i fires, if its input lies d above the threshold."""
    if not temperature:
        return d >= -TIE
    z, r = d / temperature, uniform(key, i)
    bound = _without_exp(z, r)
    return bound == FIRES if bound != UNSURE else r < 1 / (1 + math.exp(-z))


@jit
def _without_exp(z: float, r: float) -> int:
    """SILENT, FIRES or UNSURE, for the draw r at z = d / T.

    Most draws are decided by the first terms of exp |z|, which can only fall short of it.
    """
    size = abs(z)
    series = 2 + size * (1 + size * (1 / 2 + size * (1 / 6)))
    sure = (1 - r if z > 0 else r) * series > 1.000001
    if not sure:
        return UNSURE
    return FIRES if z > 0 else SILENT


@jit
def fire_together(
    model: ModelValues, h: Array, rate: float, key: int, s: Array, scratch: Array
) -> float:
    """Write the next state into s, and return the effective threshold."""
    threshold = threshold_at(model, rate)
    if model.activity_control:
        winners = round(model.f * len(h))
        if 0 < winners < len(h):
            return _fire_largest(h, winners, s, scratch)
        threshold = -np.inf if winners else np.inf
    if model.temperature:
        coldness = 1 / model.temperature
        for i in range(len(h)):  # apart from the next loop, this one can use vector instructions
            s[i] = _without_exp((h[i] - threshold) * coldness, uniform(key, i))
        for i in range(len(h)):
            if s[i] == UNSURE:
                s[i] = fires(h[i] - threshold, model.temperature, key, i)
    else:
        for i in range(len(h)):
            s[i] = h[i] >= threshold - TIE
    return threshold


@jit
def _fire_largest(h: Array, winners: int, s: Array, scratch: Array) -> float:
    """Let the `winners` neurons of largest input fire, and return the threshold that does so."""
    copy(h, scratch)
    last_in = _nth_largest(scratch, winners - 1)
    places = winners
    for i in range(len(h)):
        s[i] = h[i] > last_in + TIE
        places -= s[i]
    first_out = -np.inf
    for i in range(len(h)):  # ties for the last places go to the lowest indices
        if not s[i]:
            if places and h[i] >= last_in - TIE:
                s[i] = 1
                places -= 1
            else:
                first_out = max(first_out, h[i])
    return (last_in + first_out) / 2


@jit
def _nth_largest(values: Array, n: int) -> float:
    """Hoare's selection, in place: NumPy's `partition` would allocate."""
    low, high = 0, len(values) - 1
    while low < high:
        pivot, i, j = values[n], low, high
        while i <= j:
            while values[i] > pivot:
                i += 1
            while values[j] < pivot:
                j -= 1
            if i <= j:
                values[i], values[j] = values[j], values[i]
                i, j = i + 1, j - 1
        if j < n:
            low = i
        if n < i:
            high = j
    return float(values[n])
