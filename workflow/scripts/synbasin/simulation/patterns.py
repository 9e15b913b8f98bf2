"""Memory patterns, packed 64 to a word."""

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from synbasin.model.laws import PATTERNS, Law, drawn_by
from synbasin.model.parameters import PARAMETERS
from synbasin.model.pattern_names import described
from synbasin.simulation.draws import Draw
from synbasin.support.ranges import checked, checked_switch, refuse_mask

Bits = NDArray[np.uint8]
Reals = NDArray[np.float64]
Words = NDArray[np.uint64]  # bit b of words[w, i] is neuron i of pattern 64 w + b


def _arithmetic(name: str) -> Callable[..., Any]:
    """An array's operator of this name, on signed integers, so that 2 xi - 1 can be -1."""

    def method(patterns: "Patterns", *others: Any) -> Any:
        return getattr(np.asarray(patterns, np.int64), name)(*others)

    return method


@dataclass(frozen=True, eq=False, repr=False)
class Patterns:
    """p patterns at one bit a neuron.

    They index, compare, convert and compute as a (p, N) array of 0 and 1 does.

    Attributes
    ----------
    shape : (p, N)
    picture_shape : (rows, columns) or None
        If they were read as pictures.
    names : tuple of str
        If their file has any.
    notes : tuple of str
        What was left out or decided in reading it.
    f : float or None
        The share that they were drawn with, if they are random.
    """

    words: Words
    p: int
    draw: Draw | None = None  # if they are random
    exact_activity: bool = False  # if they were drawn with it
    picture_shape: tuple[int, int] | None = None  # if they were read as pictures
    names: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()  # what their reader left out or decided
    _scale: Any = None  # how their file's values became bits, for `load_patterns(like=)`

    @property
    def f(self) -> float | None:
        """The share that they were drawn with."""
        return self.draw.f if self.draw else None

    @property
    def from_file(self) -> bool:
        """Whether `load_patterns` has read them."""
        return self._scale is not None

    @property
    def shape(self) -> tuple[int, int]:
        return self.p, self.words.shape[1]

    def mean(self, axis: Any = None, **options: Any) -> Any:
        """As an array's. The mean of all is found without unpacking them."""
        if axis is not None or any(options.values()):
            return self[:].mean(axis, **options)
        active = sum(int(np.bitwise_count(word).sum()) for word in self.words)
        return np.float64(active / (self.p * self.shape[1]))

    def __len__(self) -> int:
        return self.p

    def __getitem__(self, key: Any) -> Bits:
        """Only the rows that are asked for are unpacked."""
        if isinstance(key, tuple):
            return np.asarray(self[:][key])[()]
        with suppress(TypeError):
            word, bit = divmod(range(self.p)[operator.index(key)], 64)
            return np.asarray(self.words[word] >> np.uint64(bit) & np.uint64(1), np.uint8)
        chosen = np.arange(self.p)[key]
        rows = np.fromiter((self[mu] for mu in chosen.flat), (np.uint8, self.shape[1]), chosen.size)
        return rows.reshape(*chosen.shape, self.shape[1])

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self[:], dtype)

    def __eq__(self, other: object) -> Any:
        if other is None or isinstance(other, str):
            return NotImplemented  # so that `patterns == None` is plainly False
        return self[:] == other

    def __ne__(self, other: object) -> Any:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else ~equal

    __hash__ = object.__hash__  # which defining __eq__ would take away
    __lt__, __le__ = _arithmetic("__lt__"), _arithmetic("__le__")
    __gt__, __ge__ = _arithmetic("__gt__"), _arithmetic("__ge__")
    __add__, __radd__ = _arithmetic("__add__"), _arithmetic("__radd__")
    __sub__, __rsub__ = _arithmetic("__sub__"), _arithmetic("__rsub__")
    __mul__, __rmul__ = _arithmetic("__mul__"), _arithmetic("__rmul__")
    __matmul__, __rmatmul__ = _arithmetic("__matmul__"), _arithmetic("__rmatmul__")
    __and__, __rand__ = _arithmetic("__and__"), _arithmetic("__rand__")
    __or__, __ror__ = _arithmetic("__or__"), _arithmetic("__ror__")
    __xor__, __rxor__ = _arithmetic("__xor__"), _arithmetic("__rxor__")
    __truediv__, __pow__ = _arithmetic("__truediv__"), _arithmetic("__pow__")
    __neg__ = _arithmetic("__neg__")

    def __getattr__(self, name: str) -> Any:
        """An array's other attributes, such as `T`, `sum` and `reshape`."""
        if name.startswith("_") or not hasattr(np.ndarray, name):
            raise AttributeError(f"Patterns have no attribute {name!r}")
        return getattr(self[:], name)

    def __repr__(self) -> str:
        text = described(self.shape, self.picture_shape, float(self.mean()), self.notes)
        origin = f", seed {self.draw.seed}, trial {self.draw.trial}" if self.draw else ""
        return f"<{text}{origin}>"


def random_patterns(
    *,
    N: int,
    p: int,
    f: float = 0.1,
    seed: int = 1,
    trial: int = 0,
    exact_activity: bool = False,
) -> Patterns:
    """Random patterns: the very ones that the workflow stores in a trial.

    Parameters
    ----------
    N : int
        The number of neurons.
    p : int
        The number of patterns. A larger p adds patterns, and changes none.
    f : float
        The chance that a neuron is active in a pattern.
    seed, trial : int
        Together they name the network. The patterns remember them, for `simulate`'s noise.
    exact_activity : bool
        Give each pattern exactly round(f N) active neurons. A model's `theta="optimal"` follows it.

    Returns
    -------
    Patterns
        They take one bit a neuron, and serve as a (p, N) array of 0 and 1.

    Examples
    --------
    >>> import synbasin as sb
    >>> patterns = sb.random_patterns(N=1000, p=3, exact_activity=True)
    >>> patterns.shape, patterns.sum(axis=1).tolist()
    ((3, 1000), [100, 100, 100])
    """
    N, p, f = int(checked("N", N)), int(checked("p", p)), PARAMETERS["f"].check(f)
    draw = Draw(int(checked("seed", seed)), int(checked("trial", trial)), N, f)
    exact = checked_switch("exact_activity", exact_activity)
    words = (draw_word(draw, w, exact) for w in range(words_for(p)))
    return replace(from_words(words, p, draw), exact_activity=exact)


def drawn_by_law(law: Law, p: int, draw: Draw) -> Patterns:
    """Those of the user's own function. They are judged as a file's are, and so have no `draw`."""
    name = "the result of patterns"
    array = as_array(name, drawn_by(law, draw.generator, PATTERNS, N=draw.N, p=p, f=draw.f))
    if array.shape != (p, draw.N):
        raise ValueError(
            f"{name} has shape {array.shape}. Return one of shape (p, N) = ({p}, {draw.N})."
        )
    return pack(array)


def packed_rows(patterns: Patterns) -> Words:
    """The patterns packed the other way: a row each, with 64 neurons to a word."""
    p, N = patterns.shape
    octets = np.zeros((p, 8 * words_for(N)), np.uint8)
    for mu in range(p):
        octets[mu, : math.ceil(N / 8)] = np.packbits(patterns[mu], bitorder="little")
    return octets.view(np.uint64)


def by_neuron(octets: NDArray[np.uint8], p: int) -> Bits:
    """From the bytes of the patterns' words, an (N, p) array."""
    rows = octets.transpose(1, 0, 2).reshape(octets.shape[1], -1)
    return np.unpackbits(rows, axis=1, count=p, bitorder="little")


def successors(patterns: Patterns) -> Patterns:
    """In the place of each pattern the next one, and in that of the last the first."""
    one, words = np.uint64(1), patterns.words
    shifted = words >> one
    for w in range(len(words) - 1):
        shifted[w] |= words[w + 1] << np.uint64(63)
    shifted[-1] |= (words[0] & one) << np.uint64((patterns.p - 1) % 64)
    return Patterns(shifted, patterns.p)


def words_for(p: int) -> int:
    """How many words hold p bits, such as one neuron's of p patterns."""
    return math.ceil(p / 64)


def draw_word(draw: Draw, w: int, exact_activity: bool) -> Words:
    """Patterns 64 w to 64 w + 63."""
    rows = [draw.pattern(mu, exact_activity) for mu in range(64 * w, 64 * w + 64)]
    return _pack_word(np.array(rows))


def from_words(words: Iterable[Words], p: int, draw: Draw) -> Patterns:
    """The first p of a draw's patterns."""
    array = np.fromiter(words, (np.uint64, draw.N), words_for(p))
    array[-1] &= _first_bits(p)
    return Patterns(array, p, draw)


def growing(patterns: Patterns, counts: Iterable[int]) -> Iterator[Patterns]:
    """The first p patterns, for each p. They share their memory, so each ends the one before."""
    for p in counts:
        words = patterns.words[: words_for(p)]
        last_word = words[-1].copy()
        words[-1] &= _first_bits(p)
        yield replace(patterns, words=words, p=p)
        words[-1] = last_word


def _first_bits(p: int) -> np.uint64:
    """A mask of the bits of the last word that p patterns use."""
    used = p - 64 * (words_for(p) - 1)
    return np.uint64(2**used - 1)


def pack(patterns: ArrayLike | Patterns) -> Patterns:
    """Check and pack a (p, N) array of 0 and 1, a word at a time so as never to copy it whole."""
    if isinstance(patterns, Patterns):
        return patterns
    array = as_array("patterns", patterns)
    if array.ndim != 2 or array.shape[0] < 1 or array.shape[1] < 2:
        raise ValueError(
            f"patterns has shape {array.shape}. Give a (p, N) array: a row for each of p >= 1 "
            "patterns, a column for each of N >= 2 neurons."
        )
    p, N = array.shape
    words = np.empty((words_for(p), N), np.uint64)
    for w in range(len(words)):
        words[w] = _pack_word(as_bits("patterns", array[64 * w : 64 * w + 64]))
    return Patterns(words, p)


def as_array(name: str, values: ArrayLike) -> NDArray[np.generic]:
    """The values as an array of numbers, or a ValueError that names the argument."""
    refuse_mask(name, values)
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} has rows of unequal length. Give an array of 0 and 1.") from None
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{name} holds {array.dtype} values. Give an array of 0 and 1.")
    return array


def as_bits(name: str, array: NDArray[np.generic]) -> Bits:
    """The array as bytes, or a ValueError if it holds anything but 0 and 1."""
    other = (array != 0) & (array != 1)
    if other.any():
        raise ValueError(
            f"{name} holds the value {array[other][0]}. Give only 0 and 1 "
            f"(for -1 and +1, pass {name} > 0)."
        )
    return np.ascontiguousarray(array, np.uint8)


def _pack_word(rows: NDArray[np.bool_] | Bits) -> Words:
    """Up to 64 patterns, as one word for each neuron."""
    octets = np.zeros((8, rows.shape[1]), np.uint8)
    for b, row in enumerate(rows.view(np.uint8)):
        octets[b // 8] |= row * np.uint8(1 << b % 8)
    return np.ascontiguousarray(octets.T).view("<u8").ravel()


def unpacked(bits: bytes, p: int, N: int) -> Bits:
    """The (p, N) array that `np.packbits` made these bytes of."""
    return np.unpackbits(np.frombuffer(bits, np.uint8), count=p * N).reshape(p, N)
