"""From patterns to weights, in the forms that the kernel takes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from synbasin import sizing, synapse
from synbasin.model import Model
from synbasin.simulation.kernel.interface import (
    COUNTS8,
    COUNTS16,
    DENSE,
    LOW_RANK,
    PACKED,
    CountPairs,
    Weights,
)
from synbasin.simulation.kernel.native import Kernel
from synbasin.simulation.patterns import Patterns

AT_ONCE, BAND_BYTES = 768, 600_000  # patterns, and their band that should fit the second cache
WIDEST_BAND, CACHE_LINE = 16_384, 64
NONE = np.empty(0)


def covariance(patterns: Patterns, f: float) -> Weights:
    """Equation (10), held as the packed patterns themselves."""
    words, (p, N) = patterns.words, patterns.shape
    a = np.zeros(N)
    for word in words:
        a += np.bitwise_count(word)
    return Weights(PACKED, p, f, a, NONE, octets=words.view(np.uint8).reshape(-1, N, 8))


class Counts:
    """The co-occurrence counts of a list of patterns that may grow."""

    def __init__(self) -> None:
        self.C: NDArray[Any] = np.empty((0, 0), np.uint8)
        self._p = self._pairs = 0  # how many patterns it holds, and their pairs of active neurons

    def stored(self, kernel: Kernel, weights: Weights, patterns: Patterns, runs: int) -> Weights:
        """`weights` with their counts, if `runs` runs repay them. It changes no state of a run.

        `patterns` must begin with those of the last call, whose weights are then no longer valid.
        """
        p, N = patterns.shape
        size = sizing.count_bytes(N, p, weights.f, runs)
        # The patterns may be any, not just random: should a count overflow, try larger ones.
        for width in range(max(size, self.C.itemsize), 3) if size else ():
            if self.C.nbytes != width * N * N:
                self.C, self._p, self._pairs = np.zeros((N, N), f"u{width}"), 0, 0
            if width == 1:
                counted = weights._replace(form=COUNTS8, C8=self.C)
            else:
                counted = weights._replace(form=COUNTS16, C16=self.C)
            if self._add(kernel, counted, patterns):
                return counted
        self.C = np.empty((0, 0), np.uint8)
        return weights

    def _add(self, kernel: Kernel, weights: Weights, patterns: Patterns) -> bool:
        """Whether the counts hold all the pairs: one that overflows takes from their sum."""
        for first in range(self._p, patterns.p, AT_ONCE):
            count = min(AT_ONCE, patterns.p - first)
            width = min(BAND_BYTES // count // 128 * 128, WIDEST_BAND)
            band = _aligned_zeros(count + 2, width)
            sizes, members = np.zeros(count, np.int64), np.empty(count + 8, np.int64)
            held = kernel.call(CountPairs(weights, patterns.words, first, sizes, band, members))
            self._p, self._pairs = first + count, self._pairs + int(sizes @ (sizes - 1))
            if held != self._pairs:
                return False
        return True


def _aligned_zeros(rows: int, columns: int) -> NDArray[np.uint8]:
    spare = np.zeros(rows * columns + CACHE_LINE, np.uint8)
    return spare[-spare.ctypes.data % CACHE_LINE :][: rows * columns].reshape(rows, columns)


def projection(patterns: Patterns, model: Model) -> Weights:
    """J = (xi - f)^T pinv((xi - b)^T) with a zero diagonal, where b = baseline / e*."""
    xi = np.asarray(patterns, float).T
    rounding = max(xi.shape) * np.finfo(float).eps  # so a repeated pattern counts once
    pre = np.linalg.pinv(xi - model.baseline * synapse.attenuation(model), rounding).T
    pre, post = np.ascontiguousarray(pre), np.ascontiguousarray(xi - model.f)
    return Weights(LOW_RANK, patterns.p, model.f, NONE, NONE, pre=pre, post=post)


def given(J: NDArray[np.generic]) -> Weights:
    return Weights(DENSE, 0, 0.0, NONE, NONE, pre=np.ascontiguousarray(J.T, float))


def with_row_sums(weights: Weights) -> Weights:
    """What a baseline needs: sum_j J_ij."""
    pre, post, a, f = weights.pre, weights.post, weights.a, weights.f
    if weights.form == DENSE:
        return weights._replace(row_sums=pre.sum(axis=0))
    if weights.form == LOW_RANK:
        return weights._replace(row_sums=post @ pre.sum(axis=0) - (post * pre).sum(axis=1))
    N, partners = len(a), -a  # sum_{j != i} C_ij, a whole number
    bits = np.unpackbits(np.arange(256, dtype=np.uint8)[:, np.newaxis], axis=1)  # of each octet
    for octets in (column for word in weights.octets for column in word.T):
        sizes = np.bincount(octets, minlength=256) @ bits  # of its eight patterns
        partners += (bits @ sizes)[octets]
    sums = partners - f * ((a - weights.p * f) * (N - 1) + a.sum() - a)
    return weights._replace(row_sums=sums / (N * f * (1 - f)))
