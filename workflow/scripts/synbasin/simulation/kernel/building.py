"""Compile the kernel for one target after another, until one passes its check.

Each stage runs in a new Python process, where it may crash or hang without harm.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from synbasin.simulation.kernel import targets
from synbasin.support import disk

START_OF_RESULT = b"the result:"  # whatever the process printed before this is not ours
ENVIRONMENT = {
    "PYTHONSAFEPATH": "1",  # nothing is imported from its working folder
    "PYTHONWARNINGS": "ignore",  # a warning is no failure, whatever the user has set
    "OMP_NUM_THREADS": "1",  # a job has been given one core
    "OPENBLAS_NUM_THREADS": "1",
}

C_LIBRARY = {"exp"}  # all that the machine code may call
NUMBA_SETTINGS = {
    "NUMBA_OPT": "0",  # it would optimise each function again for each caller
    "NUMBA_CPU_NAME": "generic",  # only the second stage knows of a processor
    "NUMBA_DISABLE_INTEL_SVML": "1",
}

Translation = dict[str, tuple[str, str]]  # for each C function, its symbol and its LLVM code

# By name, so that jobs do not import it.
SELF_CHECK = "synbasin.simulation.self_check"
CHECK_SECONDS = 300  # a hundred times what it takes: a kernel that needs more will never end


class ProcessError(Exception):
    """The process gave no result. The message says why, in one line."""

    def __init__(self, reason: str, output: str = "") -> None:
        super().__init__(reason)
        self.output = output  # all that it printed, such as a traceback


def call_isolated(module: str, function: str, *arguments: Any, seconds: float | None = None) -> Any:
    """The result of module.function(*arguments), if it comes within `seconds`."""
    paths = [str(Path(folder).absolute()) for folder in sys.path if folder]
    # This library, but not what lies beside it: a conda environment has its own Numba.
    statements = [
        "import sys",
        f"sys.path.insert(0, {str(disk.LIBRARY.parent)!a})",
        "import synbasin",
        f"sys.path[:] = {paths!a}",
        f"import {__name__} as this",
        "this.serve()",
    ]
    try:
        done = subprocess.run(
            [sys.executable, "-c", "; ".join(statements)],
            env=os.environ | ENVIRONMENT,
            input=pickle.dumps((module, function, arguments)),
            cwd=disk.LIBRARY,  # where no settings for Numba lie
            capture_output=True,
            timeout=seconds,
        )
    except subprocess.TimeoutExpired:
        raise ProcessError(f"it did not end within {seconds:g} s") from None
    except OSError as error:
        raise ProcessError(f"Python did not start: {error}") from None
    output = done.stderr.decode(errors="replace").strip()
    if done.returncode < 0:
        raise ProcessError(f"it died of a signal: {signal.strsignal(-done.returncode)}", output)
    _, start, result = done.stdout.partition(START_OF_RESULT)
    if done.returncode or not start:
        last_line = output.rpartition("\n")[2]
        raise ProcessError(last_line or f"it ended with code {done.returncode}", output)
    return pickle.loads(result)


def serve() -> None:
    """The other side of `call_isolated`."""
    gc.set_threshold(100_000)  # Numba makes millions of objects, and few of them become garbage
    module, function, arguments = pickle.load(sys.stdin.buffer)
    result = getattr(import_module(module), function)(*arguments)
    sys.stdout.buffer.write(START_OF_RESULT + pickle.dumps(result))
    gc.freeze()  # or the exit would search them all once more


# From the kernel's source to machine code, in two stages.


def translate(hurry: bool) -> Translation:
    """Numba's part, which is the same for all targets. The user's settings for it are dropped."""
    for name in [name for name in os.environ if name.startswith("NUMBA_")]:
        del os.environ[name]
    os.environ.update(NUMBA_SETTINGS)
    from synbasin.simulation.kernel.entry import compile_to_ir, skip_machine_code

    if hurry:
        skip_machine_code()
    return compile_to_ir()


def emit(translation: Translation, target: str) -> bytes:
    """LLVM's part: optimise the code for a target, and return an object file."""
    llvm, machine = targets.llvm(), targets.machine_for(target)
    kernel = llvm.parse_assembly("")
    kernel.triple, kernel.data_layout = machine.triple, str(machine.target_data)
    for name, (symbol, ir) in translation.items():
        module = llvm.parse_assembly(ir)
        for value in (*module.functions, *module.global_variables):
            if value.name == symbol:
                value.name = name
            elif not value.is_declaration:
                value.linkage = "internal"  # lets the optimiser drop Numba's Python wrappers
        kernel.link_in(module)
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=3))
    passes.getModulePassManager().run(kernel, passes)

    declared = {function.name for function in kernel.functions if function.is_declaration}
    needed = {name for name in declared if not name.startswith("llvm.")}
    if needed - C_LIBRARY:
        sys.exit(f"With this Numba it needs {needed - C_LIBRARY}. Install the pinned versions.")
    return bytes(machine.emit_object(kernel))


# Trying the targets


class Failure(NamedTuple):
    sentence: str
    output: list[str]  # the lines that the process printed


class Build(NamedTuple):
    target: str | None  # None if no kernel passed
    code: bytes
    failures: list[Failure]  # on the way to it


def build(targets: Sequence[str]) -> Build:
    """Compile for each target in turn, until one passes the check."""
    try:
        translation = translated()
    except ProcessError as error:
        return Build(None, b"", [_not_compiled("The kernel", error)])
    failures = []
    for target in targets:
        try:
            code = call_isolated(__name__, "emit", translation, target)
        except ProcessError as error:
            failures.append(_not_compiled(f"The kernel for {target}", error))
            continue
        fault = fault_of(target, code)
        if not fault:
            return Build(target, code, failures)
        failures.append(Failure(f"The kernel for {target} failed its check ({fault}).", []))
    return Build(None, b"", failures)


def translated() -> Translation:
    """The kernel as LLVM code, which serves every target."""
    translation: Translation
    try:
        translation = call_isolated(__name__, "translate", True)
    except ProcessError:  # the quick way reaches into Numba, which may have changed
        translation = call_isolated(__name__, "translate", False)
    return translation


def fault_of(target: str, code: bytes) -> str:
    """What is wrong with this machine code, or nothing if it passes."""
    try:
        return str(call_isolated(SELF_CHECK, "first_fault", target, code, seconds=CHECK_SECONDS))
    except ProcessError as error:
        return str(error)


def _not_compiled(what: str, error: ProcessError) -> Failure:
    return Failure(f"{what} did not compile ({error}).", error.output.splitlines())
