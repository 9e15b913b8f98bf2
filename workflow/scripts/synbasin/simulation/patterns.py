"""Random memory patterns, packed 64 to a word."""

import operator
import struct
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from synbasin.ranges import checked

Bits = NDArray[np.uint8]
Words = NDArray[np.uint64]  # bit b of words[w, i] is neuron i of pattern 64 w + b

PATTERN_STREAM, CUE_STREAM = 0, 1


@dataclass(frozen=True)
class Draw:
    """All that a trial's random numbers depend on. The load is not part of it."""

    seed: int
    trial: int
    N: int
    f: float

    def numbers(self, stream: int, index: int = 0) -> NDArray[np.uint64]:
        """One 64-bit number a neuron. Raw output, as NumPy keeps only that stable for ever."""
        f_bits = struct.unpack("<II", struct.pack("<d", self.f))
        key = (self.trial, self.N, *f_bits, stream, index)
        return np.random.PCG64(np.random.SeedSequence(self.seed, spawn_key=key)).random_raw(self.N)

    def pattern(self, mu: int) -> NDArray[np.bool_]:
        return self.numbers(PATTERN_STREAM, mu) < np.uint64(int(self.f * 2**64))


@dataclass(frozen=True, eq=False)
class PackedPatterns:
    """p patterns at one bit a neuron. `patterns[mu]` is pattern mu as a 0/1 array."""

    words: Words
    p: int
    f: float | None = None  # known only if they were drawn

    @property
    def shape(self) -> tuple[int, int]:
        return self.p, self.words.shape[1]

    def __len__(self) -> int:
        return self.p

    def __getitem__(self, mu: int) -> Bits:
        word, bit = divmod(range(self.p)[operator.index(mu)], 64)
        return np.asarray(self.words[word] >> np.uint64(bit) & np.uint64(1), np.uint8)


def draw_word(draw: Draw, w: int) -> Words:
    """Patterns 64 w to 64 w + 63."""
    return _pack_word(np.array([draw.pattern(mu) for mu in range(64 * w, 64 * w + 64)]))


def first_patterns(words: Words, p: int, f: float) -> PackedPatterns:
    """Keep the first p patterns, clearing the rest of the last word in place."""
    full, rest = divmod(p, 64)
    if rest:
        words[full] &= np.uint64((1 << rest) - 1)
    return PackedPatterns(words[: full + bool(rest)], p, f)


def random_patterns(
    *, N: int, p: int, f: float = 0.1, seed: int = 1, trial: int = 0
) -> PackedPatterns:
    """The patterns that the workflow stores in this trial, for `simulate`."""
    N, p = int(checked("N", N)), int(checked("p", p))
    draw = Draw(int(checked("seed", seed)), int(checked("trial", trial)), N, checked("f", f))
    words = np.empty((-(-p // 64), N), np.uint64)
    for w in range(len(words)):
        words[w] = draw_word(draw, w)
    return first_patterns(words, p, draw.f)


def pack(patterns: ArrayLike) -> PackedPatterns:
    """Check and pack a (p, N) array of 0 and 1, a word at a time so as never to copy it whole."""
    array = as_array("patterns", patterns)
    if array.ndim != 2 or array.shape[0] < 1 or array.shape[1] < 2:
        raise ValueError(
            f"patterns has shape {array.shape}. Give a (p, N) array: a row for each of p >= 1 "
            "patterns, a column for each of N >= 2 neurons."
        )
    p, N = array.shape
    words = np.empty((-(-p // 64), N), np.uint64)
    for w in range(len(words)):
        words[w] = _pack_word(as_bits("patterns", array[64 * w : 64 * w + 64]))
    return PackedPatterns(words, p)


def as_array(name: str, values: ArrayLike) -> NDArray[np.generic]:
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} has rows of unequal length. Give an array of 0 and 1.") from None
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{name} holds {array.dtype} values. Give an array of 0 and 1.")
    return array


def as_bits(name: str, array: NDArray[np.generic]) -> Bits:
    other = (array != 0) & (array != 1)
    if other.any():
        raise ValueError(
            f"{name} holds the value {array[other][0]}. Give only 0 and 1 "
            f"(for -1 and +1, pass {name} > 0)."
        )
    return np.ascontiguousarray(array, np.uint8)


def _pack_word(rows: NDArray[np.bool_] | Bits) -> Words:
    octets = np.zeros((8, rows.shape[1]), np.uint8)
    for b, row in enumerate(rows.view(np.uint8)):
        octets[b // 8] |= row * np.uint8(1 << b % 8)
    return np.ascontiguousarray(octets.T).view("<u8").ravel()
