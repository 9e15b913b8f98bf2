"""Estimates with their uncertainty, and the few ways in which they decide a claim."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

if TYPE_CHECKING:
    from synbasin.claims.evidence import Evidence

REPLICATED, PARTLY, NOT_REPLICATED = "replicated", "partly", "not replicated"
NOT_ASSESSED = "not assessed"
RESOLUTION = 0.01  # of our measurements: half a step in the load, or one step in m(0)
ROUND_OFF = 1e-12


@dataclass(frozen=True)
class Estimate:
    """A mean over trials, with the half-width of its 95% interval by Student's t."""

    mean: float
    margin: float

    @classmethod
    def of(cls, values: ArrayLike) -> Self:
        sample = np.asarray(values, float)
        n = len(sample)
        return cls(sample.mean(), stdtrit(n - 1, 0.975) * sample.std(ddof=1) / np.sqrt(n))

    @property
    def is_positive(self) -> bool:
        return self.mean - self.margin > ROUND_OFF

    def agrees_with(self, value: float) -> bool:
        return abs(self.mean - value) <= self.margin + RESOLUTION + ROUND_OFF

    def __format__(self, spec: str) -> str:
        return f"{self.mean:{spec or '.3f'}} ± {self.margin:{spec.lstrip('+z') or '.3f'}}"


@dataclass(frozen=True)
class Finding:
    measured: str
    verdict: str
    where: str = ""  # for a partial verdict, where the claim holds


@dataclass(frozen=True)
class Claim:
    claim: str
    figure: str
    paper: str
    rule: str
    judge: Callable[["Evidence"], Finding]


def by_cases(measured: str, holds: Mapping[str, bool]) -> Finding:
    return _finding(measured, list(holds.values()), "; ".join(c for c, ok in holds.items() if ok))


def by_range(measured: str, holds: Mapping[float, bool], symbol: str = "α") -> Finding:
    """For cases along an axis: those that hold are given as stretches of it."""
    stretches = [list(run) for ok, run in groupby(holds, key=holds.__getitem__) if ok]
    spans = (f"{s[0]:g}" if len(s) == 1 else f"{s[0]:g} to {s[-1]:g}" for s in stretches)
    return _finding(measured, list(holds.values()), f"{symbol} = {', '.join(spans)}")


def outright(measured: str, holds: bool) -> Finding:
    return _finding(measured, [holds], "")


def _finding(measured: str, holds: list[bool], where: str) -> Finding:
    if not any(holds):
        return Finding(measured, NOT_REPLICATED)
    return Finding(measured, REPLICATED) if all(holds) else Finding(measured, PARTLY, where)
