"""Which neurons fire, given their inputs."""

from typing import NamedTuple

import numpy as np

from synbasin.simulation.kernel import TIE
from synbasin.simulation.kernel.jit import Array, copy, jit


class Rule(NamedTuple):
    """The model's parameters. `winners` is round(fN) under activity control, and otherwise -1."""

    f: float
    theta_hat: float
    g: float
    tau: float
    U_SE: float
    x0: float
    winners: int


@jit
def fire(rule: Rule, h: Array, rate: float, s: Array, scratch: Array) -> float:
    """Write the next state into s, and return the effective threshold."""
    if 0 < rule.winners < len(h):
        return _fire_largest(h, rule.winners, s, scratch)
    threshold = rule.theta_hat + rule.g * (rate - rule.f)
    if rule.winners >= 0:
        threshold = -np.inf if rule.winners else np.inf
    for i in range(len(h)):
        s[i] = h[i] >= threshold - TIE
    return threshold


@jit
def _fire_largest(h: Array, winners: int, s: Array, scratch: Array) -> float:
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
