"""A condition's target, cue and stimulus, and the columns that the tables have of them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from synbasin.config.layers import Level, value_of
from synbasin.config.protocols import Choice
from synbasin.cue import shape_for_hiding
from synbasin.stimulus import Phase, Phases, check_length, column_of, key_of, rows_shown
from synbasin.sweeps.condition import Condition

# A column's entry for the conditions that lack a setting which others have.
NOT_GIVEN = {"target": "any", "cue": "noisy", "steps": 0, "strength": 0.0, "pattern": "none"}


def protocol_keys(entry: Level) -> list[str]:
    """Those of the entry's settings that say what is done in a run."""
    return [key for key in ("target", "cue") if key in entry] + [
        key for key in entry if key_of(key)
    ]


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
    values = {key: chosen[key] for key in protocol_keys(entry)}
    columns = [(key, one.name if isinstance(one, Choice) else one) for key, one in values.items()]
    return {"target": target, "cue": cue, "stimulus": phases, "protocol": tuple(columns)}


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
    columns = {}
    for key in dict.fromkeys(key for values in own for key in values):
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


def _phase(name: str, chosen: dict[str, Any]) -> Phase:
    pattern = chosen.get(column_of(name, "pattern"))
    strength = chosen.get(column_of(name, "strength"), 0.0)
    return Phase(chosen[column_of(name, "steps")], strength, pattern.row if pattern else None)
