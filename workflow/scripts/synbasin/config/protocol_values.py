"""How the values of `target`, `cue` and `stimulus` are read."""

from itertools import product
from typing import Any, NamedTuple

from synbasin.config.reading import Bare
from synbasin.config.values import SOURCE, Kind, choice, number, several, text
from synbasin.model.cue import SHARE, SIDES, SILENCE, USUAL_SHARE
from synbasin.model.stimulus import STRENGTH, read_phases
from synbasin.support.ranges import RANGES, Range, spelling, suggestion

ROW = number(Range(0, RANGES["p"].high, integer=True))
NAME = text(300)
HIDE_KEYS = {"hide": several(choice(*SIDES), grids=False), "share": several(number(SHARE))}

PHASE_NAME = text(40, r"[^\x00-\x1f]+")


class Hide(NamedTuple):
    side: str
    share: float


def _read_pattern(key: str, value: Any) -> int | str:
    """A row or a name. Digits that were typed without quotes are a row."""
    is_number = isinstance(value, Bare) and value.removeprefix("-").isdecimal()
    is_name = isinstance(value, str) and not is_number
    found: int | str = NAME.read(key, value) if is_name else ROW.read(key, value)
    return found


def _read_cues(key: str, value: Any) -> tuple[Any, ...]:
    """A Hide, SILENCE or a source of patterns, for each cue."""
    if value == []:
        raise ValueError(f"{key} = [] is empty. Give at least one cue.")
    cues: list[Any] = []
    for item in value if isinstance(value, list) else [value]:
        if isinstance(item, dict):
            cues += _hidden_sides(key, item)
        elif isinstance(item, str) and spelling(item) == SILENCE:
            cues.append(SILENCE)
        elif isinstance(item, int | float) or (isinstance(item, Bare) and _is_mistaken(item)):
            raise ValueError(
                f"{key} = {item} is no cue. Give `m0` for a noisy copy, `{key}: {{hide: bottom}}` "
                f"to hide a side, `{key}: {SILENCE}`, or a path."
            )
        else:
            cues.append(SOURCE.read(key, item))
    return tuple(dict.fromkeys(cues))


def _is_mistaken(typed: str) -> bool:
    """Whether it is a side or an overlap, where a path was expected."""
    return spelling(typed) in SIDES or (
        typed.count(".") == 1 and typed.replace(".", "").isdecimal()
    )


def _hidden_sides(key: str, section: dict[Any, Any]) -> list[Hide]:
    given = {spelling(str(name)): value for name, value in section.items()}
    for name in given:
        if name not in HIDE_KEYS:
            raise ValueError(f"{key} has the unknown key `{name}`. {suggestion(name, HIDE_KEYS)}")
    if "hide" not in given:
        raise ValueError(f"{key} says no side to hide. Add `hide:` one of {', '.join(SIDES)}.")
    given = {"share": USUAL_SHARE} | given
    sides, shares = (kind.read(name, given[name]) for name, kind in HIDE_KEYS.items())
    return [Hide(side, share) for side, share in product(sides, shares)]


PATTERNS = several(Kind(_read_pattern, {"type": ["integer", "string"]}, "a row from 0, or a name"))
CUES = Kind(
    _read_cues,
    {"type": ["object", "string", "array"]},
    f"`{{hide: SIDE, share: {USUAL_SHARE}}}`, `{SILENCE}`, or a path; or several",
)


# How a `stimulus` is read: its phases, each with the values that it has lists of.


KINDS = {
    "steps": several(number("steps")),
    "strength": several(number(STRENGTH)),
    "pattern": PATTERNS,
}
MOST_PHASES = 1000


class TypedPhase(NamedTuple):
    name: str
    values: dict[str, tuple[Any, ...]]  # by key, for those that were given


def _read_stimulus(key: str, value: Any) -> tuple[TypedPhase, ...]:
    if isinstance(value, list) and len(value) > MOST_PHASES:
        raise ValueError(f"{key} has over {MOST_PHASES:,} phases, the limit. Give fewer.")
    phases: dict[str, TypedPhase] = {}
    for count, phase in enumerate(read_phases(value, _read_phase), 1):
        name = phase.name or f"phase{count}"
        if name in phases:
            raise ValueError(f"{key} has two phases with name = {name}. Rename one.")
        phases[name] = TypedPhase(name, phase.values)
    return tuple(phases.values())


def _read_phase(given: dict[str, Any]) -> TypedPhase:
    for key, value in given.items():
        if value is None:
            raise ValueError(f"{key} has no value. Give one, or delete it.")
    values = {key: kind.read(key, given[key]) for key, kind in KINDS.items() if key in given}
    return TypedPhase(PHASE_NAME.read("name", given["name"]) if "name" in given else "", values)


_PHASE_SCHEMA = {
    "type": "object",
    "properties": {
        "name": PHASE_NAME.json_schema,
        **{k: kind.json_schema for k, kind in KINDS.items()},
    },
    "required": ["steps"],
    "additionalProperties": False,
}
STIMULUS = Kind(
    _read_stimulus,
    {"type": "array", "items": _PHASE_SCHEMA},
    "a list of `{steps, strength, pattern, name}`",
)
