"""Batches on two cores: Figure 6 with its 11 networks, and with 110."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import show, snakemake, timed
from synbasin.simulation.engines import kernel_for


def report() -> None:
    kernel_for("native")
    headings = ["Trials", "In batches", "Their dry run", "That of single jobs"]
    show("More trials", headings, _rows())


def _rows() -> Iterator[list[str]]:
    for networks in (11, 110):
        with TemporaryDirectory() as name:
            arguments = "fig6", "-c2", "--config", f"defaults={{trials: {networks}}}"
            single, batched = snakemake(*arguments), snakemake(*arguments, "batch=true")
            dry = [timed([*command, "--dry-run"], Path(name)) for command in (batched, single)]
            times = [timed(batched, Path(name)), *dry]
            trials = len(list(Path(name).glob("results/trials/*/*.parquet")))
            yield [f"{trials:,}", *(f"{one.wall:.0f} s" for one in times)]
