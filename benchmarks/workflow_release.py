"""The workflow beside the first release's, on two cores. The SLURM row needs root."""

import json
import math
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory, mkdtemp

import pandas as pd

from measuring import FIRST_RELEASE, Times, checkout, show, snakemake, timed
from synbasin import layout

LOADS = {"defaults": {"alpha": [0.01, {"start": 0.02, "stop": 0.5, "step": 0.02}]}}  # as it had
NO_ACCOUNTING = ("--slurm-status-command", "squeue", "--slurm-no-account")
ROUNDS = 3  # of the local runs, in turn, since a shared machine's pace drifts
PATIENCE = 6  # times our own time, after which the first release's SLURM run is stopped


def report() -> None:
    with TemporaryDirectory() as name:
        headings = ["Work", "Now", "First release", "Ratio", "CPU time", "Tables"]
        show("The workflow", headings, Comparison(Path(name)).rows())


class Comparison:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.ours = checkout("HEAD", folder / "ours")
        self.theirs = checkout(FIRST_RELEASE, folder / "theirs")
        self.latest: dict[tuple[Path, str], Path] = {}  # the folder of each side's run in a mode
        (folder / "loads.json").write_text(json.dumps(LOADS))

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
        runs = [(self.ours, "default"), (self.theirs, "default"), (self.ours, "batches")]
        rounds = [[self.fig6(*run) for run in runs] for _ in range(ROUNDS)]
        default, before, batches = zip(*rounds, strict=True)
        yield ["`fig6`", *_compared(default, before), _cpu(default, before), self.equal("default")]
        yield [
            "`fig6`, `batch: true`",
            *_compared(batches, before),
            _cpu(batches, before),
            self.equal("batches"),
        ]

    def slurm(self) -> list[str]:
        now = self.fig6(self.ours, "slurm")
        before = self.fig6(self.theirs, "slurm", limit=PATIENCE * now.wall)
        return ["`fig6` on a one-node SLURM", *_compared([now], [before]), "", self.equal("slurm")]

    def make(self) -> list[str]:
        fresh = {layout.CACHE_VARIABLE: str(self.folder / "no kernel"), "MAKEFLAGS": ""}
        now, before = (
            [timed(["make", "figures", "CORES=2"], root, variables=fresh)]
            for root in (self.ours, self.theirs)
        )
        return ["`make figures` in a fresh clone", *_compared(now, before), _cpu(now, before), ""]

    def fig6(self, root: Path, mode: str, limit: float = math.inf) -> Times:
        flags = {
            "default": ["-c2"],
            "batches": ["-c2", "--config", "batch=true"],
            "slurm": ["--profile", str(root / "profiles" / "slurm"), *NO_ACCOUNTING],
        }[mode]
        command = snakemake("fig6", *flags, "--configfile", "../loads.json", root=root)
        if mode == "slurm":
            command.insert(0, str(root / "tests" / "cluster" / "with-slurm"))
        self.latest[root, mode] = Path(mkdtemp(dir=self.folder))
        return timed(command, self.latest[root, mode], limit)

    def equal(self, mode: str) -> str:
        """In every value of every column that the first release had."""
        ours, theirs = self.latest[self.ours, mode], self.latest[self.theirs, "default"]
        tables = [path.relative_to(theirs) for path in theirs.glob("results/tables/*.parquet")]
        for table in tables:
            expected = pd.read_parquet(theirs / table)
            if not pd.read_parquet(ours / table)[expected.columns].equals(expected):
                return f"{table.name} DIFFERS"
        return f"{len(tables)} equal"


def _compared(ours: Sequence[Times], theirs: Sequence[Times]) -> list[str]:
    over = "over " * any(times.stopped for times in theirs)
    now, before = ([times.wall for times in side] for side in (ours, theirs))
    ratios = [b / a for a, b in zip(now, before, strict=True)]
    return [_spread(now, 0, " s"), over + _spread(before, 0, " s"), over + _spread(ratios, 2, "×")]


def _cpu(*sides: Sequence[Times]) -> str:
    return " against ".join(f"{median(times.cpu for times in side):.0f} s" for side in sides)


def _spread(values: Sequence[float], digits: int, unit: str) -> str:
    """The median, and the range if there are several."""
    low, middle, high = (f"{pick(values):.{digits}f}" for pick in (min, median, max))
    return f"{middle}{unit}" + f" ({low} to {high})" * (len(values) > 1)
