"""One network's basin."""

import numpy as np

from synbasin.model import Model
from synbasin.simulation.network import Columns, Network


def measure(
    network: Network, model: Model, *, steps: int, success: float, m0_step: float
) -> Columns:
    """One row: m_C, and the last overlap m and verdict of the run from the target itself."""
    m_C, m = network.scan(model, steps, success, m0_step)
    return {"m_C": np.array([m_C]), "m": np.array([m]), "retrieved": np.array([m_C <= 1], np.uint8)}
