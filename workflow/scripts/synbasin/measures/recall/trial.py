"""The states of one network's neurons."""

from collections.abc import Sequence

import numpy as np

from synbasin.model import Model
from synbasin.simulation.network import Columns, Network, stacked


def measure(
    network: Network, model: Model, *, steps: int, m0: Sequence[float], times: Sequence[int]
) -> Columns:
    """Every neuron's state in the cue, and at the given times."""
    parts, N = [], len(network.target)
    for start, cue in zip(m0, network.cues(m0)[:, np.newaxis], strict=True):
        final = network.final_overlaps(model, cue, steps)[0]
        for t in sorted({0, *times}):
            now = network.record(model, network.protocol(cue, t))
            of_the_run = {"m0": start, "t": t, "overlap": now.means["overlap"][0, t], "m": final}
            columns = {name: np.full(N, value) for name, value in of_the_run.items()}
            columns["neuron"] = np.arange(N)
            columns["xi"] = network.target
            columns["s"] = now.last["s"][0].astype(np.uint8)
            parts.append(columns)
    return stacked(parts)
