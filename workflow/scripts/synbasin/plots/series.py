"""One series' simulated values in a panel, with their spread."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from synbasin.measures.quantity import Quantity
from synbasin.plots import style, wording

STRIP_BOTTOM, STRIP_ROW = 1.05, 0.033  # the band above m = 1 for the points that have no value
BAR_WIDTH = 0.6
WIDE_SPAN = 20
CAP: dict[str, Any] = {"linestyle": "", "marker": "_", "markersize": 4, "markeredgewidth": 0.6}
ARROW: dict[str, Any] = {"linestyle": "", "markersize": 3}  # for a capacity beyond the loads
NO_VALUE: dict[str, Any] = {"linestyle": "", "marker": "$?$", "markeredgewidth": 0}
BEYOND_LOADS = "a bound: past the loads tried"


def draw_values(
    axes: Axes,
    x: np.ndarray,
    rows: pd.DataFrame,
    quantity: Quantity,
    look: style.Look,
    has_caps: bool = True,
) -> None:
    """Markers, with a bar for the quartiles or the interval. Caps show a bar that another hides."""
    y, colour = rows[quantity.column].to_numpy(float), look["color"]
    bar: dict[str, Any] = {"color": colour, "linewidth": BAR_WIDTH}
    axes.plot(x, y, zorder=3, **look)
    if quantity.quartiles:
        q1, q3 = (rows[column].to_numpy(float) for column in quantity.quartiles)
        bottom, top = np.where(np.isnan(y), np.nan, q1), np.fmax(q3, y)
        if quantity.missing:
            is_open = np.isnan(q3) & ~np.isnan(y)  # the upper quartile is a trial with no value
            axes.vlines(x[is_open], y[is_open], STRIP_BOTTOM, linestyle=":", **bar)
    elif quantity.margin:
        margin = rows[quantity.margin].replace(np.inf, np.nan).to_numpy(float)  # of one trial
        bottom, top = y - margin, y + margin
    else:
        return
    axes.vlines(x, bottom, top, **bar)
    if has_caps:
        axes.plot([*x, *x], [*bottom, *top], color=colour, **CAP)


def draw_missing(
    axes: Axes, x: np.ndarray, rows: pd.DataFrame, quantity: Quantity, look: style.Look, k: int
) -> None:
    """Mark where series k has no value: in its row of the strip, or else on the horizontal axis."""
    places = x[rows[quantity.column].isna().to_numpy()]
    if quantity.missing:
        height = STRIP_BOTTOM + (k + 0.7) * STRIP_ROW
        axes.plot(places, np.full(len(places), height), **look | {"linestyle": ""})
    elif len(places):
        on_axis = {"transform": axes.get_xaxis_transform(), "color": look["color"]}
        axes.plot(places, np.full(len(places), 0.02), **NO_VALUE, **on_axis)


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


def draw_y_axis(axes: Axes, quantity: Quantity, table: pd.DataFrame, strip_rows: int) -> None:
    """Overlaps get their whole range, with a strip above it if they can be missing."""
    if quantity.missing:
        top = STRIP_BOTTOM + (max(strip_rows, 2) + 0.4) * STRIP_ROW
        axes.axhspan(STRIP_BOTTOM, top, color=style.PALE, zorder=0, linewidth=0)
        ticks = np.linspace(0, 1, 6)
        labels = [*(f"{m:.1f}" for m in ticks), quantity.missing.replace(" ", "\n")]
        axes.set_yticks([*ticks, (STRIP_BOTTOM + top) / 2], labels)
        axes.set_ylim(0, top)
    elif quantity.words:
        axes.set_yticks(range(len(quantity.words)), quantity.words)
        axes.set_ylim(len(quantity.words) - 0.5, -0.5)
    elif quantity.is_share:
        axes.set_ylim(-0.03, 1.03)
    elif quantity.is_amount and spans_decades(table[quantity.column]):
        axes.set_yscale("log")
    elif quantity.is_amount:
        top = 1.05 * max(axes.get_ylim()[1], 1)
        axes.set_ylim(-0.02 * top, top)
    elif quantity.is_steady_overlap:
        axes.set_ylim(min(-0.03, table["q1"].min() - 0.03), max(1.05, table["q3"].max() + 0.03))
    elif quantity.is_gain and quantity.margin:
        axes.axhline(0, color=style.GREY, linewidth=0.6, zorder=0)


def spans_decades(values: pd.Series) -> bool:
    """Whether only a logarithmic scale would show the smaller ones."""
    return bool(0 < WIDE_SPAN * values.min() < values.max())


def key_entries(quantity: Quantity, rows: pd.DataFrame, trials: int) -> list[style.Entry]:
    """What the bars and arrows mean, of a quantity that has these rows."""
    entries = []
    if quantity.quartiles:
        entries.append((style.bar_symbol(), wording.spread(trials)))
    if quantity.margin:
        entries.append((style.bar_symbol(), wording.interval(trials)))
    if quantity.missing and quantity.quartiles:
        is_open = rows[quantity.quartiles[1]].isna() & rows[quantity.column].notna()
        if is_open.any():
            dots = Line2D([], [], ls="", marker=r"$\vdots$", markeredgewidth=0, color=style.GREY)
            entries.append((dots, f"upper quartile: {quantity.missing}"))
    if not quantity.missing and rows[quantity.column].isna().any():
        entries.append((Line2D([], [], color=style.GREY, **NO_VALUE), "no value"))
    values = rows[[quantity.column, *quantity.quartiles]]
    if quantity.is_capacity and np.isinf(values).any(axis=None):
        entries.append((Line2D([], [], marker="^", color=style.GREY, **ARROW), BEYOND_LOADS))
    return entries
