"""Cut an experiment into the lines or the maps of a view."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any

from synbasin.experiment.conditions import (
    LOAD_AXES,
    Condition,
    axes_of,
    axes_that_move,
    differing_parameters,
    grouped,
    is_setting,
)
from synbasin.experiment.experiment import Experiment
from synbasin.experiment.views import View


@dataclass(frozen=True)
class Point:
    """A condition, at one of its loads, cues or times if the table has a row for each."""

    number: int
    condition: Condition
    within: dict[str, Any]  # by the table's columns, such as alpha and m0

    @property
    def key(self) -> dict[str, Any]:
        """The values that pick its rows from a table."""
        return {"condition": self.number, **self.within}

    def value(self, column: str) -> Any:
        """Its value in a column of the tables. None if it stands for many, as for all steps."""
        if column == "p":
            return self.condition.p(self.within["alpha"])
        return self.key.get(column, self.condition.parameters.get(column))


@dataclass(frozen=True)
class Slice:
    """The points of one line or one map. They differ only along the view's axes."""

    points: list[Point]
    fixed: dict[str, Any]  # the load, cue and time, where they are not among those axes
    best_of: tuple[Condition, ...] = ()  # if at each point it is the best of these

    @cached_property
    def conditions(self) -> list[Condition]:
        by_number = {point.number: point.condition for point in self.points}
        return list(self.best_of or by_number.values())

    @cached_property
    def condition(self) -> Condition:
        """The first, as if it had been given only what they all share. A legend names this one."""
        first, differing = self.conditions[0], differing_parameters(self.conditions)
        given = tuple(name for name in first.given if name not in differing)
        swept = tuple(name for name in first.swept if name not in differing)
        return replace(first, given=given, swept=swept)


def points_of(experiment: Experiment, over: Sequence[str]) -> list[Point]:
    """One for each condition, and each combination of its values in the columns `over`."""
    points = []
    for number, condition in enumerate(experiment.conditions, 1):
        values = {
            "alpha": condition.loads,
            "m0": condition.m0 or (None,),  # that of a `cue` is known only after the run
            "t": experiment.times or (experiment.steps,),
            "xi": (0, 1),
        }
        for combination in product(*(values[column] for column in over)):
            points.append(Point(number, condition, dict(zip(over, combination, strict=True))))
    return points


def slices_of(experiment: Experiment, view: View) -> list[Slice]:
    """Every point of the view's quantity is in one of them, and none lies on top of another."""
    # Along time, one point stands for all the steps.
    over = [column for column in view.quantity.over if column != "t" or "t" not in view.along]
    points = points_of(experiment, over)
    if view.quantity.is_gain:
        points = [point for point in points if point.condition.versus]
    for axis in filter(is_setting, view.along):  # another law's argument is no place on an axis
        points = [point for point in points if point.value(axis) is not None]
    across = _axes_across(experiment.conditions, view)

    def place(point: Point) -> tuple[tuple[str, Any], ...]:
        """Where the point lies on all the axes but the view's."""
        names = across[point.condition.swept]
        coordinates = [(name, point.condition.coordinate(name)) for name in names]
        return (*coordinates, *_fixed(point, view).items())

    def line(point: Point) -> Hashable:
        """A label joins conditions into one line, unless a list has told them apart."""
        condition = point.condition
        if not is_setting(view.x) and view.x != "condition":
            return point.number, place(point)
        shared = condition.label, condition.panel, condition.marker, condition.versus
        if not condition.label:
            return shared, place(point)
        axes = (*condition.axes, "m0", "t", "xi")
        return shared, tuple(pair for pair in place(point) if pair[0] in axes)

    def whole_setting(point: Point) -> Hashable:
        return point.condition.label, point.condition.versus, point.condition.loads, place(point)

    slices = []
    for group in grouped(points, place if view.is_map else line):
        cells = {tuple(point.value(column) for column in view.along) for point in group}
        parts = [group] if len(cells) == len(group) else grouped(group, whole_setting)
        slices += [Slice(part, _shared([_fixed(point, view) for point in part])) for part in parts]
    return slices


def _axes_across(conditions: Sequence[Condition], view: View) -> dict[tuple[str, ...], list[str]]:
    """By what a condition sweeps, the axes that tell one slice from another."""
    names = [] if "condition" in view.along else [axis.name for axis in axes_of(conditions)]
    across = {}
    for swept, moving in axes_that_move(view.along, conditions).items():
        across[swept] = [name for name in names if name not in (*view.along, *moving)]
    return across


def _fixed(point: Point, view: View) -> dict[str, Any]:
    """The point's load, cue and time, less those that the view runs along."""
    fixed = {}
    for column in point.within:
        if column == "m0" and point.condition.cue:  # it follows from the cue and the target
            continue
        if column == "alpha" and not any(axis in LOAD_AXES for axis in view.along):
            fixed[point.condition.load_axis] = point.value(point.condition.load_axis)
        elif column != "alpha" and column not in view.along:
            fixed[column] = point.value(column)
    return fixed


def _shared(settings: Sequence[dict[str, Any]]) -> dict[str, Any]:
    """The items that all these have."""
    return {k: v for k, v in settings[0].items() if all(other.get(k) == v for other in settings)}
