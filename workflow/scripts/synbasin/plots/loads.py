"""The final overlap or the critical overlap against the load, as in Figures 2, 6 and 10."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from synbasin.experiment import Experiment, Panel
from synbasin.plots import panels, sizes, style, wording
from synbasin.plots.panels import Member
from synbasin.plots.sources import Tables, select

STRIP_BOTTOM, STRIP_ROW = 1.05, 0.04  # the band above m = 1 for loads with no basin

Entries = list[tuple[Any, str]]


def draw(experiment: Experiment, tables: Tables) -> Figure:
    chosen = panels.lettered(experiment) or [(Panel(), panels.members_of(experiment))]
    parts = [(panel, part) for panel, members in chosen for part in panels.readable(members)]
    count = len(parts) + sizes.applies(experiment)
    legend_rows = max(len(members) for _, members in parts) + 3
    columns = count if count <= 3 else min(style.columns_for(count), 3)
    figure, all_axes = style.grid(count, columns, 3.4 + 0.15 * legend_rows, column_width=3.4)
    colours = _colours([members for _, members in parts])
    for index, (panel, members) in enumerate(parts):
        axes, conditions = all_axes[index], [member.condition for member in members]
        details = wording.in_common(conditions, ("N", "f")) + wording.shared(conditions)
        axes.set_title(wording.heading(index, count, panel.title, details))
        style.legend_below(axes, _panel(axes, experiment, tables, members, colours[index]))
    if sizes.applies(experiment):
        sizes.draw_panel(all_axes[-1], experiment, tables)
        all_axes[-1].set_title(wording.heading(count - 1, count, "Capacity against size", []))
    return figure


def _colours(parts: list[list[Member]]) -> list[list[str]]:
    """By panel. A condition that appears in several keeps its colour where it can."""
    known: dict[int, str] = {}
    result = []
    for members in parts:
        kept = {known[m.number]: m.number for m in members if m.number in known}
        own = {number: colour for colour, number in kept.items()}
        free = (colour for colour in style.COLOURS if colour not in kept)
        own |= {m.number: next(free) for m in members if m.number not in own}
        known = own | known
        result.append([own[m.number] for m in members])
    return result


def _panel(
    axes: Axes, experiment: Experiment, tables: Tables, members: list[Member], colours: list[str]
) -> Entries:
    """Draw one panel, and return the entries of its legend."""
    is_basin = experiment.measure == "basin"
    conditions = [member.condition for member in members]
    loads = np.unique([alpha for condition in conditions for alpha in condition.loads])
    # From zero, unless that would leave much of the panel empty.
    left = 0.95 * loads[0] if len(loads) > 1 and loads[0] > loads[-1] / 3 else 0
    right = loads[-1] * 1.04
    # Series stand side by side at each load, so that equal values do not hide each other.
    spacing = min(0.007 * (right - left), np.diff(loads, prepend=0).min() / len(members) * 1.1)

    theory = [select(tables.theory, condition=member.number) for member in members]
    alpha_C = [tuple(curves["alpha_C"].round(4).unique()) for curves in theory]
    one_theory = len(set(alpha_C)) == 1
    entries: Entries = []
    for k, ((number, condition), colour) in enumerate(zip(members, colours, strict=True)):
        look = style.marker_style(condition.marker or list(style.MARKERS)[k % 8], colour)
        rows = select(tables.table, condition=number)
        alpha = rows["alpha"].to_numpy() + (k - (len(members) - 1) / 2) * spacing
        _points(axes, alpha, rows, look)
        if is_basin:
            lost = rows["alpha"][rows["median"].isna()]
            axes.plot(lost, np.full(len(lost), STRIP_BOTTOM + (k + 0.7) * STRIP_ROW), ls="", **look)
            _prediction(axes, select(tables.prediction, condition=number), colour)
        if k == 0 or not one_theory:
            _mean_field(axes, theory[k], style.GREY if one_theory else colour)
        label = wording.name(condition, conditions) or "simulation"
        if not one_theory:
            crowded = label.count("=") > 2 or len(experiment.self_coupling) > 1
            label += ("\n" if crowded else "; ") + _capacities(theory[k])
        entries.append((Line2D([], [], ls="", **look), label))

    axes.set(xlim=(left, right), xlabel=wording.LOAD)
    if is_basin:
        _basin_axis(axes, len(members))
    else:
        top = max(1.05, tables.table["q3"].max() + 0.03)
        axes.set(ylim=(min(-0.03, tables.table["q1"].min() - 0.03), top))
        axes.set_ylabel(f"Final overlap $m({experiment.steps})$")
    return entries + _explanations(experiment, tables, theory[0], one_theory, len(members))


def _capacities(curves: pd.DataFrame) -> str:
    values = curves.groupby("self_coupling")["alpha_C"].first()
    if len(values) == 1:
        return rf"theory: $\alpha_C$ = {values.iloc[0]:.3f}"
    forms = (f"{alpha_C:.3f} {style.MEAN_FIELD[form][1]}" for form, alpha_C in values.items())
    return rf"theory: $\alpha_C$ = {', '.join(forms)} $\Gamma/2$"


def _points(axes: Axes, alpha: np.ndarray, rows: pd.DataFrame, look: dict[str, Any]) -> None:
    median, q1, q3 = (rows[column].to_numpy() for column in ("median", "q1", "q3"))
    bar = {"color": look["color"], "linewidth": 0.6}
    axes.vlines(alpha, np.where(np.isnan(median), np.nan, q1), np.fmax(q3, median), **bar)
    open_above = np.isnan(q3) & ~np.isnan(median)  # the upper quartile is a trial with no basin
    axes.vlines(alpha[open_above], median[open_above], STRIP_BOTTOM, linestyle=":", **bar)
    axes.plot(alpha, median, ls="", zorder=3, **look)


def _prediction(axes: Axes, rows: pd.DataFrame, colour: str) -> None:
    if len(rows):
        m_C = rows["m_C"].where(np.isfinite(rows["m_C"]))
        alone = (m_C.notna() & m_C.shift(1).isna() & m_C.shift(-1).isna()).tolist()
        line: dict[str, Any] = {
            "color": colour,
            "alpha": 0.4,
            "linewidth": 1.6,
            "markeredgewidth": 0,
        }
        axes.plot(rows["alpha"], m_C, marker="o", markersize=7, markevery=alone, zorder=1, **line)


def _mean_field(axes: Axes, curves: pd.DataFrame, colour: str) -> None:
    for self_coupling, curve in curves.groupby("self_coupling"):
        alpha_C = curve["alpha_C"].iloc[0]
        line: dict[str, Any] = {
            "color": colour,
            "linewidth": 0.8,
            "linestyle": style.MEAN_FIELD[self_coupling][0],
        }
        axes.plot([*curve["alpha"], alpha_C], [*curve["m"], 0], zorder=1, **line)
        on_axis = axes.get_xaxis_transform()
        axes.plot(alpha_C, 0.014, marker="v", markersize=4, color=colour, transform=on_axis)


def _basin_axis(axes: Axes, series: int) -> None:
    top = STRIP_BOTTOM + (series + 0.4) * STRIP_ROW
    axes.axhspan(STRIP_BOTTOM, top, color=style.PALE, zorder=0, linewidth=0)
    ticks = np.linspace(0, 1, 6)
    axes.set_yticks([*ticks, (STRIP_BOTTOM + top) / 2], [*(f"{m:.1f}" for m in ticks), "no\nbasin"])
    axes.set(ylim=(0, top), ylabel="Critical overlap $m_C$")


def _explanations(
    experiment: Experiment, tables: Tables, curves: pd.DataFrame, one_theory: bool, series: int
) -> Entries:
    bar, spread = style.quartile_entry(experiment.trials)
    entries: Entries = [(bar, spread + (r", set apart in $\alpha$" if series > 1 else ""))]
    if (tables.table["q3"].isna() & tables.table["median"].notna()).any():
        dots = Line2D([], [], ls="", marker=r"$\vdots$", markeredgewidth=0, color=style.GREY)
        entries.append((dots, "the upper quartile has no basin"))
    for self_coupling, curve in curves.groupby("self_coupling"):
        dashes, word = style.MEAN_FIELD[self_coupling]
        value = f" = {curve['alpha_C'].iloc[0]:.3f}" if one_theory else ""
        label = rf"steady-state $m$ {word} $\Gamma/2$; ▼ $\alpha_C${value}"
        entries.append((Line2D([], [], color=style.GREY, linewidth=0.8, linestyle=dashes), label))
    if len(tables.prediction):
        line = Line2D([], [], color=style.BLACK, alpha=0.4, linewidth=1.6)
        entries.append((line, r"predicted $m_C$ at $N = \infty$ (our addition)"))
    return entries
