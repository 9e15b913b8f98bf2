"""Build the pictures and numbers that the docs show, and copy them in: `make gallery`."""

import argparse
import re
import subprocess
import sys
from pathlib import Path

import excerpts
import nbclient
import nbformat
import pandas as pd
from matplotlib.figure import Figure
from PIL import Image

from synbasin import load_results
from synbasin.figures import style

ROOT = Path(__file__).resolve().parents[1]
SCIENCE = ROOT / "docs" / "science"
TUTORIAL = ROOT / "docs" / "using" / "tutorial.ipynb"
PIXELS_PER_MM = 6  # the same for all, so that their type is of one size
PAPER = tuple(f"fig{n}" for n in range(1, 11))
READINGS = {"old_state": "as printed", "new_state": "from the new state"}
FINDINGS = {  # the figures that the page shows of each example
    "hopfield": ("hopfield", "hopfield_noise"),
    "torres": ("torres",),
    "robustness": ("robustness", "robustness_threshold"),
    "rivals": ("rivals", "damaged", "release"),
    "real_synapses": ("real_synapses",),
    "switching": ("switching_course", "switching", "giving_way"),
    "working_memory": ("working_memory_course", "working_memory"),
    "wiring": ("diluted", "diluted_threshold", "sequence_basin", "replay"),
}


class Gallery:
    """Each public method is one part."""

    def __init__(self, folder: Path, cores: str | None) -> None:
        self._folder, self._cores = folder, cores

    def figures(self) -> None:
        self._build([*PAPER, "claims"])
        if "not assessed" in (self._folder / "results" / "claims.md").read_text("utf-8"):
            sys.exit(
                "results/ does not hold the paper's settings. Restore config/config.yaml first."
            )
        self._build(["half_hidden"], "pictures")
        self._shrink(*PAPER, "half_hidden")

    def verdicts(self) -> None:
        """The table goes into one page, and the sections that it links to into another.

        Each reading is built in a folder of its own, as the example changes the paper's figures.
        """
        claims = {}
        for order in READINGS:
            own = Gallery(self._folder / "build" / f"replication-{order}", self._cores)
            own._build(["claims"], "replication", f"defaults={{synapse_update: {order}}}")
            table = pd.read_parquet(own._folder / "results" / "tables" / "claims.parquet")
            claims[order] = table
        quote(SCIENCE / "replication.md", "verdicts", excerpts.verdicts(*claims.values()))
        quote(SCIENCE / "verdicts.md", "verdicts", excerpts.verdicts_in_full(*claims.values()))
        quote(ROOT / "README.md", "tally", excerpts.tallies(*claims.values()))

    def orders(self) -> None:
        """One figure has Figures 2b and 6b under both readings."""
        self._build(["orders_capacity", "orders_basin", "swing"], "orders")
        quote(SCIENCE / "replication.md", "swing", excerpts.swing(self._folder))
        with style.house_style():
            figure = Figure(figsize=(7.1, 7.4), layout="constrained")
            top, bottom = figure.subplots(2, 2)
            load_results("orders_capacity", self._folder).plot(ax=top)
            basins = load_results("orders_basin", self._folder)
            basins.plot(ax=bottom)
            for above, below, (order, words) in zip(top, bottom, READINGS.items(), strict=True):
                deciding = excerpts.deciding_points(basins.table, order)
                above.set_title(f"Figure 2b, {words}", loc="left")
                below.set_title(f"Figure 6b, {words}\n{deciding}", loc="left")
            figure.savefig(self._folder / "results" / "figures" / "orders.png", dpi=300)
        self._shrink("orders")

    def finite_size(self) -> None:
        self._build(["finite_size"], "finite_size")
        self._shrink("finite_size")
        quote(SCIENCE / "replication.md", "finite_size", excerpts.finite_size(self._folder))

    def findings(self) -> None:
        for example, names in FINDINGS.items():
            self._build(names, example)
            self._shrink(*names)

    def design(self) -> None:
        self._build(["design"])
        self._shrink("design", "design.capacity")

    def tutorial(self) -> None:
        """Run it, and store its outputs."""
        notebook = nbformat.read(TUTORIAL, as_version=4)
        nbclient.execute(notebook, record_timing=False)
        nbformat.write(notebook, TUTORIAL)

    def _build(self, targets: list[str] | tuple[str, ...], example: str = "", *config: str) -> None:
        if self._cores:
            flags = [
                "--cores",
                self._cores,
                "--directory",
                str(self._folder),
                "--config",
                "batch=true",
                *config,
            ]
            if example:
                flags += ["--configfile", f"config/examples/{example}.yaml"]
            subprocess.run(
                [sys.executable, "-m", "snakemake", *targets, *flags], cwd=ROOT, check=True
            )

    def _shrink(self, *names: str) -> None:
        for name in names:
            printed = Image.open(self._folder / "results" / "figures" / f"{name}.png")
            scale = PIXELS_PER_MM * 25.4 / printed.info["dpi"][0]
            size = round(scale * printed.width), round(scale * printed.height)
            image = printed.convert("RGB").resize(size, Image.Resampling.LANCZOS)
            few_colours = image.quantize(
                256, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE
            )
            few_colours.save(SCIENCE / "gallery" / f"{name}.png", optimize=True)


def quote(page: Path, name: str, text: str) -> None:
    """Replace the part of a page that is marked with this name."""
    marked = re.compile(rf"(<!-- make gallery: {name} -->\n).*?(<!-- end -->)", re.S)
    new, found = marked.subn(
        lambda match: f"{match[1]}{text.strip()}\n{match[2]}", page.read_text("utf-8")
    )
    if found != 1:
        sys.exit(f"{page} must have one part marked `make gallery: {name}`.")
    page.write_text(new, "utf-8")


if __name__ == "__main__":
    parts = [name for name in vars(Gallery) if not name.startswith("_")]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--cores", help="without it nothing is built, and what is there is copied")
    parser.add_argument(
        "--directory", type=Path, default=ROOT, help="the folder that holds results/"
    )
    arguments = parser.parse_args()
    for part in arguments.parts or parts:
        if part not in parts:
            parser.error(f"no part {part}. Choose from {', '.join(parts)}.")
        getattr(Gallery(arguments.directory.resolve(), arguments.cores), part)()
