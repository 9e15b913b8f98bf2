"""Store patterns: as counts of pairs, or as a list of the connections that exist.

C_ij = sum_mu xi_i xi_j, with C_ii = 0. For a sequence, xi_i is the next pattern's. Row i is the sum
of the few patterns in which neuron i is active, added as bytes. A byte of the unpacked patterns
holds two neurons, one in each half, and eight of them add up without a carry.
"""

import numpy as np

from synbasin.simulation.kernel.firing import split, uniform
from synbasin.simulation.kernel.interface import Array, Connect, CountPairs
from synbasin.simulation.kernel.jit import bit_count, clear, jit, list_flagged, lowest_bit

ONE = np.uint64(1)


@jit
def count_pairs(call: CountPairs, C: Array) -> int:
    """Add the call's patterns to C, and return the sum of all its counts."""
    N, width, everything = len(C), 2 * call.band.shape[1], 0
    for band in range(
        (N + width - 1) // width
    ):  # a band of columns at a time, so it stays in cache
        start, stop = band * width, min((band + 1) * width, N)
        for k in range(len(call.sizes)):
            mu = call.first + k
            call.sizes[k] += _unpack(call.receivers[mu // 64, start:stop], mu % 64, call.band[k])
        for i in range(N):
            row = C[i, start:stop]
            n = _members(call.senders, i, call.first, len(call.sizes), call.members)
            _add(call.band, call.members[:n], row, call.band[-1])
            if start <= i < stop:
                C[i, i] = 0
            everything += _sum(row)
    return everything


@jit
def _unpack(words: Array, bit: int, pattern: Array) -> int:
    """Unpack a pattern at two neurons a byte, and count its active ones.

    The first half of the neurons go to the low four bits, and the others to the high four.
    """
    half, size = (len(words) + 1) // 2, 0
    low, high = words[:half], words[half:]
    for j in range(len(low)):
        active = np.int64(low[j] >> np.uint64(bit) & ONE)
        pattern[j] = active
        size += int(active)
    for j in range(len(high)):
        active = np.int64(high[j] >> np.uint64(bit) & ONE)
        pattern[j] += 16 * active
        size += int(active)
    return size


@jit
def _members(words: Array, i: int, first: int, count: int, found: Array) -> int:
    """List and count the patterns that hold neuron i, padded to eights with the row of zeros."""
    n = 0
    for w in range(first // 64, (first + count + 63) // 64):
        word = words[w, i]
        while word:
            k = 64 * w + lowest_bit(word) - first
            found[n] = k
            n += 1 if 0 <= k < count else 0
            word &= word - ONE
    while n % 8:
        found[n] = count
        n += 1
    return n


@jit
def _add(band: Array, members: Array, row: Array, both: Array) -> None:
    """Add the band's patterns `members` to a row of C, eight at a time."""
    half = (len(row) + 1) // 2
    low, high = row[:half], row[half:]
    for eight in range(len(members) // 8):
        k = members[8 * eight :]
        a, b, c, d = band[k[0]], band[k[1]], band[k[2]], band[k[3]]
        e, f, g, h = band[k[4]], band[k[5]], band[k[6]], band[k[7]]
        for j in range(half):
            both[j] = a[j] + b[j] + c[j] + d[j] + e[j] + f[j] + g[j] + h[j]
        for j in range(len(low)):
            low[j] += both[j] & 15
        for j in range(len(high)):
            high[j] += both[j] >> 4


@jit
def _sum(row: Array) -> int:
    result = np.uint32(0)  # a band is too narrow to overflow it
    for j in range(len(row)):
        result = np.uint32(result + row[j])
    return np.int64(result)  # type: ignore[return-value]


# List the connections that exist, with their weights, as `simulation/learning.py` does.


@jit
def list_connections(call: Connect) -> int:
    starts, neurons = call.starts, call.scratch.neurons
    for i in range(len(call.keys)):
        call.keys[i] = split(call.key, i)
    for j in range(call.first, call.stop):
        _flag_receivers(call, j, call.scratch.flags[: len(call.keys)])
        count = list_flagged(call.scratch)
        starts[j + 1] = starts[j] + count
        if starts[j + 1] <= len(call.receivers):
            _write_weights(call, j, neurons[:count])
    return starts[call.stop]  # type: ignore[no-any-return]


@jit
def _flag_receivers(call: Connect, j: int, flags: Array) -> None:
    """Flag the neurons that neuron j is connected to."""
    keys, c = call.keys, call.connectivity
    mirrored = j if call.reciprocal else 0  # so many connections go by their opposite direction
    for i in range(mirrored):
        flags[i] = uniform(keys[i], j) < c
    later, key = flags[mirrored:], keys[j]
    for k in range(len(later)):
        later[k] = uniform(key, mirrored + k) < c
    flags[j] = 0


@jit
def _write_weights(call: Connect, j: int, neurons: Array) -> None:
    """J_ij for these neurons i, by the formula in `weights.py`."""
    a, p, f, sequence = call.weights.a, call.weights.p, call.weights.f, call.weights.sequence
    scale = 1 / (call.connectivity * len(a) * f * (1 - f))
    receivers, strengths = call.receivers[call.starts[j] :], call.strengths[call.starts[j] :]
    for k in range(len(neurons)):
        receivers[k] = neurons[k]
        strengths[k] = scale * f * (p * f - a[neurons[k]] - a[j])
    if sequence < 1:
        _add_counts(call, j, neurons, call.words, scale * (1 - sequence), strengths)
    if sequence > 0:
        _add_counts(call, j, neurons, call.next_words, scale * sequence, strengths)


@jit
def _add_counts(
    call: Connect, j: int, neurons: Array, words: Array, scale: float, strengths: Array
) -> None:
    """Add a multiple of the number of bits that neuron j shares with each of these in `words`."""
    counts = call.scratch.tally16[: len(neurons)]
    clear(counts)
    for w in range(len(words)):
        own, others = call.words[w, j], words[w]
        for k in range(len(neurons)):
            counts[k] += bit_count(own & others[neurons[k]])
    for k in range(len(neurons)):
        strengths[k] += scale * counts[k]
