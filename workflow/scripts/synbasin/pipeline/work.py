"""The costly pieces of work in an experiment. Each holds just what its numbers depend on.

Labels, the order of conditions and the experiment's name are left out, so they rerun nothing.
"""

from collections import defaultdict
from dataclasses import astuple, dataclass
from functools import cache
from typing import Any

from synbasin.experiment import Condition, Experiment
from synbasin.model import Model

OPTIONS = {
    "capacity": ("steps",),
    "basin": ("steps", "success", "m0_step"),
    "trajectory": ("steps",),
    "inputs": ("steps", "times"),
}
Options = tuple[tuple[str, Any], ...]


@dataclass(frozen=True)
class Case:
    model: Model
    m0: tuple[float, ...]


@dataclass(frozen=True)
class Setup:
    """What is run on each network of one size."""

    measure: str
    N: int
    f: float
    options: Options
    cases: tuple[Case, ...]

    @property
    def cues(self) -> int:
        """The most that one case starts from."""
        if self.measure == "basin":
            return int(1 / dict(self.options)["m0_step"]) + 1
        return max(1, *(len(case.m0) for case in self.cases))

    @property
    def runs(self) -> int:
        return self.cues * len(self.cases)


@dataclass(frozen=True)
class Trial:
    setup: Setup
    p: int
    seed: int
    trial: int


@dataclass(frozen=True)
class Block:
    """A stretch of one network's patterns. A higher load adds blocks and changes none."""

    N: int
    f: float
    seed: int
    trial: int
    block: int


@dataclass(frozen=True)
class Forecast:
    """One condition's dynamics at N = infinity."""

    measure: str
    case: Case
    loads: tuple[float, ...]
    options: Options


def case_of(condition: Condition) -> Case:
    return Case(condition.model, condition.m0)


def setups(experiment: Experiment) -> dict[tuple[int, float, int], Setup]:
    """By (N, f, p). Conditions that share these run on the same networks, in the same job."""
    members: dict[tuple[int, float, int], list[int]] = defaultdict(list)
    for index, condition in enumerate(experiment.conditions):
        for alpha in condition.loads:
            members[condition.N, condition.model.f, condition.p(alpha)].append(index)

    @cache
    def setup(N: int, f: float, indices: tuple[int, ...]) -> Setup:
        cases = sorted({case_of(experiment.conditions[k]) for k in indices}, key=astuple)
        return Setup(experiment.measure, N, f, _options(experiment), tuple(cases))

    return {(N, f, p): setup(N, f, tuple(members[N, f, p])) for N, f, p in sorted(members)}


def trials(experiment: Experiment) -> list[Trial]:
    return [
        Trial(setup, p, experiment.seed, trial)
        for (_, _, p), setup in setups(experiment).items()
        for trial in range(experiment.trials)
    ]


def forecasts(experiment: Experiment) -> list[Forecast]:
    """One for each condition, in order; none if the figure will not draw them."""
    if not experiment.draws_predictions:
        return []
    options = _options(experiment)
    return [
        Forecast(experiment.measure, case_of(condition), condition.loads, options)
        for condition in experiment.conditions
    ]


def _options(experiment: Experiment) -> Options:
    return tuple((key, getattr(experiment, key)) for key in OPTIONS[experiment.measure])
