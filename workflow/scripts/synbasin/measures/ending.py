"""How a run has ended, as the columns of a trial. A trial's file holds only numbers."""

from typing import Any

import numpy as np

from synbasin.model import Model
from synbasin.outcomes import NO_PATTERN, OUTCOMES
from synbasin.simulation.kernel.interface import Ends
from synbasin.simulation.network import Network


def verdict(network: Network, ends: Ends, success: float) -> dict[str, Any]:
    """For a single run: its last overlap, and whether it has recalled the target."""
    return {"m": ends.overlaps[0], "retrieved": np.uint8(network.recalls(ends, success)[0])}


def ending(network: Network, model: Model, ends: Ends, success: float) -> dict[str, Any]:
    """The same, with what it has ended in. `found` is the row of the pattern that this names."""
    word, row = network.criterion(success).outcome(ends.states[0], network.row, model.f)
    return verdict(network, ends, success) | {
        "outcome": np.uint8(OUTCOMES.index(word)),
        "settled": np.uint8(ends.flips[0] == 0),
        "found": NO_PATTERN if row == NO_PATTERN else network.file_rows[row],
    }
