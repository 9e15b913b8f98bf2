"""How the kernel is compiled, and the small loops that all of it uses."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import intrinsic, register_jitable

from synbasin.model import synapse
from synbasin.simulation.kernel.interface import Array, Scratch

Function = TypeVar("Function", bound=Callable[..., Any])

# No memory manager, division checks or wrappers: each would call back into Python.
OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}

# Times this, eight bytes of 0 or 1 give those eight bits in the product's top byte.
GATHER = np.uint64(0x0102040810204080)

OPTIONS |= {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}

for _law in vars(synapse).values():
    if getattr(_law, "__module__", None) == synapse.__name__:
        register_jitable(**OPTIONS, fastmath={"arcp"})(_law)  # may multiply by 1 / tau


def jit(function: Function) -> Function:
    """Let the kernel call it. `njit` would compile it again for each constant that it is given."""
    return cast(Function, register_jitable(**OPTIONS, fastmath=False)(function))


def jit_sums(function: Function) -> Function:
    """As `jit`, but sums may be taken in any order, which lets them use vector instructions."""
    return cast(Function, register_jitable(**OPTIONS, fastmath={"reassoc", "contract"})(function))


def _lowest_bit(_context: Any, _word: Any) -> Any:
    def emit(target: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], target.get_constant(numba.boolean, False))

    return numba.int64(numba.uint64), emit


def _bit_count(_context: Any, _word: Any) -> Any:
    def emit(_target: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return numba.int64(numba.uint64), emit


lowest_bit: Callable[[Any], int] = intrinsic(_lowest_bit)
bit_count: Callable[[Any], int] = intrinsic(_bit_count)


@jit
def copy(source: Array, to: Array) -> None:
    for i in range(len(to)):
        to[i] = source[i]


@jit
def clear(values: Array) -> None:
    for i in range(len(values)):
        values[i] = 0


@jit
def distance(a: Array, b: Array) -> int:
    """The number of places in which a and b differ."""
    count = np.int32(0)  # more of these fit a vector instruction
    for j in range(len(a)):
        count = np.int32(count + (1 if a[j] != b[j] else 0))
    return np.int64(count)  # type: ignore[return-value]


@jit
def rough_distance(a: Array, b: Array, tolerance: float) -> int:
    """The number of places in which they differ by more than the tolerance."""
    count = 0
    for j in range(len(a)):
        count += 1 if abs(a[j] - b[j]) > tolerance else 0
    return count


# Work on a flag for each neuron, `scratch.flags`, 64 at a time.


@jit
def pack_flags(scratch: Scratch) -> None:
    """Write them into `scratch.packed_words`, as a bit each."""
    by_eight, packed = scratch.flags_by_eight, scratch.packed
    for k in range(len(by_eight)):
        packed[k] = by_eight[k] * GATHER >> np.uint64(56)


@jit
def list_flagged(scratch: Scratch) -> int:
    """Write the neurons whose flag is set into `scratch.neurons`, and return their number."""
    pack_flags(scratch)
    n, words, neurons = 0, scratch.packed_words, scratch.neurons
    for w in range(len(words)):
        word = words[w]
        while word:
            neurons[n] = 64 * w + lowest_bit(word)
            n += 1
            word &= word - np.uint64(1)
    return n
