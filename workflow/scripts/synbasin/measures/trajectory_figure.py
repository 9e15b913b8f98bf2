"""The network's means over time, with a line for each cue."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from synbasin.experiment.conditions import grouped
from synbasin.experiment.experiment import Experiment, Panel
from synbasin.experiment.measure import BY_LOAD
from synbasin.experiment.slices import Point, points_of
from synbasin.figures import scales, selection, style, wording
from synbasin.figures.page import Page, PanelSize
from synbasin.figures.scales import count_in_whole_numbers
from synbasin.figures.selection import Tables, select
from synbasin.figures.series import share_y_range
from synbasin.measures.trajectory import FIRST_SERIES, SERIES
from synbasin.model.synapse import facilitates

SIZE = PanelSize(least_mm=55, usual_mm=120, aspect=0.6)
OF_A_SYNAPSE = {"resource": "x", "u": "u", "efficacy": "efficacy"}  # columns of the theory
MOST_SHOWN_IN_FULL = 4  # with more conditions and loads than this, only the overlap is drawn
CUE_COLOURS = ListedColormap(colormaps["viridis"](np.linspace(0, 0.75, 256)))  # yellow is too faint
PREDICTED: dict[str, Any] = {"color": style.GREY, "linewidth": 0.6, "linestyle": (0, (3, 2))}
FIRING: dict[str, Any] = {"color": "#CCCCCC", "linewidth": 3, "solid_capstyle": "butt", "zorder": 1}
BAND = 0.2  # the strength of its colour
ONE_TRIAL: dict[str, Any] = {"color": style.GREY, "linewidth": 0.35, "zorder": 1}


def draw(page: Page, experiment: Experiment, tables: Tables) -> None:
    """A panel for each condition, load and series that is shown."""
    runs = points_of(experiment, BY_LOAD)
    lettered = [(panel, run) for panel, own in selection.lettered(experiment, runs) for run in own]
    usual = _usual_series(runs)
    planned = lettered or [(Panel(show=show), run) for run in runs for show in usual]
    columns = selection.columns_for(len(planned))
    if not lettered and len(usual) > 1 and len(planned) > 4:  # let each run fill whole rows
        columns = 2 if len(usual) == 4 else 3
    (all_axes,) = page.panels([len(planned)], columns, SIZE)
    median = Line2D([], [], color=CUE_COLOURS(0.5), marker="o", markersize=2.5)
    band = Patch(color=style.pale(CUE_COLOURS(0.5), BAND), linewidth=0)
    key: list[style.Entry] = [((band, median), wording.spread(experiment))]
    for axes, (panel, run) in zip(all_axes, planned, strict=True):
        key += _draw_panel(axes, experiment, tables, panel, run)
        page.legend(
            axes, scales.mark_stimulus(axes, run.condition.stimulus, experiment.pattern_names, {})
        )
        settings = [wording.equation(key, run.value(key)) for key in ("N", "f", "alpha")]
        settings += wording.shared([run.condition])
        if len(cues := _cues(panel, run)) == 1 and not run.condition.cue:
            settings.append(wording.equation("m0", cues[0]))
        page.heading([axes], panel.title or run.condition.label, settings)
    for alike in grouped(all_axes, lambda axes: axes.get_ylabel()):
        share_y_range(alike)

    # A panel of overlaps shows at t = 0 which cue has which colour.
    with_cues = {panel.show for panel, run in planned if len(_cues(panel, run)) > 1}
    if with_cues and "overlap" not in with_cues:
        page.colour_bar(ScalarMappable(Normalize(0, 1), CUE_COLOURS), all_axes, "Cue $m(0)$")
    page.key(key)


def _usual_series(runs: list[Point]) -> list[str]:
    """What is shown of each run, if the config asks for no panels."""
    if len(runs) > MOST_SHOWN_IN_FULL:
        return ["overlap"]
    if any(run.condition.synapse for run in runs):  # which need have no x
        return ["overlap", "rate", "efficacy", "threshold"]
    is_facilitated = any(facilitates(run.condition.model) for run in runs)
    return list(SERIES if is_facilitated else FIRST_SERIES)


def _cues(panel: Panel, run: Point) -> list[float]:
    return sorted(panel.m0 or run.condition.m0)


def _draw_panel(
    axes: Axes, experiment: Experiment, tables: Tables, panel: Panel, run: Point
) -> list[style.Entry]:
    """One series from each cue, with its quartiles and one theory. Return a key to the rest."""
    key: list[style.Entry] = []
    show, cues = panel.show, _cues(panel, run)
    last = experiment.steps if experiment.t_max is None else min(experiment.t_max, experiment.steps)
    for m0 in cues:
        rows = select(tables.table, **run.key, m0=m0).iloc[: last + 1]
        band = rows[f"{show}_q1"], rows[f"{show}_q3"]
        axes.fill_between(rows["t"], *band, color=style.pale(CUE_COLOURS(m0), BAND), linewidth=0)
        if len(cues) == 1 and show == "overlap":  # there is room to show that runs part ways
            trials = select(tables.trials, **run.key, m0=m0)
            each = trials.pivot(index="t", columns="trial", values=show)
            axes.plot(each.iloc[: last + 1], **ONE_TRIAL)
            key.append((Line2D([], [], **ONE_TRIAL), "single trials"))
        dots = "o" if last <= 30 else ""
        axes.plot(rows["t"], rows[show], color=CUE_COLOURS(m0), marker=dots, markersize=2.5)
        predicted = select(tables.prediction, **run.key, m0=m0).iloc[: last + 1]
        if len(predicted):
            axes.plot(predicted["t"], predicted[show], **PREDICTED)
            key.append((Line2D([], [], **PREDICTED), wording.DYNAMICS))
    firing = select(tables.theory, **run.key).iloc[: last + 1]
    if show in OF_A_SYNAPSE and len(firing) and predicted.empty:
        axes.plot(firing["t"], firing[OF_A_SYNAPSE[show]], **FIRING)
        key.append((Line2D([], [], **FIRING), "theory, for a neuron that always fires"))
    low, high = axes.get_ylim()
    if show in ("overlap", "resource"):
        axes.set_ylim(min(low, -0.03), max(high, 1.05))
    else:
        axes.set_ylim(min(low, 0), max(high, 0) * 1.08 + 0.01)
    label = wording.quantity_label(experiment.measure.quantity(show), experiment)
    axes.set(xlabel=wording.axis_label("t"), ylabel=label)
    count_in_whole_numbers(axes)
    return key
