"""The network's means over time, with a line for each cue."""

import math
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from synbasin.experiment import Experiment, Panel
from synbasin.measures.quantity import BY_LOAD
from synbasin.measures.trajectory.record import FIRST_SERIES, SERIES
from synbasin.plots import panels, stimuli, style, wording
from synbasin.plots.sources import Tables, select
from synbasin.sweeps.slices import Point, points_of
from synbasin.synapse import facilitates

OF_A_SYNAPSE = {"resource": "x", "u": "u", "efficacy": "efficacy"}  # columns of the theory
MOST_SHOWN_IN_FULL = 4  # with more conditions and loads than this, only the overlap is drawn
CUE_COLOURS = ListedColormap(colormaps["viridis"](np.linspace(0, 0.85, 256)))  # yellow is too faint
PREDICTED: dict[str, Any] = {"color": style.VERMILION, "linewidth": 0.7, "linestyle": (0, (3, 2))}
FIRING: dict[str, Any] = {"color": "#CCCCCC", "linewidth": 5, "zorder": 0}
ONE_TRIAL: dict[str, Any] = {"color": style.GREY, "linewidth": 0.35, "zorder": 1}


def draw(experiment: Experiment, tables: Tables) -> Figure:
    """A panel for each condition, load and series that is shown."""
    runs = points_of(experiment, BY_LOAD)
    lettered = [(panel, run) for panel, own in panels.lettered(experiment, runs) for run in own]
    usual = _usual_series(runs)
    planned = lettered or [(Panel(show=show), run) for run in runs for show in usual]
    columns = style.columns_for(len(planned))
    if not lettered and len(usual) > 1 and len(planned) > 4:  # let each run fill whole rows
        columns = 4 if len(usual) == 4 else 3
    figure, all_axes = style.grid(len(planned), columns, 2.7, foot=0.5)
    for index, (axes, (panel, run)) in enumerate(zip(all_axes, planned, strict=True)):
        _draw_panel(axes, experiment, tables, panel, run)
        details = [wording.equation(key, run.value(key)) for key in ("N", "f", "alpha")]
        details += wording.shared([run.condition])
        if len(panel.m0) == 1:
            details.append(wording.equation("m0", panel.m0[0]))
        title = panel.title or run.condition.label
        details = [detail for detail in details if detail != title.lower()]
        per_line = 4 if columns < 3 else 3
        axes.set_title(wording.heading(index, len(planned), title, details, per_line))

    scale, rows = ScalarMappable(Normalize(0, 1), CUE_COLOURS), math.ceil(len(planned) / columns)
    figure.colorbar(scale, ax=all_axes, label="Cue $m(0)$", shrink=0.9 / rows, aspect=25)
    style.shared_legend(figure, _key_entries(experiment, tables, planned), min(2, columns))
    return figure


def _usual_series(runs: list[Point]) -> list[str]:
    """What is shown of each run, if the config asks for no panels."""
    if len(runs) > MOST_SHOWN_IN_FULL:
        return ["overlap"]
    is_facilitated = any(facilitates(run.condition.model) for run in runs)
    return list(SERIES if is_facilitated else FIRST_SERIES)


def _cues(panel: Panel, run: Point) -> list[float]:
    return sorted(panel.m0 or run.condition.m0)


def _key_entries(
    experiment: Experiment, tables: Tables, planned: list[tuple[Panel, Point]]
) -> list[style.Entry]:
    """What the kinds of line mean."""
    median = Line2D([], [], color=CUE_COLOURS(0.5), marker="o", markersize=2.5)
    band = Patch(color=CUE_COLOURS(0.5), alpha=0.2, linewidth=0)
    entries: list[style.Entry] = [((band, median), wording.spread(experiment.trials))]
    if len(tables.prediction):
        entries.append((Line2D([], [], **PREDICTED), r"predicted at $N = \infty$ (our theory)"))
    if len(tables.theory) and any(panel.show in OF_A_SYNAPSE for panel, _ in planned):
        entries.append((Line2D([], [], **FIRING), "a neuron that fires at every step"))
    if any(len(_cues(panel, run)) == 1 for panel, run in planned):
        entries.append((Line2D([], [], **ONE_TRIAL), "single trials"))
    return entries


def _draw_panel(
    axes: Axes, experiment: Experiment, tables: Tables, panel: Panel, run: Point
) -> None:
    """One series from each cue, with its quartiles and theory."""
    show, cues = panel.show, _cues(panel, run)
    last = experiment.steps if experiment.t_max is None else min(experiment.t_max, experiment.steps)
    for m0 in cues:
        rows = select(tables.table, **run.key, m0=m0).iloc[: last + 1]
        band = rows[f"{show}_q1"], rows[f"{show}_q3"]
        axes.fill_between(rows["t"], *band, color=CUE_COLOURS(m0), alpha=0.15, linewidth=0)
        if len(cues) == 1:  # there is room to show that trials can fall into groups
            trials = select(tables.trials, **run.key, m0=m0)
            each = trials.pivot(index="t", columns="trial", values=show)
            axes.plot(each.iloc[: last + 1], **ONE_TRIAL)
        dots = "o" if last <= 30 else ""
        axes.plot(rows["t"], rows[show], color=CUE_COLOURS(m0), marker=dots, markersize=2.5)
        predicted = select(tables.prediction, **run.key, m0=m0).iloc[: last + 1]
        if len(predicted):
            axes.plot(predicted["t"], predicted[show], **PREDICTED)
    firing = select(tables.theory, **run.key).iloc[: last + 1]
    if show in OF_A_SYNAPSE and len(firing):
        axes.plot(firing["t"], firing[OF_A_SYNAPSE[show]], **FIRING)
    low, high = axes.get_ylim()
    if show in ("overlap", "resource"):
        axes.set_ylim(min(low, -0.03), max(high, 1.05))
    else:
        axes.set_ylim(min(low, 0), max(high, 0) * 1.08 + 0.01)
    stimuli.mark(axes, run.condition.stimulus, experiment.pattern_names, {})
    label = wording.quantity_label(experiment.record.quantity(show), experiment)
    axes.set(xlabel=wording.axis_label("t"), ylabel=label)
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
