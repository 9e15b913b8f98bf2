"""The steady state at N = infinity: the paper's equations (21) to (24), and their solution.

With Phi the normal distribution function, phi its density, and q the firing rate:

    m = Phi(a) - Phi(-b)                        a = ((1 - f) m - T) / sigma
    q = f Phi(a) + (1 - f) Phi(-b)              b = (f m + T) / sigma
    U = (f phi(a) + (1 - f) phi(b)) / sigma     sigma^2 = alpha E[(s - beta)^2] / (1 - U)^2
    T = theta + g (q - f) / e* - Gamma (1/2 - beta),    Gamma = alpha U / (1 - U)

beta = baseline / e* is our addition: the paper has beta = 0, and e* = 1 / (1 + gamma).

The margins a and b are the distances, in units of the noise, from the threshold to the mean input
of the target's active and silent neurons: -sqrt(2) phi_1 and sqrt(2) phi_2 in the paper, which
prints a factor alpha too many under their roots. `self_coupling=False` drops the term in Gamma,
which is Maxwell's rule of equation (20). Under activity control q = f replaces the last line.

Other wiring changes only the noise and the self-coupling. With d = (1 - c) / c for reciprocal
connections that exist with the chance c, 1 / (1 - U)^2 gains d, and Gamma gains alpha U d. A pure
sequence has 1 / (1 - U^2) + d in the noise, and Gamma = 0.

If all patterns have the same size, the full weights take the mean off every output. So q replaces
beta in their noise and self-coupling, though not in the terms with d. Unless they are a sequence,
T also gains alpha (q - beta), since taking their diagonal off leaves a mean weight of -alpha / N.

Given (a, b), all the rest follows without iteration, since sigma = m / (a + b), and only the last
line is left to satisfy. So the solutions at all loads form a curve in the plane. The retrieval
branch is the part from the pattern itself (a, b -> infinity, alpha -> 0) to the first maximum of
alpha, its turning point. The curve can rise again later, at a lower overlap; a network cannot
follow it there without a jump, and those states are not counted.
"""

import cmath
import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from scipy.optimize import brentq, minimize_scalar
from scipy.special import log_ndtr

CLEAR_MARGIN = 10.0  # Phi(-10) = 8e-24: beyond it the state is the pattern, to every digit
SLIGHT_SHIFT = 0.01  # of the gap. Under it, the branch still starts in its usual direction
NARROWEST_GAP = 1e-7  # a theta this close to -f or 1 - f is on it: alpha_C < 1e-15 / f at g = 0

Equation = Callable[[complex], float]

STEP = 0.01
SHORTEST_STEP = 1e-9
SHARPEST_TURN = 0.3  # radians a step; a tighter bend is taken in shorter steps
MOST_STEPS = 20_000


class State(NamedTuple):
    """The order parameters at one point of the curve."""

    m: float
    surplus: float  # q - f, kept apart because a large g multiplies it
    U: float
    sigma: float
    Gamma: float
    alpha: float
    returned: float  # the self-coupling of a silent neuron. One that fires gets Gamma more
    shift: float  # what the mean weight adds to every input


class Equations(NamedTuple):
    """All that the steady state takes from a model."""

    f: float
    theta: float
    self_coupling: bool
    beta: float = 0.0  # baseline / e*
    inhibition: float = 0.0  # g / e*
    activity_control: bool = False
    dilution: float = 0.0  # d
    is_sequence: bool = False
    exact_activity: bool = False

    def state(self, a: float, b: float) -> State:
        """All that follows from the margins a and b."""
        f, d = self.f, self.dilution
        missing, spurious = math.erfc(a / math.sqrt(2)) / 2, math.erfc(b / math.sqrt(2)) / 2
        m = 1 - missing - spurious
        surplus = (1 - f) * spurious - f * missing
        sigma, q = m / (a + b), f + surplus
        density = f * math.exp(-a * a / 2) + (1 - f) * math.exp(-b * b / 2)
        U = density / (math.sqrt(2 * math.pi) * sigma)
        centre = q if self.exact_activity else self.beta  # what the full weights take off s
        by_patterns, by_scatter = mean_square(q, centre), d * mean_square(q, self.beta)
        # abs: where U > 1 the noise would be negative, and a negative load marks that.
        if self.is_sequence:
            alpha = sigma**2 * (1 - U * U) / (by_patterns + by_scatter * abs(1 - U * U))
            return State(m, surplus, U, sigma, Gamma=0.0, alpha=alpha, returned=0.0, shift=0.0)
        scale = sigma**2 * (1 - U) / (by_patterns + by_scatter * (1 - U) ** 2)
        alpha = scale * abs(1 - U)
        Gamma = scale * U * (1 + d * (1 - U))
        returned = -scale * U * (centre + d * (1 - U) * self.beta)
        return State(m, surplus, U, sigma, Gamma, alpha, returned, alpha * (self.beta - centre))

    def threshold(self, b: float, state: State) -> float:
        """The unscaled effective threshold that would leave this margin."""
        returning = state.returned + state.Gamma / 2 if self.self_coupling else 0.0
        return b * state.sigma - self.f * state.m + state.shift + returning

    def mismatch(self, a: float, b: float) -> float:
        """Zero where (a, b) solves the equations."""
        if self.activity_control:  # as many spurious neurons as missing ones; both may underflow
            return math.log((1 - self.f) / self.f) + float(log_ndtr(-b) - log_ndtr(-a))
        state = self.state(a, b)
        return self.threshold(b, state) - self.theta - self.inhibition * state.surplus

    def at(self, z: complex) -> float:
        """The mismatch at a point of the plane."""
        return self.mismatch(*margins(z))

    def gap(self) -> float:
        """The distance from the threshold to the nearer of the pattern's inputs, -f and 1 - f."""
        return 0.5 if self.activity_control else min(1 - self.f - self.theta, self.f + self.theta)

    def noise_of_pattern(self) -> float:
        """sigma^2 / alpha when the noise is too weak to flip any neuron."""
        centre = self.f if self.exact_activity else self.beta
        return mean_square(self.f, centre) + self.dilution * mean_square(self.f, self.beta)

    def shift_of_pattern(self, sigma: float) -> float:
        """What the mean weight adds to every input, at so weak a noise."""
        if self.is_sequence or not self.exact_activity:
            return 0.0
        return sigma**2 / self.noise_of_pattern() * (self.beta - self.f)

    def margins_of_pattern(self, sigma: float) -> tuple[float, float]:
        """(a, b) at so weak a noise."""
        if not self.activity_control:
            T = self.theta - self.shift_of_pattern(sigma)
            return (1 - self.f - T) / sigma, (self.f + T) / sigma
        if sigma < 1e-9:  # the threshold is sigma^2 ln((1 - f) / f) from the middle
            return 0.5 / sigma, 0.5 / sigma
        share = root(lambda share: self.mismatch((1 - share) / sigma, share / sigma), 0, 1)
        return (1 - share) / sigma, share / sigma


def mean_square(q: float, centre: float) -> float:
    """E[(s - centre)^2] at the firing rate q."""
    return q * (1 - 2 * centre) + centre**2


def margins(z: complex) -> tuple[float, float]:
    """(a, b) at a point z = asinh a + i asinh b. Even steps of z suit margins of any size."""
    return math.sinh(z.real), math.sinh(z.imag)


def load(equations: Equations, z: complex) -> float:
    """The alpha at which the point z is a solution."""
    return equations.state(*margins(z)).alpha


@lru_cache(maxsize=256)
def branch(equations: Equations) -> tuple[complex, ...]:
    """Points of the retrieval branch by rising load. The last is the turning point."""
    if equations.gap() < NARROWEST_GAP:
        return ()
    # The rarer kind of neuron counts 1 / f times, and needs that much more margin.
    rarity = -math.log(min(equations.f, 1 - equations.f))
    margin = math.sqrt(CLEAR_MARGIN**2 + 2 * rarity)
    sigma = equations.gap() / margin
    while abs(equations.shift_of_pattern(sigma)) > SLIGHT_SHIFT * equations.gap():
        sigma /= 2
    a, b = equations.margins_of_pattern(sigma)

    points: list[complex] = []
    # Both margins shrink in proportion at first, which in these coordinates is south-west.
    for z in follow(equations.at, complex(math.asinh(a), math.asinh(b)), -0.75 * math.pi):
        if points and load(equations, z) < load(equations, points[-1]):
            break
        points.append(z)

    # The turning point lies on one side or the other of the highest point so far.
    before, after = points[-2], z
    share = minimize_scalar(
        lambda share: -load(equations, between(equations.at, before, after, share)),
        bounds=(0, 1),
        options={"xatol": 1e-7},
    ).x
    return (*points[:-1], between(equations.at, before, after, float(share)))


def largest_load(equations: Equations) -> float:
    """alpha_C, or 0 without a retrieval branch."""
    points = branch(equations)
    return load(equations, points[-1]) if points else 0.0


def margins_at(equations: Equations, alpha: float) -> tuple[float, float]:
    """(a, b) on the retrieval branch, at a load that it reaches."""
    points = branch(equations)
    above = bisect_left(points, alpha, key=lambda z: load(equations, z))
    if above == 0:
        sigma = math.sqrt(alpha) * math.sqrt(equations.noise_of_pattern())
        return equations.margins_of_pattern(sigma)
    ends = points[above - 1], points[above]
    share = root(lambda s: load(equations, between(equations.at, *ends, s)) - alpha, 0, 1)
    return margins(between(equations.at, *ends, share))


# Follow a curve F(z) = 0 through the plane, whose points are written as complex numbers.


class ConvergenceError(ArithmeticError):
    """The solver failed. This says nothing about whether a solution exists."""

    def __init__(self, problem: str, residual: float) -> None:
        super().__init__(problem, residual)
        self.residual = residual

    def __str__(self) -> str:
        return f"{self.args[0]} (residual {self.residual:.3g})."


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """The zero of `function` between `low` and `high`, to the last few bits."""
    ends = function(low), function(high)
    if not ends[0] * ends[1] <= 0:
        raise ConvergenceError("The solver lost its bracket", min(map(abs, ends)))
    zero, report = brentq(function, low, high, xtol=1e-14, full_output=True, disp=False)
    if not report.converged:
        raise ConvergenceError("The solver ran out of iterations", abs(function(zero)))
    return float(zero)


def follow(F: Equation, z: complex, heading: float) -> Iterator[complex]:
    """Yield points of the curve, from `z` onward in about the direction `heading`.

    Each is where the curve cuts a small arc around the last. That needs no derivative and no
    choice of parameter, so a turning point is a point like any other.
    """
    step = STEP
    yield z
    for _ in range(MOST_STEPS):

        def on_arc(angle: float, z: complex = z, step: float = step) -> float:
            return F(z + cmath.rect(step, angle))

        left, right = heading - SHARPEST_TURN, heading + SHARPEST_TURN
        if on_arc(left) * on_arc(right) <= 0:
            heading = root(on_arc, left, right)
            z += cmath.rect(step, heading)
            step = min(2 * step, STEP)
            yield z
        elif (step := step / 2) < SHORTEST_STEP:
            break
    raise ConvergenceError("The solver could not follow the branch", abs(on_arc(heading)))


def between(F: Equation, start: complex, end: complex, share: float) -> complex:
    """The point of the curve abreast of a `share` of the way between two nearby points of it."""
    if share in (0, 1):
        return end if share else start
    foot, normal = start + share * (end - start), 1j * (end - start)
    return foot + normal * root(lambda offset: F(foot + offset * normal), -0.5, 0.5)
