"""From an entry of `conditions` to the conditions that its lists multiply out into."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from synbasin.config.layers import SCHEMA_DEFAULTS, Level, value_of
from synbasin.config.own_laws import check_beside_law, law_fields, laws_of
from synbasin.config.protocols import Choice
from synbasin.config.reading import ConfigError
from synbasin.experiment.conditions import STORAGE, SWEEPABLE, Condition, argument_columns, as_typed
from synbasin.experiment.measure import Measure
from synbasin.experiment.pieces import PatternSet
from synbasin.model import check_keeps_time, fitted, unwarned_model
from synbasin.model.cue import SWAP, shape_for_hiding
from synbasin.model.laws import Law
from synbasin.model.learning_rules import check_wiring, rule_of
from synbasin.model.parameters import PARAMETERS
from synbasin.model.stimulus import Phase, Phases, check_length, column_of, key_of, rows_shown

# A column's entry for the conditions that lack a setting which others have.
NOT_GIVEN = {"target": "any", "cue": "noisy", "steps": 0, "strength": 0.0, "pattern": "none"}
NOT_GIVEN |= {"damage": SWAP, "synapse": "built-in", "patterns": "random"}


def given_values(entry: Level) -> dict[str, tuple[Any, ...]]:
    """The values of each parameter that the entry has, its own or inherited."""
    return {
        name: entry[name].value for name in (*SWEEPABLE, *protocol_keys(entry)) if name in entry
    }


def load_axis(entry: Level) -> str:
    """The key by which the entry gives its loads."""
    return "p" if "p" in entry else "alpha"


def multiplied_out(
    where: str,
    number: int,
    entry: Level,
    measure: Measure,
    patterns: PatternSet | None,
    shape: tuple[int, ...],
) -> list[Condition]:
    """A condition for each combination of an entry's values.

    So `{gamma: [0, 0.5], N: [1000, 2000]}` gives four. `entry` has its settings with all that it
    inherits, `number` is its place in the list, and `where` is what an error message calls it.
    """
    given = given_values(entry)
    # The fields that all its conditions have in common. `Condition` says what each is.
    shared = {key: value_of(entry, key) for key in ("label", "panel", "marker")}
    shared |= {"entry": number, "load_axis": load_axis(entry), "patterns": patterns}
    shared["given"] = tuple(given)
    shared["swept"] = tuple(name for name, values in given.items() if len(values) > 1)
    if "versus" in measure.settings:
        shared["versus"] = value_of(entry, "versus")
    if measure.cued and "cue" not in entry:
        shared["m0"] = tuple(sorted(value_of(entry, "m0")))

    conditions = []
    for values in product(*given.values()):
        chosen = dict(zip(given, values, strict=True))
        network = {key: chosen.get(key, SCHEMA_DEFAULTS[key].value[0]) for key in ("N", *STORAGE)}
        network |= law_fields(entry, chosen)
        if "patterns" in entry:  # it is for drawing random ones, and a warning says so
            network["exact_activity"] = False
        try:
            loads = _loads(entry, network["N"], patterns)
            network |= protocol_fields(entry, chosen, network["N"], shape)
            fewest = round(loads[0] * network["N"])
            check_rows(network["target"], network["stimulus"], fewest, are_random=not patterns)
            model = unwarned_model(**{name: chosen[name] for name in chosen if name in PARAMETERS})
            model = fitted(model, network["exact_activity"])
            if measure.judges_by_target:
                check_keeps_time(model, "use `measure: itinerary`")
            check_wiring(rule_of(chosen.get("learning", STORAGE["learning"])), model)
            if "synapse" in network:
                check_beside_law(model)
        except ValueError as error:
            raise ConfigError(f"{_place_of(error, entry)}{where}: {error}") from None
        # A model turns `theta: optimal` into a number, but an axis needs the word.
        words = tuple((name, value) for name, value in chosen.items() if isinstance(value, str))
        conditions.append(Condition(model, loads=loads, words=words, **network, **shared))
    return conditions


def _place_of(error: ValueError, entry: Level) -> str:
    """The file and line of the key that an error is about. Each message begins with that key."""
    setting = entry.get(re.split(r"\W", str(error))[0])
    return f"{setting.place}: " if setting and setting.place else ""


def _loads(entry: Level, N: int, patterns: PatternSet | None) -> tuple[float, ...]:
    """The entry's loads in rising order, each as p / N."""
    key = load_axis(entry)
    loads = tuple(sorted(value / N if key == "p" else value for value in entry[key].value))
    if round(loads[0] * N) < 1:
        raise ValueError(
            f"alpha = {loads[0]:g} rounds to no pattern at N = {N}. "
            f"Give an alpha of {1 / N:.2g} or more, or an N of {math.ceil(1 / loads[0]):g} or more."
        )
    if patterns and round(loads[-1] * N) > patterns.p:
        raise ValueError(
            f"{key} = {max(entry[key].value):g} needs more patterns than the file's {patterns.p}. "
            f"Give a p of at most {patterns.p}."
        )
    return loads


# A condition's target, cue, stimulus and laws, and the columns that the tables have of them.


def protocol_keys(entry: Level) -> list[str]:
    """Those of the entry's settings that say what is done in a run."""
    keys: list[str] = [key for key in ("target", "cue", "damage") if key in entry]
    for key, law in laws_of(entry).items():
        keys += [key, *(column_of(key, name) for name, _ in law.arguments)]
    keys += [key for key in entry if key_of(key)]
    return [key for key in dict.fromkeys(keys) if key not in SWEEPABLE]


def protocol_fields(
    entry: Level, chosen: dict[str, Any], N: int, shape: tuple[int, ...]
) -> dict[str, Any]:
    """The fields of the Condition that has these of the entry's values."""
    cue = chosen["cue"].cue if "cue" in chosen else None
    if cue and cue.hide:
        try:
            cue = replace(cue, shape=shape_for_hiding(cue.hide, N, shape))
        except ValueError as error:
            raise ValueError(f"cue: {error}") from None
    phases = tuple(_phase(name, chosen) for name in value_of(entry, "stimulus") or ())
    check_length(sum(phase.steps for phase in phases), value_of(entry, "steps"))

    target = next((chosen[key].row for key in ("target", "cue") if key in chosen), None)
    columns = tuple((key, _in_a_table(chosen[key])) for key in protocol_keys(entry))
    fields = {"target": target, "cue": cue, "stimulus": phases, "protocol": columns}
    return fields | {"damage": chosen.get("damage", SWAP)}


def _in_a_table(value: Any) -> Any:
    if isinstance(value, Choice):
        return value.name
    return str(value) if isinstance(value, Law) else value


def check_rows(target: int | None, phases: Phases, p: int, are_random: bool) -> None:
    """The patterns that are named must all be stored, also at the lowest load, of p patterns."""
    named = [("stimulus: pattern", row) for row in rows_shown(phases)]
    if target is not None:
        named.append(("target", target))
    for key, row in named:
        if are_random and row >= p:
            raise ValueError(
                f"{key} = {row} is no row of the {p} patterns at the lowest load. "
                f"Give one from 0 to {p - 1}."
            )
    if (count := len({row for _, row in named})) > p:
        raise ValueError(
            f"stimulus and target name {count} patterns, but only p = {p} are stored. "
            f"Give a p of {count} or more."
        )


def with_same_columns(conditions: Sequence[Condition]) -> tuple[Condition, ...]:
    """Give every condition the columns that any has. Of the phases, only what differs is kept."""
    own = [dict(condition.protocol) for condition in conditions]
    columns, arguments = {}, argument_columns(conditions)
    for key in dict.fromkeys(key for values in own for key in values):
        if key in arguments:
            columns[key] = _of_one_type([values.get(key) for values in own])
            continue
        column = [values.get(key, NOT_GIVEN[key_of(key) or key]) for values in own]
        if any(isinstance(value, str) for value in column):  # rows beside words become text
            column = [str(value) for value in column]
        if not key_of(key) or len(set(column)) > 1:
            columns[key] = column
    return tuple(
        replace(
            condition,
            protocol=tuple((key, column[k]) for key, column in columns.items()),
            given=tuple(key for key in condition.given if key in columns or not key_of(key)),
        )
        for k, condition in enumerate(conditions)
    )


def _of_one_type(column: list[Any]) -> list[Any]:
    """An argument's values. Text or switches beside anything else become text, as Parquet needs."""
    kinds = {type(value) for value in column}
    if len(kinds) == 1 or not kinds & {str, bool}:
        return column
    return [None if value is None else as_typed(value) for value in column]


def _phase(name: str, chosen: dict[str, Any]) -> Phase:
    pattern = chosen.get(column_of(name, "pattern"))
    strength = chosen.get(column_of(name, "strength"), 0.0)
    return Phase(chosen[column_of(name, "steps")], strength, pattern.row if pattern else None)
