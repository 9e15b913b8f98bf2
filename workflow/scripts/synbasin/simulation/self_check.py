"""The check that a newly compiled kernel must pass before it is kept or used.

A compiler can turn right source into wrong machine code, for one processor and no other. So each
case runs on the kernel and on the reference engine, and all that comes back is compared.
"""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from synbasin.model import Model
from synbasin.simulation import learning, reference
from synbasin.simulation.check_cases import (
    CONNECTION_KEY,
    MAIN_SIZE,
    OTHER_SIZES,
    WIRINGS,
    CheckedCase,
    all_cases,
    pair_counts,
    patterns_of,
)
from synbasin.simulation.kernel import TIE, runner
from synbasin.simulation.kernel.interface import (
    SUMS,
    VARIABLES,
    Array,
    CountPairs,
    Ends,
    Multiply,
    RunCues,
    Shortcuts,
    first_ends,
)
from synbasin.simulation.kernel.runner import Kernel
from synbasin.simulation.patterns import pack, successors
from synbasin.simulation.protocol import Recording

TOLERANCE = 1e-9  # the two engines take their sums in different orders
SCANS = Recording(stop_below=0.7), Recording(stop_wrong=2)

# Longer than any unrolled vector loop's stride. As floats these bytes are about 2e6: large enough
# to spoil a result if they are read, and small enough to change if anything is added to them.
GUARD = b"\x41" * 512


def first_fault(target: str, code: bytes) -> str:
    """What this machine code gets wrong first, or nothing. Call it in a process that may crash."""
    kernel = GuardedKernel(target, code)
    try:
        check(kernel)
    except KernelError as error:
        return str(error)
    return ""


def check(kernel: Kernel) -> None:
    """Raise a KernelError at the first difference."""
    # Pairs are counted in bands of twice MAIN_SIZE neurons, so the last network needs two.
    for N in (*OTHER_SIZES, 2 * MAIN_SIZE + 77):
        _check_counts(kernel, N)
    for N, wiring in product((*OTHER_SIZES, MAIN_SIZE), ("diluted", "a diluted blend")):
        _check_connections(kernel, N, Model(**WIRINGS[wiring]))
    for case in all_cases():
        try:
            _check_runs(kernel, case)
        except KernelError as error:
            raise KernelError(f"{error} in the case: {case.name}") from None


def _check_runs(kernel: Kernel, case: CheckedCase) -> None:
    """Compare the case's runs in each form of its weights, with and without shortcuts."""
    everything = Recording(every_step=True, variables=VARIABLES, patterns=case.patterns)
    ends, record = reference.run_cues(case.model, case.forms[0], case.protocol, everything)
    for weights in case.forms:
        run = partial(runner.run_cues, kernel, case.model, weights, case.protocol)

        found_ends, found = run(everything)
        for k, name in enumerate(VARIABLES):
            _compare(name, found.variables[:, k], record.variables[:, k])
        for k, name in enumerate(SUMS):
            _compare(name, found.sums[..., k], record.sums[..., k])
        _compare("the hits", found.hits, record.hits)
        _compare("the last state", found.last, record.last)
        _compare_ends("a recorded run", found_ends, ends)

        # Most shortcuts are taken only where nothing is recorded.
        _compare_ends("a run with shortcuts", run(Recording())[0], ends)

        # Without the hits, the plain loop finds the energy in another way.
        for recording in (everything, Recording(every_step=True)):
            _compare("the plain loop's sums", run(recording, Shortcuts())[1].sums, record.sums)

    _check_products(kernel, case, record.variables[0])

    # Ending a scan is checked in the last form alone.
    wrong = (ends.states != case.protocol.target).sum(axis=1)
    for scan in SCANS:
        fails = (ends.matches < scan.stop_below - TIE) | (wrong >= scan.stop_wrong)
        count = fails.argmax() + 1 if fails.any() else len(fails)
        _compare_ends("a plain scan", run(scan, Shortcuts())[0], first_ends(ends, count))


def _check_products(kernel: Kernel, case: CheckedCase, recorded: Array) -> None:
    """Multiply a run's first and last outputs in turn, as for a synapse of the user's own."""
    s, x, *_ = recorded
    outputs, N = (x * s)[[0, -1]], s.shape[1]
    inputs = reference.product_with(case.forms[0])(outputs, None)
    for weights in case.forms:
        known_y, known_Cy, h = np.zeros((3, N))
        scratch = runner.empty_scratch(N, weights.p)
        for y, expected in zip(outputs, inputs, strict=True):
            kernel.call(Multiply(weights, y, known_y, known_Cy, h, scratch))
            _compare("a product with the weights", h, expected)


def _check_counts(kernel: Kernel, N: int) -> None:
    """Store patterns in two parts, the second of which begins within a word."""
    xi = patterns_of(N, p=150, f=0.5)
    patterns = pack(xi)
    for later, receivers in enumerate([patterns, successors(patterns)]):
        C8, C16 = np.zeros((N, N), np.uint8), np.zeros((N, N), np.uint16)
        for first, stop in (0, 70), (70, 150):
            ahead = np.roll(xi, -later, axis=0)[:stop]
            expected = pair_counts(xi[:stop], ahead)
            for C, narrow, wide in (C8, C8, C16[:0]), (C16, C8[:0], C16):
                count = stop - first
                sizes, members = np.zeros(count, np.int64), np.zeros(count + 8, np.int64)
                band = np.zeros((count + 2, MAIN_SIZE), np.uint8)
                words = patterns.words, receivers.words
                pairs = kernel.call(CountPairs(narrow, wide, *words, first, sizes, band, members))
                _compare("the counts", C, expected)
                _compare("the sum of the counts", np.array(pairs), expected.sum(dtype=float))
                _compare("the patterns' sizes", sizes, ahead[first:].sum(axis=1))


def _check_connections(kernel: Kernel, N: int, model: Model) -> None:
    """List them with too little room at first."""
    full = learning.covariance(pack(patterns_of(N, p=71)), model)
    expected = learning.diluted(full, model, CONNECTION_KEY, kernel=None)
    found = learning.in_kernel(kernel, full, model, CONNECTION_KEY, room=N)
    for name, values in zip(("starts", "receivers", "strengths"), found, strict=True):
        _compare(f"the connections' {name}", values, getattr(expected, name))


def _compare_ends(run: str, found: Ends, expected: Ends) -> None:
    for name in Ends._fields:
        _compare(f"the last {name} of {run}", getattr(found, name), getattr(expected, name))


def _compare(name: str, found: Array, expected: Array) -> None:
    if np.array_equal(found, expected):
        return
    # A blank target has no match, so NaN is right where the reference engine has it too.
    is_same_shape = found.shape == expected.shape
    if not (is_same_shape and np.allclose(found, expected, 1e-12, TOLERANCE, equal_nan=True)):
        raise KernelError(f"it got {name} wrong")


# Call the kernel on copies of its arrays, with guard bytes before and after each.


class KernelError(Exception):
    """The kernel did something wrong."""


class GuardedKernel(Kernel):
    def call(self, arguments: Any, cancel: Callable[[], None] | None = None) -> int:
        if isinstance(arguments, RunCues):
            _spoil_outputs(arguments)
        copies: dict[tuple[int, int], _GuardedCopy] = {}
        result = super().call(_with_copies(arguments, "", copies))
        for copy in copies.values():
            copy.check_and_copy_back()
        return result


class _GuardedCopy:
    def __init__(self, name: str, original: Array) -> None:
        self.name, self.original = name, original
        self.memory = bytearray(GUARD + original.tobytes() + GUARD)

    def as_array(self, like: Array) -> Array:
        return np.ndarray(like.shape, like.dtype, self.memory, offset=len(GUARD))

    def check_and_copy_back(self) -> None:
        if not (self.memory.startswith(GUARD) and self.memory.endswith(GUARD)):
            raise KernelError(f"it wrote outside its array `{self.name}`")
        self.original[...] = self.as_array(self.original)


def _with_copies(value: Any, name: str, copies: dict[tuple[int, int], _GuardedCopy]) -> Any:
    """A tuple of `interface` with each array replaced. Those that share memory still do."""
    if isinstance(value, np.ndarray):
        place = value.ctypes.data, value.nbytes
        if place not in copies:
            copies[place] = _GuardedCopy(name, value)
        return copies[place].as_array(value)
    if isinstance(value, tuple):
        fields = value._asdict().items()  # type: ignore[attr-defined]
        return type(value)(*(_with_copies(part, field, copies) for field, part in fields))
    return value


def _spoil_outputs(call: RunCues) -> None:
    """New memory often still holds the right answers of the call before."""
    record = call.record
    for output in (call.ends.matches, record.sums, record.variables, record.last, record.hits):
        output.fill(np.nan)
    call.ends.states.fill(2)
    call.ends.flips.fill(-2)
