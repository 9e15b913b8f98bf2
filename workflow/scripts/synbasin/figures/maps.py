"""Maps: a quantity as colours over two axes, with a map for each value of the others."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps, rcParams
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.colors import Colormap, ListedColormap, LogNorm, Normalize
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from synbasin.experiment.conditions import axes_of
from synbasin.experiment.experiment import Experiment
from synbasin.experiment.measure import Quantity
from synbasin.experiment.slices import Slice, slices_of
from synbasin.experiment.views import View
from synbasin.figures import style, theory_lines, wording
from synbasin.figures.page import Page, PanelSize
from synbasin.figures.scales import places_in_order
from synbasin.figures.selection import Tables, columns_for, values_at
from synbasin.figures.series import spans_decades

SIZE = PanelSize(least_mm=55, usual_mm=120, aspect=0.75, least_height_mm=34)
MOST_TICKS = 12
LEAST_RANGE = 0.01  # of a colour bar
EMPTY, BELOW, ABOVE, MISSING = "#BBBBBB", "#000000", style.VERMILION, "#E6E6E6"
GAIN_COLOURS = colormaps["RdBu"].with_extremes(bad=EMPTY)  # white at no gain


def draw(page: Page, experiment: Experiment, tables: Tables) -> None:
    """The maps of the experiment's views, and under them those of its gains."""
    views = list(experiment.views)
    if (gain := experiment.gain_view(views[0])) and slices_of(experiment, gain):
        views.append(gain)
    all_slices = [slices_of(experiment, one) for one in views]
    counts = [len(slices) for slices in all_slices]
    if max(counts) == 1:  # one map of each quantity: side by side
        (row,) = page.panels([len(views)], columns_for(len(views)), SIZE)
        groups = [[axes] for axes in row]
    else:
        groups = page.panels(counts, columns_for(max(counts)), SIZE)

    for view, slices, all_axes in zip(views, all_slices, groups, strict=True):
        if view.quantity.words:
            key = _draw_outcomes(all_axes, experiment, view, slices, tables)
            page.key_title = (
                f"{view.quantity.label} of {wording.count(experiment.trials, 'trial')}:"
            )
        else:
            key = _draw_maps(page, all_axes, experiment, view, slices, tables)
        page.key((Patch(color=colour), meaning) for meaning, colour in key.items())
        for axes, one in zip(all_axes, slices, strict=True):
            rows = _rows(experiment, view, one, tables)
            page.key(theory_lines.mark_stability(axes, rows, view, tables.theory))
            settings = wording.shared_by([one]) + _load_range(one, slices, view)
            page.heading([axes], _title(one, view), settings)


def draw_cells(
    axes: Axes,
    rows: pd.DataFrame,
    x: str,
    y: str,
    value: str,
    scale: Normalize,
    colours: Colormap,
) -> QuadMesh:
    """Equal cells, one for each pair of values, however those are spaced."""
    xs, ys = places_in_order(rows[x].tolist()), places_in_order(rows[y].tolist())
    cells = np.full((len(ys), len(xs)), np.nan)
    cells[[ys[one] for one in rows[y]], [xs[one] for one in rows[x]]] = rows[value]
    x_edges, y_edges = np.arange(len(xs) + 1) - 0.5, np.arange(len(ys) + 1) - 0.5
    mesh = axes.pcolormesh(x_edges, y_edges, cells, cmap=colours, norm=scale, rasterized=True)
    for axis, column, values in (axes.xaxis, x, list(xs)), (axes.yaxis, y, list(ys)):
        ticks = range(0, len(values), math.ceil(len(values) / MOST_TICKS))
        axis.set_ticks(ticks, [wording.tick_label(column, values[k]) for k in ticks])
        axis.set_label_text(cells_label(column, values))
    return mesh


def usual_colours() -> Colormap:
    """Matplotlib's colour map, which is viridis unless the user has set another."""
    return colormaps[rcParams["image.cmap"]].with_extremes(bad=EMPTY)


def cells_label(column: str, values: Sequence[Any]) -> str:
    """The label of an axis with equal cells for these values. It says if that is not to scale."""
    label = wording.axis_label(column)
    if len(values) < 3 or any(isinstance(value, str) for value in values):
        return label
    steps = np.diff(values)
    return label if np.allclose(steps, steps[0], rtol=0.05) else f"{label} (not to scale)"


def _draw_maps(
    page: Page,
    all_axes: list[Axes],
    experiment: Experiment,
    view: View,
    slices: list[Slice],
    tables: Tables,
) -> dict[str, str]:
    """Draw a view's maps with one colour bar. Return the colours that are not on it, by meaning."""
    quantity, column = view.quantity, "shown"
    all_rows = [_rows(experiment, view, one, tables) for one in slices]
    all_values = [rows[quantity.column].astype(float) for rows in all_rows]
    if quantity.missing:
        all_values = [values.fillna(np.inf) for values in all_values]
    values = pd.concat(all_values)
    scale, colours = _colour_scale(quantity, values[np.isfinite(values)], experiment.trials)

    key = {}
    if quantity.is_capacity and (values == -np.inf).any():
        key["lost at the smallest load"] = BELOW
    if (values == np.inf).any():
        meaning = "recalled at every load" if quantity.is_capacity else quantity.missing or "∞"
        key[meaning] = MISSING if quantity.missing else ABOVE
    for axes, rows, own in zip(all_axes, all_rows, all_values, strict=True):
        # Matplotlib would take an infinite value for a missing one.
        shown = own.replace({-np.inf: scale.vmin - 1, np.inf: scale.vmax + 1})
        mesh = draw_cells(axes, rows.assign(shown=shown), view.x, view.y, column, scale, colours)
        if np.ma.is_masked(mesh.get_array()):
            key[quantity.undefined] = EMPTY

    label = f"{wording.quantity_label(quantity, experiment)}\n{_statistic(quantity, experiment)}"
    ticks: dict[str, Any] = {"format": "{x:,g}"} if isinstance(scale, LogNorm) else {}
    if quantity.is_count:
        ticks = {"ticks": MaxNLocator(5, integer=True)}
    page.colour_bar(mesh, all_axes, label.strip(), **ticks)
    return key


def _draw_outcomes(
    all_axes: list[Axes], experiment: Experiment, view: View, slices: list[Slice], tables: Tables
) -> dict[str, str]:
    """Draw maps with a colour for each outcome. Return the colours that occur, by meaning."""
    words, column = view.quantity.words, view.quantity.column
    colours = [style.OUTCOME_COLOURS[word] for word in words]
    scale, shown = Normalize(-0.5, len(words) - 0.5), set()
    palette = ListedColormap(colours).with_extremes(bad=EMPTY)
    for axes, one in zip(all_axes, slices, strict=True):
        rows = _rows(experiment, view, one, tables)
        shown |= set(rows[column])
        numbered = rows.assign(shown=[words.index(word) for word in rows[column]])
        if np.ma.is_masked(
            draw_cells(axes, numbered, view.x, view.y, "shown", scale, palette).get_array()
        ):
            shown.add("no value")
    key = dict(zip(words, colours, strict=True)) | {"no value": EMPTY}
    return {wording.OUTCOMES.get(word, word): key[word] for word in key if word in shown}


def _rows(experiment: Experiment, view: View, one: Slice, tables: Tables) -> pd.DataFrame:
    """A map's rows, up to `t_max`, with the values on its axes as the config gave them.

    So the cells of `theta: optimal` make one row or column, though each has another number.
    """
    rows = values_at(one.points, view, tables, experiment.t_max)
    for axis in axes_of(one.conditions):
        # A coordinate of None means that some condition derives the parameter from others.
        if axis.name in view.along and None not in axis.coordinates:
            conditions = [experiment.conditions[number - 1] for number in rows["condition"]]
            rows = rows.assign(**{axis.name: [each.coordinate(axis.name) for each in conditions]})
    return rows


def _colour_scale(quantity: Quantity, finite: pd.Series, trials: int) -> tuple[Any, Colormap]:
    """The range of the values. That of gains has zero in its middle."""
    low, high = (finite.min(), finite.max()) if len(finite) else (0, 1)
    if quantity.is_gain and quantity.margin:
        reach = max(abs(low), abs(high), LEAST_RANGE)
        return Normalize(-reach, reach), GAIN_COLOURS
    colours = usual_colours().with_extremes(
        under=BELOW, over=MISSING if quantity.missing else ABOVE
    )
    if quantity.is_share:
        return Normalize(0, 1), colours
    if quantity.is_count:
        return Normalize(0, trials), colours
    if quantity.is_amount and spans_decades(finite):
        return LogNorm(low, high), colours
    if low == high:  # or a map of one value would look the same whatever that is
        low, high = min(low, 0), max(high, 0)
    return Normalize(low, max(high, low + LEAST_RANGE)), colours


def _statistic(quantity: Quantity, experiment: Experiment) -> str:
    """The colour bar's second line: "median of 11 trials", say, or "of 11 trials" for a count."""
    trials = wording.trials_behind(experiment, [quantity])
    if quantity.quartiles:
        return f"median of {trials}"
    if quantity.margin:
        return f"mean of {trials}"
    return f"of {trials}" if quantity.label else ""


def _title(one: Slice, view: View) -> str:
    """The label that all the map's conditions have, and for gains what they are compared with."""
    labels = {condition.label for condition in one.conditions}
    rivals = {condition.versus for condition in one.conditions}
    title = labels.pop() if len(labels) == 1 else ""
    if view.quantity.is_gain and len(rivals) == 1:
        return f"{title or 'Gain'} over {rivals.pop()}"
    return title


def _load_range(one: Slice, slices: Sequence[Slice], view: View) -> list[str]:
    """For a value taken over all loads, "α = 0.1 to 0.4" if other maps have other loads."""
    own = {condition.loads for condition in one.conditions}
    everywhere = {condition.loads for other in slices for condition in other.conditions}
    if view.quantity.over or len(own) > 1 or len(everywhere) == 1:
        return []
    (loads,) = own
    return [f"{wording.equation('alpha', loads[0])} to {loads[-1]:.3g}"]
