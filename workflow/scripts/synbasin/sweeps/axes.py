"""The axes along which some conditions differ."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

from synbasin.sweeps.condition import Condition, is_setting

Item = TypeVar("Item")


class Axis(NamedTuple):
    name: str
    coordinates: frozenset[Any]


def axes_of(conditions: Sequence[Condition]) -> list[Axis]:
    """The settings that the config gives these conditions several values of, the longest first."""
    given = {name for condition in conditions for name in condition.given}
    axes = [axis_named(name, conditions) for name in conditions[0].parameters if name in given]
    axes = [axis for axis in axes if len(axis.coordinates) > 1]
    return sorted(axes, key=lambda axis: len(axis.coordinates - {None}), reverse=True)


def axis_named(name: str, conditions: Sequence[Condition]) -> Axis:
    """The places that these conditions take on a parameter's axis."""
    return Axis(name, frozenset(condition.coordinate(name) for condition in conditions))


def axes_that_move(
    columns: Collection[str], conditions: Sequence[Condition]
) -> dict[tuple[str, ...], set[str]]:
    """By what a condition sweeps: the axes along which these columns of the tables change.

    A swept column is its own axis. But gamma, say, also changes along a sweep of tau.
    """
    by_sweep = grouped(conditions, lambda condition: condition.swept)
    return {alike[0].swept: _one_axis_each(columns, alike) for alike in by_sweep}


def grouped(items: Iterable[Item], key: Callable[[Item], Hashable]) -> list[list[Item]]:
    """The items that have the same key, in the order of the first of each."""
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return list(groups.values())


def _one_axis_each(columns: Collection[str], conditions: Sequence[Condition]) -> set[str]:
    """For each column, the longest free axis that moves it, of conditions that sweep the same."""
    swept = conditions[0].swept
    moving = {column for column in columns if column in swept}
    for column in columns:
        if column in swept or not is_setting(column):
            continue
        for axis in axes_of(conditions):
            is_free = axis.name in swept and axis.name not in moving
            if is_free and _changes_along(axis.name, column, conditions):
                moving.add(axis.name)
                break
    return moving


def _changes_along(axis: str, column: str, conditions: Sequence[Condition]) -> bool:
    """Whether two conditions that differ only on this axis have different values in the column."""
    values = defaultdict(set)
    for condition in conditions:
        elsewhere = tuple(condition.coordinate(name) for name in condition.given if name != axis)
        values[elsewhere].add(condition.parameters[column])
    return any(len(found) > 1 for found in values.values())
