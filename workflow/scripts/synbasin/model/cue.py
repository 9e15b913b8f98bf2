"""The states that runs start from: noisy copies of the target, and other cues."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from synbasin.support.late import np
from synbasin.support.ranges import Range

SILENCE = "silence"
SIDES = ("top", "bottom", "left", "right")
SHARE, USUAL_SHARE = Range(0, 1), 0.5
DAMAGES = SWAP, MISSING, EXTRA = "swap", "missing", "extra"  # how a noisy cue is made


@dataclass(frozen=True)
class Cue:
    """The target with a side hidden, or the user's own state. With neither, it is silence."""

    hide: str = ""  # one of SIDES
    share: float = USUAL_SHARE
    shape: tuple[int, ...] = ()  # of the target as a picture
    state: str = ""  # in hexadecimal, eight neurons to a byte

    def state_for(self, target: np.ndarray) -> np.ndarray:
        """The state that it stands for, in a network with this target."""
        if self.state:
            packed = np.frombuffer(bytes.fromhex(self.state), np.uint8)
            return np.unpackbits(packed, count=len(target))
        if not self.hide:
            return np.zeros_like(target)
        picture = target.reshape(self.shape).copy()
        # A view of the picture in which the hidden side is at the top.
        turned = {
            "top": picture,
            "bottom": picture[::-1],
            "left": picture.T,
            "right": picture.T[::-1],
        }[self.hide]
        turned[: round(self.share * len(turned))] = 0
        return picture.ravel()


def nested_cues(
    target: np.ndarray, overlaps: Sequence[float], f: float, lots: np.ndarray, damage: str = SWAP
) -> np.ndarray:
    """A cue for each m(0) in `overlaps`. A noisier cue has all the flips of a cleaner one.

    In a swap, as many silent neurons go on as active ones go off. `lots` has a random number for
    each neuron, and those with the lowest flip first.
    """
    order = np.argsort(lots, kind="stable")
    active, silent = order[target[order] == 1], order[target[order] == 0]
    cues = np.tile(target, (len(overlaps), 1))
    for cue, m0 in zip(cues, overlaps, strict=True):
        share_off, share_on = flipped_shares(damage, m0, f)
        off, on = round(share_off * len(active)), round(share_on * len(silent))
        if damage == SWAP:
            off = on = min(off, len(silent))
        cue[active[:off]] = 0
        cue[silent[:on]] = 1
    return cues


def flipped_shares(damage: str, m0: float, f: float) -> tuple[float, float]:
    """In a cue of overlap m0: that of the target's active neurons, and that of its silent ones."""
    lost = 1 - m0
    return {SWAP: (lost * (1 - f), lost * f), MISSING: (lost, 0), EXTRA: (0, lost)}[damage]


def check_picture(shape: tuple[int, ...], N: int) -> None:
    """A picture has a pixel for each neuron."""
    if shape and math.prod(shape) != N:
        raise ValueError(
            f"shape = {list(shape)} does not hold N = {N} neurons. Give sides whose product is N."
        )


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
