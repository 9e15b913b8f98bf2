"""Read numbers off a figure as its reader does: by the legend, the ticks and the colour bar."""

import re
from itertools import combinations
from unittest.mock import patch

import matplotlib as mpl
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.colors import same_color
from matplotlib.transforms import Bbox

from project import SMALL
from synbasin import run_experiment
from synbasin.figures import style

NAMES = {
    r"\alpha": "alpha",
    r"\gamma": "gamma",
    r"\hat\theta": "theta_hat",
    r"\tau": "tau",
    r"\theta": "theta",
    r"U_\mathrm{SE}": "U_SE",
    "T": "temperature",
    "m(0)": "m0",
    "x(0)": "x0",
}


def result_and_figure(**settings):
    """Of a small experiment. It has one condition, unless `conditions` are given."""
    result = run_experiment(SMALL | {"conditions": [{}]} | settings)
    return result, result.plot()


def title(axes):
    """What stands over the panel, in one line. A title over several panels is an annotation."""
    parts = [
        axes.get_title("left"),
        *(text.get_text() for text in axes.texts if not text.get_gid()),
    ]
    return " ".join(" ".join(parts).split())


def foot(figure):
    """The words over the figure's key, in one line."""
    return " ".join(word for box in figure.legends for word in box.get_title().get_text().split())


def settings_of(axes):
    """The numbers over the panel, and those at the figure's foot, which hold for all panels."""
    return settings_in(f"{foot(axes.figure)}, {title(axes)}")


def ylabel(axes):
    return " ".join(axes.get_ylabel().split())


def texts(figure):
    """All of them, each in one line."""
    return " | ".join(" ".join(text.get_text().split()) for text in figure.findobj(mpl.text.Text))


def legend(axes):
    """By label, the symbol of each series. Those that all panels have stand at the foot."""
    if axes.get_legend():
        return entries(axes.get_legend())
    key = entries(axes.figure.legends[0])
    markers = {label: one for label, one in key.items() if isinstance(one, mpl.lines.Line2D)}
    return {label: symbol for label, symbol in markers.items() if symbol.get_mfc() == "none"}


def entries(box):
    labels = [" ".join(text.get_text().split()) for text in box.get_texts()]
    assert len(set(labels)) == len(labels)
    return dict(zip(labels, box.legend_handles, strict=True))


def lines(axes, **properties):
    """The (x, y) of each line that has these properties."""

    def has(line, name, value):
        found = getattr(line, f"get_{name}")()
        return same_color(found, value) if name == "color" else found == value

    return [
        line.get_xydata()
        for line in axes.lines
        if all(has(line, name, value) for name, value in properties.items())
    ]


def marked(axes, symbol):
    """The (x, y) of each set of markers that look like this symbol of a legend."""
    like = {"color": symbol.get_color(), "marker": symbol.get_marker()}
    return lines(axes, **like, markersize=symbol.get_markersize())


def predictions(axes, colour):
    """The (x, y) of the dynamical theory's lines for the series of this colour."""
    return lines(axes, color=style.predicted(colour)["color"])


def bars(axes, colour):
    """A row (x, bottom, top) for each vertical bar of this colour."""
    found = []
    for collection in axes.collections:
        if not isinstance(collection, LineCollection):
            continue
        if same_color(collection.get_color()[0], colour):
            whole = [ends for ends in collection.get_segments() if len(ends) == 2]
            found += [(x, bottom, top) for (x, bottom), (_, top) in whole]
    return np.reshape(found, (-1, 3))


def cells(axes):
    """A map's values, by the labels of their ticks (x, y). A cell without a value is NaN."""
    (mesh,) = axes.collections
    values, corners = mesh.get_array().filled(np.nan), mesh.get_coordinates()
    columns = _labels_of_cells(axes.xaxis, corners[0, :, 0])
    rows = _labels_of_cells(axes.yaxis, corners[:, 0, 1])
    return {(x, y): values[i, j] for i, y in rows.items() for j, x in columns.items()}


def _labels_of_cells(axis, edges):
    centres = list((edges[:-1] + edges[1:]) / 2)
    ticks = zip(axis.get_ticklocs(), axis.get_ticklabels(), strict=True)
    return {centres.index(place): label.get_text() for place, label in ticks}


def is_in_view(axes, points):
    """Whether the axes' limits hide none of these (x, y)."""
    x, y = np.asarray(points)[np.isfinite(points).all(axis=1)].T
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    return bool(((left <= x) & (x <= right) & (bottom <= y) & (y <= top)).all())


def settings_in(text):
    """The numbers that a heading or label gives, by the names of their columns."""
    pairs = re.findall(r"\$([^$]+)\$ [=≈] ([−\d.e]+)", text)
    return {NAMES.get(symbol, symbol): float(value.replace("−", "-")) for symbol, value in pairs}


def printed_texts(figure):
    """Each text that is printed, with its box in points."""
    renderer, printed = FigureCanvasAgg(figure).get_renderer(), []
    draw = mpl.text.Text.draw

    def note(text, _):
        if text.get_visible() and text.get_text().strip():
            box = text.get_window_extent(renderer)
            printed.append((text, Bbox(box.get_points() * 72 / figure.dpi)))
        draw(text, renderer)

    with patch.object(mpl.text.Text, "draw", note):
        figure.draw(renderer)
    return printed


def is_transparent(artist):
    return artist.get_visible() and artist.get_alpha() not in (None, 1)


def faults(figure):
    """What a typesetter would send back: text that is tiny, clipped, or on top of anything.

    And transparency, which turns opaque in an EPS file.
    """
    printed = printed_texts(figure)
    found = [f"transparent: {one}" for one in figure.findobj(is_transparent)]
    width, height = figure.get_size_inches() * 72
    panels = [Bbox(axes.bbox.get_points() * 72 / figure.dpi) for axes in figure.axes]
    for text, box in printed:
        if text.get_fontsize() < 7:
            found.append(f"tiny: {text.get_text()}")
        if box.x0 < 0 or box.y0 < 0 or box.x1 > width or box.y1 > height:
            found.append(f"clipped: {text.get_text()}")
        if text.get_gid() != "in panel" and box.count_overlaps(panels):
            found.append(f"over a panel: {text.get_text()}")
    for (first, box), (second, other) in combinations(printed, 2):
        if box.overlaps(other):
            found.append(f"overlap: {first.get_text()} | {second.get_text()}")
    return found
