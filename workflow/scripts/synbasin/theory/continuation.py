"""Follow a curve F(z) = 0 through the plane, whose points are written as complex numbers."""

import cmath
from collections.abc import Callable, Iterator

from scipy.optimize import brentq

Equation = Callable[[complex], float]

STEP = 0.01
SHORTEST_STEP = 1e-9
SHARPEST_TURN = 0.3  # radians a step; a tighter bend is taken in shorter steps
MOST_STEPS = 20_000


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
