"""States and patterns as pictures, a pixel to a neuron; and the command `synbasin show`."""

import math
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from synbasin.figures import style, wording
from synbasin.figures.page import Page, PanelSize
from synbasin.model.pattern_names import described
from synbasin.pattern_files import folders
from synbasin.pattern_files.reading import PatternError, read_pattern_file

SILENT, ACTIVE = "#FFFFFF", "#222222"
MOST_ON_A_SHEET = 100

FORMATS = (".png", ".pdf", ".svg")


def draw_neurons(
    axes: Axes, kinds: np.ndarray, shape: tuple[int, ...], colours: Sequence[str]
) -> None:
    """`kinds` are places in `colours`. The picture fills its axes; see `picture_size`."""
    down, across = _grid_of(shape, len(kinds))
    cells = np.full(down * across, np.nan)
    cells[: len(kinds)] = kinds
    palette = ListedColormap(list(colours)).with_extremes(bad=style.PALE)
    axes.imshow(
        cells.reshape(-1, across),
        cmap=palette,
        vmin=-0.5,
        vmax=len(colours) - 0.5,
        interpolation="nearest",
        origin="upper",
        aspect="auto",
    )
    axes.set(xticks=[], yticks=[])
    for spine in axes.spines.values():
        spine.set(visible=True, color=style.GREY, linewidth=0.4)


def picture_size(shape: tuple[int, ...], N: int, least_mm: float) -> PanelSize:
    """That of a panel which N neurons of this shape fill, with square pixels unless it is slim."""
    down, across = _grid_of(shape, N)
    aspect = min(max(down / across, 0.1), 4)
    return PanelSize(least_mm, usual_mm=24, aspect=aspect, is_picture=True)


def sheet(bits: np.ndarray, shape: tuple[int, ...], names: Sequence[str], heading: str) -> Figure:
    """The first patterns, each with its row and name."""
    count, page = min(len(bits), MOST_ON_A_SHEET), Page()
    columns = max(5, math.ceil(math.sqrt(count)))
    (all_axes,) = page.panels([count], columns, picture_size(shape, bits.shape[1], least_mm=22))
    for row, axes in enumerate(all_axes):
        draw_neurons(axes, bits[row], shape, (SILENT, ACTIVE))
        label_picture(axes, f"{row}: {wording.short_name(names[row])}" if names else str(row))
    shown = f" The first {count} are drawn." if count < len(bits) else ""
    page.key_title = wording.literal(f"{heading}.{shown} Active neurons are black.")
    return page.finish()


def label_picture(axes: Axes, text: str) -> None:
    axes.set_xlabel(text, size=rcParams["xtick.labelsize"], labelpad=2)


def _grid_of(shape: tuple[int, ...], N: int) -> tuple[int, int]:
    """Its rows and columns. Neurons that have no shape fill a square, row by row."""
    across = shape[1] if shape else math.ceil(math.sqrt(N))
    return math.ceil(N / across), across


# `synbasin show`: say what is read from a file of patterns, and draw them.


def show(path: Path, output: Path, **options: Any) -> None:
    """Say what is read from a file of patterns, and draw them.

    `options` are those for reading the file. A mistake ends the program with its message.
    """
    if output.suffix.lower() not in FORMATS:
        sys.exit(f"--output {output} is of no known format. End it in {', '.join(FORMATS)}.")
    try:
        file = read_pattern_file(path, **options)
    except PatternError as error:
        sys.exit(str(error))
    line = described(file.bits.shape, file.shape, float(file.bits.mean()), file.notes)
    _say(f"{path}: {line}.")

    if _would_be_read(output.resolve(), Path(os.path.expanduser(path)).resolve()):  # noqa: PTH111
        sys.exit(f"--output {output} would change the patterns in {path}. Give a file elsewhere.")
    try:
        with style.house_style():
            figure = sheet(file.bits, file.shape or (), file.names, line)
            style.save(figure, [str(output)])
    except OSError as error:
        sys.exit(f"Cannot write {output}: {error.strerror}. Give another --output.")
    _say(f"Wrote {output}.")


def _say(text: str) -> None:
    """Print it, with escapes for those of the user's characters that the terminal lacks."""
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))


def _would_be_read(output: Path, source: Path) -> bool:
    """Whether the sheet would replace the source, or be taken for one of its pictures."""
    if source.is_dir():
        return folders.is_image(output) and folders.would_list(source, output)
    return output.exists() and output.samefile(source)
