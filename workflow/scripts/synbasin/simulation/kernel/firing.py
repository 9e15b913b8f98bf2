"""Which neurons fire, given their inputs: equations (1) and (5), with noise, or one at a time."""

import math

import numpy as np

from synbasin.model import synapse
from synbasin.simulation.draws import FIRST, GOLDEN, SECOND
from synbasin.simulation.kernel import TIE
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
from synbasin.simulation.kernel.jit import clear, copy, jit, list_flagged, lowest_bit
from synbasin.simulation.kernel.weights import add_multiple, add_sparse_row, dot, is_from_counts

ONE, LOG_2, LARGEST_LOGIT, LOGIT_ERROR = np.array([1, np.log(2), 9, 0.008], np.float32)
CURVATURE = np.float32(0.3466)  # of the parabola that is closest to log2 between 1 and 2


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


# The random numbers of `simulation/draws.py`, one at a time.


@jit
def split(key: int, k: int) -> int:
    """Output k of the generator that `key` seeds, less its last bit. It can seed another."""
    z = _mixed(np.uint64(key) + np.uint64(k + 1) * GOLDEN)
    return np.int64((z ^ z >> np.uint64(31)) >> np.uint64(1))  # type: ignore[return-value]


@jit
def _mixed(z: np.uint64) -> np.uint64:
    """All of SplitMix64's mixing but the last shift, which leaves the top 31 bits as they are."""
    z = (z ^ z >> np.uint64(30)) * FIRST
    return (z ^ z >> np.uint64(27)) * SECOND


@jit
def uniform(key: int, k: int) -> float:
    return (split(key, k) >> 10) * 2.0**-53


@jit
def rough_logits(key: int, logits: Array) -> None:
    """logits[k] = rough_logit(uniform(key, k)), from the top 24 bits of each number."""
    z = np.uint64(key)
    for k in range(len(logits)):
        z += GOLDEN
        logits[k] = np.float32(np.int32(_mixed(z) >> np.uint64(40))) * np.float32(2.0**-24)
    for k in range(len(logits)):  # apart from the last loop, this one takes twice as many at once
        logits[k] = rough_logit(logits[k])


@jit
def rough_logit(r: np.float32) -> np.float32:
    """log(r / (1 - r)) to within LOGIT_ERROR, or NaN where single precision is too coarse for it.

    A float's bits hold its exponent, and the fraction by which it lies above that power of two.
    """
    bits = np.float32(r / (ONE - r)).view(np.int32)
    exponent = np.float32(np.int32((bits >> 23) - 127))
    fraction = np.float32(np.int32(bits & 0x7FFFFF)) * np.float32(2.0**-23)
    logit = (exponent + fraction * (ONE + CURVATURE * (ONE - fraction))) * LOG_2
    return np.float32(logit if abs(logit) < LARGEST_LOGIT else np.float32(np.nan))


@jit
def shuffle(key: int, order: Array) -> None:
    """Fill `order` with a random permutation, by Fisher and Yates."""
    for k in range(len(order)):
        place = int(uniform(key, k) * (k + 1))
        order[k] = order[place]
        order[place] = k


# Update the neurons one at a time, each seeing the latest states and rate.
# `weights.py` defines the outputs y, the counts C and a, and how J follows from them.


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
