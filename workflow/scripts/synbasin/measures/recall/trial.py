"""The states of one network's neurons."""

from collections.abc import Sequence

import numpy as np

from synbasin.measures.ending import ending_from
from synbasin.model import Model
from synbasin.model.cue import Cue
from synbasin.simulation.network import Columns, Network, stacked


def measure(
    network: Network,
    model: Model,
    *,
    steps: int,
    success: float,
    times: Sequence[int],
    m0: Sequence[float],
    cue: Cue | None,
) -> Columns:
    """Every neuron's state in the cue, and at the given times."""
    parts, N = [], len(network.target)
    overlaps, states = network.starts(m0, cue)
    for start, state in zip(overlaps, states[:, np.newaxis], strict=True):
        at_the_end = ending_from(network, model, state[0], steps, success)
        for t in sorted({0, *times}):
            now = network.record(model, network.protocol(state, t))
            of_the_run = {"m0": start, "t": t, "overlap": now.means["overlap"][0, t], **at_the_end}
            columns = {name: np.full(N, value) for name, value in of_the_run.items()}
            columns["neuron"] = np.arange(N)
            columns["xi"] = network.at_step(model, t).target
            columns["s"] = now.last["s"][0].astype(np.uint8)
            parts.append(columns)
    return stacked(parts)
