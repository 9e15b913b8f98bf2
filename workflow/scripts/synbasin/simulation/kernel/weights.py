"""Products with the weights, in each of the forms in which they are held.

Let a_i count the patterns in which neuron i is active, and C_ij those in which both i and j are.
Then the covariance rule, the paper's equation (10), is, for j != i,

    N f (1 - f) J_ij = C_ij - f a_i - f a_j + p f^2.

So the costly part of an input J y is C y, where y = e s are the neurons' outputs.

In a sequence, (1 - lambda) C + lambda S takes the place of C. S_ij counts the patterns in which j
is active, and i in the next one.
"""

from synbasin.simulation.kernel.interface import (
    COUNTS8,
    COUNTS16,
    LOW_RANK,
    PACKED,
    SPARSE,
    Array,
    Scratch,
    Weights,
)
from synbasin.simulation.kernel.jit import clear, jit, jit_sums, list_flagged

FEWEST_ALIKE = 3  # rows that repay a pass of their own
MOST_ALIKE = 256  # rows whose sum always fits an integer twice as wide as a count
PATIENCE = 16  # rows with too few like them, after which the search is given up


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
    if weights.form == PACKED and not weights.sequence:
        multiply_packed(weights, neurons, amounts, h, scratch.by_octet)
        _subtract_baseline(weights, baseline, h)
    else:
        clear(scratch.sums)
        add_rows(weights, neurons, amounts, scratch.sums, scratch)
        inputs(weights, y, scratch.sums, baseline, h)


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
        add_counted_rows(
            weights.C8, weights.S8, weights.sequence, neurons, amounts, total, scratch.tally8
        )
    elif weights.form == COUNTS16:
        add_counted_rows(
            weights.C16, weights.S16, weights.sequence, neurons, amounts, total, scratch.tally16
        )
    elif weights.form == PACKED:
        add_packed_rows(weights, neurons, amounts, total, scratch.by_octet)
    elif weights.form == LOW_RANK:
        _add_low_rank_rows(weights.pre, weights.post, neurons, amounts, total, scratch.by_pattern)
    elif weights.form == SPARSE:
        for k in range(len(neurons)):
            add_sparse_row(weights, neurons[k], amounts[k], total)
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


# Add multiples of stored rows of the weights, which is most of a scan's time.
# Neurons with the same past change their output by the same amount. Their rows are summed as short
# integers, of which a vector instruction takes four times as many as of floats.


@jit
def add_sparse_row(weights: Weights, j: int, amount: float, total: Array) -> None:
    """total_i += amount J_ij, over the connections from neuron j."""
    first, stop = weights.starts[j], weights.starts[j + 1]
    receivers, strengths = weights.receivers[first:stop], weights.strengths[first:stop]
    for k in range(len(receivers)):
        total[receivers[k]] += amount * strengths[k]


@jit
def add_counted_rows(
    C: Array, S: Array, sequence: float, neurons: Array, amounts: Array, total: Array, tally: Array
) -> None:
    """total += sum_k amounts[k] ((1 - sequence) C + sequence S)[neurons[k]]"""
    if sequence < 1:
        _add_rows_of(C, 1 - sequence, neurons, amounts, total, tally)
    if sequence > 0:
        _add_rows_of(S, sequence, neurons, amounts, total, tally)


@jit
def _add_rows_of(
    C: Array, share: float, neurons: Array, amounts: Array, total: Array, tally: Array
) -> None:
    """total += share sum_k amounts[k] C[neurons[k]]. It reorders `neurons` and `amounts`."""
    first, stop = 0, len(neurons)  # those before are added, and those after are set aside
    while stop - first >= FEWEST_ALIKE and len(neurons) - stop < PATIENCE:
        alike = _gather_alike(neurons[first:stop], amounts[first:stop])
        if alike >= FEWEST_ALIKE:
            _add_alike(C, neurons[first : first + alike], share * amounts[first], total, tally)
            first += alike
        else:
            stop -= 1
            _swap(neurons, amounts, first, stop)
    _add_any(C, share, neurons[first:], amounts[first:], total)


@jit
def _gather_alike(neurons: Array, amounts: Array) -> int:
    """Bring those with the first one's amount to the front, and count them."""
    n = 0
    for k in range(len(neurons)):
        if amounts[k] == amounts[0] and n < MOST_ALIKE:
            _swap(neurons, amounts, k, n)
            n += 1
    return n


@jit
def _swap(neurons: Array, amounts: Array, j: int, k: int) -> None:
    neurons[j], neurons[k] = neurons[k], neurons[j]
    amounts[j], amounts[k] = amounts[k], amounts[j]


@jit_sums
def _add_alike(C: Array, neurons: Array, amount: float, total: Array, tally: Array) -> None:
    """total += amount sum_k C[neurons[k]], with the sum taken in the integers `tally`."""
    clear(tally)
    fours = len(neurons) // 4
    for four in range(fours):
        n = neurons[4 * four :]
        r0, r1, r2, r3 = C[n[0]], C[n[1]], C[n[2]], C[n[3]]
        for i in range(len(tally)):
            tally[i] += r0[i] + r1[i] + r2[i] + r3[i]
    for k in range(4 * fours, len(neurons)):
        row = C[neurons[k]]
        for i in range(len(tally)):
            tally[i] += row[i]
    for i in range(len(total)):
        total[i] += amount * tally[i]


@jit_sums
def _add_any(C: Array, share: float, neurons: Array, amounts: Array, total: Array) -> None:
    """total += share sum_k amounts[k] C[neurons[k]], with four rows to each pass over `total`."""
    for four in range((len(neurons) + 3) // 4):
        n, w = neurons[4 * four :], amounts[4 * four :]
        if len(n) == 1:
            r0, w0 = C[n[0]], share * w[0]
            for i in range(len(total)):
                total[i] += w0 * r0[i]
        else:  # missing rows are made up with the last, and an amount of zero
            third, fourth = min(2, len(n) - 1), min(3, len(n) - 1)
            r0, r1, r2, r3 = C[n[0]], C[n[1]], C[n[third]], C[n[fourth]]
            w0, w1 = share * w[0], share * w[1]
            w2 = share * w[2] if len(n) > 2 else 0.0
            w3 = share * w[3] if len(n) > 3 else 0.0
            for i in range(len(total)):
                total[i] += w0 * r0[i] + w1 * r1[i] + w2 * r2[i] + w3 * r3[i]


# Products without the counts C: sum the outputs within each pattern, then over each neuron's.
# A neuron's bits of eight patterns make one octet, so the sum over those is looked up: tables[o, v]
# is the sum over the patterns that the value v marks in octet o of a word.


@jit
def add_packed_rows(
    weights: Weights, neurons: Array, amounts: Array, total: Array, tables: Array
) -> None:
    """total_i += sum_k C[i, neurons[k]] amounts[k]"""
    _add_over_patterns(weights, neurons, amounts, 0.0, 1.0, total, tables)
    for k in range(len(neurons)):  # C_ii = 0
        total[neurons[k]] -= amounts[k] * weights.diagonal[neurons[k]]


@jit
def multiply_packed(
    weights: Weights, neurons: Array, amounts: Array, h: Array, tables: Array
) -> None:
    """h = J y, for the outputs `amounts` of these neurons, in a network without a sequence.

    The term f a_i of J is a sum over neuron i's patterns, as C_ij is, so the tables take it too.
    """
    a, f, pf = weights.a, weights.f, weights.p * weights.f
    sum_y = sum_ay = 0.0
    for k in range(len(neurons)):
        sum_y += amounts[k]
        sum_ay += a[neurons[k]] * amounts[k]
    scale = 1 / (len(h) * f * (1 - f))
    for_all = scale * f * (pf * sum_y - sum_ay)
    if weights.p <= 8:  # one table then holds all the inputs that there are
        table, octets = tables[0], weights.octets[0]
        _tabulate(octets, neurons, amounts, f * sum_y, scale, tables[:1])
        for v in range(len(table)):
            table[v] += for_all
        for i in range(len(h)):
            h[i] = table[octets[i, 0]]
    else:
        for i in range(len(h)):
            h[i] = for_all
        _add_over_patterns(weights, neurons, amounts, f * sum_y, scale, h, tables)
    each_pattern, at_least = scale * (1 - 2 * f), scale * f * pf
    for k in range(len(neurons)):  # take back what the formula gives for j = i
        h[neurons[k]] -= amounts[k] * (each_pattern * a[neurons[k]] + at_least)


@jit
def _add_over_patterns(
    weights: Weights,
    neurons: Array,
    amounts: Array,
    less: float,
    scale: float,
    total: Array,
    tables: Array,
) -> None:
    """For each of its patterns, a neuron's total gains scale (the pattern's sum - less).

    In a sequence, a share of that goes to the neurons of the next pattern instead.
    """
    sequence = weights.sequence
    for w in range(len(weights.octets)):
        used = min(8, (weights.p - 64 * w + 7) // 8)  # the last word may have empty octets
        octets, own_tables = weights.octets[w], tables[:used]
        if sequence < 1:
            _tabulate(octets, neurons, amounts, less, (1 - sequence) * scale, own_tables)
            _look_up(octets, own_tables, total)
        if sequence > 0:
            _tabulate(octets, neurons, amounts, less, sequence * scale, own_tables)
            _look_up(weights.next_octets[w], own_tables, total)


@jit
def _look_up(octets: Array, tables: Array, total: Array) -> None:
    """Add to each neuron's total what the tables have for its octets."""
    if len(tables) < 8:
        for o in range(len(tables)):
            for i in range(len(total)):
                total[i] += tables[o, octets[i, o]]
    else:
        for i in range(len(total)):
            v = octets[i]
            low = (tables[0, v[0]] + tables[1, v[1]]) + (tables[2, v[2]] + tables[3, v[3]])
            high = (tables[4, v[4]] + tables[5, v[5]]) + (tables[6, v[6]] + tables[7, v[7]])
            total[i] += low + high


@jit
def _tabulate(
    octets: Array, neurons: Array, amounts: Array, less: float, scale: float, tables: Array
) -> None:
    """Fill the tables for the first octets of one word."""
    # First the amount on each value of each octet; then, a bit at a time, the amount on each
    # pattern; then the sums over every subset of an octet's patterns.
    for o in range(len(tables)):
        clear(tables[o])
    for k in range(len(neurons)):
        for o in range(len(tables)):
            tables[o, octets[neurons[k], o]] += amounts[k]
    for o in range(len(tables)):
        table = tables[o]
        for b in range(7, -1, -1):
            without, with_b = table[: 1 << b], table[1 << b : 2 << b]
            pattern_sum = 0.0
            for v in range(len(without)):
                pattern_sum += with_b[v]
                without[v] += with_b[v]
            with_b[0] = scale * (pattern_sum - less)
        table[0] = 0.0
        for b in range(8):
            without, with_b = table[: 1 << b], table[1 << b : 2 << b]
            pattern_sum = with_b[0]
            for v in range(len(without)):
                with_b[v] = without[v] + pattern_sum
