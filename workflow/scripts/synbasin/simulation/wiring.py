"""Where a network's weights come from, and the counts of pairs that are kept for a scan.

C_ij counts the patterns in which both neurons are active. For a sequence, S_ij counts those in
which j is active, and i in the next.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import DTypeLike, NDArray

from synbasin.model import Model, synapse
from synbasin.model.learning_rules import DEFAULT_RULE, LearningRule
from synbasin.model.parameters import WIRING
from synbasin.simulation import learning, sizing
from synbasin.simulation.draws import Draw
from synbasin.simulation.kernel.interface import (
    COUNTS8,
    COUNTS16,
    LOW_RANK,
    PACKED,
    Array,
    CountPairs,
    Weights,
)
from synbasin.simulation.kernel.runner import Kernel
from synbasin.simulation.patterns import Patterns, Words, packed_rows, successors

PATTERNS_AT_ONCE = 768
BAND_BYTES = 600_000  # the part of those patterns that is in use should fit the second cache
WIDEST_BAND = 16_384
CACHE_LINE = 64
NO_DRAW = Draw(seed=0, trial=0, N=0, f=0)


class PairCounts:
    """The counts of a list of patterns that may grow."""

    def __init__(self) -> None:
        self._start_again(np.uint8)

    def stored(self, kernel: Kernel, weights: Weights, patterns: Patterns, runs: int) -> Weights:
        """`weights` with their counts, if `runs` runs repay them. It changes no state of a run.

        `patterns` must begin with those of the last call, whose weights are then no longer valid.
        """
        p, N = patterns.shape
        least_bytes = sizing.count_bytes(N, p, weights.f, runs, weights.sequence)
        if least_bytes:
            # The patterns may be any, not just random: should a count overflow, try larger ones.
            for size in range(max(least_bytes, self.C.itemsize), 3):
                if size != self.C.itemsize:
                    self._start_again(f"u{size}")
                if weights.sequence < 1 and not self._count_C(kernel, patterns):
                    continue
                if weights.sequence > 0 and not self._count_S(kernel, patterns):
                    continue
                if size == 1:
                    return weights._replace(form=COUNTS8, C8=self.C, S8=self.S)
                return weights._replace(form=COUNTS16, C16=self.C, S16=self.S)
        self._start_again(np.uint8)
        return weights

    def _start_again(self, kind: DTypeLike) -> None:
        self.C, self.S = np.empty((0, 0), kind), np.empty((0, 0), kind)
        self._p_in_C = self._p_in_S = 0  # how many patterns each holds
        self._pairs = 0  # what all of C should add up to

    def _count_C(self, kernel: Kernel, patterns: Patterns) -> bool:
        """Add the new patterns. A count that overflows shows as a sum that is too small."""
        p, N = patterns.shape
        if p == self._p_in_C:
            return True
        if not self.C.size:
            self.C = np.zeros((N, N), self.C.dtype)
        total, sizes = _add(kernel, self.C, patterns.words, patterns.words, range(self._p_in_C, p))
        self._p_in_C = p
        self._pairs += int(sizes @ (sizes - 1))
        return total == self._pairs

    def _count_S(self, kernel: Kernel, patterns: Patterns) -> bool:
        """As for C, but from nothing, since more patterns move the way back to the first."""
        p, N = patterns.shape
        if p == self._p_in_S:
            return True
        if not self.S.size:
            self.S = np.empty((N, N), self.S.dtype)
        self.S.fill(0)
        next_words = successors(patterns).words
        total, sizes = _add(kernel, self.S, patterns.words, next_words, range(p))
        self._p_in_S = p
        on_the_diagonal = int(np.bitwise_count(patterns.words & next_words).sum())
        return total == int(sizes @ np.roll(sizes, 1)) - on_the_diagonal


def _add(
    kernel: Kernel, counts: Array, senders: Words, receivers: Words, rows: range
) -> tuple[int, Array]:
    """Count these rows of the patterns. Return the sum of all counts, and the receivers' sizes."""
    C8 = counts if counts.itemsize == 1 else np.empty((0, 0), np.uint8)
    C16 = counts if counts.itemsize == 2 else np.empty((0, 0), np.uint16)
    total, all_sizes = 0, []
    for first in rows[::PATTERNS_AT_ONCE]:
        count = min(PATTERNS_AT_ONCE, rows.stop - first)
        width = min(BAND_BYTES // count // 128 * 128, WIDEST_BAND)
        band = _aligned_zeros((count + 2, width))
        sizes, members = np.zeros(count, np.int64), np.empty(count + 8, np.int64)
        total = kernel.call(CountPairs(C8, C16, senders, receivers, first, sizes, band, members))
        all_sizes.append(sizes)
    return total, np.concatenate(all_sizes)


def _aligned_zeros(shape: tuple[int, int]) -> NDArray[np.uint8]:
    """An array that begins at the start of a cache line."""
    size = math.prod(shape)
    spare = np.zeros(size + CACHE_LINE, np.uint8)
    start = -spare.ctypes.data % CACHE_LINE
    return spare[start : start + size].reshape(shape)


# Where a network's weights come from.


@dataclass
class Wiring:
    """Patterns and the rule that stores them, or weights that the user has given."""

    patterns: Patterns
    rule: LearningRule = DEFAULT_RULE
    given: Weights | None = None  # in place of the rule's
    runs: int = 1  # roughly how many will share it. It picks the method, and changes no state
    counts: PairCounts = field(default_factory=PairCounts)
    draw: Draw = NO_DRAW  # names the connections that a model lacks, and a function's `rng`
    # The last weights that were asked for, and the values of the model that they depend on.
    _weights: Weights | None = field(default=None, init=False)
    _for_scans: Weights | None = field(default=None, init=False)
    _made_for: tuple[float, ...] = field(default=(), init=False)

    @cached_property
    def packed_rows(self) -> Words:
        return packed_rows(self.patterns)

    def weights(self, model: Model, kernel: Kernel | None = None) -> Weights:
        """The weights under this model, in the form that is quickest to make."""
        depends_on = (model.f, *(getattr(model, name) for name in WIRING))
        if self.rule.factors:
            depends_on += (model.baseline * synapse.attenuation(model),)
        if self._weights is None or self._made_for != depends_on:
            self._weights = self._for_scans = None  # or the old and the new would need room at once
            self._weights, self._made_for = self.given or self._learned(model, kernel), depends_on
        if model.baseline and not len(self._weights.row_sums):
            self._weights = learning.with_row_sums(self._weights)
        return self._weights

    def weights_for_scans(self, model: Model, kernel: Kernel | None) -> Weights:
        """The same weights, in the form that is quickest for so many runs."""
        weights = self.weights(model, kernel)
        if kernel is None or math.isfinite(weights.largest_input):
            return weights
        if weights.form == PACKED:
            return self.counts.stored(kernel, weights, self.patterns, self.runs)
        if self._for_scans is None:
            p, N = self.patterns.shape
            self._for_scans = learning.with_bound(weights)
            if weights.form == LOW_RANK and sizing.is_worth_multiplying(N, p, self.runs):
                self._for_scans = learning.multiplied_out(self._for_scans)
        return self._for_scans

    def _learned(self, model: Model, kernel: Kernel | None) -> Weights:
        if self.rule.function:
            return learning.by_function(self.rule.function, self.patterns, model.f, self.draw)
        weights = learning.learn(self.rule, self.patterns, model)
        if model.connectivity < 1:
            return learning.diluted(weights, model, self.draw.connection_key(), kernel)
        return weights
