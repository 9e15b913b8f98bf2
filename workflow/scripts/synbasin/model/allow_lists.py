"""Check settings against a list of those that are known to be safe.

The kernel's shortcuts and the theories each keep such a list. A setting that is added later is on
none of them, so it gets no shortcut and no theory until someone has checked that they hold.
"""

from collections.abc import Collection, Iterator
from dataclasses import fields
from typing import Any

from synbasin.model import Model
from synbasin.model.parameters import DEFAULTS


def settings_in_use(*records: Any) -> dict[str, Any]:
    """The fields of these dataclasses that are not at their defaults, with a model's among them."""
    return {name: value for record in records for name, value in _changed_fields(record)}


def not_allowed(settings: dict[str, Any], allowed: Collection[str]) -> list[str]:
    """The settings that the list lacks. `tau` allows any value, and `update=sequential` one."""
    refused = []
    for name, value in settings.items():
        is_allowed_word = isinstance(value, str) and f"{name}={value}" in allowed
        if name not in allowed and not is_allowed_word:
            refused.append(name)
    return refused


def _changed_fields(record: Any) -> Iterator[tuple[str, Any]]:
    for field in fields(record):
        value = getattr(record, field.name)
        if isinstance(record, Model) and field.name not in DEFAULTS:
            continue  # it follows from a law, which is a setting of its own
        default = DEFAULTS[field.name] if isinstance(record, Model) else field.default
        if isinstance(value, Model):
            yield from _changed_fields(value)
        elif type(value) is not type(default) or value != default:  # an array has another type
            yield field.name, value
