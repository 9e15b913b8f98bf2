"""What goes into a figure's panels: which rows of the tables, and which series."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

import pandas as pd

from synbasin.experiment.conditions import axes_of, grouped
from synbasin.experiment.experiment import Experiment, Panel
from synbasin.experiment.slices import Point, Slice
from synbasin.experiment.views import View

MOST_SERIES = 6  # in one panel

Drawn = TypeVar("Drawn", Point, Slice)


class Tables(NamedTuple):
    table: pd.DataFrame
    summary: pd.DataFrame
    theory: pd.DataFrame
    prediction: pd.DataFrame
    trials: pd.DataFrame
    course: pd.DataFrame


def select(table: pd.DataFrame, **values: Any) -> pd.DataFrame:
    """The rows with these values. An empty table may lack the columns."""
    for column, value in values.items():
        if len(table):
            table = table[table[column] == value]
    return table


def rows_of(points: Sequence[Point], table: pd.DataFrame) -> pd.DataFrame:
    """The table's rows at these points, in their order. A load gains the column p."""
    keys = pd.DataFrame([point.key for point in points])
    rows = keys.merge(table, on=list(keys.columns))
    if "alpha" in keys:
        rows["p"] = (rows["alpha"] * rows["N"]).round().astype(int)
    return rows


def values_at(
    points: Sequence[Point], view: View, tables: Tables, t_max: int | None
) -> pd.DataFrame:
    """One row for each value that the view has at these points. Along time, up to `t_max`."""
    is_in_table = view.quantity.column in tables.table
    rows = rows_of(points, tables.table if is_in_table else tables.summary)
    if "t" in view.along and t_max is not None:
        rows = rows[rows["t"] <= t_max]
    return rows.drop_duplicates(["condition", *view.quantity.over])


# Share conditions and series out among panels.


def lettered(experiment: Experiment, items: Sequence[Drawn]) -> list[tuple[Panel, list[Drawn]]]:
    """The panels that the config asks for, if any."""
    letters = {letter for item in items for letter in item.condition.panel}
    panels = []
    for letter in sorted(letters | experiment.panels.keys()):
        own = [one for one in items if one.condition.is_in_panel(letter)]
        if own:
            panels.append((experiment.panels.get(letter, Panel()), own))
    return panels


def small_multiples(series: list[Slice]) -> list[list[Slice]]:
    """Split series that are too many for one panel.

    If they make a grid, the series of a panel differ along one axis, and panels along the others.
    """
    if len(series) <= MOST_SERIES:
        return [series]
    lengths = _axis_lengths(series)
    groups = [series]
    if len(lengths) > 1:
        fitting = [axis for axis, length in lengths.items() if length <= MOST_SERIES]
        within_panel = max(fitting or lengths, key=lambda axis: lengths[axis])
        between = [axis for axis in lengths if axis != within_panel]
        grid = grouped(series, lambda one: tuple(_coordinate(one, axis) for axis in between))
        if 2 * len(grid) <= len(series):
            groups = grid
    return [part for group in groups for part in _even_parts(group)]


def columns_for(count: int) -> int:
    """How many columns so many panels look best in."""
    return count if count <= 3 else math.ceil(math.sqrt(count))


def _axis_lengths(series: Sequence[Slice]) -> dict[str, int]:
    """The axes along which the series differ, with their numbers of values."""
    names = [axis.name for axis in axes_of([one.condition for one in series])]
    names += [name for one in series for name in one.fixed]
    lengths = {name: len({_coordinate(one, name) for one in series}) for name in names}
    return {name: length for name, length in lengths.items() if length > 1}


def _coordinate(series: Slice, axis: str) -> Any:
    """Where a series stands on one of those axes."""
    if axis in series.condition.parameters:
        return series.condition.coordinate(axis)
    return series.fixed.get(axis)


def _even_parts(series: list[Slice]) -> list[list[Slice]]:
    """The fewest panels that hold these series, about equally full."""
    size = math.ceil(len(series) / math.ceil(len(series) / MOST_SERIES))
    return [series[k : k + size] for k in range(0, len(series), size)]


# Where a gain is taken over the best of several rivals, draw that best in place of them all.


def with_envelopes(
    series: Sequence[Slice], experiment: Experiment, view: View, tables: Tables
) -> list[Slice]:
    """The same series, with each sweep of rivals as one that has the best of them at each point."""
    if not (experiment.rivals and view.quantity.gain and view.quantity.over):
        return list(series)
    best = tables.table.set_index(["condition", "alpha"])["versus"]
    envelopes: dict[object, Slice] = {}  # several series may have the same rivals
    replaced, kept = set(), set()
    for compared in series:
        rivals = {k for point in compared.points for k in experiment.rivals.get(point.number, ())}
        if not _has_envelope(compared, experiment, view):
            kept |= rivals
            continue
        replaced |= rivals
        points = {}
        for point in compared.points:
            number = int(best[point.number, point.within["alpha"]])
            rival = Point(number, experiment.conditions[number - 1], point.within)
            points[number, point.within["alpha"]] = rival
        best_of = tuple(experiment.conditions[number - 1] for number in sorted(rivals))
        envelope = Slice(list(points.values()), compared.fixed, best_of)
        envelopes[frozenset(rivals), frozenset(points)] = envelope

    hidden = replaced - kept
    others = [one for one in series if not {point.number for point in one.points} <= hidden]
    return sorted([*envelopes.values(), *others], key=lambda one: one.conditions[0].entry)


def _has_envelope(compared: Slice, experiment: Experiment, view: View) -> bool:
    """Whether its points have several rivals, which stand at one x and have no gains themselves."""
    has_several = False
    for point in compared.points:
        numbers = experiment.rivals.get(point.number, ())
        rivals = [Point(k, experiment.conditions[k - 1], point.within) for k in numbers]
        if len({rival.value(view.x) for rival in rivals}) != 1:
            return False
        if any(rival.condition.versus for rival in rivals):
            return False
        has_several = has_several or len(rivals) > 1
    return has_several
