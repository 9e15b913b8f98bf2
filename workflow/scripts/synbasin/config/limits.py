"""Refuse experiments that refer to what they lack, or that lie far beyond real use.

The second kind come from a slip, and would hang the machine.
"""

import math
from collections.abc import Sequence
from itertools import product
from typing import Any

from synbasin.config.layers import Level
from synbasin.config.reading import ConfigError
from synbasin.experiment import costs
from synbasin.experiment.conditions import Condition
from synbasin.experiment.experiment import Experiment
from synbasin.model.cue import check_picture

MAX_CONDITIONS = 2_000
MAX_POINTS = 200_000  # conditions x loads
MAX_JOBS = 200_000
MAX_JOB_MB = 128_000
MAX_ROWS = 50_000_000
MAX_PANELS = 120
MAX_LINES = 600
MAX_PIXELS = 10_000  # across a figure


def check_sweep(where: str, axes: list[dict[str, tuple[Any, ...]]], loads: list[int]) -> None:
    """Before any list is multiplied out: each entry's values by key, and its number of loads."""
    sizes = [math.prod(map(len, one.values())) for one in axes]
    widest = axes[sizes.index(max(sizes))]
    lists = " x ".join(f"{len(v)} {key}" for key, v in widest.items() if len(v) > 1)
    _at_most(where, sum(sizes), MAX_CONDITIONS, "conditions", f"Shorten the lists: {lists}")
    points = sum(size * count for size, count in zip(sizes, loads, strict=True))
    _at_most(where, points, MAX_POINTS, "conditions x loads", "Give fewer values of alpha")


def check_size(where: str, experiment: Experiment) -> None:
    """Check an experiment's jobs, memory, tables and figure."""
    conditions, trials = experiment.conditions, experiment.trials
    networks = {(c.N, c.model.f, c.p(alpha)) for c in conditions for alpha in c.loads}
    cure = f"Lower trials = {trials}, or give fewer values of alpha"
    _at_most(where, len(networks) * trials, MAX_JOBS, "simulation jobs", cure)

    def needs(condition: Condition) -> int:
        p = condition.p(condition.loads[-1])
        return costs.network_mb(condition.ensemble, p, 1, [condition.case])

    largest = max(conditions, key=needs)
    cure = f"Lower N = {largest.N} or alpha = {largest.p(largest.loads[-1]) / largest.N:g}"
    if largest.model.connectivity < 1:
        cure += f", or connectivity = {largest.model.connectivity:g}"
    _at_most(where, needs(largest), MAX_JOB_MB, "MB of memory in one job", cure)

    cure = f"Lower trials = {trials}, steps = {experiment.steps}, or the number of m0 and times"
    _at_most(where, experiment.rows, MAX_ROWS, "rows of results", cure)
    if not experiment.views:
        each = experiment.measure.panels
        panels = sum(len(c.loads) * each(c.cue_count, experiment.options) for c in conditions)
        cure = (
            "Give the experiment its own `alpha` with few values, or fewer conditions, m0 or times"
        )
        _at_most(where, panels, MAX_PANELS, "panels", cure)


def check_slices(where: str, count: int, are_maps: bool) -> None:
    """Check the number of lines or maps that a `figure` comes to."""
    cure = "There is one for each load, cue and value of a list that is not among the figure's axes"
    if are_maps:
        _at_most(where, count, MAX_PANELS, "maps", f"{cure}: give fewer of those")
    else:
        _at_most(where, count, MAX_LINES, "lines", f"{cure}: give fewer of those, or draw a map")


def check_pixels(where: str, width_mm: float, dpi: float) -> None:
    cure = f"Lower width_mm = {width_mm:g} or dpi = {dpi:g}"
    _at_most(where, round(width_mm / 25.4 * dpi), MAX_PIXELS, "pixels across its figure", cure)


def check_map(f: Sequence[float], theta: Sequence[float]) -> None:
    """Check the size of the design's map of capacities."""
    _at_most("design", len(f) * len(theta), MAX_POINTS, "map_f x map_theta", "Give fewer values")


def _at_most(where: str, amount: int, limit: int, what: str, cure: str) -> None:
    if amount > limit:
        raise ConfigError(f"{where} needs {amount:,} {what}; the limit is {limit:,}. {cure}.")


# Check that what one setting of an experiment refers to is there in the others.


def check_panels(where: str, level: Level, experiment: Experiment) -> None:
    """A panel shows only cues that its conditions run."""
    for (letter, panel), condition in product(experiment.panels.items(), experiment.conditions):
        missing = [m0 for m0 in panel.m0 if m0 not in condition.m0]
        if condition.is_in_panel(letter) and missing and experiment.measure.cued:
            raise ConfigError(
                f"{level['panels'].place}: {where}: panel {letter} shows m0 = {missing[0]:g}, "
                "which is not run. Add it to the experiment's m0, or give the panel one of those."
            )


def check_rivals(where: str, level: Level, experiment: Experiment) -> None:
    """A `versus` names other conditions, at the same loads."""
    for number, rivals in experiment.rivals.items():
        condition = experiment.conditions[number - 1]
        start = f"{level['conditions'].place}: {where}: versus = {condition.versus}"
        if not rivals or condition.versus == condition.label:
            raise ConfigError(f"{start} is no other condition's label. Give one that is.")
        if any(experiment.conditions[rival - 1].loads != condition.loads for rival in rivals):
            raise ConfigError(f"{start} has other loads. Give both the same.")


def check_shape(where: str, level: Level, experiment: Experiment) -> None:
    try:
        for condition in experiment.conditions:
            check_picture(experiment.picture_shape, condition.N)
    except ValueError as error:
        raise ConfigError(f"{level['shape'].place}: {where}: {error}") from None
