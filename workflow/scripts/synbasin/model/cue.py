"""A cue that is no noisy copy of the target. The Snakefile reads these, so NumPy stays out."""

import math
from dataclasses import dataclass

from synbasin.support.ranges import Range

SILENCE = "silence"
SIDES = ("top", "bottom", "left", "right")
SHARE, USUAL_SHARE = Range(0, 1), 0.5


@dataclass(frozen=True)
class Cue:
    """The target with a side hidden, or the user's own state. With neither, it is silence."""

    hide: str = ""  # one of SIDES
    share: float = USUAL_SHARE
    shape: tuple[int, ...] = ()  # of the target as a picture
    state: str = ""  # in hexadecimal, eight neurons to a byte


def shape_for_hiding(side: str, N: int, shape: tuple[int, ...]) -> tuple[int, ...]:
    """The given shape, or else a square. Other neurons stand in one column, first to last."""
    if shape:
        return shape
    if math.isqrt(N) ** 2 == N:
        return math.isqrt(N), math.isqrt(N)
    if side in ("left", "right"):
        raise ValueError(
            f"hide = {side} needs a picture, but {N} neurons make no square. Give `shape`, as "
            "rows and columns."
        )
    return N, 1
