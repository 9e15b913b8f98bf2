"""One network's overlaps over time, beside the dwell times of all."""

from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from synbasin.experiment.experiment import Experiment
from synbasin.experiment.measure import BY_CUE
from synbasin.experiment.slices import Point, points_of
from synbasin.figures import scales, style, wording
from synbasin.figures.page import Page, PanelSize
from synbasin.figures.scales import count_in_whole_numbers
from synbasin.figures.selection import Tables, select
from synbasin.figures.series import share_y_range

SIZE = PanelSize(least_mm=40, usual_mm=90, aspect=0.35, ratios=(5, 2))
ALONE = PanelSize(least_mm=80, usual_mm=150, aspect=0.22)
COLOURS = (*style.COLOURS[1:], "#999933", "#332288", "#8C510A")
OTHERS: dict[str, Any] = {"color": "#AAAAAA", "linewidth": 0.6, "zorder": 1}
SUCCESS: dict[str, Any] = {"color": style.GREY, "linewidth": 0.5, "linestyle": ":", "zorder": 1}
WHOLE: dict[str, Any] = {"facecolor": style.GREY, "edgecolor": style.GREY, "linewidth": 0.4}
CUT_SHORT: dict[str, Any] = {"facecolor": "white", "edgecolor": style.GREY, "linewidth": 0.4}
POINTS_PER_VISIT, MOST_VISITS = 8, 40  # the least to see a visit, and the most to tell them apart
MOST_BINS, LEAST_FOR_A_HISTOGRAM = 20, 50  # whole visits


def draw(page: Page, experiment: Experiment, tables: Tables) -> None:
    """A row for each condition, load and cue. Its dwell times are added if it has many."""
    runs = points_of(experiment, BY_CUE)
    all_visits = [select(tables.trials, **run.key) for run in runs]
    has_many = [
        (~own["cut_short"].dropna().astype(bool)).sum() >= LEAST_FOR_A_HISTOGRAM
        for own in all_visits
    ]
    has_dwells = any(has_many)
    if page.given_axes:  # the user has made room for them, or has not
        has_dwells = page.given_axes > len(runs)
        has_many = [own["pattern"].notna().any() for own in all_visits]
    if has_dwells:
        rows = page.panels([2] * len(runs), 2, SIZE)
    else:
        rows = page.panels([1] * len(runs), 1, ALONE)
    highest = tables.course.groupby("pattern")["overlap"].agg(lambda m: m.abs().max())
    colours = dict(zip(highest.index[highest >= experiment.success / 2], cycle(COLOURS)))
    for run, row, visits, is_full in zip(runs, rows, all_visits, has_many, strict=True):
        _draw_course(page, row[0], experiment, tables, run, visits, colours)
        if has_dwells and is_full:
            _draw_dwells(row[1], visits, experiment.trials)
        elif has_dwells:
            row[1].set_axis_off()
        settings = [wording.equation(key, run.value(key)) for key in ("N", "f", "p")]
        settings += wording.shared([run.condition])
        if not run.condition.cue:
            settings.append(wording.equation("m0", run.value("m0")))
        page.heading(row, run.condition.label, settings)
    for column in zip(*rows, strict=True):
        share_y_range(column)

    page.key([(Line2D([], [], **SUCCESS), "level at which a visit begins")])
    if len(tables.prediction):
        page.key([(Line2D([], [], **_predicted(style.ink())), wording.DYNAMICS)])
    if has_dwells:
        page.key([(Patch(**WHOLE), "whole visits")])
        page.key([(Patch(**CUT_SHORT), "visits cut by the run's start or end")])


def _predicted(colour: Any) -> style.Look:
    """It is broad, so that it shows beside a line that lies on it."""
    return {"color": style.pale(colour, 0.25), "linewidth": 3, "zorder": 1}


def _draw_course(
    page: Page,
    axes: Axes,
    experiment: Experiment,
    tables: Tables,
    run: Point,
    visits: pd.DataFrame,
    colours: dict[int, str],
) -> None:
    """Draw the first trial's overlaps, with the stimulus and the theory."""
    course, names = select(tables.course, **run.key), experiment.pattern_names
    times = _times_to_show(np.unique(course["t"]), select(visits, trial=0), experiment.t_max)
    course = course[course["t"].isin(times)]
    entries: list[style.Entry] = []
    rest = "other patterns"
    if course["pattern"].isna().any():  # one line stands for them
        rest = "largest of the other patterns"
    for row, line in course.groupby("pattern", dropna=False):
        if pd.notna(row) and row in colours:
            (drawn,) = axes.plot(line["t"], line["overlap"], color=colours[row], linewidth=0.8)
            entries.append((drawn, wording.short_name(names[row]) if names else f"pattern {row}"))
        else:
            (drawn,) = axes.plot(line["t"], line["overlap"], **OTHERS)
            entries.append((drawn, rest))

    if len(predicted := select(tables.prediction, **run.key)):
        for row, line in predicted[predicted["t"].isin(times)].groupby("pattern"):
            axes.plot(line["t"], line["overlap"], **_predicted(colours.get(row, style.GREY)))
    axes.axhline(experiment.success, **SUCCESS)
    low, high = axes.get_ylim()
    axes.set(xlim=(0, max(times[-1], 1)), ylim=(min(low, -0.05), max(high, 1.05)))

    part = f", up to {times[-1]:,} of {experiment.steps:,}" if times[-1] < experiment.steps else ""
    word = "Match" if run.condition.has_own_patterns else "Overlap"
    axes.set(xlabel=wording.axis_label("t") + part, ylabel=f"{word} in the first trial")
    count_in_whole_numbers(axes)
    page.key(entries)  # a pattern has one colour in all panels
    page.legend(axes, scales.mark_stimulus(axes, run.condition.stimulus, names, colours))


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
    longest = dwell.max()
    width = int(np.ceil(longest / MOST_BINS))
    edges = 0.5 + width * np.arange(np.ceil(longest / width) + 1)
    whole, cut = (np.histogram(some, edges)[0] for some in (dwell[~is_cut], dwell[is_cut]))
    for counts, bottom, look in (whole, 0 * whole, WHOLE), (cut, whole, CUT_SHORT):
        filled = counts > 0
        axes.bar(edges[:-1][filled], counts[filled], width, bottom[filled], align="edge", **look)
    axes.set_xlim(0, 1.05 * edges[-1])
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_locator(MaxNLocator(4, integer=True))
