"""The look that all figures share."""

import io
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import matplotlib as mpl
import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from synbasin.atomic import atomic_path
from synbasin.plots import wording

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
BLACK, BLUE, VERMILION, GREEN = "#000000", "#0072B2", "#D55E00", "#009E73"
COLOURS = (BLACK, BLUE, VERMILION, GREEN, "#CC79A7", "#E69F00", "#56B4E9", "#777777")
GREY, PALE = "#666666", "#EFEFEF"
MARKERS = {
    "circle": "o",
    "square": "s",
    "triangle": "^",
    "diamond": "D",
    "cross": "x",
    "star": (6, 2, 0),
    "plus": "+",
    "dash": "_",
}
OUTCOME_COLOURS = {
    "target": BLUE,
    "other": GREEN,
    "mixture": "#CC79A7",
    "inverse": "#E69F00",
    "silence": "#222222",
    "spurious": VERMILION,
}
PAGE_WIDTH = 7.2  # inches: two columns of a journal

CHARACTERS_PER_INCH = 20  # of a legend
MOST_TICK_CHARACTERS = 60  # side by side under a panel

SETTINGS: dict[str, Any] = {
    "font.size": 8,
    "axes.titlesize": 8,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "legend.fontsize": 7,
    "legend.title_fontsize": 7,
    "hatch.linewidth": 0.6,
    "legend.frameon": False,
    "lines.linewidth": 1,
    "pdf.fonttype": 42,  # editable text, as journals ask
    "svg.hashsalt": "synbasin",  # the same bytes on every run
}


Look = dict[str, Any]  # of a series: the arguments of `Axes.plot`
Entry = tuple[Any, str]  # of a legend: the symbol and its label
Drawing = TypeVar("Drawing", bound=Callable[..., Any])


def applied(function: Drawing) -> Drawing:
    """Make a function draw with Matplotlib's defaults and our look, whatever the user has set."""
    return matplotlib.style.context(["default", SETTINGS])(function)


class _Figure(Figure):
    @applied
    def _repr_png_(self) -> bytes:
        """A notebook shows it, though pyplot has never heard of it."""
        self.savefig(png := io.BytesIO(), format="png", dpi=130, bbox_inches="tight")
        return png.getvalue()


def figure(width: float, height: float) -> Figure:
    """An empty figure of this size in inches."""
    return _Figure(figsize=(width, height), layout="constrained")


def grid(
    count: int, columns: int, height: float, foot: float = 0, column_width: float = 2.3
) -> tuple[Figure, list[Axes]]:
    """`count` axes in rows `height` inches high, with `foot` inches more for a shared legend."""
    rows = math.ceil(count / columns)
    width = 4.6 if columns == 1 else max(PAGE_WIDTH, column_width * columns)
    page = figure(width, rows * height + foot)
    cells = page.add_gridspec(rows, columns)
    return page, [page.add_subplot(cells[k]) for k in range(count)]


def columns_for(count: int) -> int:
    """How many columns so many panels look best in."""
    return math.ceil(math.sqrt(count))


def marker_style(name: str, colour: str) -> Look:
    """A hollow marker, of a size that makes it as easy to see as the others."""
    size = {"dash": 5.2, "star": 5.5, "cross": 4.2, "plus": 5}.get(name, 3.6)
    style = {"marker": MARKERS[name], "markersize": size, "markerfacecolor": "none"}
    return style | {"markeredgewidth": 1.3 if name == "dash" else 0.8, "color": colour}


def numbered_marker(k: int, colour: str) -> Look:
    """The marker of the series that has this place in its panel."""
    return marker_style(list(MARKERS)[k % len(MARKERS)], colour)


def bar_symbol() -> Line2D:
    """What stands for a vertical bar in a legend."""
    return Line2D([], [], ls="", marker="|", markersize=7, markeredgewidth=0.6, color=GREY)


def legend_below(
    axes: Axes, entries: Sequence[Entry], drop: float = 28, handle: float = 1.2
) -> None:
    """Under the axes, where it can cover no data. `drop` is in points, `handle` in ems."""
    figure = axes.get_figure(root=True)
    assert figure is not None
    shift = mpl.transforms.ScaledTranslation(0, -drop / 72, figure.dpi_scale_trans)
    handles, labels = zip(*entries, strict=True)
    room = CHARACTERS_PER_INCH * figure.get_figwidth() * axes.get_position().width
    longest = max(wording.drawn_length(label) for label in labels) + 2 * handle + 1.6
    columns = max(1, min(len(labels), int(room // longest)))
    axes.legend(
        handles,
        labels,
        ncols=math.ceil(len(labels) / math.ceil(len(labels) / columns)),
        handlelength=handle,
        handletextpad=0.4,
        columnspacing=1,
        loc="upper left",
        bbox_to_anchor=(0, 0),
        bbox_transform=axes.transAxes + shift,
        borderaxespad=0,
        borderpad=0,
        labelspacing=0.35,
    )


def slant_long_ticks(axes: Axes) -> None:
    """Slant the labels of the horizontal axis, if they are words that would run into each other."""
    labels = axes.get_xticklabels()
    if len(labels) * max(len(label.get_text()) for label in labels) > MOST_TICK_CHARACTERS:
        for label in labels:
            label.set(rotation=40, horizontalalignment="right", rotation_mode="anchor")


def align_headings(figure: Figure) -> None:
    """Pad the titles in a row to the same number of lines, so that their letters line up."""
    rows = defaultdict(list)
    for axes in figure.axes:
        if (place := axes.get_subplotspec()) and axes.get_title("left"):
            rows[id(place.get_gridspec()), place.rowspan.start].append(axes)
    for row in rows.values():
        titles = [axes.get_title("left") for axes in row]
        most = max(title.count("\n") for title in titles)
        for axes, title in zip(row, titles, strict=True):
            axes.set_title(title + "\n" * (most - title.count("\n")), linespacing=1.35)


def shared_legend(figure: Figure, entries: Sequence[Entry], columns: int, title: str = "") -> None:
    """A legend for all the panels, at the foot of the figure."""
    handles, labels = zip(*entries, strict=True)
    figure.legend(
        handles, labels, loc="outside lower center", ncols=columns, title=title, columnspacing=1.2
    )


def note_above(figure: Figure, notes: Sequence[str]) -> None:
    """Small print at the top of the figure."""
    figure.suptitle("\n".join(notes), x=0.01, ha="left", size=7, color=GREY)


@applied
def save(figure: Figure, paths: Iterable[str]) -> None:
    """Write the figure to each path, in the format of its ending."""
    undated: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
    dpi = min(250, 5000 / max(figure.get_size_inches()))
    figure.set_dpi(dpi)
    figure.draw_without_rendering()
    figure.set_layout_engine(None)  # laid out once, so every format looks the same
    box = figure.get_tightbbox().padded(0.1)
    for path in paths:
        kind = Path(path).suffix[1:].lower()
        with atomic_path(path) as partial:
            figure.savefig(
                partial, format=kind, dpi=dpi, metadata=undated.get(kind), bbox_inches=box
            )
