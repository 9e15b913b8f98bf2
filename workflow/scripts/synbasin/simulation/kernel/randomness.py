"""The random numbers of `simulation.noise`, one at a time."""

import numpy as np

from synbasin.simulation.kernel.interface import Array
from synbasin.simulation.kernel.jit import jit
from synbasin.simulation.noise import FIRST, GOLDEN, SECOND


@jit
def split(key: int, k: int) -> int:
    """Output k of the generator that `key` seeds, less its last bit. It can seed another."""
    z = np.uint64(key) + np.uint64(k + 1) * GOLDEN
    z = (z ^ z >> np.uint64(30)) * FIRST
    z = (z ^ z >> np.uint64(27)) * SECOND
    return np.int64((z ^ z >> np.uint64(31)) >> np.uint64(1))  # type: ignore[return-value]


@jit
def uniform(key: int, k: int) -> float:
    return (split(key, k) >> 10) * 2.0**-53


@jit
def shuffle(key: int, order: Array) -> None:
    """Fill `order` with a random permutation, by Fisher and Yates."""
    for k in range(len(order)):
        place = int(uniform(key, k) * (k + 1))
        order[k] = order[place]
        order[place] = k
