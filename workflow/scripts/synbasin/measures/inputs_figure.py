"""Histograms of the input h, split by the target's bit."""

from statistics import median_low
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from synbasin.experiment.conditions import grouped
from synbasin.experiment.experiment import Experiment
from synbasin.experiment.measure import BY_STEP
from synbasin.experiment.slices import Point, points_of
from synbasin.figures import style, wording
from synbasin.figures.page import Page, PanelSize
from synbasin.figures.selection import Tables, columns_for, select
from synbasin.figures.series import share_y_range
from synbasin.figures.theory_lines import FORMS

SIZE = PanelSize(least_mm=42, usual_mm=120, aspect=0.7)
TALLEST_BESIDE, WIDEST_BESIDE = 4, 2  # times the middle panel's range, on one scale with it
BIT_COLOURS = (style.BLUE, style.VERMILION)
RIGHT = 0.4  # the strength of the colour of the neurons that take their right state
BITS = ("silent in the target ($\\xi_i = 0$)", "active in the target ($\\xi_i = 1$)")
WRONG = ("wrongly firing at the next step", "wrongly silent at the next step")
VISIBLE = 0.002  # a smaller share of the neurons cannot be seen, and gets no key
THRESHOLD: dict[str, Any] = {"linewidth": 0.9, "linestyle": (0, (4, 2))}
FEW_PATTERNS = 10  # fewer are named by their number, and not as a load


def draw(page: Page, experiment: Experiment, tables: Tables) -> None:
    """A row for each run if there are several runs and times; else a panel for each."""
    moments, times = points_of(experiment, BY_STEP), len(experiment.times)
    has_rows = len(moments) > times > 1
    if has_rows:
        groups = page.panels([times] * (len(moments) // times), times, SIZE)
    else:
        groups = page.panels([len(moments)], columns_for(len(moments)), SIZE)
    places = [(group, k) for group in groups for k in range(len(group))]
    shared = set.intersection(*(set(_settings(moment)) for moment in moments))
    page.key((_patch(xi, RIGHT), BITS[xi]) for xi in (0, 1))
    for (group, k), moment in zip(places, moments, strict=True):
        axes, rows, t = group[k], select(tables.table, **moment.key), moment.within["t"]
        active = select(tables.trials, **moment.key)["xi"].mean()
        page.key(_draw_histograms(axes, rows, shares=(1 - active, active)))
        most_recall = 2 * rows["retrieved"].iloc[0] > rows["trials"].iloc[0]
        if t == 0 or most_recall:  # the theory of the last step is that of the recalled state
            f = moment.condition.model.f
            if _draw_gaussians(axes, select(tables.theory, **moment.key), (1 - f, f)):
                page.key([(Line2D([], [], color=style.GREY, linewidth=0.7), _theory(experiment))])
        axes.set(xlim=_span(rows), xlabel="Input $h_i$", ylim=(0, None))
        if k % page.columns == 0:
            axes.set_ylabel("Density of neurons")
        note = _note(rows.iloc[0], t, experiment)
        if has_rows and k:
            page.heading([axes], note=note, is_lettered=False)
        else:
            label, settings = moment.condition.label, _settings(moment)
            if label:
                settings = _beside_label(settings, shared)
            page.heading(group if has_rows else [axes], label, settings, note)
    is_inhibited = any(condition.model.g for condition in experiment.conditions)
    line = Line2D([], [], color=style.ink(), **THRESHOLD)
    name = "threshold, with the inhibition" if is_inhibited else "threshold"
    has_law = any(condition.synapse for condition in experiment.conditions)
    page.key([(line, f"{name}, before any shift by the law" if has_law else name)])
    _share_ranges([axes for group in groups for axes in group])
    if experiment.trials > 1:
        page.key_title = f"Neurons of {experiment.trials} networks:"


def _beside_label(settings: list[str], shared: set[str]) -> list[str]:
    """A label says what sets a run apart. So of its own settings only the load and gamma stay."""
    kept = tuple(wording.symbol(key) for key in ("p", "alpha", "gamma"))
    return [setting for setting in settings if setting.startswith(kept) or setting in shared]


def _settings(moment: Point) -> list[str]:
    """The settings of a run, for its heading."""
    load = "p" if moment.value("p") < FEW_PATTERNS else "alpha"
    settings = [wording.equation(key, moment.value(key)) for key in ("N", "f", load)]
    return settings + wording.shared([moment.condition])


def _share_ranges(all_axes: list[Axes]) -> None:
    """Give the panels one scale. Those that would flatten or squeeze all the others get another."""
    usual_height = median_low(axes.get_ylim()[1] for axes in all_axes)
    usual_width = median_low(np.ptp(axes.get_xlim()) for axes in all_axes)
    is_tall = {axes: axes.get_ylim()[1] > TALLEST_BESIDE * usual_height for axes in all_axes}
    is_wide = {axes: np.ptp(axes.get_xlim()) > WIDEST_BESIDE * usual_width for axes in all_axes}
    for alike in grouped(all_axes, lambda axes: is_tall[axes]):
        share_y_range(alike)
    for alike in grouped(all_axes, lambda axes: is_wide[axes]):
        lefts, rights = zip(*(axes.get_xlim() for axes in alike), strict=True)
        for axes in alike:
            axes.set_xlim(min(lefts), max(rights))
            if is_wide[axes]:
                axes.set_xlabel(f"{axes.get_xlabel()}, on a wider scale")


def _span(bins: pd.DataFrame) -> tuple[float, float]:
    """The range of inputs that shows all these bins and their threshold."""
    edges = bins[["left", "right", "threshold"]].to_numpy()
    edges = edges[np.isfinite(edges)]
    return edges.min() - 0.1, edges.max() + 0.1


def _patch(xi: int, strength: float) -> Patch:
    return Patch(color=style.pale(BIT_COLOURS[xi], strength), linewidth=0)


def _draw_histograms(
    axes: Axes, rows: pd.DataFrame, shares: tuple[float, float]
) -> list[style.Entry]:
    """One for each bit of the target, whose area is its share of the neurons; and the threshold.

    It returns the key to the wrong neurons.
    """
    key: list[style.Entry] = []
    for xi, bins in rows.groupby("xi"):
        edges, colour = [*bins["left"], bins["right"].iloc[-1]], BIT_COLOURS[xi]
        everyone, wrong = (shares[xi] * bins[column] for column in ("density", "wrong"))
        axes.stairs(everyone, edges, fill=True, color=style.pale(colour, RIGHT), linewidth=0)
        axes.stairs(wrong, edges, fill=True, color=colour, linewidth=0, zorder=1.5)
        if shares[xi] * bins["wrong_share"].iloc[0] > VISIBLE:
            key.append((_patch(xi, 1), WRONG[xi]))
    if np.isfinite(threshold := rows["threshold"].iloc[0]):
        axes.axvline(threshold, color=style.ink(), **THRESHOLD)
        value = f"{round(threshold, 3):zg}".replace("-", "−")
        top = axes.get_xaxis_transform()
        axes.annotate(value, (threshold, 1), (2, 0), top, "offset points", va="top", gid="in panel")
    return key


def _draw_gaussians(axes: Axes, curves: pd.DataFrame, shares: tuple[float, float]) -> bool:
    """Draw the theory's densities, and return whether there are any."""
    z = np.linspace(-4, 4, 161)
    curves = curves[curves["sd"] > 0]
    for curve in curves.itertuples():
        density = shares[curve.xi] * np.exp(-z * z / 2) / (curve.sd * np.sqrt(2 * np.pi))
        axes.plot(curve.mean + curve.sd * z, density, color=BIT_COLOURS[curve.xi], linewidth=0.7)
    return not curves.empty


def _theory(experiment: Experiment) -> str:
    """The name of those densities. Only the recalled state depends on the form of the theory."""
    if experiment.steps in experiment.times:
        return FORMS[experiment.self_coupling[0]]
    return r"theory ($N \to \infty$)"


def _note(row: pd.Series, t: int, experiment: Experiment) -> str:
    """The step and its overlap. The last one that is shown also says how the runs end."""
    note = f"$t$ = {t}, $m$ = {row['overlap']:z.2f}".replace("-", "−")
    if t != experiment.times[-1]:
        return note
    verdict = "recalled" if row["retrieved"] else "lost"
    if row["trials"] > 1:
        verdict = f"{row['retrieved']} of {row['trials']} recalled"
    return f"{note}: {verdict}" if t == experiment.steps else f"{note}: later {verdict}"
