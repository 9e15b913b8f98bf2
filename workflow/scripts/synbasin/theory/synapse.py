"""One depressing synapse, in closed form."""

import numpy as np
from numpy.typing import NDArray

from synbasin.model import Model


def resource_while_firing(model: Model, t: NDArray[np.int64]) -> NDArray[np.float64]:
    """x(t) = x* + (x0 - x*) (1 - 1/tau - U_SE)^t, with x* = 1 / (1 + tau U_SE)."""
    settled = 1 / (1 + model.tau * model.U_SE)
    return settled + (model.x0 - settled) * np.power(1 - 1 / model.tau - model.U_SE, t)
