"""The workflow beside the last release's, on two cores. The SLURM row needs root."""

import os
import shutil
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory, mkdtemp

import pandas as pd

from measuring import LAST_RELEASE, Times, checkout, show, snakemake, timed
from synbasin.support import disk

NO_ACCOUNTING = ("--slurm-status-command", "squeue", "--slurm-no-account")
SAMPLED = (".prediction.parquet", "claims.limits.parquet", "claims.parquet")
ROUNDS = 2  # each side first in half of them, as a machine's pace drifts


def report() -> None:
    with TemporaryDirectory() as name:
        headings = ["Work", "Now", "Last release", "Ratio", "CPU time", "Tables"]
        show("The workflow", headings, Comparison(Path(name)).rows())


class Comparison:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.ours = checkout("HEAD", folder / "ours")
        self.theirs = checkout(LAST_RELEASE, folder / "theirs")
        self.latest: dict[tuple[Path, str], Path] = {}  # the folder of each side's run in a mode

    def rows(self) -> Iterator[list[str]]:
        for root in (self.ours, self.theirs):  # so that neither compiles its kernel on the clock
            tiny = "experiments={one: {measure: capacity, N: 10, p: 1, trials: 1}}"
            command = snakemake("results/tables/one.csv", "-c1", "--config", tiny, root=root)
            timed(command, Path(mkdtemp(dir=self.folder)))
        yield from self.local()
        if not os.geteuid():
            yield self.slurm()
        yield self.make()

    def local(self) -> Iterator[list[str]]:
        for mode, name in ("default", "`fig6`"), ("batches", "`fig6`, `batch: true`"):
            now, before = self.in_turns(partial(self.fig6, mode=mode))
            yield [name, *_compared(now, before), _cpu(now, before), self.equal(mode)]

    def slurm(self) -> list[str]:
        now, before = self.fig6(self.ours, "slurm"), self.fig6(self.theirs, "slurm")
        return ["`fig6` through SLURM", *_compared([now], [before]), "", self.equal("slurm")]

    def make(self) -> list[str]:
        now, before = self.in_turns(self.fresh_clone)
        compared = *_compared(now, before), _cpu(now, before), self.equal("make")
        return ["`make figures` in a fresh clone", *compared]

    def in_turns(self, run: Callable[[Path], Times]) -> tuple[list[Times], list[Times]]:
        times: dict[Path, list[Times]] = {self.ours: [], self.theirs: []}
        for root in (self.ours, self.theirs, self.theirs, self.ours) * (ROUNDS // 2):
            times[root].append(run(root))
        return times[self.ours], times[self.theirs]

    def fresh_clone(self, root: Path) -> Times:
        """With no environment, no compiled kernel, and nothing downloaded before."""
        commit = "HEAD" if root == self.ours else LAST_RELEASE
        clone = self.latest[root, "make"] = checkout(commit, Path(mkdtemp(dir=self.folder)))
        with TemporaryDirectory() as caches:
            names = disk.CACHE_VARIABLE, "PIP_CACHE_DIR", "UV_CACHE_DIR"
            empty = {name: f"{caches}/{name}" for name in names}
            times = timed(["make", "figures", "CORES=2"], clone, empty | {"MAKEFLAGS": ""})
        shutil.rmtree(clone / ".venv")
        return times

    def fig6(self, root: Path, mode: str) -> Times:
        flags = {
            "default": ["-c2"],
            "batches": ["-c2", "--config", "batch=true"],
            "slurm": ["--profile", str(root / "profiles" / "slurm"), *NO_ACCOUNTING],
        }[mode]
        command = snakemake("fig6", *flags, root=root)
        if mode == "slurm":
            command.insert(0, str(self.ours / "tests" / "cluster" / "with-slurm"))
        self.latest[root, mode] = Path(mkdtemp(dir=self.folder))
        return timed(command, self.latest[root, mode])

    def equal(self, mode: str) -> str:
        """In every value of every column that the last release had, unless a sample gave it."""
        ours, theirs = self.latest[self.ours, mode], self.latest[self.theirs, mode]
        tables = [path.relative_to(theirs) for path in theirs.glob("results/tables/*.parquet")]
        tables = [table for table in tables if not table.name.endswith(SAMPLED)]
        differing = []
        for table in tables:
            expected = pd.read_parquet(theirs / table)
            if not pd.read_parquet(ours / table)[expected.columns].equals(expected):
                differing.append(table.name.partition(".")[0])
        others = f"; those of {', '.join(sorted(set(differing)))} DIFFER" if differing else ""
        return f"{len(tables) - len(differing)} equal{others}"


def _compared(ours: Sequence[Times], theirs: Sequence[Times]) -> list[str]:
    now, before = ([times.wall for times in side] for side in (ours, theirs))
    ratios = [b / a for a, b in zip(now, before, strict=True)]
    return [_spread(now, 0, " s"), _spread(before, 0, " s"), _spread(ratios, 2, "×")]


def _cpu(*sides: Sequence[Times]) -> str:
    return " against ".join(f"{median(times.cpu for times in side):.0f} s" for side in sides)


def _spread(values: Sequence[float], digits: int, unit: str) -> str:
    """The median, and the range if there are several."""
    low, middle, high = (f"{pick(values):.{digits}f}" for pick in (min, median, max))
    return f"{middle}{unit} ({low} to {high})" if len(values) > 1 else f"{middle}{unit}"
