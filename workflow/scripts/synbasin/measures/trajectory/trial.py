"""One network's recall over time."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from synbasin.measures.trajectory.record import SERIES
from synbasin.model import Model
from synbasin.model.cue import Cue
from synbasin.simulation.kernel import TIE
from synbasin.simulation.network import Columns, Network


def measure(
    network: Network,
    model: Model,
    *,
    steps: int,
    success: float,
    m0: Sequence[float],
    cue: Cue | None,
) -> Columns:
    """A row for each cue and step."""
    overlaps, states = network.starts(m0, cue)
    course = network.record(model, network.protocol(states, steps))
    columns = {
        "m0": np.repeat(overlaps, steps + 1),
        "t": np.tile(np.arange(steps + 1), len(states)),
    }
    columns |= {name: course.means[name].ravel() for name in SERIES}
    recalls = network.at_step(model, steps).recalls(course.ends, success).astype(np.uint8)
    times = [_recall_time(overlap >= success - TIE) for overlap in course.means["overlap"]]
    of_each_run = {"recall_time": np.array(times), "retrieved": recalls}
    return columns | {name: np.repeat(values, steps + 1) for name, values in of_each_run.items()}


def _recall_time(is_high: NDArray[np.bool_]) -> float:
    """The first step from which the overlap stays high. A run that ends low has none."""
    low_steps = np.flatnonzero(~is_high)
    if not is_high[-1]:
        return np.nan
    return float(low_steps[-1] + 1) if len(low_steps) else 0.0
