"""One network's overlaps over time, beside the dwell times of all."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from synbasin.experiment import Experiment
from synbasin.measures.quantity import BY_CUE
from synbasin.plots import stimuli, style, wording
from synbasin.plots.sources import Tables, select
from synbasin.sweeps.slices import Point, points_of

COLOURS = (*style.COLOURS[1:7], "#882255", "#999933", "#332288", "#44AA99")
OTHERS: dict[str, Any] = {"color": "#AAAAAA", "linewidth": 0.6, "zorder": 1}
PREDICTED: dict[str, Any] = {"color": style.BLACK, "linewidth": 0.7, "linestyle": (0, (3, 2))}
SUCCESS: dict[str, Any] = {"color": style.GREY, "linewidth": 0.5, "linestyle": ":", "zorder": 0}
WHOLE: dict[str, Any] = {"facecolor": style.GREY, "edgecolor": style.GREY, "linewidth": 0.4}
CUT_SHORT: dict[str, Any] = {"facecolor": "white", "edgecolor": style.GREY, "linewidth": 0.4}
POINTS_PER_VISIT, MOST_VISITS = 8, 40  # the least to see a visit, and the most to tell them apart
MOST_BINS = 20


def draw(experiment: Experiment, tables: Tables) -> Figure:
    """A row for each condition, load and cue."""
    runs = points_of(experiment, BY_CUE)
    figure = style.figure(style.PAGE_WIDTH, 2.6 * len(runs) + 0.3)
    grid = figure.subplots(len(runs), 2, squeeze=False, width_ratios=[3, 1])
    for index, (run, (over_time, dwells)) in enumerate(zip(runs, grid, strict=True)):
        visits = select(tables.trials, **run.key)
        _draw_course(over_time, experiment, tables, run, visits)
        _draw_dwells(dwells, visits, experiment.trials)
        details = [wording.equation(key, run.value(key)) for key in ("N", "f", "p")]
        details += wording.shared([run.condition])
        if not run.condition.cue:
            details.append(wording.equation("m0", run.value("m0")))
        over_time.set_title(wording.heading(index, len(runs), run.condition.label, details, 7))

    entries: list[style.Entry] = [(Line2D([], [], **SUCCESS), "a visit begins")]
    if len(tables.prediction):
        entries.append((Line2D([], [], **PREDICTED), r"predicted at $N = \infty$ (our theory)"))
    entries.append((Patch(**WHOLE), "whole visits"))
    entries.append((Patch(**CUT_SHORT), "cut short by the run's start or end"))
    style.shared_legend(figure, entries, len(entries))
    return figure


def _draw_course(
    axes: Axes, experiment: Experiment, tables: Tables, run: Point, visits: pd.DataFrame
) -> None:
    """The first trial's overlaps, with the stimulus and the theory."""
    course = select(tables.course, **run.key)
    times = _times_to_show(np.unique(course["t"]), select(visits, trial=0), experiment.t_max)
    course = course[course["t"].isin(times)]
    entries, colours = [], {}
    for colour, (row, line) in zip(COLOURS, course.groupby("pattern"), strict=False):
        colours[row] = colour
        (drawn,) = axes.plot(line["t"], line["overlap"], color=colour, linewidth=0.9)
        name = experiment.pattern_names[row] if experiment.pattern_names else f"pattern {row}"
        entries.append((drawn, wording.literal(name, 30)))
    if len(others := course[course["pattern"].isna()]):
        (drawn,) = axes.plot(others["t"], others["overlap"], **OTHERS)
        entries.append((drawn, "largest other"))

    if len(predicted := select(tables.prediction, **run.key)):
        for _, line in predicted[predicted["t"].isin(times)].groupby("pattern"):
            axes.plot(line["t"], line["overlap"], **PREDICTED)
    axes.axhline(experiment.success, **SUCCESS)
    low, high = axes.get_ylim()
    axes.set(xlim=(0, max(times[-1], 1)), ylim=(min(low, -0.05), max(high, 1.05)))
    stimuli.mark(axes, run.condition.stimulus, experiment.pattern_names, colours)

    part = f", up to {times[-1]:,} of {experiment.steps:,}" if times[-1] < experiment.steps else ""
    word = "Match" if run.condition.patterns else "Overlap"
    axes.set(xlabel=wording.axis_label("t") + part, ylabel=f"{word} in the first trial")
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
    style.legend_below(axes, entries)


def _times_to_show(kept: np.ndarray, visits: pd.DataFrame, t_max: int | None) -> np.ndarray:
    """A long run is kept in full only at its start. Show just that, if the rest would be a blur."""
    stride, in_full = np.diff(kept, prepend=-1).max(), kept[kept == np.arange(len(kept))]
    dwell = visits["dwell"].dropna().to_numpy(int)
    is_blur = len(dwell) > MOST_VISITS or 2 * sum(dwell < POINTS_PER_VISIT * stride) > len(dwell)
    last = t_max
    if last is None:
        last = in_full[-1] if is_blur else kept[-1]
    times = in_full if last <= in_full[-1] else kept[(kept % stride == 0) | (kept == kept[-1])]
    return np.asarray(times[times <= last])


def _draw_dwells(axes: Axes, visits: pd.DataFrame, trials: int) -> None:
    """A histogram over all the trials."""
    visits = visits.dropna(subset="pattern")
    dwell, is_cut = visits["dwell"].to_numpy(int), visits["cut_short"].to_numpy(bool)
    axes.set(xlabel="Dwell time in steps", ylabel=f"Visits in {wording.count(trials, 'trial')}")
    if not len(dwell):
        axes.text(0.5, 0.5, "no visit", ha="center", transform=axes.transAxes, color=style.GREY)
        axes.set(xticks=[], yticks=[])
        return
    width = int(np.ceil(dwell.max() / MOST_BINS))
    edges = 0.5 + width * np.arange(np.ceil(dwell.max() / width) + 1)
    whole, cut = (np.histogram(some, edges)[0] for some in (dwell[~is_cut], dwell[is_cut]))
    for counts, bottom, look in (whole, 0 * whole, WHOLE), (cut, whole, CUT_SHORT):
        filled = counts > 0
        axes.bar(edges[:-1][filled], counts[filled], width, bottom[filled], align="edge", **look)
    axes.set_xlim(0, 1.05 * edges[-1])
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_locator(MaxNLocator(4, integer=True))
