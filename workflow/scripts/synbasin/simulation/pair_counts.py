"""The counts C_ij of the patterns in which two neurons are both active, kept as an N x N array."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from synbasin import sizing
from synbasin.simulation.kernel.interface import COUNTS8, COUNTS16, CountPairs, Weights
from synbasin.simulation.kernel.native import Kernel
from synbasin.simulation.patterns import Patterns

PATTERNS_AT_ONCE = 768
BAND_BYTES = 600_000  # the part of those patterns that is in use should fit the second cache
WIDEST_BAND = 16_384
CACHE_LINE = 64


class PairCounts:
    """The counts of a list of patterns that may grow."""

    def __init__(self) -> None:
        self.C: NDArray[Any] = np.empty((0, 0), np.uint8)
        self._p = self._pairs = 0  # how many patterns it holds, and their pairs of active neurons

    def stored(self, kernel: Kernel, weights: Weights, patterns: Patterns, runs: int) -> Weights:
        """`weights` with their counts, if `runs` runs repay them. It changes no state of a run.

        `patterns` must begin with those of the last call, whose weights are then no longer valid.
        """
        p, N = patterns.shape
        least_bytes = sizing.count_bytes(N, p, weights.f, runs)
        if least_bytes:
            # The patterns may be any, not just random: should a count overflow, try larger ones.
            for size in range(max(least_bytes, self.C.itemsize), 3):
                if self.C.nbytes != size * N * N:
                    self.C, self._p, self._pairs = np.zeros((N, N), f"u{size}"), 0, 0
                if size == 1:
                    counted = weights._replace(form=COUNTS8, C8=self.C)
                else:
                    counted = weights._replace(form=COUNTS16, C16=self.C)
                if self._add_new_patterns(kernel, counted, patterns):
                    return counted
        self.C = np.empty((0, 0), np.uint8)
        return weights

    def _add_new_patterns(self, kernel: Kernel, weights: Weights, patterns: Patterns) -> bool:
        """Return False if a count has overflowed, which shows as a sum that is too small."""
        for first in range(self._p, patterns.p, PATTERNS_AT_ONCE):
            count = min(PATTERNS_AT_ONCE, patterns.p - first)
            width = min(BAND_BYTES // count // 128 * 128, WIDEST_BAND)
            band = _aligned_zeros((count + 2, width))
            sizes, members = np.zeros(count, np.int64), np.empty(count + 8, np.int64)
            total = kernel.call(CountPairs(weights, patterns.words, first, sizes, band, members))
            self._p = first + count
            self._pairs += int(sizes @ (sizes - 1))
            if total != self._pairs:
                return False
        return True


def _aligned_zeros(shape: tuple[int, int]) -> NDArray[np.uint8]:
    """An array that begins at the start of a cache line."""
    size = math.prod(shape)
    spare = np.zeros(size + CACHE_LINE, np.uint8)
    start = -spare.ctypes.data % CACHE_LINE
    return spare[start : start + size].reshape(shape)
