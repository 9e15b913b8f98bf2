"""Figures of lines: a quantity against the load, as in Figures 2, 6 and 10, or any other axis."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from synbasin.experiment.conditions import LOAD_AXES, grouped
from synbasin.experiment.experiment import Experiment, Panel
from synbasin.experiment.slices import Slice, slices_of
from synbasin.experiment.views import View
from synbasin.figures import selection, series, theory_lines, wording
from synbasin.figures.page import Page, PanelSize
from synbasin.figures.scales import LoadAxis, XAxis, from_left_to_right
from synbasin.figures.selection import Tables, values_at, with_envelopes
from synbasin.figures.series import Looks, Series

SIZE = PanelSize(least_mm=60, usual_mm=120, aspect=0.85, least_height_mm=36)
SIZE_OVER_LOADS = replace(SIZE, least_mm=75, aspect=0.75)  # they have many points, and two theories


class LinePanel(NamedTuple):
    view: View
    title: str
    settings: list[str] | None  # under the title
    series: list[Series]
    rows: list[pd.DataFrame]  # of each series


def draw(page: Page, experiment: Experiment, tables: Tables) -> None:
    """The panels of each view, followed by those of its gains."""
    looks = Looks()
    planned = [one for view in experiment.views for one in _panels(experiment, view, tables, looks)]
    size = SIZE_OVER_LOADS if planned[0].view.x == "alpha" else SIZE
    (all_axes,) = page.panels([len(planned)], selection.columns_for(len(planned)), size)
    for axes, panel in zip(all_axes, planned, strict=True):
        page.heading([axes], panel.title, panel.settings)
        _draw_panel(page, axes, experiment, tables, panel, _x_axis(panel, planned, tables))
    by_view = grouped(zip(all_axes, planned, strict=True), lambda pair: pair[1].view)
    for alike in by_view:
        rows = pd.concat([rows for _, panel in alike for rows in panel.rows])
        series.draw_y_axes([axes for axes, _ in alike], alike[0][1].view.quantity, rows)
    page.set_scales()
    for alike in by_view:
        if any(_has_strip(panel) for _, panel in alike):
            for axes, panel in alike:
                series.add_strip(axes, panel.view.quantity)


def _panels(experiment: Experiment, view: View, tables: Tables, looks: Looks) -> list[LinePanel]:
    """Which series each panel of a view has, and how they are named and marked."""
    everything = with_envelopes(slices_of(experiment, view), experiment, view, tables)
    is_main = view == experiment.views[0] or not view.quantity.is_capacity
    if is_main:
        groups = selection.lettered(experiment, everything) or [(Panel(), everything)]
    else:
        groups = [(Panel("Capacity"), everything)]
    parts = [
        (panel.title, part) for panel, own in groups for part in selection.small_multiples(own)
    ]
    # A theory's line leads the eye along the markers. Without one, a thin line joins them.
    has_theory = view.quantity.predicted and not experiment.measure.for_sweeps
    has_theory = has_theory or (view.quantity.is_capacity and experiment.draws_recall_limits)
    joined = {"linestyle": ""} if has_theory or view.quantity.words else {"linewidth": 0.6}

    planned = []
    all_looks = looks.choose([part for _, part in parts])
    for (title, part), own_looks in zip(parts, all_looks, strict=True):
        named = [
            (one, name, look | joined)
            for one, name, look in zip(part, wording.series_names(part), own_looks, strict=True)
        ]
        rows = [_rows(experiment, view, one, tables) for one in part]
        planned.append(LinePanel(view, title, wording.shared_by(part), named, rows))

    gain = experiment.gain_view(view)
    # The gain in capacity is missing if any network's lies beyond the loads.
    if gain and (is_main or tables.summary[gain.quantity.column].notna().any()):
        for title, named in series.gain_panels([panel.series for panel in planned]):
            rows = [_rows(experiment, gain, one, tables) for one, _, _ in named]
            planned.append(LinePanel(gain, title, None, named, rows))
    return planned


def _x_axis(panel: LinePanel, planned: Sequence[LinePanel], tables: Tables) -> XAxis:
    """Panels share their horizontal axis, unless one's loads would fill too little of it."""
    shared = _common_x_axis([one for one in planned if one.view.x == panel.view.x], tables)
    if isinstance(shared, LoadAxis):
        loads = pd.concat(panel.rows)["alpha"].tolist()
        if shared.squeezes(max(loads)):
            return LoadAxis(loads)
    return shared


def _common_x_axis(alike: Sequence[LinePanel], tables: Tables) -> XAxis:
    """The one axis of these panels. That of the load ends soon after the last basin."""
    view = alike[0].view
    values = [value for panel in alike for rows in panel.rows for value in rows[view.x].tolist()]
    if view.x != "alpha":
        return XAxis(view.x, values)
    if not view.quantity.missing:
        return LoadAxis(values)
    loads = []
    for panel in alike:
        rows = pd.concat(panel.rows)
        # Past the last basin, m_C is missing and a gain is 0.
        loads += rows.loc[rows[panel.view.quantity.column].fillna(0) != 0, "alpha"].tolist()
    if not loads:
        return LoadAxis(values)
    return LoadAxis(values, max(*loads, theory_lines.last_load(view, tables)))


def _has_strip(panel: LinePanel) -> bool:
    """Whether it marks missing values. Over the load a basin simply ends, if it ever begins."""
    are_missing = [rows[panel.view.quantity.column].isna() for rows in panel.rows]
    if _shows_basins(panel):
        return any(one.all() for one in are_missing)
    return any(one.any() for one in are_missing)


def _shows_basins(panel: LinePanel) -> bool:
    return bool(panel.view.quantity.missing) and panel.view.x in LOAD_AXES


def _draw_panel(
    page: Page, axes: Axes, experiment: Experiment, tables: Tables, panel: LinePanel, x: XAxis
) -> None:
    """Draw its series with their theories, and say what the symbols mean."""
    view, quantity = panel.view, panel.view.quantity
    page.key(series.key_entries(quantity, pd.concat(panel.rows), experiment))
    steady, has_strip = [], _has_strip(panel)
    for k, ((one, name, look), rows) in enumerate(zip(panel.series, panel.rows, strict=True)):
        places = x.places(rows[view.x].tolist())
        if quantity.is_capacity:
            loads = [experiment.conditions[number - 1].loads for number in rows["condition"]]
            series.draw_capacities(axes, places, rows, quantity, look, loads)
        else:
            series.draw_values(axes, places, rows, quantity, look)
        values = rows[quantity.column].to_numpy(float)
        if has_strip:
            series.draw_missing(axes, places[np.isnan(values)], look, k, len(panel.series))
        if k == 0 and _shows_basins(panel):
            page.key(series.shade_basin(axes, places, values, name, look["color"]))
        page.key(theory_lines.draw_prediction(axes, view, one, rows, tables, x, look["color"]))
        steady.append(theory_lines.steady_curves(view, one, rows, tables, x))
    colours = [look["color"] for _, _, look in panel.series]
    page.key(theory_lines.draw_steady(axes, view, steady, colours, tables))

    x.draw(axes)
    label = wording.quantity_label(quantity, experiment)
    if any(steady) and quantity.missing:
        label += ", steady overlap $m$"
    axes.set_ylabel(label)
    if len(panel.series) > 1 or panel.series[0][1]:
        entries = [(Line2D([], [], **look), name or "simulation") for _, name, look in panel.series]
        page.legend(axes, entries)


def _rows(experiment: Experiment, view: View, one: Slice, tables: Tables) -> pd.DataFrame:
    """A series' rows, from left to right."""
    rows = values_at(one.points, view, tables, experiment.t_max)
    if words := view.quantity.words:  # they stand at 0, 1, 2 and so on
        column = view.quantity.column
        rows = rows.assign(**{column: [words.index(word) for word in rows[column]]})
    return from_left_to_right(rows, view.x)
