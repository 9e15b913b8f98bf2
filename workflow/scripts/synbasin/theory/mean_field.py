"""A model's steady state, capacity and best threshold, from the paper's mean-field `equations`."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from synbasin.model import Model, dilution_of, fitted, has_moving_target, synapse
from synbasin.model.parameters import PARAMETERS
from synbasin.support.ranges import checked, checked_switch
from synbasin.theory import coverage
from synbasin.theory.equations import Equations, branch, largest_load, margins, margins_at


@dataclass(frozen=True)
class SteadyState:
    """A solution of the mean-field equations. Without one, m is 0 and the other numbers are NaN.

    `U`, `sigma` and `Gamma` are unscaled, as in the paper: those of the network without depression.
    `Gamma` is the self-coupling, whether or not the equations used it. `threshold` is what a neuron
    compares its input with: theta_hat + g (rate - f), or the value that activity control sets.
    """

    m: float
    rate: float
    U: float
    sigma: float
    Gamma: float
    threshold: float
    retrieved: bool


def steady_state(
    model: Model, alpha: float, self_coupling: bool = False, *, exact_activity: bool = False
) -> SteadyState:
    """The recalled state of an infinite network: it solves the paper's equations (21) to (24).

    Parameters
    ----------
    model : Model
        It must have temperature 0. Missing connections must be reciprocal, unless it is a pure
        sequence, which needs static synapses.
    alpha : float
        The load p / N.
    self_coupling : bool
        Keep the term Gamma / 2 of equation (20). The paper prints it, but its numbers come out
        only without it.
    exact_activity : bool
        Whether every pattern has exactly f N active neurons. `theta="optimal"` follows it.

    Returns
    -------
    SteadyState
        It has the overlap `m`, `rate`, `threshold`, and the paper's `U`, `sigma` and `Gamma`. Above
        the capacity `retrieved` is False, m is 0 and the others are NaN.

    Raises
    ------
    ValueError
        If the theory does not cover the model. The message says why.

    Examples
    --------
    >>> import synbasin as sb
    >>> [sb.steady_state(sb.Model(), alpha).retrieved for alpha in (0.3, 0.5)]
    [True, False]
    """
    equations = equations_of(model, self_coupling, exact_activity)
    alpha = checked("alpha", alpha)
    if alpha > largest_load(equations):
        return SteadyState(0.0, math.nan, math.nan, math.nan, math.nan, math.nan, retrieved=False)

    a, b = margins_at(equations, alpha)
    state = equations.state(a, b)
    if model.activity_control:
        threshold = equations.threshold(b, state) / synapse.attenuation(model)
    else:
        threshold = fitted(model, exact_activity).theta_hat + model.g * state.surplus
    rate = model.f + state.surplus
    return SteadyState(state.m, rate, state.U, state.sigma, state.Gamma, threshold, retrieved=True)


def steady_inputs(
    model: Model, alpha: float, self_coupling: bool, exact_activity: bool
) -> list[tuple[float, float]]:
    """The input's mean and standard deviation in the recalled state, as in equation (19).

    The target's silent neurons come first, then its active ones. Above the capacity there are none.
    """
    equations = equations_of(model, self_coupling, exact_activity)
    if alpha > largest_load(equations):
        return []
    state, e = equations.state(*margins_at(equations, alpha)), 1 / synapse.attenuation(model)
    silent = -model.f * state.m + state.shift + state.returned
    return [(e * mean, e * state.sigma) for mean in (silent, silent + state.m + state.Gamma)]


def capacity(model: Model, self_coupling: bool = False, *, exact_activity: bool = False) -> float:
    """The largest load at which an infinite network has a recalled state.

    Parameters
    ----------
    model : Model
        It must have temperature 0. Missing connections must be reciprocal, unless it is a pure
        sequence, which needs static synapses.
    self_coupling, exact_activity : bool
        As for `steady_state`.

    Returns
    -------
    float
        alpha_C. It is 0 unless -f < theta < 1 - f or activity is controlled, since the pattern is
        then not a fixed point at any load.

    Raises
    ------
    ValueError
        If the theory does not cover the model. The message says why.

    Examples
    --------
    >>> import synbasin as sb
    >>> round(sb.capacity(sb.Model()), 2)
    0.44
    """
    return largest_load(equations_of(model, self_coupling, exact_activity))


def retrieval_branch(
    model: Model, self_coupling: bool = False, exact_activity: bool = False
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Arrays (alpha, m) from (0, 1) to alpha_C, close enough to plot; empty if there is none."""
    equations = equations_of(model, self_coupling, exact_activity)
    states = [equations.state(*margins(z)) for z in branch(equations)]
    if not states:
        return np.empty(0), np.empty(0)
    return np.array([0.0, *(s.alpha for s in states)]), np.array([1.0, *(s.m for s in states)])


def equations_of(model: Model, self_coupling: bool, exact_activity: bool = False) -> Equations:
    """Dividing every input by e* gives a network with static synapses: equations (25) to (27)."""
    coverage.require(model, coverage.STEADY_STATE)
    exact_activity = checked_switch("exact_activity", exact_activity)
    model, attenuation = fitted(model, exact_activity), synapse.attenuation(model)
    return Equations(
        model.f,
        model.theta,
        checked_switch("self_coupling", self_coupling),
        beta=attenuation * model.baseline,
        inhibition=attenuation * model.g,
        activity_control=model.activity_control,
        dilution=dilution_of(model),
        is_sequence=has_moving_target(model),
        exact_activity=exact_activity,
    )


# The threshold at which a network without inhibition stores the most patterns.


@dataclass(frozen=True)
class BestThreshold:
    theta: float
    capacity: float


def best_threshold(f: float, self_coupling: bool = False, beta: float = 0.0) -> BestThreshold:
    """The best threshold of the paper's fully connected network. `beta` is baseline / e*."""
    f, self_coupling = PARAMETERS["f"].check(f), checked_switch("self_coupling", self_coupling)
    return best_threshold_of(Equations(f, 0.0, self_coupling, beta))


def optimal_theta(model: Any, beta: float, exact_activity: bool) -> float:
    """What `theta: optimal` stands for, in a model that has all its other values."""
    dilution, is_sequence = dilution_of(model), model.sequence == 1
    equations = Equations(model.f, 0.0, False, beta, dilution=dilution, is_sequence=is_sequence)
    return best_threshold_of(equations._replace(exact_activity=exact_activity)).theta


def best_threshold_of(equations: Equations) -> BestThreshold:
    """The theta of largest capacity without inhibition or control, among those with three decimals.

    At small f the capacity jumps to its peak as theta rises, so a finer theta, once rounded by
    the caller, could fall off the peak.
    """
    return _search(equations._replace(theta=0.0, inhibition=0.0, activity_control=False))


@lru_cache
def _search(equations: Equations) -> BestThreshold:
    def at(thousandths: int) -> float:
        return largest_load(equations._replace(theta=thousandths / 1000))

    # The capacity has one peak over -f < theta < 1 - f, so each grid brackets it for the next.
    best, reach = round(1000 * (0.5 - equations.f)), 500
    for spacing in (100, 20, 4, 1):
        best = max(range(best - reach, best + reach + 1, spacing), key=at)
        reach = spacing
    return BestThreshold(theta=best / 1000, capacity=at(best))


# The synapse of a neuron that fires at every step, as in the paper's Figure 7b.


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
