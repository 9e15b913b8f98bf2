"""A panel's series: their simulated values with their spread, their looks, and their gains."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import count
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from synbasin.experiment.experiment import Experiment
from synbasin.experiment.measure import Quantity
from synbasin.experiment.slices import Slice
from synbasin.figures import style, wording

BAR_WIDTH = 0.6
WIDE_SPAN = 20
TOP_OVERLAP = 1.05  # of an axis that shows m_C
ARROW: dict[str, Any] = {"linestyle": "", "markersize": 3}  # for a capacity beyond the loads
STRIP_SHARE = 0.12  # of a panel's height, for the points that have no value
LONGEST_NAME = 20  # that fits inside a basin
BEYOND_LOADS = "beyond the loads that were tried"

LINE_STYLES = ("-", "--", ":")

Series = tuple[Slice, str, style.Look]  # with its name in the legend


def _shade() -> dict[str, Any]:
    return {"color": style.pale(style.ink(), 0.07), "zorder": 0, "linewidth": 0}


def draw_values(
    axes: Axes, x: np.ndarray, rows: pd.DataFrame, quantity: Quantity, look: style.Look
) -> None:
    """Markers, with a bar for the quartiles or the interval."""
    y = rows[quantity.column].to_numpy(float)
    axes.plot(x, y, zorder=3, **look)
    if quantity.quartiles:
        q1, q3 = (rows[column].to_numpy(float) for column in quantity.quartiles)
        if quantity.missing:  # a quartile without a basin lies above every cue
            q3 = np.where(np.isnan(q3), TOP_OVERLAP, q3)
        bottom, top = np.where(np.isnan(y), np.nan, [q1, np.fmax(q3, y)])
    elif quantity.margin:
        margin = rows[quantity.margin].replace(np.inf, np.nan).to_numpy(float)  # of one trial
        bottom, top = y - margin, y + margin
    else:
        return
    axes.vlines(x, bottom, top, color=look["color"], linewidth=BAR_WIDTH)


def shade_basin(
    axes: Axes, x: np.ndarray, m_C: np.ndarray, name: str, colour: Any
) -> list[style.Entry]:
    """Show which side of a series' curve is its basin, and say whose that is. Return the key."""
    inside = np.flatnonzero(np.isfinite(m_C))
    if len(inside) < 2:
        return []
    axes.fill_between(x, m_C, 1, **_shade())
    first = inside[0]
    if m_C[first] < 0.7:  # or there is no room
        words = f"basin of\n{name}" if 0 < len(name) <= LONGEST_NAME else "basin"
        place = x[first], (1 + m_C[first]) / 2
        axes.annotate(
            words,
            place,
            (4, 0),
            textcoords="offset points",
            color=colour,
            va="center",
            gid="in panel",
        )
    return [(Patch(**_shade()), "cues above a point are recalled; no point, no basin")]


def draw_missing(axes: Axes, x: np.ndarray, look: style.Look, place: int, among: int) -> None:
    """Mark these places in the strip above the values, where each series has a row."""
    height = 1 - STRIP_SHARE * (place + 1) / (among + 1)
    in_strip = {"transform": axes.get_xaxis_transform(), "linestyle": ""}
    axes.plot(x, np.full(len(x), height), **look | in_strip)


def draw_capacities(
    axes: Axes,
    x: np.ndarray,
    rows: pd.DataFrame,
    quantity: Quantity,
    look: style.Look,
    loads: list[tuple[float, ...]],
) -> None:
    """As `draw_values`. What lies beyond a row's `loads` stands at their end, with an arrow."""
    least, most = np.array([(own[0], own[-1]) for own in loads]).T
    columns = [quantity.column, *quantity.quartiles]
    within = rows[columns].clip(least, most, axis="index")
    draw_values(axes, x, within, quantity, look)
    for infinity, end, arrow in (np.inf, most, "^"), (-np.inf, least, "v"):
        is_beyond = (rows[columns] == infinity).any(axis="columns").to_numpy()
        axes.plot(x[is_beyond], end[is_beyond], marker=arrow, color=look["color"], **ARROW)


def draw_y_axes(all_axes: Sequence[Axes], quantity: Quantity, rows: pd.DataFrame) -> None:
    """Give the panels of one quantity the same vertical axis."""
    for axes in all_axes:
        _draw_y_axis(axes, quantity, rows)
    if not quantity.words:
        share_y_range(all_axes)


def add_strip(axes: Axes, quantity: Quantity) -> None:
    """Extend the vertical axis by a strip for the points that have no value."""
    bottom, top = axes.get_ylim()
    ticks = [tick for tick in axes.get_yticks() if bottom <= tick <= top]
    labels = axes.yaxis.get_major_formatter().format_ticks(ticks)
    minor_ticks = [tick for tick in axes.get_yticks(minor=True) if bottom <= tick <= top]
    to_data = (axes.transScale + axes.transLimits).inverted().transform
    stretch = 1 / (1 - STRIP_SHARE)
    (_, middle), (_, end) = to_data([(0, (1 + stretch) / 2), (0, stretch)])
    axes.axhspan(top, end, **_shade())
    meaning = (quantity.missing or "no value").replace(" ", "\n")
    axes.set_yticks([*ticks, middle], [*labels, meaning])
    axes.set_yticks(minor_ticks, [""] * len(minor_ticks), minor=True)
    axes.set_ylim(bottom, end)


def share_y_range(all_axes: Sequence[Axes]) -> None:
    """Widen each panel's vertical range to hold those of the others."""
    bottoms, tops = zip(*(axes.get_ylim() for axes in all_axes), strict=True)
    for axes in all_axes:
        axes.set_ylim(min(bottoms), max(tops))


def _draw_y_axis(axes: Axes, quantity: Quantity, rows: pd.DataFrame) -> None:
    """Overlaps and shares get their whole range."""
    if quantity.missing:
        axes.set_ylim(0, TOP_OVERLAP)
    elif quantity.words:
        axes.set_yticks(range(len(quantity.words)), [wording.OUTCOMES[w] for w in quantity.words])
        axes.set_ylim(len(quantity.words) - 0.5, -0.5)
    elif quantity.is_share:
        axes.set_ylim(-0.03, 1.03)
    elif quantity.is_amount and spans_decades(rows[quantity.column]):
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter("{x:,g}")
    elif quantity.is_amount:
        top = 1.05 * max(axes.get_ylim()[1], 1)
        axes.set_ylim(-0.02 * top, top)
    elif quantity.is_steady_overlap:
        axes.set_ylim(min(-0.03, rows["q1"].min() - 0.03), max(1.05, rows["q3"].max() + 0.03))
    elif quantity.is_gain and quantity.margin:
        axes.axhline(0, color=style.GREY, linewidth=0.6, zorder=0)


def spans_decades(values: pd.Series) -> bool:
    """Whether only a logarithmic scale would show the smaller ones."""
    return bool(0 < WIDE_SPAN * values.min() < values.max())


def key_entries(
    quantity: Quantity, rows: pd.DataFrame, experiment: Experiment
) -> list[style.Entry]:
    """What the bars and arrows mean, of a quantity that has these rows."""
    entries: list[style.Entry] = []
    if quantity.quartiles:
        entries.append((style.bar_symbol(), wording.spread(experiment)))
    if quantity.margin:
        paired = "paired gain: " if quantity.is_gain else ""
        entries.append((style.bar_symbol(), paired + wording.interval(experiment.trials)))
    if not quantity.missing and rows[quantity.column].isna().any():
        entries.append((Patch(**_shade()), quantity.undefined))
    values = rows[[quantity.column, *quantity.quartiles]]
    if quantity.is_capacity and np.isinf(values).any(axis=None):
        entries.append((Line2D([], [], marker="^", color=style.GREY, **ARROW), BEYOND_LOADS))
    return entries


# Give each series a marker and a colour, which it keeps throughout a figure.


class Looks:
    """One for each figure. Series of the same name look the same, also in different panels."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}  # for `style.numbered_look`, by a series' identity

    def choose(self, panels: Sequence[list[Slice]]) -> list[list[style.Look]]:
        """The looks of these panels' series. While there are colours enough, each has its own."""
        identities = _identities(panels)
        new = {one for in_panel in identities for one in in_panel} - self._numbers.keys()
        are_enough = len(new) + len(set(self._numbers.values())) <= len(style.COLOURS)
        for in_panel in identities:
            for one in in_panel:
                if one not in self._numbers:
                    neighbours = [other for own in identities if one in own for other in own]
                    rivals = self._numbers if are_enough else neighbours
                    taken = {self._numbers.get(other) for other in rivals}
                    self._numbers[one] = next(k for k in count() if k not in taken)
        return [
            [
                style.numbered_look(self._numbers[identity], one.condition.marker)
                for one, identity in zip(series, in_panel, strict=True)
            ]
            for series, in_panel in zip(panels, identities, strict=True)
        ]


def _identities(panels: Sequence[list[Slice]]) -> list[list[Hashable]]:
    """A series is known by its name. One that is in several panels may have another in each.

    If the names' first parts tell a panel's series apart, those count: so "static, noisy" looks
    like the "static" of another panel. Before all that, a marker that the config gives to one
    series of a panel stands for it in every panel.
    """

    def content(one: Slice) -> Hashable:
        return tuple(point.number for point in one.points), tuple(one.fixed.items())

    appearances = Counter(content(one) for series in panels for one in series)
    identities = []
    for series in panels:
        names = wording.series_names(series)
        first_parts = [name.partition(", ")[0] for name in names]
        if len(set(first_parts)) == len(names):
            names = first_parts
        in_panel: list[Hashable] = []
        markers = [one.condition.marker for one in series]
        for one, name, marker in zip(series, names, markers, strict=True):
            is_name_enough = appearances[content(one)] == 1 and names.count(name) == 1
            if marker and markers.count(marker) == 1:
                in_panel.append(marker)
            else:
                in_panel.append((name, marker) if is_name_enough else content(one))
        identities.append(in_panel)
    return identities


# The series of the panels that `versus` adds to a figure of lines.


def gain_panels(panels: Sequence[list[Series]]) -> Iterator[tuple[str, list[Series]]]:
    """The title and series of each panel of gains, for these panels of values.

    A series keeps its marker and colour. Those of different panels differ in their lines.
    """
    # By their identity, since a series may be in several panels.
    everything = {id(one): one for panel in panels for one, _, _ in panel}
    names = dict(zip(everything, wording.series_names(list(everything.values())), strict=True))
    compared = [panel for panel in panels if any(one.condition.versus for one, _, _ in panel)]
    for first in range(0, len(compared), len(LINE_STYLES)):
        looks: dict[int, tuple[Slice, style.Look]] = {}
        for panel, line in zip(compared[first:], LINE_STYLES, strict=False):
            for one, _, look in panel:
                if one.condition.versus:
                    looks.setdefault(id(one), (one, look | {"linewidth": 0.7, "linestyle": line}))
        rivals = {one.condition.versus for one, _ in looks.values()}
        series = []
        for one, look in looks.values():
            name = names[id(one)] or "simulation"
            if len(rivals) > 1:
                name += f" (over {one.condition.versus})"
            series.append((one, name, look))
        yield (f"Gain over {rivals.pop()}" if len(rivals) == 1 else "Gain"), series
