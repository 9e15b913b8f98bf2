"""Take in a run's overlaps piece by piece, and keep its visits and what its figure needs."""

import math
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from synbasin.outcomes import NO_PATTERN
from synbasin.simulation.visits import VisitFinder

Reals = NDArray[np.float64]

POINTS = 600  # so many steps are kept from a run's start, and as many spread over all of it
MOST_LINES = 10  # patterns. Of the others, only the largest overlap is kept
VALUES_AT_ONCE, MOST_STEPS_AT_ONCE = 200_000, 4_000


def steps_at_once(p: int) -> int:
    return max(1, min(MOST_STEPS_AT_ONCE, VALUES_AT_ONCE // p))


class Course:
    def __init__(self, steps: int, success: float, is_signed: bool) -> None:
        self.finder = VisitFinder(success, is_signed)
        stride = 1 if steps <= 2 * POINTS else math.ceil(steps / POINTS)
        self._times = np.unique([*range(min(POINTS, steps)), *range(0, steps, stride), steps])
        self._kept: list[Reals] = []

    def add(self, overlaps: Reals) -> None:
        """The next moments: a row each, with a column for each pattern."""
        rows = self._times - self.finder.moments
        if len(wanted := rows[(rows >= 0) & (rows < len(overlaps))]):
            self._kept.append(overlaps[wanted])
        self.finder.add(overlaps)

    def lines(self, named: Collection[int] = ()) -> dict[str, NDArray[np.generic]]:
        """The columns t, pattern and overlap: of few patterns all, and of many those that matter.

        Those are the `named` ones, and the ones that come at least halfway to a visit.
        """
        kept = np.nan_to_num(np.concatenate(self._kept))
        sizes = abs(kept) if self.finder.is_signed else kept
        peaks = sizes.max(axis=0)
        peaks[list(named)] = np.inf
        ranked = np.argsort(-peaks, kind="stable")
        count = len(ranked)
        if count > MOST_LINES:
            come_halfway = peaks >= self.finder.success / 2
            count = min(MOST_LINES, int(come_halfway.sum()))
        patterns, others = sorted(ranked[:count]), ranked[count:]
        lines = list(kept.T[patterns])
        if len(others):
            patterns.append(NO_PATTERN)
            lines.append(kept[np.arange(len(kept)), others[sizes[:, others].argmax(axis=1)]])
        return {
            "t": np.tile(self._times[: len(kept)], len(lines)).astype(np.int32),
            "pattern": np.repeat(patterns, len(kept)).astype(np.int32),
            "overlap": np.concatenate(lines),
        }
