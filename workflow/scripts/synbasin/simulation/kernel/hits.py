"""Count, for every pattern at once, how many of its active neurons fire."""

from synbasin.simulation.kernel.flags import pack_flags
from synbasin.simulation.kernel.interface import Array, Scratch, Weights
from synbasin.simulation.kernel.jit import bit_count, copy, jit


@jit
def count_hits(patterns: Array, s: Array, hits: Array, scratch: Scratch) -> None:
    """`patterns` has a row each, with 64 neurons to a word."""
    copy(s, scratch.flags[: len(s)])
    pack_flags(scratch)
    words = scratch.packed_words
    for mu in range(len(patterns)):
        pattern, count = patterns[mu], 0
        for w in range(len(words)):
            count += bit_count(pattern[w] & words[w])
        hits[mu] = count


@jit
def pairs_from_hits(weights: Weights, hits: Array, active: int) -> float:
    """s . J s under the covariance rule, which needs no product with J once the hits are known."""
    N, f = len(weights.a), weights.f
    result = 0.0
    for mu in range(len(hits)):
        own_terms = hits[mu] * (1 - f) ** 2 + (active - hits[mu]) * f**2  # as J_ii = 0
        result += (hits[mu] - f * active) ** 2 - own_terms
    return result / (N * f * (1 - f))
