"""The inputs of one network's neurons."""

from collections.abc import Sequence

import numpy as np

from synbasin.model import Model
from synbasin.simulation.network import Columns, Network, stacked


def measure(
    network: Network, model: Model, *, steps: int, m0: Sequence[float], times: Sequence[int]
) -> Columns:
    """Every neuron's input at the given times, and whether it makes the neuron fire."""
    parts, N = [], len(network.target)
    for start, cue in zip(m0, network.cues(m0)[:, np.newaxis], strict=True):
        final = network.final_overlaps(model, cue, steps)[0]
        for t in times:
            now = network.record(model, network.protocol(cue, t))
            after = network.record(model, network.protocol(cue, t + 1))
            means = {name: now.means[name][0, t] for name in ("overlap", "rate", "threshold")}
            of_the_run = {"m0": start, "t": t, **means, "m": final}
            columns = {name: np.full(N, value) for name, value in of_the_run.items()}
            columns["xi"] = network.target
            columns["h"] = now.last["h"][0]
            columns["fires"] = after.last["s"][0].astype(np.uint8)
            parts.append(columns)
    return stacked(parts)
