"""What every reader is given, and what it returns."""

import math
from numbers import Real
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from synbasin.pattern_files.errors import Flaw
from synbasin.ranges import RANGES, Range

Shape = tuple[int, int]
SIDE = Range(1, RANGES["N"].high, integer=True)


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

    def noting(self, *notes: str) -> "PatternFile":
        return self._replace(notes=(*self.notes, *notes))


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
        if shape is not None:
            if not (sides := _pair(shape)):
                raise Flaw(f"shape = {shape!r} is not rows and columns. Give shape: [10, 10], say.")
            if math.prod(sides) not in RANGES["N"]:
                raise Flaw(f"shape = {list(sides)} is out of range. N must be {RANGES['N']}.")
            shape = sides
        if threshold is not None and not (_is_number(threshold) and math.isfinite(threshold)):
            raise Flaw(f"threshold = {threshold!r} is not a number. Give threshold: 0.5, say.")
        if not isinstance(invert, bool | np.bool_):
            raise Flaw(f"invert = {invert!r} is not true or false. Give one of these.")
        if variable is not None and not isinstance(variable, str):
            raise Flaw(f"variable = {variable!r} is not a name. Give an array's name in quotes.")
        if columns is not None:
            if not (ends := _pair(columns)) or ends[0] > ends[1]:
                raise Flaw(
                    f"columns = {columns!r} is not a first and a last column, counted from 1. "
                    "Give columns: [1, 64], say."
                )
            columns = range(ends[0] - 1, ends[1])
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
            raise Flaw(
                "variable picks an array in a .npz, .mat or Parquet file. Leave it out here."
            )

    def refuse_columns(self) -> None:
        if self.columns:
            raise Flaw("columns picks the neurons of a table, and this is none. Leave it out here.")


def _pair(value: Any) -> tuple[int, int] | None:
    """The value as two whole numbers from 1 on, if it is that."""
    value = value.tolist() if isinstance(value, np.ndarray) else value
    is_pair = isinstance(value, list | tuple) and len(value) == 2
    if is_pair and all(_is_number(one) and one in SIDE for one in value):
        return int(value[0]), int(value[1])
    return None


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def is_square(count: int) -> bool:
    return math.isqrt(count) ** 2 == count
