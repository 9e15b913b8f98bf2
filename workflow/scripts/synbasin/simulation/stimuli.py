"""A stimulus as the engines take it: an input for each neuron, at each step."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from synbasin.model.stimulus import Phase, timed
from synbasin.simulation.patterns import Patterns

NO_INPUT = -1


@dataclass(frozen=True, eq=False)
class Stimulus:
    """Step t has the input `inputs[row_at[t]]`, which acts on s(t+1). Later steps have none."""

    inputs: NDArray[np.float64]  # a column for each neuron
    row_at: NDArray[np.int64]  # or NO_INPUT

    def at(self, t: int) -> NDArray[np.float64] | float:
        if t >= len(self.row_at) or self.row_at[t] == NO_INPUT:
            return 0.0
        return np.asarray(self.inputs[self.row_at[t]])

    def after(self, steps: int) -> "Stimulus":
        """What is left of it after so many steps."""
        return Stimulus(self.inputs, self.row_at[steps:])


def of_phases(phases: Sequence[Phase], patterns: Patterns, f: float) -> Stimulus | None:
    """None if no phase gives an input."""
    spans = list(timed(phases))
    if not spans:
        return None
    inputs = np.ones((len(spans), patterns.shape[1]))
    row_at = np.full(spans[-1][1], NO_INPUT, np.int64)
    for row, (start, stop, phase) in enumerate(spans):
        if phase.pattern is not None:
            inputs[row] = patterns[phase.pattern] - f
        inputs[row] *= phase.strength
        row_at[start:stop] = row
    return Stimulus(inputs, row_at)


def of_array(inputs: NDArray[np.generic]) -> Stimulus:
    """From a row for each step."""
    return Stimulus(np.ascontiguousarray(inputs, float), np.arange(len(inputs), dtype=np.int64))
