"""Figures of lines: a quantity against the load, as in Figures 2, 6 and 10, or any other axis."""

from dataclasses import replace
from typing import NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from synbasin.experiment import Experiment, Panel
from synbasin.plots import gains, panels, series, style, theory_lines, wording
from synbasin.plots.envelopes import with_envelopes
from synbasin.plots.sources import Tables, values_at
from synbasin.plots.x_axes import nudge, x_axis
from synbasin.sweeps.slices import Slice, slices_of
from synbasin.sweeps.views import View

SYMBOL_WIDTH = 6  # of a legend's entry, in characters


class LinePanel(NamedTuple):
    view: View
    title: str
    details: list[str]  # under the title
    series: list[gains.Series]


def draw(experiment: Experiment, tables: Tables) -> Figure:
    """The panels of each view, followed by those of its gains."""
    planned = [panel for view in experiment.views for panel in _panels(experiment, view, tables)]
    count = len(planned)
    columns = count if count <= 3 else min(style.columns_for(count), 3)
    figure, all_axes = style.grid(count, columns, 3.6, foot=0.15, column_width=3.2)
    most_series = max(len(panel.series) for panel in planned if panel.view in experiment.views)

    key: dict[str, style.Entry] = {}
    for index, (axes, panel) in enumerate(zip(all_axes, planned, strict=True)):
        per_line = 4 if columns > 2 else 5
        axes.set_title(wording.heading(index, count, panel.title, panel.details, per_line))
        rows = _draw_panel(axes, experiment, tables, panel)
        series.draw_y_axis(axes, panel.view.quantity, tables.table, most_series)
        quantity = panel.view.quantity
        if panel.view not in experiment.views:  # a panel of gains explains its bars in its heading
            quantity = replace(quantity, margin="")
        for symbol, label in series.key_entries(quantity, rows, experiment.trials):
            key.setdefault(label, (symbol, label))
    for view in experiment.views:
        key |= {label: (symbol, label) for symbol, label in theory_lines.key_entries(view, tables)}
    entries = list(key.values())
    if entries:
        width = sum(wording.drawn_length(label) + SYMBOL_WIDTH for _, label in entries)
        fits_one_row = width <= style.CHARACTERS_PER_INCH * figure.get_figwidth()
        style.shared_legend(figure, entries, len(entries) if fits_one_row else max(columns, 2))
    return figure


def _panels(experiment: Experiment, view: View, tables: Tables) -> list[LinePanel]:
    """Which series each panel of a view has, and how they are named and marked."""
    everything = with_envelopes(slices_of(experiment, view), experiment, view, tables)
    is_main = view == experiment.views[0] or not view.quantity.is_capacity
    if is_main:
        groups = panels.lettered(experiment, everything) or [(Panel(), everything)]
    else:
        groups = [(Panel("Capacity"), everything)]
    parts = [(panel.title, part) for panel, own in groups for part in panels.small_multiples(own)]
    # A theory's line leads the eye along the markers. Without one, a thin line joins them.
    has_theory = view.quantity.predicted and not experiment.record.for_sweeps
    joined = {"linestyle": ""} if has_theory or view.quantity.words else {"linewidth": 0.6}

    planned = []
    all_looks = panels.looks_by_panel([part for _, part in parts])
    for (title, part), looks in zip(parts, all_looks, strict=True):
        details = [detail for detail in wording.shared_by(part) if detail != title.lower()]
        named = [
            (one, name, look | joined)
            for one, name, look in zip(part, wording.series_names(part), looks, strict=True)
        ]
        planned.append(LinePanel(view, title, details, named))

    gain = experiment.gain_view(view)
    # The gain in capacity is missing if any network's lies beyond the loads.
    if gain and (is_main or tables.summary[gain.quantity.column].notna().any()):
        for title, named in gains.gain_panels([panel.series for panel in planned]):
            planned.append(LinePanel(gain, title, ["paired, with 95% intervals"], named))
    return planned


def _draw_panel(
    axes: Axes, experiment: Experiment, tables: Tables, panel: LinePanel
) -> pd.DataFrame:
    """Draw its series with their theories and legend, and return the rows that were drawn."""
    view, quantity = panel.view, panel.view.quantity
    all_rows = [_rows(experiment, view, one, tables) for one, _, _ in panel.series]
    drawn = pd.concat(all_rows)
    x = x_axis(view.x, drawn[view.x].tolist())

    would_hide = drawn.dropna(subset=quantity.column).duplicated([view.x, quantity.column]).any()

    steady = []
    for k, ((one, _, look), rows) in enumerate(zip(panel.series, all_rows, strict=True)):
        places = x.places(rows[view.x].tolist())
        earlier = {*axes.lines, *axes.collections}
        if quantity.is_capacity:
            loads = [experiment.conditions[number - 1].loads for number in rows["condition"]]
            series.draw_capacities(axes, places, rows, quantity, look, loads)
        else:
            apart = x.apart(places, k, len(all_rows))
            series.draw_values(axes, apart, rows, quantity, look, has_caps=view.x != "alpha")
        if would_hide and view.x != "alpha":
            own = [new for new in (*axes.lines, *axes.collections) if new not in earlier]
            nudge(axes, own, k, len(all_rows))
        series.draw_missing(axes, places, rows, quantity, look, k)
        theory_lines.draw_prediction(axes, view, one, rows, tables, x, look["color"])
        steady.append(theory_lines.steady_curves(view, one, rows, tables, x))
    theory_lines.draw_steady(axes, view, steady, [look["color"] for _, _, look in panel.series])

    x.draw(axes)
    axes.set_ylabel(wording.quantity_label(quantity, experiment))
    if len(panel.series) > 1 or panel.series[0][1]:
        entries = [(Line2D([], [], **look), name or "simulation") for _, name, look in panel.series]
        style.legend_below(axes, entries, handle=1.2 if view in experiment.views else 3)
    return drawn


def _rows(experiment: Experiment, view: View, one: Slice, tables: Tables) -> pd.DataFrame:
    """A series' rows, from left to right."""
    rows = values_at(one.points, view, tables, experiment.t_max)
    if words := view.quantity.words:  # they stand at 0, 1, 2 and so on
        column = view.quantity.column
        rows = rows.assign(**{column: [words.index(word) for word in rows[column]]})
    return rows.sort_values(view.x, kind="stable")
