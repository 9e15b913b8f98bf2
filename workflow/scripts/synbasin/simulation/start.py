"""The state from which runs begin."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from synbasin.model import Model
from synbasin.simulation.patterns import Bits

Reals = NDArray[np.float64]


class Start(NamedTuple):
    """A row for each cue. x and u may also have one row, which then serves all cues."""

    cues: Bits
    x: Reals | None = None
    u: Reals | None = None
    step: int = 0

    def synapses(self, model: Model) -> tuple[Reals, Reals]:
        """x and u. Where they are not given, they start as the model says."""
        one_row = (1, self.cues.shape[1])
        x = np.full(one_row, model.x0) if self.x is None else self.x
        u = np.full(one_row, model.U_SE) if self.u is None else self.u
        return x, u
