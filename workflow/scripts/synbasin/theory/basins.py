"""The critical overlap m_C at N = infinity, with the meaning it has in the simulation.

Go down the grid m0 = 1, 1 - m0_step, ... >= 0. A cue is recalled if m(steps) >= success, and m_C
is the last m0 before the first failure: infinity if even the pattern itself is lost. Each of three
independent replicates finds its own m_C, and the median is returned.

Unlike the simulation, the search takes shortcuts, which `exhaustive=True` turns off:

- It goes down in strides of 0.1 and bisects the first stride that fails, so it can step over a
  hole in the basin narrower than that. Later replicates only search outward from the first's m_C.
- It judges a run early once the overlap has come to rest, or is low and has stopped rising.
  A synapse of the user's own may be of any slowness, so its runs are followed to their end.
"""

import math
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from synbasin.model import Model
from synbasin.support.ranges import RANGES, checked, checked_switch, scan_overlaps
from synbasin.theory import coverage
from synbasin.theory.dynamics import LARGE_REPLICATE, SAMPLES, evolve
from synbasin.theory.sample import NO_DRIVE, Drive, Normals, Reals, even_normals, remembered_normals

REPLICATES = 3  # the fewest whose median ignores a stray one
CURVE_SAMPLES = 12_000
STRIDE = 0.1  # in m0
PATIENCE = 10  # steps, or three of the synapse's time constants if that is longer
AT_REST = 0.001  # the most that the overlap may move in that time
JUMP = 0.045  # a larger change of m_C between two loads asks for the load between them


def critical_overlap(
    model: Model,
    alpha: float,
    *,
    steps: int = 100,
    success: float = 0.7,
    m0_step: float = 0.01,
    samples: int = 60_000,
    seed: int = 1,
    exhaustive: bool = False,
    drive: Drive = NO_DRIVE,
) -> float:
    """m_C at load `alpha`, or `math.inf` if there is no basin."""
    search = _Search.of(model, steps, success, m0_step, samples, seed, exhaustive, drive)
    return search.estimate(checked("alpha", alpha))[0]


def recall_limit(
    model: Model, *, steps: int = 100, success: float = 0.7, drive: Drive = NO_DRIVE
) -> float:
    """The load above which a run from the pattern itself is lost: the dynamics' own capacity.

    It bisects to 0.001 with one large replicate. It is infinite if no allowed load is too large.
    """
    search = _Search.of(model, steps, success, 1, REPLICATES * LARGE_REPLICATE, 1, False, drive)
    top = 512  # in thousandths
    while search.recalls(top / 1000, 1, 0):
        if top / 1000 > RANGES["alpha"].high:
            return math.inf
        top *= 2
    first_lost = bisect_left(range(top), True, 1, key=lambda k: not search.recalls(k / 1000, 1, 0))
    return (first_lost - 0.5) / 1000


def basin_curve(
    model: Model,
    loads: Iterable[float],
    *,
    steps: int = 100,
    success: float = 0.7,
    m0_step: float = 0.01,
    samples: int = CURVE_SAMPLES,
    seed: int = 1,
    exhaustive: bool = False,
    drive: Drive = NO_DRIVE,
) -> dict[str, Reals]:
    """Columns `alpha`, `m_C` and `error`, by rising load, for a line through the simulated points.

    Every other load is left out (unless `exhaustive`), except where m_C jumps or the basin ends.
    `error` is half the range of the replicates: infinite if only some of them have a basin.
    """
    search = _Search.of(model, steps, success, m0_step, samples, seed, exhaustive, drive)
    if not isinstance(loads, Iterable) or isinstance(loads, str):
        raise ValueError(f"loads = {loads!r} is not a list. Give a list of values of alpha.")
    alphas = sorted({checked("alpha", alpha) for alpha in loads})
    found = {k: search.estimate(alphas[k]) for k in range(0, len(alphas), 2)}
    for k in range(1, len(alphas), 2):
        flat = k + 1 in found and math.isclose(found[k - 1][0], found[k + 1][0], abs_tol=JUMP)
        if exhaustive or not flat:
            found[k] = search.estimate(alphas[k])
    # Small replicates hold the pattern up to too high a load. So a large one says where it is lost.
    large = replace(search, size=max(search.size, LARGE_REPLICATE), normals=even_normals)
    for k in reversed(range(len(alphas))):
        if k not in found and math.isfinite(found[k - 1][0]):  # the basin now ends beside it
            found[k] = search.estimate(alphas[k])
        if k in found and math.isfinite(found[k][0]):
            if large.recalls(alphas[k], 1, 0):
                break
            found[k] = math.inf, math.inf
    rows = np.array([(alphas[k], *found[k]) for k in sorted(found)]).reshape(-1, 3)
    return dict(zip(("alpha", "m_C", "error"), rows.T.copy(), strict=True))


@dataclass(frozen=True)
class _Search:
    """The search for m_C of one model, at any load."""

    model: Model
    steps: int
    success: float
    grid: list[float]
    stride: int  # in points of the grid
    exhaustive: bool
    size: int
    seed: int
    normals: Normals
    drive: Drive

    @classmethod
    def of(
        cls,
        model: Model,
        steps: int,
        success: float,
        m0_step: float,
        samples: int,
        seed: int,
        exhaustive: bool,
        drive: Drive,
    ) -> "_Search":
        """A search with these settings, once they are checked."""
        coverage.require(model, coverage.DYNAMICS)
        exhaustive = checked_switch("exhaustive", exhaustive)
        steps, m0_step = int(checked("steps", steps)), checked("m0_step", m0_step)
        size = int(checked("samples", samples, SAMPLES)) // REPLICATES
        return cls(
            model,
            steps,
            success=checked("success", success),
            grid=scan_overlaps(m0_step),
            stride=1 if exhaustive else max(1, int(STRIDE / m0_step + 1e-9)),
            exhaustive=exhaustive,
            size=size,
            seed=int(checked("seed", seed)),
            normals=remembered_normals(size),
            drive=drive,
        )

    def estimate(self, alpha: float) -> tuple[float, float]:
        """The median m_C of the replicates, and half their range."""
        first = self._depth(alpha, 0, guess=None)
        guess = None if self.exhaustive else first
        depths = [first, *(self._depth(alpha, k, guess) for k in range(1, REPLICATES))]
        low, median, high = sorted(self.grid[depth - 1] if depth else math.inf for depth in depths)
        return median, 0.0 if low == high else (high - low) / 2

    def _depth(self, alpha: float, replicate: int, guess: int | None) -> int:
        """How many points of the grid, from the top, are recalled before the first failure."""

        @cache
        def fails(k: int) -> bool:
            return k >= len(self.grid) or not self.recalls(alpha, self.grid[k], replicate)

        # Widen the bracket until `good` is recalled (or lies above the grid) and `bad` is not.
        good, bad, stride = (-1, 0, self.stride) if guess is None else (guess - 1, guess, 1)
        while good >= 0 and fails(good):
            good, bad, stride = max(good - stride, -1), good, min(2 * stride, self.stride)
        while not fails(bad):
            good, bad, stride = bad, bad + stride, min(2 * stride, self.stride)
        return bisect_left(range(bad), True, lo=good + 1, key=fails)

    def recalls(self, alpha: float, m0: float, replicate: int) -> bool:
        """Whether this replicate ends in recall from the cue m0."""
        m: list[float] = []
        slowest = max(self.model.tau, self.model.tau_F)
        seed, window = (self.seed, replicate), max(PATIENCE, math.ceil(3 * slowest))
        may_end_early = not self.exhaustive and self.drive.synapse is None
        for moment in evolve(
            self.model,
            alpha,
            m0,
            self.steps,
            size=self.size,
            seed=seed,
            normals=self.normals,
            drive=self.drive,
        ):
            m.append(moment.overlap)
            if may_end_early and len(m) >= self.drive.end + 2 * window:
                lately, before = m[-window:], m[-2 * window : -window]
                at_rest = max(lately) - min(lately) < AT_REST
                lost = max(lately) <= min(max(before), self.success / 2)
                if at_rest or lost:
                    break
        return m[-1] >= self.success - 1e-12  # a perfect recall may add up to just under 1
