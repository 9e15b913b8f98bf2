"""Whether one network holds its target."""

import numpy as np

from synbasin.measures.ending import ending_from
from synbasin.model import Model
from synbasin.simulation.network import Columns, Network


def measure(network: Network, model: Model, *, steps: int, success: float) -> Columns:
    """One row: how the run from the target itself ends."""
    columns = ending_from(network, model, network.target, steps, success)
    return {name: np.array([value]) for name, value in columns.items()}
