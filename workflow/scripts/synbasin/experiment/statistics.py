"""Statistics over trials, some of which may have no value to give."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

from synbasin.simulation.criterion import NO_PATTERN, OUTCOMES
from synbasin.support.late import np, pd

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


QUARTILES = {"": 0.5, "_q1": 0.25, "_q3": 0.75}  # by the ending of their column

WIDEST_STEP = 0.02  # between two loads, if the capacity is to be taken as midway

VERDICTS = ("retrieved", "outcome", "settled", "found", "target")  # the last columns of trials

SETTLED = 0.01

RISK = 0.05


def quantile(values: ArrayLike, share: float, signed: bool = False) -> float:
    """The usual quantile, interpolated between ranks.

    Infinity stands for a trial beyond every number, such as one without a basin. A quantile that
    touches it is NaN, or if `signed`, that infinity. A NaN among the values stands for a trial in
    which the quantity is undefined, and is left out.
    """
    ranked = np.sort(np.asarray(values, float))
    ranked = ranked[~np.isnan(ranked)]
    if not len(ranked):
        return np.nan
    rank = share * (len(ranked) - 1)
    below, above = ranked[int(np.floor(rank))], ranked[int(np.ceil(rank))]
    if np.isinf(below) or np.isinf(above):
        return float(below) + float(above) if signed else np.nan
    return round(float(below + (above - below) * (rank % 1)), 12)


def quartiles(rows: pd.DataFrame, by: list[str], column: str, signed: bool = False) -> pd.DataFrame:
    """For each group of rows: the median as `column`, with `column_q1` and `column_q3`."""
    groups, values = rows.groupby(by), rows[column].to_numpy()
    table = pd.DataFrame(index=groups.size().index)
    members = [groups.indices[key] for key in table.index]
    for ending, share in QUARTILES.items():
        table[column + ending] = [quantile(values[own], share, signed) for own in members]
    return table


def no_rows() -> pd.DataFrame:
    return pd.DataFrame({"condition": [], "alpha": []}).astype({"condition": int})


def counts(rows: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """For each group of rows: the number of `trials`, and of those that are `retrieved`."""
    return rows.groupby(by)["retrieved"].agg(trials="size", retrieved="sum")


def capacity_summary(trials: pd.DataFrame, **others: pd.Series) -> pd.DataFrame:
    """By condition: the quartiles of the trials' capacities, and of `others` like them."""
    each = pd.DataFrame({"capacity": capacities(trials), **others}).reset_index()
    parts = [quartiles(each, ["condition"], name, signed=True) for name in ("capacity", *others)]
    return pd.concat(parts, axis=1)


def capacities(trials: pd.DataFrame) -> pd.Series:
    """The load of each network's first failure, by condition and trial."""
    return trials.groupby(["condition", "trial"])[["alpha", "retrieved"]].apply(
        lambda loads: first_failure(loads["alpha"].to_numpy(), loads["retrieved"].to_numpy())
    )


def capacity_bounds(trials: pd.DataFrame) -> pd.DataFrame:
    """By condition and trial, the `low` and `high` loads between which the first failure lies.

    Where those are close enough, both are taken as midway.
    """

    def bounds(loads: pd.DataFrame) -> pd.Series:
        alpha = [0, *loads["alpha"], np.inf]
        first = int(np.argmin([*loads["retrieved"], False]))
        low, high = alpha[first : first + 2]
        if high - low <= WIDEST_STEP + 1e-9:
            low = high = (low + high) / 2
        return pd.Series({"low": low, "high": high}, dtype=float)

    return trials.groupby(["condition", "trial"])[["alpha", "retrieved"]].apply(bounds)


def areas_under(scores: ArrayLike, loads: Sequence[float]) -> np.ndarray:
    """The integral over the loads, which are the last axis. One load spans no area."""
    return np.where(len(loads) > 1, np.trapezoid(np.asarray(scores), loads), np.nan)


def first_failure(alpha: np.ndarray, retrieved: np.ndarray) -> float:
    """Midway between the first load that fails and the one before; infinite if out of range."""
    if retrieved.all():
        return np.inf
    first = int(np.argmin(retrieved))
    return float(alpha[first - 1] + alpha[first]) / 2 if first else -np.inf


def recalls_by_cue(trials: pd.DataFrame) -> pd.DataFrame:
    """By condition, load and cue: how many trials end in recall."""
    runs = trials.groupby(["condition", "alpha", "m0", "trial"])["retrieved"].first()
    return runs.groupby(["condition", "alpha", "m0"]).sum().to_frame()


# The words and names that a trial's numbers stand for, and what most trials have ended in.


def in_words(rows: pd.DataFrame, names: Sequence[str]) -> pd.DataFrame:
    """The trials with truth values, outcomes as words, and patterns by name if they have any."""
    verdicts = [name for name in VERDICTS if name in rows]
    rows = rows[[*rows.columns.drop(verdicts), *verdicts]]
    rows = rows.astype({name: bool for name in ("retrieved", "settled") if name in rows})
    if "outcome" in rows:
        rows["outcome"] = np.array(OUTCOMES, object)[rows["outcome"]]
    if "target" in rows and names:
        rows["target"] = np.array(names, object)[rows["target"]]
    if "found" in rows:
        found = rows["found"].astype("Int64").mask(rows["found"] == NO_PATTERN)
        rows["found"] = found.map(dict(enumerate(names))).astype("string") if names else found
    return rows


def commonest(runs: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """For each group of runs: the commonest `outcome`, and how many have `settled`."""
    return runs.groupby(by).agg(outcome=("outcome", _commonest), settled=("settled", "sum"))


def _commonest(outcomes: pd.Series) -> str:
    """A tie goes to the later of OUTCOMES, so that `target` is never claimed without a lead."""
    return max(reversed(OUTCOMES), key=lambda word: (outcomes == word).sum())


# When a quantity has settled.


def settling_time(values: np.ndarray) -> int:
    """The first step from which a quantity stays within SETTLED of its last value."""
    is_near = np.abs(values - values[-1]) <= SETTLED
    away = np.flatnonzero(~is_near)
    return int(away[-1]) + 1 if len(away) else 0


def settling_times(runs: pd.DataFrame, column: str) -> pd.Series:
    """By cue and trial, for the runs of one condition and load that end in recall."""
    recalled = runs[runs["retrieved"]].groupby(["m0", "trial"])[column]
    return recalled.agg(lambda values: settling_time(values.to_numpy())).astype(int)


# A mean over trials, with its interval.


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
