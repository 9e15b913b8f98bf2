"""Which neurons fire, given their inputs: equations (1) and (5), and their noisy form."""

import math

import numpy as np

from synbasin.simulation.kernel import TIE
from synbasin.simulation.kernel.flags import list_flagged
from synbasin.simulation.kernel.interface import Array, ModelValues, Scratch
from synbasin.simulation.kernel.jit import copy, jit
from synbasin.simulation.kernel.randomness import LOGIT_ERROR, rough_logit, rough_logits, uniform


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
    margin = z - rough_logit(np.float32(r))
    return bool(margin > 0 if abs(margin) > LOGIT_ERROR else r < 1 / (1 + math.exp(-z)))


@jit
def fire_together(
    model: ModelValues, h: Array, rate: float, t: int, key: int, s: Array, scratch: Scratch
) -> float:
    """Write s(t+1) into s, and return the effective threshold."""
    threshold = threshold_at(model, rate)
    if model.activity_control:
        winners = round(model.f * len(h))
        if 0 < winners < len(h):
            return _fire_largest(h, winners, s, scratch.spare)
        threshold = -np.inf if winners else np.inf
    if model.temperature:
        _fire_at_random(h, threshold, model.temperature, t, key, s, scratch)
    else:
        for i in range(len(h)):
            s[i] = h[i] >= threshold - TIE
    return threshold


@jit
def _fire_at_random(
    h: Array, threshold: float, temperature: float, t: int, key: int, s: Array, scratch: Scratch
) -> None:
    """A neuron fires if z = d / T exceeds the logit of its draw. Most need that only roughly."""
    doubtful, coldness = scratch.flags, np.float32(1 / temperature)
    row = t % len(scratch.logits)
    logits = scratch.logits[row]
    if scratch.logit_keys[row] != key:  # or an earlier cue has left them there
        scratch.logit_keys[row] = key
        rough_logits(key, logits)
    for i in range(len(h)):
        margin = np.float32(h[i] - threshold) * coldness - logits[i]
        s[i], doubtful[i] = margin > 0, not abs(margin) > LOGIT_ERROR
    for i in scratch.neurons[: list_flagged(scratch)]:
        s[i] = fires(h[i] - threshold, temperature, key, i)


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
