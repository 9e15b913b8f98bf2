"""A stimulus as the theories take it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from synbasin.stimulus import Phase, Phases, rows_shown, timed
from synbasin.theory.sample import Reals


@dataclass(frozen=True)
class Drive:
    """Only the target and the patterns that are shown can gain an overlap at N = infinity."""

    phases: Phases = ()
    target: int = 0

    @cached_property
    def rows(self) -> list[int]:
        """Those patterns, with the target first."""
        return list(dict.fromkeys([self.target, *rows_shown(self.phases)]))

    @cached_property
    def end(self) -> int:
        """The step from which there is no input."""
        return self._spans[-1][1] if self._spans else 0

    def at(self, t: int) -> tuple[float, Reals]:
        """The input that all neurons get at step t, and the strength of each of those patterns."""
        strengths = np.zeros(len(self.rows))
        for start, stop, phase in self._spans:
            if start <= t < stop:
                if phase.pattern is None:
                    return phase.strength, strengths
                strengths[self.rows.index(phase.pattern)] = phase.strength
        return 0.0, strengths

    @cached_property
    def _spans(self) -> list[tuple[int, int, Phase]]:
        return list(timed(self.phases))


NO_DRIVE = Drive()
