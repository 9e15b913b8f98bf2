"""How the kernel is compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import intrinsic
from numpy.typing import NDArray

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

# No memory manager, division checks or wrappers: each would call back into Python.
OPTIONS = {"_nrt": False, "error_model": "numpy"}
OPTIONS |= {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def jit(function: Function) -> Function:
    return cast(Function, numba.njit(**OPTIONS)(function))


def jit_sums(function: Function) -> Function:
    """As `jit`, but sums may be taken in any order, which lets them use vector instructions."""
    return cast(Function, numba.njit(**OPTIONS, fastmath={"reassoc", "contract"})(function))


def _popcount(_context: Any, _word: Any) -> Any:
    def emit(_target: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return numba.int64(numba.uint64), emit


popcount: Callable[[Any], int] = intrinsic(_popcount)


@jit
def copy(source: Array, to: Array) -> None:
    for i in range(len(to)):
        to[i] = source[i]
