"""Compile the kernel for one target after another, until one passes its check."""

from collections.abc import Sequence
from typing import NamedTuple

from synbasin.simulation.kernel import compiler
from synbasin.simulation.kernel.isolation import ProcessError, call_isolated

# By name, so that jobs do not import it.
SELF_CHECK = "synbasin.simulation.self_check.comparison"
CHECK_SECONDS = 300  # a hundred times what it takes: a kernel that needs more will never end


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
            code = call_isolated(compiler.__name__, "emit", translation, target)
        except ProcessError as error:
            failures.append(_not_compiled(f"The kernel for {target}", error))
            continue
        fault = fault_of(target, code)
        if not fault:
            return Build(target, code, failures)
        failures.append(Failure(f"The kernel for {target} failed its check ({fault}).", []))
    return Build(None, b"", failures)


def translated() -> compiler.Translation:
    """The kernel as LLVM code, which serves every target."""
    translation: compiler.Translation
    try:
        translation = call_isolated(compiler.__name__, "translate", True)
    except ProcessError:  # the quick way reaches into Numba, which may have changed
        translation = call_isolated(compiler.__name__, "translate", False)
    return translation


def fault_of(target: str, code: bytes) -> str:
    """What is wrong with this machine code, or nothing if it passes."""
    try:
        return str(call_isolated(SELF_CHECK, "first_fault", target, code, seconds=CHECK_SECONDS))
    except ProcessError as error:
        return str(error)


def _not_compiled(what: str, error: ProcessError) -> Failure:
    return Failure(f"{what} did not compile ({error}).", error.output.splitlines())
