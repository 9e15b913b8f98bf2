"""The synapse of a neuron that fires at every step, as in the paper's Figure 7b."""

import numpy as np
from numpy.typing import NDArray

from synbasin import synapse
from synbasin.model import Model


def while_firing(model: Model, steps: int) -> dict[str, NDArray[np.float64]]:
    """x, u and the efficacy at t = 0..steps.

    Without facilitation, equation (8) gives x(t) = x* + (x0 - x*) (1 - 1/tau - U_SE)^t.
    """
    settled, t = synapse.steady_resource(model), np.arange(steps + 1)
    x = settled + (model.x0 - settled) * np.power(1 - 1 / model.tau - model.U_SE, t)
    u = np.full(steps + 1, model.U_SE)
    if synapse.facilitates(model):
        for k in range(steps):
            x[k + 1] = synapse.next_resource(model, x[k], u[k], 1)
            u[k + 1] = synapse.next_utilisation(model, u[k], 1)
    return {"x": x, "u": u, "efficacy": synapse.efficacy(model, x, u)}
