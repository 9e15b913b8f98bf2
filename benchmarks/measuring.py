"""Clocks, and the Markdown tables that the benchmarks print."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

from synbasin.support import disk

LAST_RELEASE = "71e3997"
Result = TypeVar("Result")


class Cost(NamedTuple):
    seconds: float
    peak_mb: float


class Times(NamedTuple):
    wall: float
    cpu: float  # of a command and all its jobs


def best_of(repeats: int, work: Callable[[], Result]) -> tuple[float, Result]:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def cost_of(command: Sequence[str], folder: Path) -> Cost:
    """Run a command under a small parent, since a child's peak memory starts at its parent's."""
    watcher = (
        "import resource, subprocess, sys, time; start = time.perf_counter();"
        "subprocess.run(sys.argv[1:], check=True, stdout=sys.stderr);"
        "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    environment = os.environ | {"PYTHONPATH": str(disk.LIBRARY.parent)}
    done = subprocess.run(
        [sys.executable, "-c", watcher, *command], cwd=folder, env=environment, capture_output=True
    )
    if done.returncode:
        sys.exit(done.stderr.decode())
    seconds, kilobytes = map(float, done.stdout.split())
    return Cost(seconds, kilobytes / 1000)


def timed(
    command: Sequence[str],
    folder: Path,
    variables: dict[str, str] | None = None,
) -> Times:
    """Run a command, and leave none of its jobs behind if this is interrupted."""
    before = os.times()
    with subprocess.Popen(
        command,
        cwd=folder,
        env=os.environ | (variables or {}),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,
    ) as process:
        try:
            output = process.communicate()[0]
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
    if process.returncode:
        sys.exit(output.decode())
    *_, user, system, wall = (b - a for a, b in zip(before, os.times(), strict=True))
    return Times(wall, user + system)


def snakemake(*arguments: str, root: Path = disk.ROOT) -> list[str]:
    return [sys.executable, "-m", "snakemake", *arguments, "-s", str(root / "Snakefile")]


def checkout(commit: str, folder: Path) -> Path:
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", disk.ROOT, folder], check=True)
    subprocess.run(["git", "checkout", "--quiet", commit], cwd=folder, check=True)
    return folder


def show(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n## {title}\n\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
