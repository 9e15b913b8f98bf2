from collections.abc import Sequence

import numpy as np

from synbasin.model import Model
from synbasin.simulation.network import Columns, Network, stacked
from synbasin.simulation.start import Start


def measure(
    network: Network, model: Model, *, steps: int, m0: Sequence[float], times: Sequence[int]
) -> Columns:
    parts, N = [], len(network.target)
    for start, cue in zip(m0, network.cues(m0)[:, np.newaxis], strict=True):
        final = network.final_overlaps(model, cue, steps)[0]
        for t in sorted({0, *times}):
            means, _, now = network.record(model, Start(cue), t)
            shared = {"m0": start, "t": t, "overlap": means["overlap"][0, t], "m": final}
            parts.append(
                {name: np.full(N, value) for name, value in shared.items()}
                | {"neuron": np.arange(N), "xi": network.target, "s": now["s"][0].astype(np.uint8)}
            )
    return stacked(parts)
