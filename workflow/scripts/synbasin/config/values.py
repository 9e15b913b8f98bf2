"""The kinds of value a key can hold: how each is read, and how it appears in the JSON Schema."""

import os
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from pydantic_core import core_schema

from synbasin.config.reading import Bare
from synbasin.model.cue import SHARE, SIDES, SILENCE, USUAL_SHARE
from synbasin.model.laws import Law
from synbasin.model.parameters import PARAMETERS, Parameter
from synbasin.model.stimulus import STRENGTH, read_phases
from synbasin.support.ranges import (
    RANGES,
    SIDE,
    Range,
    brief,
    checked,
    checked_pair,
    spelling,
    suggestion,
)

MAX_GRID = 10_000
NUMBER = r"[-+]?([0-9]+(_[0-9]{3})*\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?"
GRID_KEYS = ("start", "stop", "step")
TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


@dataclass(frozen=True)
class Kind:
    """Annotates a field. `read` gets the key and the raw value; its errors name both."""

    read: Callable[[str, Any], Any]
    json_schema: dict[str, Any]
    summary: str

    def __get_pydantic_core_schema__(self, _source: Any, _handler: Any) -> Any:
        return core_schema.with_info_plain_validator_function(
            lambda value, info: self.read(str(info.field_name), value)
        )

    def __get_pydantic_json_schema__(self, _schema: Any, _handler: Any) -> dict[str, Any]:
        return dict(self.json_schema)


@dataclass(frozen=True, eq=False)
class InMemory:
    """An array or loaded patterns, which a notebook gives in place of a path."""

    value: Any

    def __str__(self) -> str:
        return "array"


class Verbatim(str):
    """Text that a notebook gives a law as an argument. It stays text, whatever it looks like."""


def values_of(parameter: Parameter) -> Kind:
    """One or several values of a parameter of the model."""
    if parameter.allowed:
        return several(number(parameter.allowed, *parameter.words))
    return several(choice(*parameter.words) if parameter.words else SWITCH, grids=False)


def number(quantity: str | Range, *words: str) -> Kind:
    """A number in this range or that of the named quantity, or else one of `words`."""
    ranges: dict[Any, Any] = RANGES | {name: one.allowed for name, one in PARAMETERS.items()}
    allowed = quantity if isinstance(quantity, Range) else ranges[quantity]
    summary = ", or ".join([str(allowed), *(f"`{word}`" for word in words)])

    def read(key: str, value: Any) -> float | str:
        if isinstance(value, str) and spelling(value) in words:
            return spelling(value)
        amount = checked(key, _as_number(key, value, summary), allowed)
        return int(amount) if allowed.integer else amount

    bounds = {
        "type": "integer" if allowed.integer else "number",
        "exclusiveMinimum" if allowed.open_low else "minimum": allowed.low,
        "exclusiveMaximum" if allowed.open_high else "maximum": allowed.high,
    }
    as_text = {"type": "string", "pattern": f"^({'|'.join([NUMBER, *words])})$"}
    return Kind(read, {"anyOf": [bounds, as_text]}, summary)


def several(one: Kind, grids: bool = True) -> Kind:
    """One value, a grid, or a list of either. Read as a tuple without repeats."""

    def read(key: str, value: Any) -> tuple[Any, ...]:
        if value == [] or value == {}:
            raise ValueError(f"{key} = {value} is empty. Give at least one value.")
        values: list[Any] = []
        items = value if isinstance(value, list) else [value]
        for item in items:
            points = _grid(key, item, one) if grids and isinstance(item, dict) else [item]
            values += [one.read(key, point) for point in points]
            if len(values) > MAX_GRID:
                raise ValueError(f"{key} has over {MAX_GRID:,} values, the limit. Give fewer.")
        # Python takes True and 1 for equal, but a law may not.
        return tuple(v for v, _ in dict.fromkeys((v, isinstance(v, bool)) for v in values))

    # `reference` turns {"grid": True} into a link to GRID_SCHEMA. Pydantic would refuse the link.
    item = [one.json_schema, *([{"grid": True}] if grids else [])]
    schema = {"anyOf": [*item, {"type": "array", "minItems": 1, "items": {"anyOf": item}}]}
    return Kind(read, schema, f"{one.summary}; or several")


def choice(*options: str) -> Kind:
    """One of these words."""

    def read(key: str, value: Any) -> str:
        for option in options:
            if isinstance(value, str) and spelling(value) == spelling(option):
                return option
        raise ValueError(f"{key} = {brief(value)} is not known. {suggestion(str(value), options)}")

    listed = ", ".join(f"`{option}`" for option in options)
    return Kind(read, {"enum": list(options)}, listed)


def _read_switch(key: str, value: Any) -> bool:
    if isinstance(value, str | bool) and spelling(str(value)) in TRUTH:
        return TRUTH[spelling(str(value))]
    raise ValueError(f"{key} = {brief(value)} is neither true nor false. Give one of those.")


def text(longest: int, pattern: str = r"[^\x00-\x08\x0b-\x1f]*", summary: str = "text") -> Kind:
    """Text of up to `longest` characters that matches the pattern."""

    def read(key: str, value: Any) -> str:
        if isinstance(value, list | dict):
            raise ValueError(f"{key} = {brief(value)} is not text. Put quotes around it.")
        typed = unicodedata.normalize("NFC", str(value)).strip()
        if len(typed) > longest or not re.fullmatch(pattern, typed):
            raise ValueError(
                f"{key} = {typed[:60]!r} does not fit. Give {summary}, up to {longest} characters."
            )
        return typed

    return Kind(read, {"type": ["string", "number"], "maxLength": longest}, summary)


def _read_pair(key: str, value: Any) -> tuple[int, int]:
    if key == "shape" and isinstance(value, str) and re.search("[x×]", value):
        value = re.split("[x×]", value)
    if isinstance(value, list):
        value = [number(SIDE).read(key, one) for one in value]
    return checked_pair(key, value)


def _read_source(key: str, value: Any) -> str | InMemory:
    if isinstance(value, InMemory):
        return value
    if not isinstance(value, str | os.PathLike) or not str(value).strip():
        raise ValueError(f"{key} = {brief(value)} is no path. Give that of one file or folder.")
    return str(value)


SHAPE = Kind(_read_pair, {"type": ["array", "string"]}, "`[rows, columns]`")
COLUMNS = Kind(_read_pair, {"type": "array"}, "`[first, last]`")
SOURCE = Kind(_read_source, {"type": "string"}, "a path")
SWITCH = Kind(_read_switch, {"type": "boolean"}, "`true` or `false`")
GRID_SCHEMA = {
    "type": "object",
    "description": "Evenly spaced values, with `stop` included.",
    "properties": {key: {"type": ["number", "string"]} for key in GRID_KEYS},
    "required": list(GRID_KEYS),
    "additionalProperties": False,
}


def _as_number(key: str, value: Any, wanted: str) -> float:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value
    if isinstance(value, str):
        typed = value.strip().replace("−", "-")
        if re.fullmatch(NUMBER, typed):
            return int(typed) if re.fullmatch(r"[-+]?[0-9]{1,18}", typed) else float(typed)
        if re.fullmatch(r"[-+]?\d+,\d+", typed):
            raise ValueError(
                f"{key} = {typed} has a comma. Write a decimal with a point "
                f"({typed.replace(',', '.')}), and thousands without a comma."
            )
    raise ValueError(f"{key} = {brief(value)} is not a number. Give {wanted}.")


def _grid(key: str, grid: dict[Any, Any], one: Kind) -> list[float]:
    """The values from `start` to `stop`, `step` apart."""
    shown = f"{key} = {{{', '.join(f'{name}: {value}' for name, value in grid.items())}}}"
    parts = {spelling(str(name)): value for name, value in grid.items()}
    for name in parts:
        if name not in GRID_KEYS:
            raise ValueError(f"{shown} has the unknown key `{name}`. {suggestion(name, GRID_KEYS)}")
    if len(grid) != len(GRID_KEYS) or len(parts) != len(GRID_KEYS):
        raise ValueError(f"{shown} is not a whole grid. Give start, stop and step, once each.")
    # In decimal, so that 0.1 + 2 x 0.1 is the 0.3 that a list would name.
    start, stop, step = (
        Decimal(repr(_as_number(f"{key}.{name}", parts[name], "a number"))) for name in GRID_KEYS
    )
    one.read(f"{key}.start", parts["start"])
    one.read(f"{key}.stop", parts["stop"])
    if not step.is_finite() or step <= 0:
        raise ValueError(f"{shown} does not advance. Give a step above 0.")
    if stop < start:
        raise ValueError(f"{shown} runs backward. Give a stop no smaller than start.")
    last = (stop - start) / step + Decimal("1e-9")
    if last >= MAX_GRID:
        raise ValueError(f"{shown} has over {MAX_GRID:,} values, the limit. Give a wider step.")
    is_whole = all(str(parts[name]).strip().lstrip("+-").isdecimal() for name in GRID_KEYS)
    return [(int if is_whole else float)(start + k * step) for k in range(int(last) + 1)]


# How the values of `target`, `cue` and `stimulus` are read.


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


# How a law of the user's own is read: `use`, and the values of each of its arguments.


USE = r"(.+):\s*([^\W\d]\w*)"
LAW_FORM = "{use: FILE:NAME}"


def _read_argument(key: str, value: Any) -> Any:
    """A number, true or false, or else text. Quotes change nothing, as for any other key."""
    if isinstance(value, Verbatim):
        return str(value)
    if isinstance(value, str):
        if re.fullmatch(rf"{NUMBER}|[-+]?\d+,\d+", value.strip().replace("−", "-")):
            value = _as_number(key, value, "a number")
        elif spelling(value) in TRUTH:
            value = TRUTH[spelling(value)]
    if isinstance(value, str):
        return text(200).read(key, value)
    if not isinstance(value, int | float) or not abs(value) < 2**63:
        raise ValueError(f"{key} = {brief(value)}. Give a finite number, text, true or false.")
    return value


ARGUMENT = several(Kind(_read_argument, {"type": ["number", "string", "boolean"]}, ""))


def _read_law(key: str, section: Any) -> tuple[Law]:
    """Nothing is opened yet. It comes in a tuple, like the values of any other key.

    Without `use` it has no name, and changes the arguments of a law that it inherits.
    """
    names = [name for name in section if spelling(str(name)) == "use"]
    if len(names) > 1:
        raise ValueError(f"{key} = {brief(section)} names no one law. Write `{key}: {LAW_FORM}`.")
    arguments = []
    for name, value in section.items():
        if not str(name).isidentifier():
            raise ValueError(f"{key} has the key `{name}`. Write `name: value` for an argument.")
        if name not in names:
            arguments.append((str(name), ARGUMENT.read(f"{key}: {name}", value)))
    if not names:
        return (Law("", arguments=tuple(arguments)),)
    if callable(use := section[names[0]]):
        return (Law(_name_of_code(use), arguments=tuple(arguments), code=use),)
    if not (isinstance(use, str) and (parts := re.fullmatch(USE, use.strip()))):
        raise ValueError(
            f"{key}: use = {brief(use)} is not FILE:NAME. Give one, such as laws.py:Adaptation; "
            "or from Python the class or function itself."
        )
    return (Law(parts[2], parts[1].strip(), arguments=tuple(arguments)),)


def _name_of_code(code: Any) -> str:
    if isinstance(code, partial):
        return _name_of_code(code.func)
    return str(getattr(code, "__name__", type(code).__name__))


def law_or(other: Kind | None = None) -> Kind:
    """A law of the user's own, or else a value of the other kind."""

    def read(key: str, value: Any) -> Any:
        if isinstance(value, dict):
            return _read_law(key, value)
        if isinstance(value, list) and any(isinstance(one, dict) for one in value):
            raise ValueError(f"{key} has a law in a list. Give each on a condition of its own.")
        looks_like_use = callable(value) or bool(re.search(r"\.py:\w+$", str(value)[-200:]))
        if other is None or looks_like_use:
            hint = "" if isinstance(value, str) else ". From Python, `use` is the class or function"
            if key == "patterns" and not looks_like_use:
                hint = ", or give a file on the experiment"
            raise ValueError(
                f"{key} = {brief(value)} lacks `use`. Write `{key}: {LAW_FORM}`{hint}."
            )
        return other.read(key, value)

    schema = {
        "type": "object",
        "properties": {"use": {"type": "string"}},
        "additionalProperties": ARGUMENT.json_schema,
    }
    if other is None:
        return Kind(read, schema, f"`{LAW_FORM}`")
    return Kind(read, {"anyOf": [other.json_schema, schema]}, f"{other.summary}; or `{LAW_FORM}`")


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
