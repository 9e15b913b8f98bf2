"""Which conditions a `versus` compares a condition with."""

from collections import defaultdict
from collections.abc import Sequence

from synbasin.sweeps.axes import Axis, axis_named, grouped
from synbasin.sweeps.condition import Condition


def rivals_by_number(conditions: Sequence[Condition]) -> dict[int, list[int]]:
    """For each condition that has a `versus`, the numbers of its rivals. Numbers count from 1.

    A rival has the label that `versus` names. On each axis that both sweep over the same values, it
    also has the same value. If that leaves several, a gain is taken over the best of them.
    """
    swept = _swept_axes_by_entry(conditions)
    by_label = defaultdict(list)
    for number, condition in enumerate(conditions, 1):
        by_label[condition.label].append((number, condition))

    def are_matched(one: Condition, other: Condition) -> bool:
        shared = swept[one.entry] & swept[other.entry]
        return all(one.coordinate(axis.name) == other.coordinate(axis.name) for axis in shared)

    return {
        number: [k for k, other in by_label[condition.versus] if are_matched(condition, other)]
        for number, condition in enumerate(conditions, 1)
        if condition.versus
    }


def _swept_axes_by_entry(conditions: Sequence[Condition]) -> dict[int, set[Axis]]:
    return {
        siblings[0].entry: {axis_named(name, siblings) for name in siblings[0].swept}
        for siblings in grouped(conditions, lambda condition: condition.entry)
    }
