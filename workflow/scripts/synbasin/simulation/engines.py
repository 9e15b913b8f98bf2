"""Which engine simulates: a kernel that has passed its check, or else the reference engine."""

import hashlib
import json
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

from synbasin.simulation.kernel import targets
from synbasin.simulation.kernel.building import Build, Failure, build
from synbasin.simulation.kernel.runner import Kernel
from synbasin.simulation.kernel.targets import host_features
from synbasin.support import disk
from synbasin.support.disk import atomic_path, write_text
from synbasin.support.versions import SIMULATION_CODE, code_hash, processor, simulation_versions

ENGINES = ("native", "numpy")
_loading = threading.Lock()  # LLVM is not safe in threads
if hasattr(os, "register_at_fork"):  # a copy must not inherit the lock from another thread
    os.register_at_fork(
        before=_loading.acquire, after_in_parent=_loading.release, after_in_child=_loading.release
    )

# Having no kernel is too costly to accept for good, and the cause may pass, as lack of memory does.
SECONDS_UNTIL_RETRY = 3600


def kernel_for(engine: str | None = None) -> Kernel | None:
    """The best kernel, compiled first if no cache has it. None stands for the reference engine."""
    if engine == "numpy":
        return None
    with _loading:
        kernel, failures = _load(targets.usable())
    if kernel is None and engine == "native":
        raise RuntimeError(
            f"engine = 'native', but there is no kernel. {' '.join(failures)} "
            "Leave engine out to use the reference engine."
        )
    return kernel


def origin() -> dict[str, str]:
    """What this process simulates with, for its results to record."""
    kernel = kernel_for()
    engine = kernel.target if kernel else "numpy"
    return {"engine": engine, "processor": processor(), **simulation_versions()}


@cache
def _load(usable: tuple[str, ...]) -> tuple[Kernel | None, list[str]]:
    """The kernel for the best of these targets that works, and why the better ones did not."""
    if not usable:
        return None, [f"{targets.KERNEL_VARIABLE} is set to {targets.NO_KERNEL}."]
    made = cached_build(usable)
    kernel = Kernel(made.target, made.code) if made.target else None
    return kernel, [failure.sentence for failure in made.failures]


# Build the kernel once for each kind of processor, and keep the outcome.
# Numba's own cache would cost each job more in imports than a trial takes, and it races on shared
# file systems. Here a job reads an object file, and beside it the report of how that was chosen.


def cached_build(targets: tuple[str, ...]) -> Build:
    """One process builds, and tells of any failure. The others wait for it, and say nothing."""
    path = report_path(targets)
    if found := _read(path):
        return found
    with _locked(path):
        if found := _read(path):
            return found
        _say("compiling the kernel and checking it, once for this processor.")
        made = build(targets)
        if made.failures:
            _say(_notice(made, path))
        with suppress(OSError):  # which only costs time
            _write(path, made)
        return made


def report_path(targets: tuple[str, ...]) -> Path:
    """A check holds only for the code, the libraries and the processor that it was made with."""
    code = code_hash(*SIMULATION_CODE)
    parts = [code, simulation_versions(), sys.platform, processor(), sorted(host_features())]
    key = hashlib.sha256(json.dumps([*parts, targets]).encode()).hexdigest()
    return disk.cache_folder() / f"kernel-{key[:16]}.json"


def _notice(made: Build, path: Path) -> str:
    """What the user is told, once, if a target has failed."""
    if made.target:
        instead = f"The kernel for {made.target} passed, and is used instead."
    else:
        instead = "The reference engine is used instead, which is far slower."
    advice = f"Results are right all the same. The report is {path}: delete it to try again."
    return "\n  ".join([*(failure.sentence for failure in made.failures), instead, advice])


def _say(message: str) -> None:
    print(f"synbasin: {message}", file=sys.stderr)


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """Where there are no locks, several processes build the same kernel."""
    with ExitStack() as stack:
        with suppress(OSError, ImportError):
            import fcntl

            path.parent.mkdir(parents=True, exist_ok=True)
            fcntl.flock(stack.enter_context(path.with_suffix(".lock").open("w")), fcntl.LOCK_EX)
        yield


def _write(path: Path, made: Build) -> None:
    """Store the machine code, and the report on how it was built."""
    if made.target:
        with atomic_path(path.with_suffix(".o")) as partial:
            partial.write_bytes(made.code)
    report = {
        "target": made.target,
        "sha256": hashlib.sha256(made.code).hexdigest(),
        "failures": [failure._asdict() for failure in made.failures],
        "time": time.time(),
    }
    write_text(path, json.dumps(report, indent=1))


def _read(path: Path) -> Build | None:
    """None if it is missing, damaged or due to be tried again."""
    try:
        report = json.loads(path.read_bytes())
        if report["target"]:
            code = path.with_suffix(".o").read_bytes()
            holds = hashlib.sha256(code).hexdigest() == report["sha256"]
        else:
            code = b""
            holds = abs(time.time() - report["time"]) < SECONDS_UNTIL_RETRY
        failures = [Failure(**failure) for failure in report["failures"]]
        return Build(report["target"], code, failures) if holds else None
    except (OSError, ValueError, KeyError, TypeError):
        return None
