"""Update the neurons one at a time, each seeing the latest states and rate."""

import numpy as np

from synbasin import synapse
from synbasin.simulation.kernel.firing import fires, threshold_at
from synbasin.simulation.kernel.interface import (
    COUNTS8,
    COUNTS16,
    DENSE,
    LOW_RANK,
    PACKED,
    Array,
    ModelValues,
    Neurons,
    Scratch,
    Weights,
)
from synbasin.simulation.kernel.jit import clear, copy, jit, lowest_bit
from synbasin.simulation.kernel.randomness import shuffle
from synbasin.simulation.kernel.weights import add_multiple, dot


@jit
def fire_in_turn(
    weights: Weights,
    model: ModelValues,
    now: Neurons,
    active: int,
    noise_key: int,
    order_key: int,
    scratch: Scratch,
) -> None:
    """Write the next state into `now.next_s`. `now.h` is left as the input at the step's start.

    What the flips so far add to C y is kept by neuron, or by pattern where C is not stored. A
    neuron is visited once, so its own output is not yet among them.
    """
    N, f, form = len(now.s), weights.f, weights.form
    by_neuron, by_pattern = scratch.sums, scratch.by_pattern
    clear(by_neuron)
    clear(by_pattern)
    copy(now.s, now.next_s)
    shuffle(order_key, scratch.neurons)
    flipped, sum_y, sum_ay = False, 0.0, 0.0
    for i in scratch.neurons:
        added = by_neuron[i]
        if flipped and form == PACKED:
            added = _over_patterns(weights.octets, i, 0.0, by_pattern)
        elif flipped and form == LOW_RANK:
            added = dot(weights.post[i], by_pattern)
        if flipped and form <= PACKED:  # from C to J
            added -= f * ((weights.a[i] - weights.p * f) * sum_y + sum_ay)
            added /= N * f * (1 - f)
        d = now.h[i] + added - threshold_at(model, active / N)
        if fires(d, model.temperature, noise_key, i) == now.s[i]:
            continue

        flipped, sign = True, -1 if now.s[i] else 1
        now.next_s[i] += sign
        active += sign
        change = sign * synapse.efficacy(model, now.x[i], now.u[i])
        if form <= PACKED:
            sum_y, sum_ay = sum_y + change, sum_ay + weights.a[i] * change
        if form == COUNTS8:
            add_multiple(weights.C8[i], change, by_neuron)
        elif form == COUNTS16:
            add_multiple(weights.C16[i], change, by_neuron)
        elif form == PACKED:
            _over_patterns(weights.octets, i, change, by_pattern)
        else:
            add_multiple(weights.pre[i], change, by_neuron if form == DENSE else by_pattern)


@jit
def _over_patterns(octets: Array, i: int, amount: float, by_pattern: Array) -> float:
    """Add `amount` for each pattern in which neuron i is active, and sum over those patterns."""
    result = 0.0
    for w in range(len(octets)):
        word = np.uint64(0)
        for o in range(8):
            word |= np.uint64(octets[w, i, o]) << np.uint64(8 * o)
        while word:
            mu = 64 * w + lowest_bit(word)
            by_pattern[mu] += amount
            result += by_pattern[mu]
            word &= word - np.uint64(1)
    return result
