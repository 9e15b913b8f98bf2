"""The steady state at N = infinity: the paper's mean-field equations, and the capacity.

With Phi the normal distribution function, phi its density, and q the firing rate:

    m = Phi(a) - Phi(-b)                        a = ((1 - f) m - T) / sigma
    q = f Phi(a) + (1 - f) Phi(-b)              b = (f m + T) / sigma
    U = (f phi(a) + (1 - f) phi(b)) / sigma     sigma^2 = alpha q / (1 - U)^2
    T = theta + (1 + gamma) g (q - f) - Gamma / 2,    Gamma = alpha U / (1 - U)

The margins a and b are the distances, in units of the noise, from the threshold to the mean input
of the target's active and silent neurons: -sqrt(2) phi_1 and sqrt(2) phi_2 in the paper, which
prints a factor alpha too many under their roots. `self_coupling=False` drops Gamma / 2. Under
activity control q = f replaces the last line.

Given (a, b), all the rest follows without iteration, since sigma = m / (a + b), and only the last
line is left to satisfy. So the solutions at all loads form a curve in the plane. The retrieval
branch is the part from the pattern itself (a, b -> infinity, alpha -> 0) to the first maximum of
alpha, the fold. The curve can rise again later, at a lower overlap; a network cannot follow it
there without a jump, and those states are not counted.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar
from scipy.special import log_ndtr

from synbasin.model import Model
from synbasin.ranges import checked
from synbasin.theory.arguments import check_flag, check_model
from synbasin.theory.continuation import ConvergenceError, between, follow, root

__all__ = ["ConvergenceError", "SteadyState", "capacity", "retrieval_branch", "steady_state"]

CLEAR_MARGIN = 10.0  # Phi(-10) = 8e-24: beyond it the state is the pattern, to every digit
NARROWEST_GAP = 1e-7  # a theta this close to -f or 1 - f is on it: alpha_C < 1e-15 / f at g = 0


@dataclass(frozen=True)
class SteadyState:
    """A solution of the mean-field equations. Without one, m is 0 and the other numbers are NaN.

    `U`, `sigma` and `Gamma` are unscaled, as in the paper: those of the network without depression.
    `Gamma` is alpha U / (1 - U) whether or not the equations used it. `threshold` is what a neuron
    compares its input with: theta_hat + g (rate - f), or the value that activity control sets.
    """

    m: float
    rate: float
    U: float
    sigma: float
    Gamma: float
    threshold: float
    retrieved: bool


def steady_state(model: Model, alpha: float, self_coupling: bool = True) -> SteadyState:
    """The state on the retrieval branch at load `alpha`; `retrieved` is False above capacity."""
    equations = _Equations.of(model, self_coupling)
    alpha = checked("alpha", alpha)
    branch = _branch(equations)
    if not branch or alpha > _load(equations, branch[-1]):
        return SteadyState(0.0, math.nan, math.nan, math.nan, math.nan, math.nan, retrieved=False)

    above = bisect_left(branch, alpha, key=lambda z: _load(equations, z))
    if above == 0:
        a, b = equations.margins_of_pattern(sigma=math.sqrt(alpha) * math.sqrt(model.f))
    else:
        ends = branch[above - 1], branch[above]
        share = root(lambda s: _load(equations, between(equations.at, *ends, s)) - alpha, 0, 1)
        a, b = _margins(between(equations.at, *ends, share))

    state = equations.state(a, b)
    if model.activity_control:
        threshold = equations.threshold(b, state) / (1 + model.gamma)
    else:
        threshold = model.theta_hat + model.g * state.surplus
    rate = model.f + state.surplus
    return SteadyState(state.m, rate, state.U, state.sigma, state.Gamma, threshold, retrieved=True)


def capacity(model: Model, self_coupling: bool = True) -> float:
    """The load alpha_C at the fold of the retrieval branch.

    It is 0 unless -f < theta < 1 - f (or activity is controlled), as otherwise the pattern is not
    a fixed point at any load.
    """
    equations = _Equations.of(model, self_coupling)
    branch = _branch(equations)
    return _load(equations, branch[-1]) if branch else 0.0


def retrieval_branch(
    model: Model, self_coupling: bool = True
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Arrays (alpha, m) from (0, 1) to the fold, close enough to plot; empty if there is none."""
    equations = _Equations.of(model, self_coupling)
    states = [equations.state(*_margins(z)) for z in _branch(equations)]
    if not states:
        return np.empty(0), np.empty(0)
    return np.array([0.0, *(s.alpha for s in states)]), np.array([1.0, *(s.m for s in states)])


class _State(NamedTuple):
    m: float
    surplus: float  # q - f, kept apart because a large g multiplies it
    U: float
    sigma: float
    Gamma: float
    alpha: float


class _Equations(NamedTuple):
    """All that the steady state takes from a model."""

    f: float
    theta: float
    inhibition: float  # (1 + gamma) g
    activity_control: bool
    self_coupling: bool

    @classmethod
    def of(cls, model: Model, self_coupling: bool) -> "_Equations":
        check_model(model)
        check_flag("self_coupling", self_coupling)
        inhibition = (1 + model.gamma) * model.g
        return cls(model.f, model.theta, inhibition, model.activity_control, bool(self_coupling))

    def state(self, a: float, b: float) -> _State:
        f = self.f
        missing, spurious = math.erfc(a / math.sqrt(2)) / 2, math.erfc(b / math.sqrt(2)) / 2
        m = 1 - missing - spurious
        surplus = (1 - f) * spurious - f * missing
        sigma = m / (a + b)
        density = f * math.exp(-a * a / 2) + (1 - f) * math.exp(-b * b / 2)
        U = density / (math.sqrt(2 * math.pi) * sigma)
        scale = sigma**2 * (1 - U) / (f + surplus)
        # abs: where U > 1 the noise would be negative, and a negative load marks that.
        return _State(m, surplus, U, sigma, Gamma=scale * U, alpha=scale * abs(1 - U))

    def threshold(self, b: float, state: _State) -> float:
        """The unscaled effective threshold that would leave this margin."""
        return b * state.sigma - self.f * state.m + self.self_coupling * state.Gamma / 2

    def mismatch(self, a: float, b: float) -> float:
        """Zero where (a, b) solves the equations."""
        if self.activity_control:  # as many spurious neurons as missing ones; both may underflow
            return math.log((1 - self.f) / self.f) + float(log_ndtr(-b) - log_ndtr(-a))
        state = self.state(a, b)
        return self.threshold(b, state) - self.theta - self.inhibition * state.surplus

    def at(self, z: complex) -> float:
        return self.mismatch(*_margins(z))

    def gap(self) -> float:
        """The distance from the threshold to the nearer of the pattern's inputs, -f and 1 - f."""
        return 0.5 if self.activity_control else min(1 - self.f - self.theta, self.f + self.theta)

    def margins_of_pattern(self, sigma: float) -> tuple[float, float]:
        """(a, b) when the noise is too weak to flip any neuron."""
        if not self.activity_control:
            return (1 - self.f - self.theta) / sigma, (self.f + self.theta) / sigma
        if sigma < 1e-9:  # the threshold is sigma^2 ln((1 - f) / f) from the middle
            return 0.5 / sigma, 0.5 / sigma
        share = root(lambda share: self.mismatch((1 - share) / sigma, share / sigma), 0, 1)
        return (1 - share) / sigma, share / sigma


def _margins(z: complex) -> tuple[float, float]:
    """The curve is followed in (asinh a, asinh b), where even steps suit margins of any size."""
    return math.sinh(z.real), math.sinh(z.imag)


def _load(equations: _Equations, z: complex) -> float:
    return equations.state(*_margins(z)).alpha


@lru_cache(maxsize=256)
def _branch(equations: _Equations) -> tuple[complex, ...]:
    """Points of the retrieval branch by rising load. The last is the fold."""
    if equations.gap() < NARROWEST_GAP:
        return ()
    # The rarer kind of neuron counts 1 / f times, and needs that much more margin.
    rarity = -math.log(min(equations.f, 1 - equations.f))
    margin = math.sqrt(CLEAR_MARGIN**2 + 2 * rarity)
    a, b = equations.margins_of_pattern(sigma=equations.gap() / margin)

    points: list[complex] = []
    # Both margins shrink in proportion at first, which in these coordinates is south-west.
    for z in follow(equations.at, complex(math.asinh(a), math.asinh(b)), -0.75 * math.pi):
        if points and _load(equations, z) < _load(equations, points[-1]):
            break
        points.append(z)

    # The fold lies on one side or the other of the highest point so far.
    before, after = points[-2], z
    share = minimize_scalar(
        lambda share: -_load(equations, between(equations.at, before, after, share)),
        bounds=(0, 1),
        options={"xatol": 1e-7},
    ).x
    return (*points[:-1], between(equations.at, before, after, float(share)))
