"""A mean over trials, with its interval."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

RISK = 0.05


@dataclass(frozen=True)
class Estimate:
    """Where some trials are known only between bounds, so is the mean: `least` to `most`."""

    least: float
    most: float
    below: float  # the interval's reach below `least`
    above: float

    @classmethod
    def of(
        cls,
        values: ArrayLike,
        highs: ArrayLike | None = None,
        *,
        risk: float = RISK,
        grid: float = 0,
    ) -> Self:
        """Student's interval, which misses the true mean with probability `risk`.

        With `highs`, each trial lies between its value and that. Values on a `grid` can all agree
        by chance, so their spread counts as at least that of rounding two numbers to it.
        """
        least, below = _mean_and_margin(values, risk, grid)
        most, above = (least, below) if highs is None else _mean_and_margin(highs, risk, grid)
        return cls(least, most, below, above)

    @classmethod
    def around(cls, mean: float, margin: float = 0) -> Self:
        """An estimate whose mean and margin are known already."""
        return cls(mean, mean, margin, margin)

    @property
    def mean(self) -> float:
        """NaN if it is only bounded."""
        return self.least if self.least == self.most else math.nan

    @property
    def margin(self) -> float:
        """The interval's half-width; NaN if the mean is only bounded."""
        return self.below if self.least == self.most else math.nan

    @property
    def low(self) -> float:
        """The interval's lower end."""
        return self.least - self.below

    @property
    def high(self) -> float:
        """Its upper end."""
        return self.most + self.above

    def __format__(self, spec: str) -> str:
        spec = spec or ".3f"
        if self.least == self.most:
            if 0 < self.margin < math.inf:
                return f"{self.mean:{spec}} ± {self.margin:{spec.lstrip('+z')}}"
            return f"{self.mean:{spec}}"
        ends = (("at least", self.low), ("at most", self.high))
        bounds = [f"{word} {end:{spec}}" for word, end in ends if math.isfinite(end)]
        return f"{' and '.join(bounds) or 'unknown'} (a bound)"


def _mean_and_margin(values: ArrayLike, risk: float, grid: float) -> tuple[float, float]:
    from scipy.special import stdtrit  # slow to import, and most tables need no interval

    sample = np.asarray(values, float)
    n = len(sample)
    mean = float(sample.mean()) if n else math.nan
    if n < 2 or not math.isfinite(mean):
        return mean, math.inf
    spread = max(sample.std(ddof=1), grid / math.sqrt(6))
    return mean, float(stdtrit(n - 1, 1 - risk / 2) * spread / np.sqrt(n))
