"""The critical overlap m_C at N = infinity, with the meaning it has in the simulation.

Go down the grid m0 = 1, 1 - m0_step, ... >= 0. A cue is recalled if m(steps) >= success, and m_C
is the last m0 before the first failure: infinity if even the pattern itself is lost. Each of three
independent replicates finds its own m_C, and the median is returned.

Unlike the simulation, the search takes two shortcuts, which `exhaustive=True` turns off:

- It goes down in strides of 0.1 and bisects the first stride that fails, so it can step over a
  hole in the basin narrower than that.
- It gives up a run whose overlap is below success / 2 and has stopped rising.
"""

import math
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from synbasin.model import Model
from synbasin.ranges import checked
from synbasin.theory.arguments import check_flag, check_model
from synbasin.theory.dynamics import SAMPLES, evolve
from synbasin.theory.sample import Reals

REPLICATES = 3
STRIDE = 0.1  # in m0
PATIENCE = 10  # steps, or three recovery times if that is longer
WIDEST_SPAN = 4  # a straight line may bridge this many intervals between loads,
LARGEST_RISE = 0.035  # if m_C differs by no more than this between its ends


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
) -> float:
    """m_C at load `alpha`, or `math.inf` if there is no basin."""
    search = _Search.of(model, steps, success, m0_step, samples, seed, exhaustive)
    return search.estimate(checked("alpha", alpha))[0]


def basin_curve(
    model: Model,
    loads: Iterable[float],
    *,
    steps: int = 100,
    success: float = 0.7,
    m0_step: float = 0.01,
    samples: int = 18_000,
    seed: int = 1,
    exhaustive: bool = False,
) -> dict[str, Reals]:
    """Columns `alpha`, `m_C` and `error`, by rising load, for a line through the simulated points.

    Loads are left out where the curve is flat or there is no basin (unless `exhaustive`); the two
    ends and both sides of every jump are kept. `error` is half the range of the replicates, and
    infinite if they disagree on whether there is a basin.
    """
    search = _Search.of(model, steps, success, m0_step, samples, seed, exhaustive)
    if not isinstance(loads, Iterable) or isinstance(loads, str):
        raise ValueError(f"loads = {loads!r} is not a list. Give a list of values of alpha.")
    alphas = sorted({checked("alpha", alpha) for alpha in loads})
    span = 1 if exhaustive else WIDEST_SPAN
    found = {
        k: search.estimate(alpha)
        for k, alpha in enumerate(alphas)
        if k % span == 0 or k == len(alphas) - 1
    }

    def refine(low: int, high: int) -> None:
        if high - low > 1 and not math.isclose(found[low][0], found[high][0], abs_tol=LARGEST_RISE):
            middle = (low + high) // 2
            found[middle] = search.estimate(alphas[middle])
            refine(low, middle)
            refine(middle, high)

    for low in range(0, len(alphas), span):
        refine(low, min(low + span, len(alphas) - 1))
    rows = np.array([(alphas[k], *found[k]) for k in sorted(found)]).reshape(-1, 3)
    return dict(zip(("alpha", "m_C", "error"), rows.T.copy(), strict=True))


@dataclass(frozen=True)
class _Search:
    model: Model
    steps: int
    success: float
    grid: list[float]
    stride: int  # in points of the grid
    patience: int
    size: int
    seed: int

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
    ) -> "_Search":
        check_model(model)
        check_flag("exhaustive", exhaustive)
        steps, m0_step = int(checked("steps", steps)), checked("m0_step", m0_step)
        return cls(
            model,
            steps,
            success=checked("success", success),
            grid=[round(1 - k * m0_step, 9) + 0.0 for k in range(int(1 / m0_step + 1e-9) + 1)],
            stride=1 if exhaustive else max(1, int(STRIDE / m0_step + 1e-9)),
            patience=steps + 1 if exhaustive else max(PATIENCE, math.ceil(3 * model.tau)),
            size=int(checked("samples", samples, SAMPLES)) // REPLICATES,
            seed=int(checked("seed", seed)),
        )

    def estimate(self, alpha: float) -> tuple[float, float]:
        """The median m_C of the replicates, and half their range."""
        found = sorted(self._scan(alpha, replicate) for replicate in range(REPLICATES))
        return found[REPLICATES // 2], 0.0 if found[0] == found[-1] else (found[-1] - found[0]) / 2

    def _scan(self, alpha: float, replicate: int) -> float:
        def fails(m0: float) -> bool:
            return not self._recalls(alpha, m0, replicate)

        last = len(self.grid) - 1
        recalled = 0  # how many points of the grid, from the top
        for k in [*range(0, last, self.stride), last]:
            if fails(self.grid[k]):
                recalled = bisect_left(self.grid, True, lo=recalled, hi=k, key=fails)
                break
            recalled = k + 1
        return self.grid[recalled - 1] if recalled else math.inf

    def _recalls(self, alpha: float, m0: float, replicate: int) -> bool:
        m: list[float] = []
        seed, window = (self.seed, replicate), self.patience
        for moment in evolve(self.model, alpha, m0, self.steps, size=self.size, seed=seed):
            m.append(moment.overlap)
            if len(m) >= 2 * window:
                lately, before = max(m[-window:]), max(m[-2 * window : -window])
                if lately < self.success / 2 and lately <= before:
                    return False
        return m[-1] >= self.success - 1e-12  # a perfect recall may add up to just under 1
