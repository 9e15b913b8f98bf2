"""The inputs of one network's neurons."""

from collections.abc import Sequence

import numpy as np

from synbasin.measures.ending import verdict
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
    """Every neuron's input at the given times, and whether it makes the neuron fire."""
    parts, N = [], len(network.target)
    overlaps, states = network.starts(m0, cue)
    for start, state in zip(overlaps, states[:, np.newaxis], strict=True):
        at_the_end = verdict(network, model, network.ends(model, state, steps), steps, success)
        for t in times:
            now = network.record(model, network.protocol(state, t))
            after = network.record(model, network.protocol(state, t + 1))
            means = {name: now.means[name][0, t] for name in ("overlap", "rate", "threshold")}
            of_the_run = {"m0": start, "t": t, **means, **at_the_end}
            columns = {name: np.full(N, value) for name, value in of_the_run.items()}
            columns["xi"] = network.at_step(model, t + 1).target  # which this input is to bring
            columns["h"] = now.last["h"][0]
            columns["fires"] = after.last["s"][0].astype(np.uint8)
            parts.append(columns)
    return stacked(parts)
