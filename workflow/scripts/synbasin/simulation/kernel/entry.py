"""The kernel's C functions. Each is named after the tuple of `interface` that it takes."""

import itertools
from collections.abc import Iterator
from typing import Any

import numba
from llvmlite import ir
from numba.core.codegen import JITCodeLibrary, JITCPUCodegen
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, lower_getattr_generic, models, register_model

from synbasin.simulation.kernel import TIE
from synbasin.simulation.kernel.interface import (
    CALLS,
    Connect,
    CountPairs,
    ModelValues,
    Multiply,
    RunCues,
)
from synbasin.simulation.kernel.jit import copy, distance
from synbasin.simulation.kernel.plain import count, match, run_plainly
from synbasin.simulation.kernel.recording import is_recording, record_end
from synbasin.simulation.kernel.shortcuts import correct, run_with_shortcuts
from synbasin.simulation.kernel.storing import count_pairs, list_connections
from synbasin.simulation.kernel.weights import inputs

WORD = ir.IntType(64)
SCALARS = {int: numba.int64, float: numba.float64, bool: numba.boolean}


def _run_cues(call: RunCues) -> int:
    ends, task = call.ends, call.task
    for cue in range(len(call.cues)):
        copy(call.cues[cue], call.now.s)
        for k in range(len(call.now.synapses)):
            copy(call.synapses[cue % len(call.synapses), k], call.now.synapses[k])
        if call.shortcuts.nearest_state:
            ends.flips[cue] = run_with_shortcuts(call, cue)
        else:
            ends.flips[cue] = run_plainly(call, cue)
        copy(call.now.s, ends.states[cue])
        hits, active = count(task.target, call.now.s)
        ends.matches[cue] = match(task, hits, active)
        if is_recording(call):
            record_end(call, cue)
        is_weak = ends.matches[cue] < call.stop_below - TIE
        if is_weak or distance(task.target, call.now.s) >= call.stop_wrong or task.cancelled[0]:
            return cue + 1
    return len(call.cues)


def _count_pairs(call: CountPairs) -> int:
    if len(call.C8):
        return count_pairs(call, call.C8)
    return count_pairs(call, call.C16)


def _connect(call: Connect) -> int:
    return list_connections(call)


def _multiply(call: Multiply) -> int:
    y, known, changed = call.y, call.known_y, call.scratch.flags
    for j in range(len(y)):
        changed[j] = y[j] != known[j]
    correct(call.weights, y, known, call.known_Cy, call.scratch)
    inputs(call.weights, y, call.known_Cy, 0.0, call.h)
    return 0


def skip_machine_code() -> None:
    """Numba makes it for each function with all its callees, and we use none. That halves its time.

    This reaches into Numba, so do it only in a process that may fail.
    """
    JITCodeLibrary._finalize_specific = JITCPUCodegen.set_env = lambda *_: None
    JITCodeLibrary.get_pointer_to_function = lambda library, _: library._ensure_finalized() or 0


def compile_to_ir() -> dict[str, tuple[str, str]]:
    """For each C function, its symbol and its LLVM code."""
    compiled = {}
    for kind, function in zip(CALLS, (_run_cues, _count_pairs, _connect, _multiply), strict=True):
        c = numba.cfunc(numba.int64(Packed(kind)), error_model="numpy", _nrt=False)(function)
        compiled[kind.__name__] = (c.native_name, c.inspect_llvm())
    return compiled


# The native side of `interface`: read a packed tuple's fields where they lie.
# To Numba such a tuple is one pointer, so handing it on costs nothing, to run or to compile.


class Packed(numba.types.Type):  # type: ignore[misc]
    def __init__(self, kind: Any) -> None:
        self.fields = kind.__annotations__
        super().__init__(kind.__name__)


register_model(Packed)(models.OpaqueModel)


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = Packed

    def generic_resolve(self, packed: Packed, name: str) -> Any:
        return _numba_type(packed.fields[name])


@lower_getattr_generic(Packed)  # type: ignore[untyped-decorator]
def _field(context: Any, builder: Any, packed: Packed, pointer: Any, name: str) -> Any:
    before = list(packed.fields.values())[: list(packed.fields).index(name)]
    start = builder.gep(
        builder.bitcast(pointer, WORD.as_pointer()), [WORD(sum(map(_size, before)))]
    )
    kind = _numba_type(packed.fields[name])
    if isinstance(kind, Packed):
        return builder.bitcast(start, pointer.type)
    return _read(context, builder, kind, _words(builder, start))


def _numba_type(kind: Any) -> Any:
    if kind in SCALARS:
        return SCALARS[kind]
    if kind is ModelValues:  # by value, so that loops can be specialised for it
        return numba.types.NamedUniTuple(numba.float64, len(ModelValues._fields), ModelValues)
    if hasattr(kind, "_fields"):
        return Packed(kind)
    dtype, dimensions = kind.__metadata__
    return numba.types.Array(getattr(numba, dtype), dimensions, "C")


def _size(kind: Any) -> int:
    if hasattr(kind, "_fields"):
        return sum(map(_size, kind.__annotations__.values()))
    return 1 if kind in SCALARS else int(1 + kind.__metadata__[1])


def _words(builder: Any, start: Any) -> Iterator[Any]:
    for k in itertools.count():
        word = builder.load(builder.gep(start, [WORD(k)]))
        word.set_metadata("invariant.load", builder.module.add_metadata([]))  # may leave a loop
        yield word


def _read(context: Any, builder: Any, kind: Any, words: Iterator[Any]) -> Any:
    if isinstance(kind, numba.types.BaseTuple):
        return context.make_tuple(builder, kind, [_read(context, builder, k, words) for k in kind])
    if kind == numba.float64:
        return builder.bitcast(next(words), ir.DoubleType())
    if not isinstance(kind, numba.types.Array):
        return context.cast(builder, next(words), numba.int64, kind)
    array = context.make_array(kind)(context, builder)
    data = builder.inttoptr(next(words), array.data.type)
    shape = [next(words) for _ in range(kind.ndim)]
    strides = [WORD(kind.dtype.bitwidth // 8)]
    for length in shape[:0:-1]:
        strides.insert(0, builder.mul(strides[0], length))
    layout = {"shape": shape, "strides": strides, "itemsize": strides[-1]}
    context.populate_array(array, data=data, meminfo=None, **layout)
    return array._getvalue()
