"""Whether one network holds its target."""

import numpy as np

from synbasin.model import Model
from synbasin.simulation.network import Columns, Network


def measure(network: Network, model: Model, *, steps: int) -> Columns:
    """One row: the last overlap m of the run from the target itself."""
    return {"m": network.final_overlaps(model, network.target[np.newaxis], steps)}
