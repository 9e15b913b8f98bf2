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


class PatternFile(NamedTuple):
    bits: NDArray[np.uint8]  # (p, N), of 0 and 1
    shape: Shape | None  # a picture's rows and columns, if known
    names: tuple[str, ...]  # one for each pattern, or none


class Options(NamedTuple):
    """What the user has said of how to read a file."""

    shape: Shape | None
    threshold: float | None
    variable: str | None

    @classmethod
    def checked(cls, shape: Any, threshold: Any, variable: Any) -> Self:
        """The options from values as the user gave them, or a Flaw."""
        if shape is not None:
            sides = shape.tolist() if isinstance(shape, np.ndarray) else shape
            is_pair = isinstance(sides, list | tuple) and len(sides) == 2
            if not is_pair or not all(_is_number(side) and side in SIDE for side in sides):
                raise Flaw(f"shape = {shape!r} is not rows and columns. Give shape: [10, 10], say.")
            shape = int(sides[0]), int(sides[1])
            if math.prod(shape) not in RANGES["N"]:
                raise Flaw(f"shape = {list(shape)} is out of range. N must be {RANGES['N']}.")
        if threshold is not None and not (_is_number(threshold) and math.isfinite(threshold)):
            raise Flaw(f"threshold = {threshold!r} is not a number. Give threshold: 0.5, say.")
        if variable is not None and not isinstance(variable, str):
            raise Flaw(f"variable = {variable!r} is not a name. Give an array's name in quotes.")
        return cls(shape, None if threshold is None else float(threshold), variable)


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def is_square(count: int) -> bool:
    return math.isqrt(count) ** 2 == count
