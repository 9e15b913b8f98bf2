"""Conditions: the axes along which they differ, their names, and their rivals."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from synbasin.experiment.pieces import Case, Ensemble, PatternSet
from synbasin.model import Model, model_fields
from synbasin.model.cue import SWAP, Cue
from synbasin.model.laws import Law
from synbasin.model.learning_rules import DEFAULT_RULE
from synbasin.model.parameters import DEPRESSION, PARAMETERS, THRESHOLDS, part_of
from synbasin.model.stimulus import Phases, column_of
from synbasin.theory import coverage

# How patterns are made and stored, with the defaults.
STORAGE = {"exact_activity": False, "learning": DEFAULT_RULE.name}
# What a condition sets. Each is a column of the tables, and a list of values multiplies out.
SWEEPABLE = ("N", *PARAMETERS, *STORAGE)
LOAD_AXES = ("alpha", "p")
# For each key that takes a law of the user's own, the field of a Condition that holds it.
LAW_FIELDS = {"synapse": "synapse", "learning": "learning_law", "patterns": "pattern_law"}

Item = TypeVar("Item")


def is_setting(axis: str) -> bool:
    """Whether each condition has one value of it, as of a parameter or of its `protocol`."""
    return axis not in (*LOAD_AXES, "m0", "t", "xi", "condition")


@dataclass(frozen=True)
class Condition:
    model: Model
    N: int
    loads: tuple[float, ...]
    m0: tuple[float, ...] = ()  # for the measures that start from chosen cues
    label: str = ""
    panel: str = ""
    marker: str = ""
    given: tuple[str, ...] = ()  # the parameters as the config names them, say tau but not gamma
    swept: tuple[str, ...] = ()  # those of them that came from a list
    exact_activity: bool = False
    learning: str = DEFAULT_RULE.name
    patterns: PatternSet | None = None  # if they come from a file
    versus: str = ""  # the label of the conditions that it is compared with
    entry: int = 0  # the entry of the config's `conditions` that it comes from, with its siblings
    words: tuple[tuple[str, str], ...] = ()  # what was given as a word, such as theta: optimal
    load_axis: str = "alpha"  # or p, if the config counts patterns
    target: int | None = None  # a row, if it is not left to each trial
    cue: Cue | None = None  # in place of m0
    stimulus: Phases = ()
    damage: str = SWAP
    synapse: Law | None = None
    learning_law: Law | None = None
    pattern_law: Law | None = None
    # Those from `target` on as columns of the tables, which all the experiment's conditions have
    # alike. The argument of a law that it lacks is None.
    protocol: tuple[tuple[str, Any], ...] = ()

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """The value of each of SWEEPABLE and of its protocol, as the tables have it."""
        storage = {name: getattr(self, name) for name in STORAGE}
        values = {"N": self.N, **model_fields(self.model), **storage, **dict(self.protocol)}
        if self.synapse:  # which has none of these, and a theta only if it has a steady efficacy
            values |= dict.fromkeys(DEPRESSION)
            if not self.model.law_attenuation and "theta_hat" in self.given:
                values["theta"] = None
        return values

    @property
    def laws(self) -> dict[str, Law]:
        """Those of the user's own, by their key."""
        laws = {key: getattr(self, name) for key, name in LAW_FIELDS.items()}
        return {key: law for key, law in laws.items() if law}

    @property
    def has_own_patterns(self) -> bool:
        """From a file or a function. Such patterns must pass a stricter test of recall."""
        return bool(self.patterns or self.pattern_law)

    @property
    def axes(self) -> tuple[str, ...]:
        """Those that its entry sweeps over, the load among them."""
        return (*self.swept, self.load_axis) if len(self.loads) > 1 else self.swept

    @property
    def cue_count(self) -> int:
        return 1 if self.cue else len(self.m0)

    def coordinate(self, name: str) -> Any:
        """Its place on an axis, as the config gave it.

        `theta: optimal` is one place, whatever number it comes to. A parameter that only follows
        from others, as gamma does from tau and U_SE, has the place None.
        """
        if name in (*THRESHOLDS, *DEPRESSION) and name not in self.given:
            return None
        return dict(self.words).get(name, self.parameters[name])

    def is_in_panel(self, letter: str) -> bool:
        """One that names no panel is in all of them."""
        return letter in self.panel or not self.panel

    def p(self, alpha: float) -> int:
        """The number of patterns that it stores at this load."""
        return round(alpha * self.N)

    @property
    def ensemble(self) -> Ensemble:
        return Ensemble(self.N, self.model.f, self.exact_activity, self.patterns, self.pattern_law)

    @cached_property
    def case(self) -> Case:
        return Case(**{one.name: getattr(self, one.name) for one in fields(Case)})

    def why_not(self, theory: str, alpha: float | None = None) -> str:
        """Why this theory does not cover the condition at this load or its lowest; or nothing."""
        reason = coverage.why_not(theory, self.ensemble, self.case)
        is_too_many = self.p(alpha or self.loads[0]) > coverage.MOST_FEW
        if not reason and theory == coverage.FEW_PATTERNS and is_too_many:
            return f"it takes at most {coverage.MOST_FEW} patterns"
        return reason


# The axes along which some conditions differ.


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


def argument_columns(conditions: Iterable[Condition]) -> set[str]:
    """Those of the arguments of their laws, such as `synapse_b`."""
    laws = (item for condition in conditions for item in condition.laws.items())
    return {column_of(key, name) for key, law in laws for name, _ in law.arguments}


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


# What sets a condition apart from others, for its name in tables and legends.


def differing_parameters(conditions: Sequence[Condition]) -> list[str]:
    """The given parameters whose values in the tables differ among these conditions."""
    given = {name for condition in conditions for name in condition.given}
    return [
        name
        for name in conditions[0].parameters
        if name in given and len({condition.parameters[name] for condition in conditions}) > 1
    ]


def named_by(condition: Condition, differing: Sequence[str]) -> list[str]:
    """Of the parameters that differ among some conditions, those that this one's name needs."""
    if condition.label:
        return [name for name in differing if name in condition.swept]
    if condition.model.activity_control:
        without_effect = part_of("threshold")
    elif condition.model.gamma:
        without_effect = ["activity_control"]
    else:
        without_effect = ["activity_control", *part_of("depression")]
    if condition.model.connectivity == 1:
        without_effect.append("reciprocal")
    without_effect.append("gamma" if condition.synapse else "synapse")
    own = (name for name in differing if condition.parameters[name] is not None)
    return [name for name in own if name not in without_effect]


def table_labels(conditions: Sequence[Condition]) -> list[str]:
    """Each condition's label, and what sets it apart from the others. It may be empty."""
    differing, labels = differing_parameters(conditions), []
    for condition in conditions:
        parts = [condition.label] if condition.label else []
        for name in named_by(condition, differing):
            parts.append(f"{name} = {as_typed(condition.parameters[name])}")
        labels.append(", ".join(parts))
    return labels


def as_typed(value: float | bool | str) -> str:
    """A value as it would stand in YAML."""
    if isinstance(value, bool):
        return str(value).lower()
    return value if isinstance(value, str) else f"{value:.7g}"


# Which conditions a `versus` compares a condition with.


def rivals_by_number(conditions: Sequence[Condition]) -> dict[int, list[int]]:
    """For each condition that has a `versus`, the numbers of its rivals. Numbers count from 1.

    A rival has the label that `versus` names. On each axis that both sweep over the same values, it
    also has the same value. If that leaves several, a gain is taken over the best of them.
    """
    rivals: dict[int, list[int]] = {}
    numbers_of_entry = defaultdict(list)
    for number, condition in enumerate(conditions, 1):
        numbers_of_entry[condition.entry].append(number)
        if condition.versus:
            rivals[number] = []

    for (entry, rival_entry), axes in shared_axes(conditions).items():
        by_place = defaultdict(list)
        for number in numbers_of_entry[rival_entry]:
            by_place[tuple(map(conditions[number - 1].coordinate, axes))].append(number)
        for number in numbers_of_entry[entry]:
            rivals[number] += by_place[tuple(map(conditions[number - 1].coordinate, axes))]
    return rivals


def shared_axes(conditions: Sequence[Condition]) -> dict[tuple[int, int], list[str]]:
    """For each entry and each that its `versus` names: what both sweep over the same values."""
    entries = grouped(conditions, lambda condition: condition.entry)
    swept = {own[0].entry: {axis_named(name, own) for name in own[0].swept} for own in entries}
    by_label = defaultdict(list)
    for first, *_ in entries:
        by_label[first.label].append(first.entry)
    return {
        (first.entry, rival): [axis.name for axis in swept[first.entry] & swept[rival]]
        for first, *_ in entries
        if first.versus
        for rival in by_label[first.versus]
    }
