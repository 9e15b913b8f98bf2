"""The random numbers of `simulation.noise`, one at a time."""

import numpy as np

from synbasin.simulation.kernel.interface import Array
from synbasin.simulation.kernel.jit import jit
from synbasin.simulation.noise import FIRST, GOLDEN, SECOND

ONE, LOG_2, LARGEST_LOGIT, LOGIT_ERROR = np.array([1, np.log(2), 9, 0.008], np.float32)
CURVATURE = np.float32(0.3466)  # of the parabola that is closest to log2 between 1 and 2


@jit
def split(key: int, k: int) -> int:
    """Output k of the generator that `key` seeds, less its last bit. It can seed another."""
    z = _mixed(np.uint64(key) + np.uint64(k + 1) * GOLDEN)
    return np.int64((z ^ z >> np.uint64(31)) >> np.uint64(1))  # type: ignore[return-value]


@jit
def _mixed(z: np.uint64) -> np.uint64:
    """All of SplitMix64's mixing but the last shift, which leaves the top 31 bits as they are."""
    z = (z ^ z >> np.uint64(30)) * FIRST
    return (z ^ z >> np.uint64(27)) * SECOND


@jit
def uniform(key: int, k: int) -> float:
    return (split(key, k) >> 10) * 2.0**-53


@jit
def rough_logits(key: int, logits: Array) -> None:
    """logits[k] = rough_logit(uniform(key, k)), from the top 24 bits of each number."""
    z = np.uint64(key)
    for k in range(len(logits)):
        z += GOLDEN
        logits[k] = np.float32(np.int32(_mixed(z) >> np.uint64(40))) * np.float32(2.0**-24)
    for k in range(len(logits)):  # apart from the last loop, this one takes twice as many at once
        logits[k] = rough_logit(logits[k])


@jit
def rough_logit(r: np.float32) -> np.float32:
    """log(r / (1 - r)) to within LOGIT_ERROR, or NaN where single precision is too coarse for it.

    A float's bits hold its exponent, and the fraction by which it lies above that power of two.
    """
    bits = np.float32(r / (ONE - r)).view(np.int32)
    exponent = np.float32(np.int32((bits >> 23) - 127))
    fraction = np.float32(np.int32(bits & 0x7FFFFF)) * np.float32(2.0**-23)
    logit = (exponent + fraction * (ONE + CURVATURE * (ONE - fraction))) * LOG_2
    return np.float32(logit if abs(logit) < LARGEST_LOGIT else np.float32(np.nan))


@jit
def shuffle(key: int, order: Array) -> None:
    """Fill `order` with a random permutation, by Fisher and Yates."""
    for k in range(len(order)):
        place = int(uniform(key, k) * (k + 1))
        order[k] = order[place]
        order[place] = k
