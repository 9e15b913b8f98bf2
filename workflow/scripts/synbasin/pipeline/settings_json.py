"""Settings as JSON and back: what a job is given, and what a stored table says of itself."""

import hashlib
import json
from dataclasses import fields, is_dataclass
from types import UnionType
from typing import Any, get_args, get_origin

from synbasin.experiment.measure import Measure
from synbasin.measures import measure_named
from synbasin.model import Model


def to_json(settings: Any) -> str:
    return json.dumps(settings, indent=1, default=_as_dict) + "\n"


def fingerprint_of(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def restore(kind: Any, data: Any) -> Any:
    """The value of this annotated type that `data` was made from. Absent fields get defaults."""
    if data is None:
        return None
    if kind is Measure:
        return measure_named(data)
    if kind is Model:  # as it was: neither completed nor warned of a second time
        model = Model.__new__(Model)
        model.__setstate__(data)
        return model
    if isinstance(kind, type) and is_dataclass(kind):
        given = (field for field in fields(kind) if field.name in data)
        return kind(**{field.name: restore(field.type, data[field.name]) for field in given})
    if isinstance(kind, UnionType):  # such as `PatternSet | None`
        return restore(get_args(kind)[0], data)
    if get_origin(kind) is dict:
        return {key: restore(get_args(kind)[1], value) for key, value in data.items()}
    if isinstance(data, list):
        item = get_args(kind)[0] if get_args(kind)[1:] == (...,) else Any
        return tuple(restore(item, value) for value in data)
    return data


def _as_dict(value: Any) -> Any:
    if isinstance(value, Measure):
        return value.name
    if isinstance(value, Model):
        return vars(value)  # with the arguments as they were given, which `replace` needs
    # Patterns from a file are left out of a dataclass's repr, and out of here too.
    return {field.name: getattr(value, field.name) for field in fields(value) if field.repr}
