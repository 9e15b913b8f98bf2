from collections.abc import Sequence

import numpy as np

from synbasin.model import Model
from synbasin.simulation.network import Columns, Network, stacked
from synbasin.simulation.start import Start


def measure(
    network: Network, model: Model, *, steps: int, m0: Sequence[float], times: Sequence[int]
) -> Columns:
    """Every neuron's input at the given times, and whether it makes the neuron fire."""
    parts = []
    for start, cue in zip(m0, network.cues(m0)[:, np.newaxis], strict=True):
        final = network.final_overlaps(model, cue, steps)[0]
        for t in times:
            means, _, now = network.record(model, Start(cue), t)
            fires = network.record(model, Start(cue), t + 1)[2]["s"][0].astype(np.uint8)
            shared = {"m0": start, "t": t}
            shared |= {name: means[name][0, t] for name in ("overlap", "rate", "threshold")}
            parts.append(
                {
                    name: np.full(len(fires), value)
                    for name, value in (shared | {"m": final}).items()
                }
                | {"xi": network.target, "h": now["h"][0], "fires": fires}
            )
    return stacked(parts)
