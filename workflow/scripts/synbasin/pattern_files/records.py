"""What all readers share: their options, their result, their errors and their limits."""

from __future__ import annotations

import bz2
import gzip
import lzma
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from synbasin.support.late import np
from synbasin.support.ranges import RANGES, brief, checked_pair

if TYPE_CHECKING:
    from numpy.typing import NDArray


MOST_NAMED = 3  # of the things that were left out
SWAP = "give invert: true to swap active and silent"

MAX_BYTES = 500_000_000  # of a file, and of what it unpacks to
MAX_TEXT_BYTES = 64_000_000
MAX_LINES = 500_000
MAX_LINE_VALUES = int(RANGES["N"].high) + 100  # with room for labels
MAX_PATTERNS = 500_000
MAX_VALUES = 100_000_000  # p x N
MAX_COLUMNS = 100_000  # of Parquet, which takes long over each
MAX_FILES = 20_000
MAX_PIXELS = 80_000_000
MAX_TOTAL_PIXELS = 2_000_000_000

Shape = tuple[int, int]


OPENERS: dict[bytes, Callable[..., Any]] = {  # by a file's first bytes
    b"\x1f\x8b": gzip.open,
    **{b"BZh%d" % level: bz2.open for level in range(1, 10)},
    b"\xfd7zXZ": lzma.open,
}
SUFFIXES = (".gz", ".bz2", ".xz")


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


def shape_advice(shape: Sequence[int], purpose: str) -> list[str]:
    """A note on what this shape would do, unless no pattern can have it."""
    return [f"give shape: {list(shape)} {purpose}"] if math.prod(shape) in RANGES["N"] else []


def quoted(text: str) -> str:
    """A piece of the user's file, short and printable enough for a message."""
    text = "".join(char if char.isprintable() else " " for char in text.strip()[:41])
    return f"`{text[:37]}...`" if len(text) > 40 else f"`{text}`"


# How large a source of patterns may be. Readers check these before they unpack anything.


def at_most(count: int, limit: int, what: str, cure: str = "") -> None:
    """Refuse a count of `what` that is over the limit."""
    if count > limit:
        cure = cure or "Keep fewer or smaller patterns."
        raise Flaw(f"{count:,} {what}, over the limit of {limit:,}. {cure}")


def check_size(p: int, N: int) -> None:
    """Refuse p patterns of N neurons, if they are too few or too many."""
    if p == 0 or N == 0:
        raise Flaw("there are no patterns in it. Save at least one.")
    if RANGES["N"].low > N:
        raise Flaw("a pattern has only one neuron. Give each pattern a row of two or more values.")
    at_most(N, int(RANGES["N"].high), "neurons in a pattern", "Use smaller patterns.")
    at_most(p, MAX_PATTERNS, "patterns")
    at_most(p * N, MAX_VALUES, "values")


# What every reader is given, and what it returns.


class Scale(NamedTuple):
    """How a file's values became bits, so that a cue can be read in the same way."""

    threshold: float | None = None  # of numbers
    greys: NDArray[np.float16] | None = None  # of images: a row of grey levels each,
    thresholds: tuple[float, ...] = ()  # and a threshold each
    invert: bool = False


class PatternFile(NamedTuple):
    bits: NDArray[np.uint8]  # (p, N), of 0 and 1
    shape: Shape | None  # a picture's rows and columns, if known
    names: tuple[str, ...]  # one for each pattern, or none
    notes: tuple[str, ...] = ()  # what was left out or decided
    scale: Scale | None = None

    def noting(self, *notes: str) -> PatternFile:
        return self._replace(notes=(*self.notes, *notes))

    def without_notes(self, *starts: str) -> PatternFile:
        return self._replace(notes=tuple(one for one in self.notes if not one.startswith(starts)))


class Options(NamedTuple):
    """What the user has said of how to read a file."""

    shape: Shape | None
    threshold: float | None
    invert: bool
    variable: str | None
    columns: range | None  # counted from 0
    like: Scale | None = None  # that of the patterns which the file is a cue for

    @classmethod
    def checked(
        cls,
        shape: Any = None,
        threshold: Any = None,
        invert: Any = False,
        variable: Any = None,
        columns: Any = None,
    ) -> Self:
        """The options from values as the user gave them, or a Flaw."""
        try:
            shape = None if shape is None else checked_pair("shape", shape)
            ends = None if columns is None else checked_pair("columns", columns)
        except ValueError as error:
            raise Flaw(str(error)) from None
        if shape and math.prod(shape) not in RANGES["N"]:
            raise Flaw(f"shape = {list(shape)} is out of range. N must be {RANGES['N']}.")
        if threshold is not None and not (_is_number(threshold) and math.isfinite(threshold)):
            raise Flaw(f"threshold = {brief(threshold)} is not a number. Give threshold: 0.5, say.")
        if not isinstance(invert, bool | np.bool_):
            raise Flaw(f"invert = {brief(invert)} is not true or false. Give one of these.")
        if variable is not None and not isinstance(variable, str):
            raise Flaw(
                f"variable = {brief(variable)} is not a name. Give an array's name in quotes."
            )
        columns = range(ends[0] - 1, ends[1]) if ends else None
        threshold = None if threshold is None else float(threshold)
        return cls(shape, threshold, bool(invert), variable, columns)

    @property
    def has_greys(self) -> bool:
        """Whether a file of numbers may hold others than bits."""
        return self.threshold is not None or bool(self.like and self.like.threshold is not None)

    def columns_of(self, width: int) -> range:
        """The given columns, in a table of this width; or all."""
        if self.columns and self.columns.stop > width:
            raise Flaw(
                f"columns = [{self.columns.start + 1}, {self.columns.stop}], but a row has {width} "
                f"values. Give a last column of at most {width}."
            )
        return self.columns or range(width)

    def refuse_variable(self) -> None:
        if self.variable is not None:
            raise Flaw("variable picks one array of a file that has several. Leave it out here.")

    def refuse_columns(self) -> None:
        if self.columns:
            raise Flaw("columns picks the neurons of a table, and this is none. Leave it out here.")


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def is_square(count: int) -> bool:
    return math.isqrt(count) ** 2 == count


# A file's content, unpacked if it is compressed.


def content_of(path: Path) -> bytes:
    at_most(path.stat().st_size, MAX_BYTES, "bytes")
    if not path.is_file():  # a pipe or a device might never end
        raise Flaw("not an ordinary file. Save the patterns in one.")
    with path.open("rb") as file:
        head = file.read(8)
    for signature, opener in OPENERS.items():
        if head.startswith(signature):
            with decoding("a compressed file"), opener(path) as file:
                content: bytes = file.read(MAX_BYTES + 1)
            at_most(len(content), MAX_BYTES, "bytes or more when unpacked")
            return content
    return path.read_bytes()


def unpacked_name(path: Path) -> Path:
    """The path without an ending such as .gz."""
    return path.with_suffix("") if path.suffix.lower() in SUFFIXES else path
