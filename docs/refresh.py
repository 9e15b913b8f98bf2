"""Copy the pictures and verdicts that the docs show from results/. `make gallery` runs this."""

import sys
from pathlib import Path

from PIL import Image

DOCS = Path(__file__).parent
RESULTS = DOCS.parent / "results"
FIGURES = (*(f"fig{n}" for n in range(1, 11)), "finite_size", "design", "design.capacity")
EXCERPTS = {"replication.md": "claims.md", "design.md": "design.md"}
BEGIN, END = "<!-- written by `make gallery` -->\n", "<!-- end -->\n"
WIDTH = 1100


def shrink(name: str) -> None:
    image = Image.open(RESULTS / "figures" / f"{name}.png").convert("RGB")
    image.thumbnail((WIDTH, 2 * WIDTH), Image.Resampling.LANCZOS)
    few_colours = image.quantize(
        256, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE
    )
    few_colours.save(DOCS / "gallery" / f"{name}.png", optimize=True)


def quote(page: Path, source: Path) -> None:
    """Replace the marked part of a page with `source`, less its title."""
    before, _, rest = page.read_text("utf-8").partition(BEGIN)
    excerpt = source.read_text("utf-8").partition("\n")[2]
    page.write_text(f"{before}{BEGIN}{excerpt}\n{END}{rest.partition(END)[2]}", "utf-8")


if __name__ == "__main__":
    if "not assessed" in (RESULTS / "claims.md").read_text("utf-8"):
        sys.exit("results/ does not hold the paper's settings. Restore config/config.yaml first.")
    for name in FIGURES:
        shrink(name)
    for page, source in EXCERPTS.items():
        quote(DOCS / page, RESULTS / source)
