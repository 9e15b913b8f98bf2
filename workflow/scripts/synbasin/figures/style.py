"""The look that all figures share, and how they are saved."""

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib as mpl
import matplotlib.style
import numpy as np
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.rcsetup import cycler

from synbasin.support.disk import atomic_path

# Okabe and Ito's palette for readers with colour blindness, with a dark red for its yellow.
BLACK, BLUE, VERMILION, GREEN = "#000000", "#0072B2", "#D55E00", "#009E73"
COLOURS = (BLACK, BLUE, VERMILION, GREEN, "#882255", "#E69F00", "#56B4E9", "#CC79A7")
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
    "silence": "#444444",
    "spurious": VERMILION,
    "oscillation": "#F0E442",
}

FONT_SIZE, SMALL_FONT_SIZE = 8, 7  # points
IN_SMALL_TYPE = ("xtick.labelsize", "ytick.labelsize", "legend.fontsize", "legend.title_fontsize")

# Three groups of Matplotlib's settings. Axes that a user gives us get only the first.
PALETTE: dict[str, Any] = {"axes.prop_cycle": cycler(color=COLOURS)}
DRAWING: dict[str, Any] = {
    **PALETTE,
    "font.size": FONT_SIZE,
    "axes.titlesize": "medium",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "hatch.linewidth": 0.6,
    "legend.frameon": False,
    "lines.linewidth": 1,
}
SAVING: dict[str, Any] = {
    "pdf.fonttype": 42,  # text stays text, as journals ask
    "ps.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "synbasin",  # the same bytes on every run
}

Look = dict[str, Any]  # of a series: the arguments of `Axes.plot`
Entry = tuple[Any, str]  # of a legend: the symbol and its label

USUAL_DPI, SCREEN_DPI = 300, 130
MOST_PIXELS = 10_000  # along a side of a picture, unless its dpi is given
UNDATED: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


@contextmanager
def house_style() -> Iterator[None]:
    """Draw with Matplotlib's defaults and our look, whatever the user has set."""
    with matplotlib.style.context("default"), users_style():
        yield


@contextmanager
def users_style(ours: dict[str, Any] = DRAWING) -> Iterator[None]:
    """Draw with the user's settings, and with `ours` where those are Matplotlib's defaults."""
    settings = left_to_us(ours)
    size = settings.get("font.size", mpl.rcParams["font.size"])
    settings |= left_to_us(dict.fromkeys(IN_SMALL_TYPE, size * SMALL_FONT_SIZE / FONT_SIZE))
    settings["text.usetex"] = False  # our labels are written for Matplotlib's own typesetter
    with matplotlib.style.context(settings):
        yield


def left_to_us(settings: dict[str, Any]) -> dict[str, Any]:
    """Those of the settings that the user has not changed from Matplotlib's defaults."""
    present: Any = mpl.rcParams
    default: Any = mpl.rcParamsDefault
    return {key: value for key, value in settings.items() if present[key] == default[key]}


def ink() -> Any:
    """The colour of text, which also shows on a user's dark background."""
    return mpl.rcParams["text.color"]


def pale(colour: Any, strength: float) -> str:
    """The colour thinned with the background. Transparency would turn opaque in an EPS file."""
    paper = mpl.rcParams["axes.facecolor"]
    background = np.array(to_rgb("white" if paper == "none" else paper))
    return to_hex(tuple(background + strength * (to_rgb(colour) - background)))


def predicted(colour: Any) -> Look:
    """The dynamical theory is a quiet line behind the simulation, in the colour of its series."""
    return {"color": pale(colour, 0.45), "linewidth": 1, "markeredgewidth": 0, "zorder": 1}


def marker_style(name: str, colour: Any) -> Look:
    """A hollow marker, so that it hides no other, and as easy to see as the others."""
    size = {"dash": 5.2, "star": 5.5, "cross": 4.2, "plus": 5}.get(name, 3.6)
    style = {"marker": MARKERS[name], "markersize": size, "markerfacecolor": "none"}
    is_like_a_bar = name in ("dash", "plus")  # which would hide it, unless it is bolder
    return style | {"markeredgewidth": 1.3 if is_like_a_bar else 0.8, "color": colour}


def numbered_look(k: int, marker: str = "") -> Look:
    """The colour of series k, with its own marker unless one is named."""
    colours = mpl.rcParams["axes.prop_cycle"].by_key().get("color", COLOURS)
    rounds = k // len(MARKERS)  # each round pairs the markers with other colours
    marker = marker or list(MARKERS)[(k + rounds) % len(MARKERS)]
    return marker_style(marker, colours[k % len(colours)])


def bar_symbol() -> tuple[Line2D, Line2D]:
    """What stands for a marker with its bar in a legend."""
    bar = Line2D([], [], ls="", marker="|", markersize=9, markeredgewidth=0.6, color=GREY)
    return bar, Line2D([], [], ls="", **marker_style("circle", GREY))


# How a figure is written to files, and shown in a notebook.


class PrintFigure(Figure):
    """Its `savefig` keeps text as text, and gives a picture the resolution of print."""

    given_dpi: float | None = None

    def savefig(self, *arguments: Any, **options: Any) -> None:
        dpi = min(USUAL_DPI, MOST_PIXELS / max(self.get_size_inches()))
        settings = left_to_us(SAVING | {"savefig.dpi": dpi})
        if self.given_dpi:
            settings["savefig.dpi"] = self.given_dpi
        with mpl.style.context(settings):
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        """A notebook shows it, though pyplot has never heard of it."""
        self.savefig(png := io.BytesIO(), format="png", dpi=SCREEN_DPI)
        return png.getvalue()


def save(figure: Figure, paths: Iterable[str]) -> None:
    """Write the figure to each path, in the format of its ending."""
    if engine := figure.get_layout_engine():  # laid out once, so that every format looks the same
        engine.execute(figure)
        figure.set_layout_engine(None)
    for path in paths:
        kind = Path(path).suffix[1:].lower()
        with atomic_path(path) as partial:
            figure.savefig(partial, format=kind, metadata=UNDATED.get(kind))
