"""The states that runs start from."""

from collections.abc import Sequence

import numpy as np

from synbasin.model.cue import Cue
from synbasin.simulation.draws import CUE_STREAM, Draw
from synbasin.simulation.patterns import Bits, unpacked


def nested_cues(draw: Draw, target: Bits, overlaps: Sequence[float]) -> Bits:
    """A cue for each m(0) in `overlaps`. A noisier cue has all the flips of a cleaner one.

    k = round((1 - m(0)) (1 - f) n) of the n active neurons go off, and k silent ones go on.
    """
    order = np.argsort(draw.numbers(CUE_STREAM), kind="stable")
    active, silent = order[target[order] == 1], order[target[order] == 0]
    cues = np.tile(target, (len(overlaps), 1))
    for cue, m0 in zip(cues, overlaps, strict=True):
        k = min(round((1 - m0) * (1 - draw.f) * len(active)), len(silent))
        cue[active[:k]] = 0
        cue[silent[:k]] = 1
    return cues


def state_of(cue: Cue, target: Bits) -> Bits:
    """The state that a cue stands for, in a network with this target."""
    if cue.state:
        return np.asarray(unpacked(bytes.fromhex(cue.state), 1, len(target))[0])
    if not cue.hide:
        return np.zeros_like(target)
    picture = target.reshape(cue.shape).copy()
    # A view of the picture in which the hidden side is at the top.
    turned = {
        "top": picture,
        "bottom": picture[::-1],
        "left": picture.T,
        "right": picture.T[::-1],
    }[cue.hide]
    turned[: round(cue.share * len(turned))] = 0
    return picture.ravel()
