"""Compile the kernel once for this processor, keep the machine code, and call it.

Numba's own cache would cost each job more in imports than a trial takes, and it races on shared
file systems. Here a job loads one object file, without importing Numba.
"""

import ctypes
import hashlib
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any

from synbasin import layout, source
from synbasin.atomic import atomic_path
from synbasin.simulation.kernel.interface import pack
from synbasin.versions import version_of

DIGEST_BYTES = 32
MARK = b"object code:"
C_LIBRARY = {"exp"}  # all that the machine code may call
_loading = threading.Lock()


def call(arguments: Any, cancel: Callable[[], None] | None = None) -> int:
    """Call the function that takes this tuple of `interface`. Ctrl-C calls `cancel`."""
    function, words = _function(type(arguments).__name__), pack(arguments)
    if cancel is None or not _hears_interrupts():
        return int(function(words))

    # Python handles signals only between its own instructions, so the main thread just waits.
    results: list[int] = []
    worker = threading.Thread(target=lambda _: results.append(function(words)), args=[arguments])
    try:
        worker.start()
        worker.join()
    except BaseException:
        cancel()
        raise
    return results[0]


def _hears_interrupts() -> bool:
    is_main = threading.current_thread() is threading.main_thread()
    return is_main and callable(signal.getsignal(signal.SIGINT))


def _function(name: str) -> Any:
    with _loading:  # LLVM is not safe in threads
        address = load().get_function_address(name)
    return ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_char_p)(address)


@cache
def load() -> Any:
    """The engine that holds the kernel, which is compiled first if no cache has it."""
    llvm, machine, path = _target()
    code = _read(path) or _compile_once(path)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return engine


def _target() -> tuple[Any, Any, Path]:
    """LLVM, this processor, and the file for its kernel."""
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    cpu, features = llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    target = llvm.Target.from_default_triple()
    machine = target.create_target_machine(cpu=cpu, features=features, opt=3, jit=True)
    parts = [source.code_hash(Path(__file__).resolve()), machine.triple, cpu, features]
    key = hashlib.sha256(" ".join([*parts, *map(version_of, ("numba", "llvmlite"))]).encode())
    return llvm, machine, layout.cache_folder() / f"kernel-{key.hexdigest()[:16]}.o"


def _compile_once(path: Path) -> bytes:
    """One process compiles while the others wait. A failed lock or write only costs time."""
    with ExitStack() as stack:
        with suppress(OSError, ImportError):
            import fcntl

            path.parent.mkdir(parents=True, exist_ok=True)
            fcntl.flock(stack.enter_context(path.with_suffix(".lock").open("w")), fcntl.LOCK_EX)
        if code := _read(path):
            return code
        print("synbasin: compiling the kernel, once for this processor.", file=sys.stderr)
        code = _compile()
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


def _compile() -> bytes:
    """In a process of its own, which the user's settings for Numba do not reach."""
    environment = {name: value for name, value in os.environ.items() if name[:6] != "NUMBA_"}
    environment["NUMBA_OPT"] = "0"  # it would optimise each function again for each caller
    paths = [str(layout.LIBRARY.parent), *(str(Path(p).absolute()) for p in sys.path if p)]
    for hurry in (True, False):
        script = f"import sys; sys.path[:0] = {paths!r}; import {__name__} as n; n.emit({hurry})"
        command = [sys.executable, "-c", script]
        done = subprocess.run(
            command, cwd=layout.LIBRARY.parent, env=environment, capture_output=True
        )
        if not done.returncode:
            return done.stdout.partition(MARK)[2]
    raise RuntimeError(f"The kernel did not compile:\n{done.stderr.decode(errors='replace')}")


def emit(hurry: bool) -> None:
    """Print the kernel's object code."""
    from synbasin.simulation.kernel.entry import compile_to_ir, skip_machine_code

    if hurry:
        skip_machine_code()
    llvm, machine, _ = _target()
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
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=3))
    passes.getModulePassManager().run(kernel, passes)

    needed = {f.name for f in kernel.functions if f.is_declaration and f.name[:5] != "llvm."}
    if needed - C_LIBRARY:
        sys.exit(f"With this Numba it needs {needed - C_LIBRARY}. Install the pinned versions.")
    sys.stdout.buffer.write(MARK + bytes(machine.emit_object(kernel)))
