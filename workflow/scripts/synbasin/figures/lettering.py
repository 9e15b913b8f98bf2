"""The words around a figure's panels, fitted to a width: headings and legends."""

import math
import re
import string
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cbook import is_math_text
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from matplotlib.transforms import offset_copy

from synbasin.figures.style import Entry

PAD, LINE_SPACING = 4, 1.3  # in points, and in lines

SYMBOL_WIDTH, AFTER_SYMBOL, BETWEEN_COLUMNS = 2, 0.5, 1  # in ems
SPACING: dict[str, Any] = {
    "handlelength": SYMBOL_WIDTH,
    "handletextpad": AFTER_SYMBOL,
    "columnspacing": BETWEEN_COLUMNS,
    "labelspacing": 0.35,
    "borderpad": 0,
    "alignment": "left",
}
GAP = 3  # between an axis's label and the legend under it
MARGIN = 7  # around the legend at a figure's foot

SLACK = 1.03  # a picture's letters are fitted to its pixels, which can widen them
# A formula, an escaped dollar sign, or any other character.
SYMBOL = re.compile(r"\$(?:\\.|[^$\\])*\$|\\\$|.")
# Where a line may break, from the best place to the worst.
BREAKS = (", ", " ", "")


@dataclass(frozen=True)
class Heading:
    first: Axes
    last: Axes  # it may run from the left edge of the first axes to the right edge of these
    title: str
    settings: list[str] | None  # None for a panel that only compares others
    note: str  # on lines of its own, next to the axes
    is_lettered: bool


def shared_settings(headings: Sequence[Heading]) -> list[str]:
    """The settings that several panels would all repeat."""
    lists = [heading.settings for heading in headings if heading.settings is not None]
    if sum(heading.is_lettered for heading in headings) < 2 or not lists:
        return []
    return [setting for setting in lists[0] if all(setting in other for other in lists)]


def write(headings: Sequence[Heading], left_out: Sequence[str]) -> dict[Axes, float]:
    """Write them, with the letters of a row in one line. Return their heights in points."""
    count = sum(heading.is_lettered for heading in headings)
    letters = iter(string.ascii_lowercase if 1 < count <= len(string.ascii_lowercase) else "")
    texts = []
    for heading in headings:
        letter = next(letters, "") if heading.is_lettered else ""
        texts.append(_heading_lines(heading, letter, left_out))

    rows, heights = [round(heading.first.bbox.y1) for heading in headings], {}
    for heading, (top, note), row in zip(headings, texts, rows, strict=True):
        in_row = [lines for lines, other in zip(texts, rows, strict=True) if other == row]
        gap = max(len(a) + len(b) for a, b in in_row) - len(top) - len(note)
        heights[heading.first] = _set_title(heading, [*top, *[""] * gap, *note])
    return heights


def _set_title(heading: Heading, lines: list[str]) -> float:
    axes = heading.first
    title = axes.set_title("\n".join(lines), loc="left", pad=PAD, linespacing=LINE_SPACING)
    height = PAD + height_of(title) if lines else 0
    if lines and heading.last is not axes:
        # A title wider than its axes would push the next ones aside. A blank one keeps its room.
        text = axes.annotate(title.get_text(), (0, 1), (0, PAD), "axes fraction", "offset points")
        text.update_from(title)
        text.set(in_layout=False, clip_on=False)
        title.set_text(" ")
        axes.set_title(" ", loc="left", pad=height - height_of(title))
    return height


def _heading_lines(
    heading: Heading, letter: str, left_out: Sequence[str]
) -> tuple[list[str], list[str]]:
    """The lines of its letter, title and settings; and those of its note."""
    figure = heading.first.get_figure(root=True)
    assert figure is not None
    width = (heading.last.bbox.x1 - heading.first.bbox.x0) * 72 / figure.dpi
    settings = ", ".join(one for one in heading.settings or () if one not in left_out)
    top = "\n".join(filter(None, [heading.title, settings]))
    note = heading.note
    if letter and note and not top:  # the letter needs no line of its own
        note = rf"$\bf{{({letter})}}$ {note}"
    elif letter:
        top = rf"$\bf{{({letter})}}$ {top}"
    size = mpl.rcParams["axes.titlesize"]
    return wrapped(top, width, size).splitlines(), wrapped(note, width, size).splitlines()


# Legends that fit a given width. Lengths are in points.


def below(axes: Axes, entries: Sequence[Entry], width: float) -> float:
    """Under the horizontal axis, where it can cover no data. Return the height that it takes."""
    figure = axes.get_figure(root=True)
    axis = axes.xaxis.get_tightbbox()
    assert figure is not None
    drop = (axes.bbox.y0 - axis.y0) * 72 / figure.dpi if axis else 0
    anchor = offset_copy(axes.transAxes, figure, y=-(drop + GAP), units="points")
    place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (0, 0), "borderaxespad": 0}
    symbols, labels, layout = _fitted(entries, width)
    return GAP + height_of(axes.legend(symbols, labels, bbox_transform=anchor, **place, **layout))


def inside(axes: Axes, entries: Sequence[Entry], width: float) -> None:
    """In one column, where it covers the least."""
    symbols, labels, layout = _fitted(entries, 0.9 * width)
    axes.legend(symbols, labels, **layout | {"ncols": 1, "borderpad": 0.3})


def at_foot(figure: Figure, entries: Sequence[Entry], title: str) -> float:
    """For all the panels of a figure. Return the height that it takes."""
    width = figure.get_figwidth() * 72 - 2 * MARGIN
    title = wrapped(title, width, mpl.rcParams["legend.fontsize"])
    symbols, labels, layout = _fitted(entries, width)
    legend = figure.legend(symbols, labels, loc="outside lower left", title=title, **layout)
    return MARGIN + height_of(legend)


def _fitted(entries: Sequence[Entry], width: float) -> tuple[list[Any], list[str], dict[str, Any]]:
    """The symbols, labels and layout of a legend with these entries, in the fewest rows."""
    size = mpl.rcParams["legend.fontsize"]
    em = FontProperties(size=size).get_size_in_points()
    before_label = (SYMBOL_WIDTH + AFTER_SYMBOL) * em
    labels = [wrapped(label, width - before_label, size) for _, label in entries]
    widths = [before_label + width_of(label, size) for label in labels]

    columns = 1
    for rows in range(1, len(labels)):
        in_columns = np.array_split(widths, math.ceil(len(labels) / rows))
        gaps = BETWEEN_COLUMNS * em * (len(in_columns) - 1)
        if sum(column.max() for column in in_columns) + gaps <= width:
            columns = len(in_columns)
            break
    return [symbol for symbol, _ in entries], labels, {"ncols": columns, **SPACING}


# Break text into lines of a given width, by measuring it as it will be printed.


def width_of(text: str, size: float | str) -> float:
    """The width in points of the text's longest line."""
    font = FontProperties(size=size)
    return max(_line_width(line, font) for line in text.split("\n"))


def height_of(artist: Artist) -> float:
    """The height in points of a text or a legend that is in a figure."""
    figure = artist.get_figure(root=True)
    assert figure is not None
    return float(artist.get_window_extent().height * 72 / figure.dpi)


def wrapped(text: str, width: float, size: float | str) -> str:
    """The text with as many line breaks as it needs to fit into so many points."""
    lines = [line for paragraph in text.split("\n") for line in _lines(paragraph, width, size)]
    return "\n".join(lines)


def _lines(text: str, width: float, size: float | str, level: int = 0) -> list[str]:
    """Fill lines with the pieces between BREAKS[level]. A piece that is too long is broken too."""
    if level == len(BREAKS) or width_of(text, size) <= width:
        return [text.rstrip()]
    filled = [""]
    for piece in _pieces(text, BREAKS[level]):
        if filled[-1] and width_of((filled[-1] + piece).rstrip(), size) > width:
            filled.append("")
        filled[-1] += piece
    return [line for full in filled for line in _lines(full.rstrip(), width, size, level + 1)]


def _pieces(text: str, separator: str) -> list[str]:
    """Cut the text after each separator that is not within a formula."""
    pieces = [""]
    for symbol in SYMBOL.findall(text):
        pieces[-1] += symbol
        if pieces[-1].endswith(separator):
            pieces.append("")
    return [piece for piece in pieces if piece]


@lru_cache(maxsize=4096)
def _line_width(line: str, font: FontProperties) -> float:
    has_math = is_math_text(line)
    printed = line if has_math else line.replace(r"\$", "$")
    width, _, _ = text_to_path.get_text_width_height_descent(printed, font, has_math)
    return SLACK * width
