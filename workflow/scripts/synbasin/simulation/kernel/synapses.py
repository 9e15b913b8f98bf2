"""Sums over the co-occurrence counts C_ij = sum_mu xi_i xi_j (C_ii = 0), and the inputs from them.

With a_i = sum_mu xi_i, the weights are N f (1 - f) J_ij = C_ij - f a_i - f a_j + p f^2.
"""

from typing import NamedTuple

import numpy as np

from synbasin.simulation.kernel.jit import Array, jit, jit_sums, popcount

TILE = 64  # of the mirrored half of C


class Synapses(NamedTuple):
    words: Array
    octets: Array  # the words again, as (words, N, 8) bytes
    a: Array
    p: int
    f: float
    count_bytes: int  # the size of one C_ij: 1, 2, or 0 where C is not stored
    C8: Array
    C16: Array
    octet_sums: Array  # scratch, (8, 256)


@jit
def count_pairs(words: Array, C: Array, sums: Array) -> int:
    """Fill C and return its largest count, which tells the caller whether C's type held it."""
    N = len(C)
    largest = 0
    for band in range(-(-N // len(sums))):  # a band of columns at a time, so it stays in cache
        start, stop = band * len(sums), min((band + 1) * len(sums), N)
        for i in range(stop):
            first = max(start, i + 1)
            row, counts = C[i, first:stop], sums[: stop - first]
            _count_row(words, i, first, counts)
            for j in range(len(row)):
                row[j] = counts[j]
                largest = max(largest, counts[j])
    _mirror(C)
    return largest


@jit
def _count_row(words: Array, i: int, first: int, counts: Array) -> None:
    counts[:] = 0
    in_fours = len(words) // 4 * 4
    for w in range(0, in_fours, 4):
        i0, i1, i2, i3 = words[w, i], words[w + 1, i], words[w + 2, i], words[w + 3, i]
        j0, j1 = words[w, first:], words[w + 1, first:]
        j2, j3 = words[w + 2, first:], words[w + 3, first:]
        for j in range(len(counts)):
            counts[j] += popcount(i0 & j0[j]) + popcount(i1 & j1[j])
            counts[j] += popcount(i2 & j2[j]) + popcount(i3 & j3[j])
    for w in range(in_fours, len(words)):
        i0, j0 = words[w, i], words[w, first:]
        for j in range(len(counts)):
            counts[j] += popcount(i0 & j0[j])


@jit
def _mirror(C: Array) -> None:
    for top in range(0, len(C), TILE):
        for left in range(0, top + 1, TILE):
            for i in range(top, min(top + TILE, len(C))):
                row, column = C[i, left : min(left + TILE, i)], C[left:, i]
                for j in range(len(row)):
                    row[j] = column[j]
    for i in range(len(C)):
        C[i, i] = 0


@jit
def add_rows(synapses: Synapses, neurons: Array, weights: Array, total: Array) -> None:
    """total_i += sum_k weights[k] C[neurons[k], i]"""
    if synapses.count_bytes == 1:
        _add_stored_rows(synapses.C8, neurons, weights, total)
    elif synapses.count_bytes == 2:
        _add_stored_rows(synapses.C16, neurons, weights, total)
    elif len(neurons):
        _add_factored_rows(synapses, neurons, weights, total)


@jit_sums
def _add_stored_rows(C: Array, neurons: Array, weights: Array, total: Array) -> None:
    """Several rows to each pass over `total`: eight if they can be summed as integers first."""
    while len(neurons):
        n, w = neurons, weights
        if len(n) >= 8 and w[0] == w[1] == w[2] == w[3] == w[4] == w[5] == w[6] == w[7]:
            r0, r1, r2, r3, w0 = C[n[0]], C[n[1]], C[n[2]], C[n[3]], w[0]
            r4, r5, r6, r7, taken = C[n[4]], C[n[5]], C[n[6]], C[n[7]], 8
            for i in range(len(total)):
                count = r0[i] + r1[i] + r2[i] + r3[i] + r4[i] + r5[i] + r6[i] + r7[i]
                total[i] += w0 * np.int32(count)
        elif len(n) >= 4:
            r0, r1, r2, r3, taken = C[n[0]], C[n[1]], C[n[2]], C[n[3]], 4
            w0, w1, w2, w3 = w[0], w[1], w[2], w[3]
            for i in range(len(total)):
                total[i] += w0 * r0[i] + w1 * r1[i] + w2 * r2[i] + w3 * r3[i]
        else:
            r0, w0, taken = C[n[0]], w[0], 1
            for i in range(len(total)):
                total[i] += w0 * r0[i]
        neurons, weights = n[taken:], w[taken:]


@jit
def _add_factored_rows(synapses: Synapses, neurons: Array, weights: Array, total: Array) -> None:
    """Without C: sum the weights within each pattern, then over each neuron's patterns."""
    sums = synapses.octet_sums  # [o, v]: the sum over the patterns that value v marks in octet o
    for w in range(len(synapses.words)):
        octets = synapses.octets[w]
        _tabulate(octets, neurons, weights, sums)
        for i in range(len(total)):
            v = octets[i]
            low = (sums[0, v[0]] + sums[1, v[1]]) + (sums[2, v[2]] + sums[3, v[3]])
            high = (sums[4, v[4]] + sums[5, v[5]]) + (sums[6, v[6]] + sums[7, v[7]])
            total[i] += low + high
    for k in range(len(neurons)):
        total[neurons[k]] -= weights[k] * synapses.a[neurons[k]]


@jit
def _tabulate(octets: Array, neurons: Array, weights: Array, sums: Array) -> None:
    # First the weight on each value of each octet; then, a bit at a time, the weight on each
    # pattern; then the sums over every subset of an octet's patterns.
    sums[:] = 0.0
    for k in range(len(neurons)):
        for o in range(8):
            sums[o, octets[neurons[k], o]] += weights[k]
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


@jit_sums
def inputs(synapses: Synapses, u: Array, Cu: Array, h: Array) -> None:
    """h_i = sum_{j != i} J_ij u_j, given Cu = C u."""
    a, f = synapses.a, synapses.f
    sum_u = sum_au = 0.0
    for j in range(len(h)):
        sum_u += u[j]
        sum_au += a[j] * u[j]
    scale, pf = 1 / (len(h) * f * (1 - f)), synapses.p * f
    for i in range(len(h)):
        h[i] = scale * (Cu[i] - f * ((a[i] - pf) * (sum_u - u[i]) + sum_au - a[i] * u[i]))
