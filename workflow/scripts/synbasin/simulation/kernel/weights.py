"""Products with the weights, in each of the forms in which they are held.

Let a_i count the patterns in which neuron i is active, and C_ij those in which both i and j are.
Then the covariance rule, the paper's equation (10), is, for j != i,

    N f (1 - f) J_ij = C_ij - f a_i - f a_j + p f^2.

So the costly part of an input J y is C y, where y = e s are the neurons' outputs.
"""

from synbasin.simulation.kernel.interface import (
    COUNTS8,
    COUNTS16,
    LOW_RANK,
    PACKED,
    Array,
    Scratch,
    Weights,
)
from synbasin.simulation.kernel.jit import clear, jit, jit_sums
from synbasin.simulation.kernel.rows import add_stored_rows


@jit
def is_from_counts(weights: Weights) -> bool:
    """Whether J follows from the counts C by the formula above."""
    return weights.form == COUNTS8 or weights.form == COUNTS16 or weights.form == PACKED


@jit
def multiply(weights: Weights, y: Array, baseline: float, h: Array, scratch: Scratch) -> None:
    """h = J (y - baseline), from nothing."""
    n = 0
    for j in range(len(y)):
        if y[j] != 0:
            scratch.neurons[n], scratch.amounts[n] = j, y[j]
            n += 1
    clear(scratch.sums)
    add_rows(weights, scratch.neurons[:n], scratch.amounts[:n], scratch.sums, scratch)
    inputs(weights, y, scratch.sums, baseline, h)


@jit
def inputs(weights: Weights, y: Array, Cy: Array, baseline: float, h: Array) -> None:
    """h = J (y - baseline), given Cy = C y."""
    if is_from_counts(weights):
        _covariance_inputs(weights.a, weights.p, weights.f, y, Cy, h)
    else:
        for i in range(len(h)):
            h[i] = Cy[i]
    if baseline:
        for i in range(len(h)):
            h[i] -= baseline * weights.row_sums[i]


@jit_sums
def _covariance_inputs(a: Array, p: int, f: float, y: Array, Cy: Array, h: Array) -> None:
    """h = J y from Cy, by the formula at the top."""
    sum_y = sum_ay = 0.0
    for j in range(len(h)):
        sum_y += y[j]
        sum_ay += a[j] * y[j]
    scale, pf = 1 / (len(h) * f * (1 - f)), p * f
    for i in range(len(h)):
        h[i] = scale * (Cy[i] - f * ((a[i] - pf) * (sum_y - y[i]) + sum_ay - a[i] * y[i]))


@jit
def add_rows(
    weights: Weights, neurons: Array, amounts: Array, total: Array, scratch: Scratch
) -> None:
    """total_i += sum_k C[i, neurons[k]] amounts[k]"""
    if not len(neurons):
        return
    if weights.form == COUNTS8:
        add_stored_rows(weights.C8, neurons, amounts, total, scratch.tally8)
    elif weights.form == COUNTS16:
        add_stored_rows(weights.C16, neurons, amounts, total, scratch.tally16)
    elif weights.form == PACKED:
        _add_packed_rows(weights.octets, weights.a, neurons, amounts, total, scratch.by_octet)
    elif weights.form == LOW_RANK:
        _add_low_rank_rows(weights.pre, weights.post, neurons, amounts, total, scratch.by_pattern)
    else:
        for k in range(len(neurons)):
            add_multiple(weights.pre[neurons[k]], amounts[k], total)


@jit
def add_multiple(row: Array, amount: float, total: Array) -> None:
    for i in range(len(row)):
        total[i] += amount * row[i]


@jit_sums
def dot(a: Array, b: Array) -> float:
    result = 0.0
    for k in range(len(a)):
        result += a[k] * b[k]
    return result


@jit
def _add_low_rank_rows(
    pre: Array, post: Array, neurons: Array, amounts: Array, total: Array, by_pattern: Array
) -> None:
    """`add_rows` for J_ij = post[i] . pre[j]."""
    clear(by_pattern)
    for k in range(len(neurons)):
        j = neurons[k]
        add_multiple(pre[j], amounts[k], by_pattern)
        total[j] -= amounts[k] * dot(post[j], pre[j])  # the diagonal is zero
    for i in range(len(total)):
        total[i] += dot(post[i], by_pattern)


@jit
def _add_packed_rows(
    words: Array, a: Array, neurons: Array, amounts: Array, total: Array, sums: Array
) -> None:
    """Without C: sum the amounts within each pattern, then over each neuron's patterns.

    sums[o, v] is the sum over the patterns that the value v marks in octet o of a word.
    """
    for w in range(len(words)):
        octets = words[w]
        _tabulate(octets, neurons, amounts, sums)
        for i in range(len(total)):
            v = octets[i]
            low = (sums[0, v[0]] + sums[1, v[1]]) + (sums[2, v[2]] + sums[3, v[3]])
            high = (sums[4, v[4]] + sums[5, v[5]]) + (sums[6, v[6]] + sums[7, v[7]])
            total[i] += low + high
    for k in range(len(neurons)):
        total[neurons[k]] -= amounts[k] * a[neurons[k]]


@jit
def _tabulate(octets: Array, neurons: Array, amounts: Array, sums: Array) -> None:
    """Fill `sums` for one word, as `_add_packed_rows` needs them."""
    # First the amount on each value of each octet; then, a bit at a time, the amount on each
    # pattern; then the sums over every subset of an octet's patterns.
    for o in range(8):
        clear(sums[o])
    for k in range(len(neurons)):
        for o in range(8):
            sums[o, octets[neurons[k], o]] += amounts[k]
    for o in range(8):
        table = sums[o]
        for b in range(7, -1, -1):
            without, with_b = table[: 1 << b], table[1 << b : 2 << b]
            pattern_sum = 0.0
            for v in range(len(without)):
                pattern_sum += with_b[v]
                without[v] += with_b[v]
            with_b[0] = pattern_sum
        table[0] = 0.0
        for b in range(8):
            without, with_b = table[: 1 << b], table[1 << b : 2 << b]
            pattern_sum = with_b[0]
            for v in range(len(without)):
                with_b[v] = without[v] + pattern_sum
