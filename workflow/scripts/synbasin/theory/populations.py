"""The synapses of populations in which each neuron fires by itself, with the same chance."""

from copy import copy
from typing import Any, Self

import numpy as np
from scipy import sparse

from synbasin import synapse
from synbasin.model import Model
from synbasin.theory.sample import Reals

GRID_POINTS = 513


class Populations:
    """Without facilitation, a population's mean x follows the synapse's own law, exactly.

    With it, x and u are correlated. But the law is still linear in x. So it is enough to keep, on a
    grid of u, the share of the neurons that are there and the resources that they hold.
    """

    def __init__(self, model: Model, count: int) -> None:
        u = _grid(model)
        self._shares = np.zeros((len(u), count))  # a column for each population
        self._shares[0] = 1
        self._resources = model.x0 * self._shares
        self._u, self._efficacy_of_x = u, synapse.efficacy(model, np.ones(len(u)), u)
        # For a silent neuron, and for one that fires: x goes to gain + keep x, and u moves.
        self._laws = []
        for s in (0, 1):
            gain, full = (synapse.next_resource(model, x, u[:, np.newaxis], s) for x in (0, 1))
            self._laws.append((gain, full - gain, _moves(u, synapse.next_utilisation(model, u, s))))

    def efficacy(self) -> Reals:
        """Each population's mean e."""
        return np.asarray(self._efficacy_of_x @ self._resources)

    def resource_and_u(self) -> tuple[Reals, Reals]:
        """Each population's mean x, and its mean u."""
        return self._resources.sum(axis=0), self._u @ self._shares

    def after(self, chance: Reals | int) -> Self:
        """The synapses after a step in which the neurons fire with these chances."""
        shares: Any = 0
        resources: Any = 0
        for (gain, keep, moves), weight in zip(self._laws, (1 - chance, chance), strict=True):
            shares = shares + moves @ (weight * self._shares)
            resources = resources + moves @ (
                weight * (gain * self._shares + keep * self._resources)
            )
        advanced = copy(self)
        advanced._shares, advanced._resources = shares, resources
        return advanced

    def distance(self, other: Self) -> float:
        resources, shares = self._resources - other._resources, self._shares - other._shares
        return float(abs(resources).max() + abs(shares).max())


def _grid(model: Model) -> Reals:
    """From U_SE to the largest u that a neuron can reach."""
    if not synapse.facilitates(model) or model.U_SE == 1:
        return np.array([model.U_SE])
    after_one_spike = synapse.next_utilisation(model, model.U_SE, 1)
    return np.linspace(
        model.U_SE, max(synapse.steady_utilisation(model), after_one_spike), GRID_POINTS
    )


def _moves(grid: Reals, next_u: Reals) -> Any:
    """The matrix that shares each point's content between the two points around its next u."""
    if len(grid) == 1:
        return np.ones((1, 1))
    points = np.arange(len(grid))
    places = np.interp(next_u, grid, points)
    below = np.minimum(places.astype(int), len(grid) - 2)
    upper_part = places - below
    entries = np.concatenate([1 - upper_part, upper_part])
    to, origin = np.concatenate([below, below + 1]), np.concatenate([points, points])
    return sparse.csr_array((entries, (to, origin)), shape=(len(grid), len(grid)))
