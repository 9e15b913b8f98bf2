"""Compile the kernel once for this processor, keep the machine code, and call it.

Numba's own cache would cost each job 0.7 s in imports, more than a trial takes, and it races on
shared file systems. Here a job loads one object file, without importing Numba.
"""

import ctypes
import hashlib
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import llvmlite.binding as llvm
import numpy as np

from synbasin.atomic import atomic_path
from synbasin.layout import cache_folder

DIGEST_BYTES = 32


def call(name: str, *arguments: Any) -> int:
    """Call a function of `entry`, with C-contiguous arrays for its pointers."""
    function = ctypes.CFUNCTYPE(ctypes.c_int64)(load().get_function_address(name))
    return int(function(*map(_c_value, arguments)))


@cache
def load() -> Any:
    """The engine that holds the kernel, which is compiled first if no cache has it."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    cpu, features = llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    target = llvm.Target.from_default_triple()
    machine = target.create_target_machine(cpu=cpu, features=features, opt=3, jit=True)

    key = hashlib.sha256(f"{llvmlite.__version__} {machine.triple} {cpu} {features}".encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        key.update(source.read_bytes())
    path = cache_folder() / f"kernel-{key.hexdigest()[:16]}.o"
    code = _read(path) or _compile_once(machine, path)

    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return engine


def _compile_once(machine: Any, path: Path) -> bytes:
    """One process compiles while the others wait. A failed lock or write only costs time."""
    with ExitStack() as stack:
        with suppress(OSError, ImportError):
            import fcntl

            path.parent.mkdir(parents=True, exist_ok=True)
            fcntl.flock(stack.enter_context(path.with_suffix(".lock").open("w")), fcntl.LOCK_EX)
        if code := _read(path):
            return code
        code, stands_alone = _compile(machine)
        if stands_alone:
            with suppress(OSError), atomic_path(path) as partial:
                partial.write_bytes(code + hashlib.sha256(code).digest())
        return code


def _read(path: Path) -> bytes | None:
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    code, digest = stored[:-DIGEST_BYTES], stored[-DIGEST_BYTES:]
    return code if hashlib.sha256(code).digest() == digest else None


def _compile(machine: Any) -> tuple[bytes, bool]:
    """The object code, and whether it runs in a process that has not imported Numba."""
    from synbasin.simulation.kernel.entry import compile_to_ir

    kernel = llvm.parse_assembly("")
    kernel.triple, kernel.data_layout = machine.triple, str(machine.target_data)
    for name, (symbol, ir) in compile_to_ir().items():
        module = llvm.parse_assembly(ir)
        for value in (*module.functions, *module.global_variables):
            if value.name == symbol:
                value.name = name
            elif not value.is_declaration:
                value.linkage = "internal"  # lets the optimiser drop Numba's Python wrappers
        kernel.link_in(module)
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=2))
    passes.getModulePassManager().run(kernel, passes)

    stands_alone = all(f.name.startswith("llvm.") for f in kernel.functions if f.is_declaration)
    return bytes(machine.emit_object(kernel)), stands_alone


def _c_value(argument: Any) -> Any:
    if isinstance(argument, np.ndarray):
        assert argument.flags.c_contiguous
        return ctypes.c_void_p(argument.ctypes.data)
    return ctypes.c_double(argument) if isinstance(argument, float) else ctypes.c_int64(argument)
