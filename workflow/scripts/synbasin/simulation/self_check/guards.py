"""Call the kernel on copies of its arrays, with guard bytes before and after each."""

from collections.abc import Callable
from typing import Any

import numpy as np

from synbasin.simulation.kernel.interface import Array, RunCues
from synbasin.simulation.kernel.native import Kernel

# Longer than any unrolled vector loop's stride. As floats these bytes are about 2e6: large enough
# to spoil a result if they are read, and small enough to change if anything is added to them.
GUARD = b"\x41" * 512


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
    for output in (call.ends.overlaps, record.sums, record.variables, record.last, record.hits):
        output.fill(np.nan)
    call.ends.states.fill(2)
    call.ends.flips.fill(-2)
