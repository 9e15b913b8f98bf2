"""The values each quantity may take, shared by the library's arguments and the config's keys."""

import math
from dataclasses import dataclass
from numbers import Real


@dataclass(frozen=True)
class Range:
    low: float
    high: float
    open_low: bool = False
    open_high: bool = False
    whole: bool = False

    def __contains__(self, value: float) -> bool:
        above = value > self.low if self.open_low else value >= self.low
        below = value < self.high if self.open_high else value <= self.high
        return above and below and (not self.whole or value == math.floor(value))

    def __str__(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        low, high = (f"{end:.15g}" for end in (self.low, self.high))
        if not (self.open_low or self.open_high):
            return f"{kind} from {low} to {high}"
        return (
            f"{kind} {'above' if self.open_low else 'at least'} {low} "
            f"and {'below' if self.open_high else 'at most'} {high}"
        )


RANGES = {
    "N": Range(2, 1_000_000, whole=True),
    "p": Range(1, 10_000_000, whole=True),
    "f": Range(0, 1, open_low=True, open_high=True),
    "alpha": Range(0, 1000, open_low=True),
    "theta": Range(-1000, 1000),
    "theta_hat": Range(-1000, 1000),
    "gamma": Range(0, 10_000),
    "tau": Range(1, 100_000),
    "U_SE": Range(0, 1),
    "g": Range(0, 10_000),
    "x0": Range(0, 1),
    "m0": Range(0, 1),
    "m0_step": Range(0.001, 1),
    "success": Range(0, 1, open_low=True),
    "steps": Range(0, 100_000, whole=True),
    "trials": Range(1, 10_000, whole=True),
    "trial": Range(0, 9_999, whole=True),
    "seed": Range(0, 2**32 - 1, whole=True),
}


def checked(key: str, value: object, allowed: Range | None = None) -> float:
    """Return `value` as a float, or raise a ValueError that names the key and the cure."""
    allowed = allowed or RANGES[key]
    if isinstance(value, bool) or not isinstance(value, Real):
        raise ValueError(f"{key} = {value!r} is not a number. Give {allowed}.")
    if value not in allowed:  # type: ignore[operator]
        raise ValueError(f"{key} = {value} is out of range. Give {allowed}.")
    return float(value) + 0.0  # adding zero turns -0.0 into 0.0
