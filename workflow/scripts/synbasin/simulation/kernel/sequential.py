"""Update the neurons one at a time, each seeing the latest states and rate.

`weights.py` defines the outputs y, the counts C and a, and how J follows from them.
"""

import numpy as np

from synbasin.model import synapse
from synbasin.simulation.kernel.firing import fires, shuffle, threshold_at
from synbasin.simulation.kernel.interface import (
    COUNTS8,
    COUNTS16,
    DENSE,
    LOW_RANK,
    PACKED,
    SPARSE,
    Array,
    ModelValues,
    Neurons,
    Scratch,
    U,
    Weights,
    X,
)
from synbasin.simulation.kernel.jit import clear, copy, jit, lowest_bit
from synbasin.simulation.kernel.weights import add_multiple, add_sparse_row, dot, is_from_counts


@jit
def fire_in_turn(
    weights: Weights,
    model: ModelValues,
    now: Neurons,
    drive: Array,
    active: int,
    noise_key: int,
    order_key: int,
    scratch: Scratch,
) -> None:
    """Visit the neurons in a random order, and write the next state into `now.next_s`.

    `drive` stays the input at the step's start. Each flip changes the inputs of the neurons after
    it. With stored rows (COUNTS8, COUNTS16, DENSE, SPARSE) that change is added up `by_neuron`. In
    the other forms it is added up `by_pattern`, and a neuron reads its share in its turn.
    """
    N, f, form, sequence = len(now.s), weights.f, weights.form, weights.sequence
    from_counts = is_from_counts(weights)
    by_neuron, by_pattern = scratch.sums, scratch.by_pattern
    clear(by_neuron)
    clear(by_pattern)
    copy(now.s, now.next_s)
    shuffle(order_key, scratch.neurons)
    flipped = False  # whether any neuron has, in this step
    sum_y = sum_ay = 0.0  # the flips' changes of y, summed plainly and weighted by a
    for i in scratch.neurons:
        # What the earlier flips add to this neuron's input.
        added = by_neuron[i]
        if flipped and form == PACKED:
            added = (1 - sequence) * _over_patterns(weights.octets, i, 0.0, by_pattern)
            if sequence:
                added += sequence * _over_patterns(weights.next_octets, i, 0.0, by_pattern)
        elif flipped and form == LOW_RANK:
            added = dot(weights.post[i], by_pattern)
        if flipped and from_counts:  # N f (1 - f) J_ij = C_ij - f (a_i - p f) - f a_j
            added -= f * ((weights.a[i] - weights.p * f) * sum_y + sum_ay)
            added /= N * f * (1 - f)
        margin = drive[i] + added - threshold_at(model, active / N)
        if fires(margin, model.temperature, noise_key, i) == now.s[i]:
            continue

        # It flips. Note the change of its output for the neurons that come later.
        flipped, sign = True, -1 if now.s[i] else 1
        now.next_s[i] += sign
        active += sign
        change = sign * synapse.efficacy(model, now.synapses[X, i], now.synapses[U, i])
        if from_counts:
            sum_y, sum_ay = sum_y + change, sum_ay + weights.a[i] * change
        if form == COUNTS8:
            _add_counted_row(weights.C8, weights.S8, sequence, i, change, by_neuron)
        elif form == COUNTS16:
            _add_counted_row(weights.C16, weights.S16, sequence, i, change, by_neuron)
        elif form == PACKED:
            _over_patterns(weights.octets, i, change, by_pattern)
        elif form == SPARSE:
            add_sparse_row(weights, i, change, by_neuron)
        else:
            add_multiple(weights.pre[i], change, by_neuron if form == DENSE else by_pattern)


@jit
def _add_counted_row(
    C: Array, S: Array, sequence: float, j: int, amount: float, total: Array
) -> None:
    if sequence < 1:
        add_multiple(C[j], (1 - sequence) * amount, total)
    if sequence > 0:
        add_multiple(S[j], sequence * amount, total)


@jit
def _over_patterns(octets: Array, i: int, amount: float, by_pattern: Array) -> float:
    """Add `amount` to `by_pattern` for each pattern in which neuron i is active.

    It returns the sum over those patterns, so an amount of 0 only reads that sum.
    """
    result = 0.0
    for w in range(len(octets)):
        word = np.uint64(0)  # its bit b says whether neuron i is active in pattern 64 w + b
        for o in range(8):
            word |= np.uint64(octets[w, i, o]) << np.uint64(8 * o)
        while word:
            mu = 64 * w + lowest_bit(word)
            by_pattern[mu] += amount
            result += by_pattern[mu]
            word &= word - np.uint64(1)
    return result
