"""One series' simulated values in a panel, with their spread."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from synbasin.experiment import Experiment
from synbasin.measures.quantity import Quantity
from synbasin.plots import style, wording

BAR_WIDTH = 0.6
WIDE_SPAN = 20
TOP_OVERLAP = 1.05  # of an axis that shows m_C
ARROW: dict[str, Any] = {"linestyle": "", "markersize": 3}  # for a capacity beyond the loads
STRIP_SHARE = 0.12  # of a panel's height, for the points that have no value
LONGEST_NAME = 20  # that fits inside a basin
BEYOND_LOADS = "beyond the loads that were tried"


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
