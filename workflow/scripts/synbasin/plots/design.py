"""The design figure: the search's maps, the confirmation, and the capacity over (theta, f)."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from synbasin.measures.basin.record import AREA
from synbasin.plots import maps, style, wording

SHOWN_FROM = 0.7  # of a map's largest area: the colours are spent on the good settings
PAPER_MARK: dict[str, Any] = {"marker": "o", "markersize": 5, "markerfacecolor": "white"}
BEST_MARK: dict[str, Any] = {"marker": "*", "markersize": 10, "markerfacecolor": style.VERMILION}
OUTLINE: dict[str, Any] = {"linestyle": "", "markeredgecolor": "black", "markeredgewidth": 0.6}


@style.applied
def draw(
    searched: pd.DataFrame, ranked: pd.DataFrame, table: pd.DataFrame, *, labels: Sequence[str]
) -> Figure:
    """A map of the search for each g, over the confirmed basins and the areas against speed.

    `labels` are those of the best, the paper's and the controlled candidates.
    """
    best_label, paper_label, control_label = labels
    gs = sorted(searched["g"].unique())
    count = len(gs) + 2
    figure = style.figure(style.PAGE_WIDTH, 7.2)
    rows = figure.add_gridspec(2, 1, height_ratios=(1, 1.3))
    top, bottom = figure.add_subfigure(rows[0]), figure.add_subfigure(rows[1])
    map_axes = list(top.subplots(1, len(gs), squeeze=False)[0])
    trials = f"median of {wording.count(searched['trials'].iloc[0], 'trial')}"
    shown = []
    for index, (axes, g) in enumerate(zip(map_axes, gs, strict=True)):
        own, candidates = searched[searched["g"] == g], ranked[ranked["g"] == g]
        largest = own["area"].max()
        scale = Normalize(SHOWN_FROM * largest, largest)
        cells = maps.draw_cells(axes, own, "tau", "U_SE", "area", scale)
        top.colorbar(cells, ax=axes, label=AREA, extend="min", pad=0.02)
        papers, best = (candidates[candidates["label"] == x] for x in (paper_label, best_label))
        _mark_settings(axes, own, papers, PAPER_MARK)
        _mark_settings(axes, own, best, BEST_MARK)
        title = "With inhibition" if g else "Without inhibition"
        details = [wording.equation(key, own[key].iloc[0]) for key in ("N", "f", "g")]
        axes.set_title(wording.heading(index, count, title, [*details, trials]))
        shown += [*best["condition"], *best["rival"]]
    handles = [Line2D([], [], **mark, **OUTLINE) for mark in (BEST_MARK, PAPER_MARK)]
    top.legend(handles, [best_label, "the paper's settings"], loc="outside lower center", ncols=2)

    basins, speed = bottom.subplots(1, 2)
    shown += list(ranked.loc[ranked["label"] == control_label, "condition"])
    _draw_basins(basins, ranked.set_index("condition").loc[list(dict.fromkeys(shown))], table)
    trials = f"median of {wording.count(table['trials'].iloc[0], 'trial')}"
    basins.set_title(wording.heading(count - 2, count, "Confirmation on new networks", [trials]))
    _draw_speed(speed, searched, ranked[ranked["label"] == best_label])
    speed.set_title(
        wording.heading(count - 1, count, "Area against speed", ["every searched setting"])
    )
    style.align_headings(figure)
    return figure


@style.applied
def draw_capacity(table: pd.DataFrame) -> Figure:
    """The mean-field capacity over threshold and pattern activity, with the best thresholds."""
    figure, (axes,) = style.grid(1, 1, 3.6)
    cells = table.pivot(index="f", columns="theta", values="alpha_C")
    top = max(table["alpha_C"].max(), 0.1)
    scale = LogNorm(top / 300, top)
    colours = maps.COLOURS
    mesh = axes.pcolormesh(
        cells.columns, np.arange(len(cells)), cells, cmap=colours, norm=scale, rasterized=True
    )
    axes.set_yticks(range(len(cells)), [f"{f:g}" for f in cells.index])
    best = table.groupby("f")["best_theta"].first()
    (line,) = axes.plot(best, range(len(best)), **BEST_MARK | {"markersize": 7}, **OUTLINE)
    axes.set(xlabel=r"Threshold $\theta$", ylabel="Pattern activity $f$")
    axes.set_title(r"Mean-field capacity, $g$ = 0, without $\Gamma/2$")
    figure.colorbar(mesh, label=r"$\alpha_C$ (grey: no retrieval state)", extend="min")
    style.legend_below(axes, [(line, "best threshold (theta: optimal)")])
    return figure


def _mark_settings(
    axes: Axes, grid: pd.DataFrame, settings: pd.DataFrame, look: dict[str, Any]
) -> None:
    """Cells are evenly spaced, so a setting between two values lies between their centres."""
    places = []
    for key in ("tau", "U_SE"):
        values = np.unique(grid[key])
        places.append(np.interp(settings[key], values, range(len(values)), np.nan, np.nan))
    axes.plot(*places, **look, **OUTLINE)


def _draw_basins(axes: Axes, candidates: pd.DataFrame, table: pd.DataFrame) -> None:
    """Each candidate's m_C against the load."""
    entries = []
    for k, (number, row) in enumerate(candidates.iterrows()):
        rows = table[table["condition"] == number]
        colour = style.BLACK if row["activity_control"] else style.COLOURS[1 + k % 7]
        look = style.numbered_marker(k, colour)
        (line,) = axes.plot(rows["alpha"], rows["median"], linewidth=0.6, **look)
        keys = () if row["activity_control"] else ("tau", "U_SE", "g")
        name = ", ".join([row["label"], *(wording.equation(key, row[key]) for key in keys)])
        entries.append((line, f"{name}: area {row['area']:.3f}"))
    axes.set(
        xlim=(0, table["alpha"].max() * 1.04), ylim=(0, 1.02), xlabel=wording.axis_label("alpha")
    )
    axes.set_ylabel("Critical overlap $m_C$")
    style.legend_below(
        axes, [*entries, (Line2D([], [], ls=""), "a line ends where its basin does")]
    )


def _draw_speed(axes: Axes, searched: pd.DataFrame, best: pd.DataFrame) -> None:
    """Each searched setting's area, against the time that its resources take to settle."""
    entries = []
    for k, (g, own) in enumerate(searched.groupby("g")):
        colour = style.COLOURS[1 + 2 * k % 7]  # that of this g's best setting in the other panel
        look = style.numbered_marker(k, colour) | {"markersize": 2.6}
        aside = 0.24 * k - 0.12  # the steps are whole numbers, so the g would hide each other
        (points,) = axes.plot(own["resource_steps"] + aside, own["area"], ls="", **look)
        recall = best.loc[best["g"] == g, "recall_steps"].iloc[0]
        line = axes.axvline(recall + aside, color=colour, linewidth=0.8, linestyle="--")
        name = wording.equation("g", g)
        entries += [(points, name), (line, f"slowest recall with the best setting at {name}")]
    axes.set(xlabel="Steps that the resources take to settle", ylabel="Basin area")
    axes.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    style.legend_below(axes, entries)
