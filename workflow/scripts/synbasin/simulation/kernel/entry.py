"""The kernel's two C functions: they give shapes to bare pointers. `Network` supplies them."""

from typing import Any

import numba
import numpy as np
from numba import carray

from synbasin.simulation.kernel import OWN_SLOTS, SLOTS, TIE
from synbasin.simulation.kernel.dynamics import Neurons, run
from synbasin.simulation.kernel.firing import Rule
from synbasin.simulation.kernel.jit import copy
from synbasin.simulation.kernel.slots import Slots
from synbasin.simulation.kernel.synapses import Synapses, count_pairs

Pointer = Any
C_TYPES = {int: numba.int64, float: numba.float64, Pointer: numba.types.voidptr}


def fill_counts(
    N: int, p: int, words: Pointer, C: Pointer, count_bytes: int, sums: Pointer, band: int
) -> int:
    words, sums = carray(words, ((p + 63) // 64, N), np.uint64), carray(sums, band, np.int64)
    if count_bytes == 1:
        return count_pairs(words, carray(C, (N, N), np.uint8), sums)
    return count_pairs(words, carray(C, (N, N), np.uint16), sums)


def run_cues(
    N: int, p: int, words: Pointer, a: Pointer, C: Pointer, count_bytes: int, target: Pointer,
    f: float, theta_hat: float, g: float, tau: float, U_SE: float, x0: float, winners: int,
    cues: Pointer, n_cues: int, steps: int, stop_below: float, finals: Pointer,
    courses: Pointer, recorded_steps: int,
    bits: Pointer, reals: Pointer, indices: Pointer, tables: Pointer,
) -> int:  # fmt: skip
    """Run the cues in order until one ends below `stop_below`, and return how many ran."""
    bits = carray(bits, (2 + SLOTS, N), np.uint8)
    reals = carray(reals, (5 + 3 * SLOTS, N), np.float64)
    tables = carray(tables, (9, 256), np.float64)
    now = Neurons(bits[0], bits[1], reals[0], reals[1], reals[2], reals[3])
    u, Cu, Cs = reals[5 : 5 + SLOTS], reals[5 + SLOTS : 5 + 2 * SLOTS], reals[5 + 2 * SLOTS :]
    slots = Slots(bits[2:], u, Cu, Cs, carray(indices, N, np.int64), reals[4])
    outcomes = tables[8, :OWN_SLOTS]
    outcomes[:] = np.nan

    octets = carray(words, ((p + 63) // 64, N, 8), np.uint8)
    words, a = carray(words, ((p + 63) // 64, N), np.uint64), carray(a, N, np.float64)
    C8, C16 = carray(C, (N, N), np.uint8), carray(C, (N, N), np.uint16)
    synapses = Synapses(words, octets, a, p, f, count_bytes, C8, C16, tables[:8])
    rule = Rule(f, theta_hat, g, tau, U_SE, x0, winners)

    target, cues = carray(target, N, np.uint8), carray(cues, (n_cues, N), np.uint8)
    finals = carray(finals, n_cues, np.float64)
    courses = carray(courses, (n_cues, recorded_steps, 4), np.float64)
    for c in range(n_cues):
        copy(cues[c], now.s)
        finals[c] = run(synapses, rule, slots, now, target, steps, courses[c], outcomes)
        if finals[c] < stop_below - TIE:
            return c + 1
    return n_cues


def compile_to_ir() -> dict[str, tuple[str, str]]:
    """For each C function, its symbol and its LLVM code."""
    compiled = {}
    for function in (fill_counts, run_cues):
        *arguments, result = (C_TYPES[hint] for hint in function.__annotations__.values())
        native = numba.cfunc(result(*arguments), error_model="numpy")(function)
        compiled[function.__name__] = (native.native_name, native.inspect_llvm())
    return compiled
