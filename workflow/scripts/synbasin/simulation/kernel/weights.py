"""Products with the weights, in each of the forms in which they are held.

Let a_i count the patterns in which neuron i is active, and C_ij those in which both i and j are.
Then the covariance rule, the paper's equation (10), is, for j != i,

    N f (1 - f) J_ij = C_ij - f a_i - f a_j + p f^2.

So the costly part of an input J y is C y, where y = e s are the neurons' outputs.
"""

from synbasin.simulation.kernel.flags import list_flagged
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
    is_sending = scratch.flags
    for j in range(len(y)):
        is_sending[j] = y[j] != 0
    n = list_flagged(scratch)
    neurons, amounts = scratch.neurons[:n], scratch.amounts[:n]
    for k in range(n):
        amounts[k] = y[neurons[k]]
    if weights.form == PACKED:
        _multiply_packed(weights, neurons, amounts, h, scratch.by_octet)
        _subtract_baseline(weights, baseline, h)
    else:
        clear(scratch.sums)
        add_rows(weights, neurons, amounts, scratch.sums, scratch)
        inputs(weights, y, scratch.sums, baseline, h)


@jit
def _multiply_packed(
    weights: Weights, neurons: Array, amounts: Array, h: Array, sums: Array
) -> None:
    """h = J y for the outputs `amounts` of these neurons, in a single pass over the patterns.

    The term f a_i of the formula at the top is a sum over neuron i's patterns, as C_ij is.
    """
    a, f, pf = weights.a, weights.f, weights.p * weights.f
    scale, sum_y, sum_ay = 1 / (len(h) * f * (1 - f)), 0.0, 0.0
    for k in range(len(neurons)):
        amounts[k] *= scale
        sum_y += amounts[k]
        sum_ay += a[neurons[k]] * amounts[k]
    if weights.p <= 8:  # one table then holds all the inputs that there are
        _tabulate(weights.octets[0], neurons, amounts, f * sum_y, sums[:1])
        table, octets = sums[0], weights.octets[0]
        for v in range(len(table)):
            table[v] += f * (pf * sum_y - sum_ay)
        for i in range(len(h)):
            h[i] = table[octets[i, 0]]
    else:
        for i in range(len(h)):
            h[i] = f * (pf * sum_y - sum_ay)
        _add_over_patterns(weights, neurons, amounts, f * sum_y, h, sums)
    for k in range(len(neurons)):  # take back what the formula gives for j = i
        h[neurons[k]] -= amounts[k] * (a[neurons[k]] * (1 - 2 * f) + f * pf)


@jit
def inputs(weights: Weights, y: Array, Cy: Array, baseline: float, h: Array) -> None:
    """h = J (y - baseline), given Cy = C y."""
    if is_from_counts(weights):
        _covariance_inputs(weights.a, weights.p, weights.f, y, Cy, h)
    else:
        for i in range(len(h)):
            h[i] = Cy[i]
    _subtract_baseline(weights, baseline, h)


@jit
def _subtract_baseline(weights: Weights, baseline: float, h: Array) -> None:
    if baseline:
        row_sums = weights.row_sums
        for i in range(len(h)):
            h[i] -= baseline * row_sums[i]


@jit_sums
def _sums_of(a: Array, y: Array) -> tuple[float, float]:
    sum_y = sum_ay = 0.0
    for j in range(len(y)):
        sum_y += y[j]
        sum_ay += a[j] * y[j]
    return sum_y, sum_ay


@jit  # as `jit_sums`, LLVM would make a slow division of the product with `scale`
def _covariance_inputs(a: Array, p: int, f: float, y: Array, Cy: Array, h: Array) -> None:
    """h = J y from Cy, by the formula at the top."""
    sum_y, sum_ay = _sums_of(a, y)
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
        _add_over_patterns(weights, neurons, amounts, 0.0, total, scratch.by_octet)
        for k in range(len(neurons)):  # C_ii = 0
            total[neurons[k]] -= amounts[k] * weights.a[neurons[k]]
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
def _add_over_patterns(
    weights: Weights, neurons: Array, amounts: Array, less: float, total: Array, sums: Array
) -> None:
    """Without C: sum the amounts within each pattern, take off `less`, and sum over each neuron's.

    sums[o, v] is the sum over the patterns that the value v marks in octet o of a word.
    """
    for w in range(len(weights.octets)):
        octets = weights.octets[w]
        used = min(8, (weights.p - 64 * w + 7) // 8)  # the last word may have empty octets
        _tabulate(octets, neurons, amounts, less, sums[:used])
        if used < 8:
            for o in range(used):
                for i in range(len(total)):
                    total[i] += sums[o, octets[i, o]]
            continue
        for i in range(len(total)):
            v = octets[i]
            low = (sums[0, v[0]] + sums[1, v[1]]) + (sums[2, v[2]] + sums[3, v[3]])
            high = (sums[4, v[4]] + sums[5, v[5]]) + (sums[6, v[6]] + sums[7, v[7]])
            total[i] += low + high


@jit
def _tabulate(octets: Array, neurons: Array, amounts: Array, less: float, sums: Array) -> None:
    """Fill `sums` for one word, as `_add_over_patterns` needs them."""
    # First the amount on each value of each octet; then, a bit at a time, the amount on each
    # pattern; then the sums over every subset of an octet's patterns.
    for o in range(len(sums)):
        clear(sums[o])
    for o in range(len(sums)):
        for k in range(len(neurons)):
            sums[o, octets[neurons[k], o]] += amounts[k]
    for o in range(len(sums)):
        table = sums[o]
        for b in range(7, -1, -1):
            without, with_b = table[: 1 << b], table[1 << b : 2 << b]
            pattern_sum = 0.0
            for v in range(len(without)):
                pattern_sum += with_b[v]
                without[v] += with_b[v]
            with_b[0] = pattern_sum - less
        table[0] = 0.0
        for b in range(8):
            without, with_b = table[: 1 << b], table[1 << b : 2 << b]
            pattern_sum = with_b[0]
            for v in range(len(without)):
                with_b[v] = without[v] + pattern_sum
