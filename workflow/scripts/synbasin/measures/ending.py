"""How a run has ended, as the columns of a trial. A trial's file holds only numbers."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from synbasin.model import Model
from synbasin.outcomes import NO_PATTERN, OUTCOMES
from synbasin.simulation.kernel.interface import Ends
from synbasin.simulation.network import Network
from synbasin.simulation.patterns import Bits


def verdict(
    network: Network, model: Model, ends: Ends, steps: int, success: float
) -> dict[str, Any]:
    """For a single run of so many steps: its last overlap, and whether it recalls the target."""
    is_recalled = network.at_step(model, steps).recalls(ends, success)[0]
    return {"m": ends.overlaps[0], "retrieved": np.uint8(is_recalled)}


def ending(
    network: Network, model: Model, ends: Ends, rates: Sequence[float], steps: int, success: float
) -> dict[str, Any]:
    """The same, with what it has ended in. `found` is the row of the pattern that this names."""
    target = network.at_step(model, steps).row
    word, row = network.criterion(success).outcome(ends.states[0], target, model.f, rates)
    return verdict(network, model, ends, steps, success) | {
        "outcome": np.uint8(OUTCOMES.index(word)),
        "settled": np.uint8(ends.flips[0] == 0),
        "found": NO_PATTERN if row == NO_PATTERN else network.file_rows[row],
    }


def ending_from(
    network: Network, model: Model, cue: Bits, steps: int, success: float
) -> dict[str, Any]:
    """Run one cue to its ending. Only a run that may be swinging is repeated, for its rates."""
    ends, rates = network.ends(model, cue[np.newaxis], steps), []
    if steps >= 2 and ends.flips[0] > model.f * len(cue):
        earlier = [network.ends(model, cue[np.newaxis], t) for t in (steps - 2, steps - 1)]
        rates = [float(one.states.mean()) for one in (*earlier, ends)]
    return ending(network, model, ends, rates, steps, success)
