"""One message for each mistake: the file, the place, what is wrong, and the cure."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class PatternError(ValueError):
    """Patterns that cannot be read. The message says where, what, and how to mend it."""


class Flaw(Exception):
    """What a reader found wrong. `blaming` adds the file's name."""

    def __init__(self, text: str, place: str = "") -> None:
        super().__init__(text)
        self.place = place


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """Turn what goes wrong inside into a PatternError that names this path."""
    try:
        yield
    except Flaw as flaw:
        place = f", {flaw.place}" if flaw.place else ""
        raise PatternError(f"{path}{place}: {flaw}") from None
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


def quoted(text: str) -> str:
    """A piece of the user's file, short and printable enough for a message."""
    text = "".join(char if char.isprintable() else " " for char in text.strip()[:41])
    return f"`{text[:37]}...`" if len(text) > 40 else f"`{text}`"
