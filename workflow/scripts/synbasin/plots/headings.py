"""The headings of a figure's panels: their letters, titles and settings."""

import string
from collections.abc import Sequence
from dataclasses import dataclass

import matplotlib as mpl
from matplotlib.axes import Axes

from synbasin.plots.wrapping import height_of, wrapped

PAD, LINE_SPACING = 4, 1.3  # in points, and in lines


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
        texts.append(_lines(heading, letter, left_out))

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


def _lines(heading: Heading, letter: str, left_out: Sequence[str]) -> tuple[list[str], list[str]]:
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
