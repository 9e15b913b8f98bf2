"""The user's patterns in words: a line on what was read, and their names' rows and order."""

import difflib
import re
import unicodedata
from collections.abc import Sequence

MOST_LISTED = 5
ADVICE = "give "  # begins a reader's note on the option that would undo one of its guesses
# What a terminal would obey, or what XML or UTF-8 cannot hold.
NO_TEXT = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(name: str) -> str:
    """The name, with a mark in place of each character that is no text."""
    return NO_TEXT.sub("\ufffd", name)


def described(
    size: tuple[int, int], shape: tuple[int, ...] | None, share: float, notes: Sequence[str]
) -> str:
    """One line on p patterns of N neurons: their shape, their share, and what a reader decided."""
    p, N = size
    count = "1 pattern" if p == 1 else f"{p} patterns"
    neurons = " x ".join(map(str, shape or [N]))
    return "; ".join([f"{count} of {neurons} neurons, {share:.3f} active", *notes])


def natural_order(name: str) -> list[str | int]:
    """A key that sorts 2 before 10, and does so alike on every system."""
    parts = re.split("([0-9]+)", unicodedata.normalize("NFC", name).casefold())
    return [int(part) if i % 2 else part for i, part in enumerate(parts)]


def rows_named(name: str, names: Sequence[str]) -> list[int]:
    """The rows that have this name. macOS spells the accents in a file's name in another way."""
    wanted = unicodedata.normalize("NFC", name)
    return [row for row, one in enumerate(names) if unicodedata.normalize("NFC", one) == wanted]


def row_of(key: str, name: str, names: Sequence[str]) -> int:
    """The one row that has this name, or a ValueError about the setting `key`."""
    rows = rows_named(name, names)
    if len(rows) == 1:
        return rows[0]
    start = f"{key} = {name!r}"
    if rows:
        raise ValueError(
            f"{start} is the name of {len(rows)} patterns. Give the row of one: {_listed(rows)}."
        )
    if not names:
        raise ValueError(f"{start} is a name, but these patterns have none. Give a row, from 0.")
    near = difflib.get_close_matches(name, names, n=1)
    cure = f"Did you mean {near[0]!r}?" if near else f"Give a row, or one of: {_listed(names)}."
    raise ValueError(f"{start} is no pattern's name. {cure}")


def _listed(items: Sequence[object]) -> str:
    return ", ".join(map(str, items[:MOST_LISTED])) + (", ..." if items[MOST_LISTED:] else "")
