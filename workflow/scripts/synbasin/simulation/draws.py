"""A trial's random numbers. Each depends only on its own name, so no result moves another."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from synbasin.model.cue import SWAP, nested_cues

PATTERN_STREAM, CUE_STREAM, DYNAMICS_STREAM, SHUFFLE_STREAM, CONNECTION_STREAM = range(5)
LAW_STREAM = 5

GOLDEN = np.uint64(0x9E3779B97F4A7C15)
FIRST, SECOND = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)


@dataclass(frozen=True)
class Draw:
    """All that a trial's patterns and cues depend on. The load is not part of it."""

    seed: int
    trial: int
    N: int
    f: float

    def numbers(self, stream: int, index: int = 0) -> NDArray[np.uint64]:
        """One 64-bit number a neuron."""
        f_bits = struct.unpack("<II", struct.pack("<d", self.f))
        return _raw(self.seed, (self.trial, self.N, *f_bits, stream, index), self.N)

    def pattern(self, mu: int, exact_activity: bool = False) -> NDArray[np.bool_]:
        """Equation (6); or exactly the round(fN) neurons that drew the smallest numbers."""
        numbers = self.numbers(PATTERN_STREAM, mu)
        if not exact_activity:
            return numbers < np.uint64(int(self.f * 2**64))
        active = round(self.f * self.N)
        if active == self.N:
            return np.ones(self.N, np.bool_)
        return np.asarray(numbers < np.partition(numbers, active)[active])

    def cues(
        self, target: NDArray[np.uint8], overlaps: Sequence[float], damage: str = SWAP
    ) -> NDArray[np.uint8]:
        return nested_cues(target, overlaps, self.f, self.numbers(CUE_STREAM), damage)

    def generator(self, stream: int, step: int) -> np.random.Generator:
        """For a law of the user's own. It depends on neither N nor f."""
        return np.random.Generator(_bits(self.seed, (self.trial, LAW_STREAM, stream, step)))

    def dynamics_keys(self) -> tuple[int, ...]:
        """The keys of the kernel's noise and of its order of updates."""
        return _keys(self.seed, (self.trial, DYNAMICS_STREAM), 2)

    def connection_key(self) -> int:
        """The key that decides which connections are missing. It does not depend on f."""
        return _keys(self.seed, (self.trial, self.N, CONNECTION_STREAM), 1)[0]

    def shuffled(self, count: int) -> NDArray[np.intp]:
        return np.argsort(_raw(self.seed, (self.trial, SHUFFLE_STREAM), count), kind="stable")


@lru_cache(16)  # every run of a network asks for the same ones
def _keys(seed: int, name: tuple[int, ...], count: int) -> tuple[int, ...]:
    """Numbers of 63 bits, which fit the kernel's signed integers."""
    return tuple(int(number) >> 1 for number in _raw(seed, name, count))


def _raw(seed: int, name: tuple[int, ...], count: int) -> NDArray[np.uint64]:
    """Raw output, as NumPy keeps only that stable for ever."""
    return _bits(seed, name).random_raw(count)


def _bits(seed: int, name: tuple[int, ...]) -> np.random.PCG64:
    """The stream of `SeedSequence(seed, spawn_key=name)`.

    That pads the seed to four words of 32 bits and appends the name. Doing it here is faster, and
    every pattern needs it.
    """
    high, low = divmod(seed, 2**32)  # a design is confirmed on the next seed, which may need two
    return np.random.PCG64(np.array([low, high, 0, 0, *name], np.uint32))


# The noise and the order of updates, in NumPy. `kernel/firing.py` gives the same numbers.
# They are a function of (key, step, neuron), so no run disturbs another. The generator is
# SplitMix64, whose k-th output needs none of those before it.


def uniforms(key: int, step: int, N: int) -> NDArray[np.float64]:
    """A number from [0, 1) for each neuron."""
    return uniforms_at(key, step, np.arange(N))


def uniforms_at(key: int, steps: ArrayLike, neurons: ArrayLike) -> NDArray[np.float64]:
    """The same numbers, for any steps and neurons. The two arrays broadcast."""
    return np.asarray((_outputs(_outputs(key, steps), neurons) >> 10) * 2.0**-53)


def update_order(key: int, step: int, N: int) -> list[int]:
    """A random permutation of the neurons, by Fisher and Yates."""
    order = list(range(N))
    for k, r in enumerate(uniforms(key, step, N).tolist()):
        place = int(r * (k + 1))
        order[k], order[place] = order[place], k
    return order


def _outputs(key: ArrayLike, places: ArrayLike) -> NDArray[np.uint64]:
    """Outputs of the generator that `key` seeds, each less its last bit."""
    z = np.asarray(key, np.uint64) + (np.array(places, np.uint64, ndmin=1) + np.uint64(1)) * GOLDEN
    z = (z ^ (z >> np.uint64(30))) * FIRST
    z = (z ^ (z >> np.uint64(27))) * SECOND
    return np.asarray((z ^ (z >> np.uint64(31))) >> np.uint64(1))
