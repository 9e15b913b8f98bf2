"""How a `stimulus` is read: its phases, each with the values that it has lists of."""

from typing import Any, NamedTuple

from synbasin.config.protocol_values import PATTERNS
from synbasin.config.values import Kind, number, several, spelling, suggestion, text
from synbasin.stimulus import STRENGTH

NAME = text(40, r"[^\x00-\x1f]+")
KINDS = {
    "steps": several(number("steps")),
    "strength": several(number(STRENGTH)),
    "pattern": PATTERNS,
}
MOST_PHASES = 1000


class TypedPhase(NamedTuple):
    name: str
    values: dict[str, tuple[Any, ...]]  # by key, for those that were given


def _read(key: str, value: Any) -> tuple[TypedPhase, ...]:
    sections = [value] if isinstance(value, dict) else value
    if not isinstance(sections, list) or not all(isinstance(one, dict) for one in sections):
        raise ValueError(
            f"{key} = {value!r:.60} is no list of phases. Give lines like "
            "`- {steps: 10, pattern: 0, strength: 1}`."
        )
    if len(sections) > MOST_PHASES:
        raise ValueError(f"{key} has over {MOST_PHASES:,} phases, the limit. Give fewer.")
    phases: dict[str, TypedPhase] = {}
    for count, section in enumerate(sections, 1):
        try:
            phase = _phase(section, f"phase{count}")
        except ValueError as error:
            raise ValueError(f"{key}, phase {count}: {error}") from None
        if phase.name in phases:
            raise ValueError(f"{key} has two phases with name = {phase.name}. Rename one.")
        phases[phase.name] = phase
    return tuple(phases.values())


def _phase(section: dict[Any, Any], usual_name: str) -> TypedPhase:
    given = {spelling(str(key)): value for key, value in section.items()}
    if len(given) < len(section):
        raise ValueError("a key is given twice. Keep one.")
    for key, value in given.items():
        if key not in (*KINDS, "name"):
            raise ValueError(f"unknown key `{key}`. {suggestion(key, [*KINDS, 'name'])}")
        if value is None:
            raise ValueError(f"{key} has no value. Give one, or delete it.")
    if "steps" not in given:
        raise ValueError("it has no steps. Say how long it lasts.")
    values = {key: kind.read(key, given[key]) for key, kind in KINDS.items() if key in given}
    return TypedPhase(NAME.read("name", given.get("name", usual_name)), values)


_PHASE_SCHEMA = {
    "type": "object",
    "properties": {"name": NAME.json_schema, **{k: kind.json_schema for k, kind in KINDS.items()}},
    "required": ["steps"],
    "additionalProperties": False,
}
STIMULUS = Kind(
    _read,
    {"type": "array", "items": _PHASE_SCHEMA},
    "a list of `{steps, strength, pattern, name}`",
)
