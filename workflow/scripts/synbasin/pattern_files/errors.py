"""One message for each mistake: the file, the place, what is wrong, and the cure."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

MOST_NAMED = 3  # of the things that were left out


class PatternError(ValueError):
    """Patterns that cannot be read. The message says where, what, and how to mend it."""


class Flaw(Exception):
    """What a reader found wrong. `blaming` adds the file's name."""

    def __init__(self, text: str, place: str = "") -> None:
        super().__init__(text)
        self.place = place


@contextmanager
def blaming(path: Path | str, place: str = "") -> Iterator[None]:
    """Turn what goes wrong inside into a PatternError that names this path and place."""
    try:
        yield
    except Flaw as flaw:
        where = ", ".join(filter(None, [str(path), place, flaw.place]))
        raise PatternError(f"{where}: {flaw}") from None
    except OSError as error:
        reason = error.strerror or error
        raise PatternError(f"{path}: {reason}. Check the patterns' path.") from None


@contextmanager
def decoding(kind: str) -> Iterator[None]:
    """Guard a call to a format's library, which may raise anything at a damaged file."""
    try:
        yield
    except (Flaw, PatternError, ImportError):
        raise
    except Exception as error:
        reason = " ".join(str(error).split())[:120].rstrip(".") or type(error).__name__
        raise Flaw(f"damaged, or not {kind} ({reason}). Save or copy it again.") from None


def left_out(names: Sequence[str], kind: str = "") -> list[str]:
    """A note on these files, arrays or columns, if there are any. `kind` is the noun for one."""
    if not names:
        return []
    noun = f"{kind}s " if kind and len(names) > 1 else f"{kind} ".lstrip()
    more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    return [f"left out {noun}{', '.join(map(quoted, names[:MOST_NAMED]))}{more}"]


def quoted(text: str) -> str:
    """A piece of the user's file, short and printable enough for a message."""
    text = "".join(char if char.isprintable() else " " for char in text.strip()[:41])
    return f"`{text[:37]}...`" if len(text) > 40 else f"`{text}`"
