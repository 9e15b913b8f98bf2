"""States and patterns as pictures, with a pixel for each neuron."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from synbasin.plots import style, wording

SILENT, ACTIVE = "#FFFFFF", "#222222"
MOST_ON_A_SHEET = 100
CELL_INCHES = 0.9
NAME_WIDTH = 16  # characters


def draw_neurons(
    axes: Axes, kinds: np.ndarray, shape: tuple[int, ...], colours: Sequence[str]
) -> None:
    """`kinds` are places in `colours`. Neurons that have no shape fill a square, row by row."""
    across = shape[1] if shape else math.ceil(math.sqrt(len(kinds)))
    cells = np.full(across * math.ceil(len(kinds) / across), np.nan)
    cells[: len(kinds)] = kinds
    palette = ListedColormap(list(colours)).with_extremes(bad=style.PALE)
    axes.imshow(
        cells.reshape(-1, across),
        cmap=palette,
        vmin=-0.5,
        vmax=len(colours) - 0.5,
        interpolation="nearest",
    )
    axes.set(xticks=[], yticks=[])
    for spine in axes.spines.values():
        spine.set(visible=True, color=style.GREY, linewidth=0.4)


def caption(text: str) -> str:
    """A user's text, in up to three lines that fit under or beside a picture."""
    most = 3 * NAME_WIDTH
    return wording.literal(text if len(text) <= most else f"{text[: most - 1]}…", NAME_WIDTH)


@style.applied
def sheet(bits: np.ndarray, shape: tuple[int, ...], names: Sequence[str], heading: str) -> Figure:
    """The first patterns, each with its row and name."""
    count = min(len(bits), MOST_ON_A_SHEET)
    columns = max(min(count, 5), math.ceil(math.sqrt(count)))
    rows, (down, across) = math.ceil(count / columns), shape or (1, 1)
    row_height = CELL_INCHES * min(max(down / across, 0.3), 2) + 0.25
    figure = style.figure(CELL_INCHES * max(columns, 5), rows * row_height + 0.5)
    cells = figure.add_gridspec(rows, columns)
    for row in range(count):
        axes = figure.add_subplot(cells[row])
        draw_neurons(axes, bits[row], shape, (SILENT, ACTIVE))
        axes.set_xlabel(caption(f"{row}: {names[row]}" if names else str(row)), size=7, labelpad=2)
    shown = f" The first {count} are drawn." if count < len(bits) else ""
    text = f"{heading}.{shown} Active neurons are black."
    figure.suptitle(wording.literal(text, 15 * max(columns, 5)), x=0.01, ha="left", size="medium")
    return figure
