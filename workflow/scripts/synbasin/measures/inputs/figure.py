"""Histograms of the input h, split by the target's bit."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from synbasin.experiment import Experiment
from synbasin.measures.quantity import BY_STEP
from synbasin.plots import style, wording
from synbasin.plots.sources import Tables, select
from synbasin.sweeps.names import differing_parameters
from synbasin.sweeps.slices import Point, points_of

BIT_COLOURS = (style.BLUE, style.VERMILION)
THRESHOLD: dict[str, Any] = {"color": style.BLACK, "linewidth": 0.9, "linestyle": (0, (4, 2))}
FEW_PATTERNS = 10  # fewer are named by their number, and not as a load
WRONG: dict[str, dict[str, Any]] = {  # by the target's bit
    "wrongly firing at the next step": {"facecolor": "#00304D", "zorder": 2},
    "wrongly silent at the next step": {
        "facecolor": "none",
        "hatch": "/////",
        "edgecolor": "#A34700",
    },
}


def draw(experiment: Experiment, tables: Tables) -> Figure:
    """A row for each run if there are several runs and times; else a panel for each."""
    moments, times = points_of(experiment, BY_STEP), len(experiment.times)
    count = len(moments)
    has_rows = count > times > 1
    if has_rows:
        columns = times
    elif count <= 3:
        columns = count
    else:
        columns = style.columns_for(count)
    figure, all_axes = style.grid(count, columns, 2.5, foot=0.7)
    has_gaussians = False
    for index, (axes, moment) in enumerate(zip(all_axes, moments, strict=True)):
        rows, t = select(tables.table, **moment.key), moment.within["t"]
        _draw_histograms(axes, rows)
        most_recall = 2 * rows["retrieved"].iloc[0] > rows["trials"].iloc[0]
        if t == 0 or most_recall:  # the theory of the last step is that of the recalled state
            has_gaussians |= _draw_gaussians(axes, select(tables.theory, **moment.key))
        compared = select(tables.table, t=t) if has_rows else tables.table
        axes.set(xlim=_span(compared), xlabel=f"Input $h_i({t})$")
        axes.set_ylim(0, 1.42 * axes.get_ylim()[1])  # with room for the text
        _write_outcome(axes, rows.iloc[0], t, experiment.steps)

        row, column = divmod(index, columns)
        if column == 0:
            axes.set_ylabel("Density within each group")
        if column == 0 or not has_rows:
            place = (row, count // columns) if has_rows else (index, count)
            details, per_line = _details(experiment, moment), 3 if columns > 2 else 4
            axes.set_title(wording.heading(*place, moment.condition.label, details, per_line))
    _add_legend(figure, experiment, has_gaussians, columns)
    return figure


def _details(experiment: Experiment, moment: Point) -> list[str]:
    """The settings of a run, for its heading."""
    condition = moment.condition
    differing = [key for key in differing_parameters(experiment.conditions) if key in ("N", "f")]
    load = "p" if moment.value("p") < FEW_PATTERNS else "alpha"
    details = [wording.equation(key, moment.value(key)) for key in (*differing, load)]
    # Only roughly: a cue's overlap scales with the target's number of active neurons.
    details.append(wording.equation("m0", moment.value("m0")).replace("=", "≈"))
    return details + wording.shared([condition])


def _span(bins: pd.DataFrame) -> tuple[float, float]:
    """The range of inputs that shows all these bins and their thresholds."""
    edges = bins[["left", "right", "threshold"]].to_numpy()
    edges = edges[np.isfinite(edges)]
    return edges.min() - 0.1, edges.max() + 0.1


def _draw_histograms(axes: Axes, rows: pd.DataFrame) -> None:
    """One for each bit of the target, with its wrong part marked, and the threshold."""
    for xi, bins in rows.groupby("xi"):
        edges, colour = [*bins["left"], bins["right"].iloc[-1]], BIT_COLOURS[xi]
        axes.stairs(bins["density"], edges, fill=True, color=colour, alpha=0.35, linewidth=0)
        axes.stairs(bins["wrong"], edges, fill=True, linewidth=0, **list(WRONG.values())[xi])
    if np.isfinite(threshold := rows["threshold"].iloc[0]):
        axes.axvline(threshold, ymax=0.74, **THRESHOLD)


def _draw_gaussians(axes: Axes, curves: pd.DataFrame) -> bool:
    """Draw the theory's densities, and return whether there were any."""
    z = np.linspace(-4, 4, 161)
    curves = curves[curves["sd"] > 0]
    for curve in curves.itertuples():
        density = np.exp(-z * z / 2) / (curve.sd * np.sqrt(2 * np.pi))
        axes.plot(curve.mean + curve.sd * z, density, color=BIT_COLOURS[curve.xi])
    return len(curves) > 0


def _write_outcome(axes: Axes, row: pd.Series, t: int, steps: int) -> None:
    """State the network's means at step t, and how its runs ended."""
    verdict = "recalled" if row["retrieved"] else "lost"
    if row["trials"] > 1:
        verdict = f"{row['retrieved']} of {row['trials']} recalled"
    now = f"$m({t})$ = {row['overlap']:z.2f}, rate {row['rate']:.3f}"
    end = f"$m({steps})$ = {row['m']:z.2f}: " if t != steps else ""
    text = f"{now}\nthreshold {row['threshold']:z.3f}\n{end}{verdict}".replace("-", "−")
    axes.text(0.04, 0.99, text, transform=axes.transAxes, va="top", fontsize=7)


def _add_legend(figure: Figure, experiment: Experiment, has_gaussians: bool, columns: int) -> None:
    entries: list[tuple[Any, str]] = [
        (Patch(color=colour, alpha=0.35, linewidth=0), rf"{word} in the target ($\xi_i = {xi}$)")
        for xi, (colour, word) in enumerate(zip(BIT_COLOURS, ("silent", "active"), strict=True))
    ]
    entries += [(Patch(linewidth=0, **look), label) for label, look in WRONG.items()]
    entries.append((Line2D([], [], **THRESHOLD), "threshold"))
    if has_gaussians:
        entries.append((Line2D([], [], color=style.GREY), r"theory at $N = \infty$"))
    networks = wording.count(experiment.trials, "network")
    title = ", ".join([networks, *wording.in_common(experiment.conditions, ("N", "f"))])
    style.shared_legend(figure, entries, 3 if columns > 1 else 2, title)
