"""One network's recall over time."""

from collections.abc import Sequence

import numpy as np

from synbasin.measures.trajectory.record import SERIES
from synbasin.model import Model
from synbasin.simulation.network import Columns, Network


def measure(network: Network, model: Model, *, steps: int, m0: Sequence[float]) -> Columns:
    """A row for each cue and step."""
    means = network.record(model, network.protocol(network.cues(m0), steps)).means
    moments = {"m0": np.repeat(m0, steps + 1), "t": np.tile(np.arange(steps + 1), len(m0))}
    return moments | {name: means[name].ravel() for name in SERIES}
