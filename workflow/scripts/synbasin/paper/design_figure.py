"""The design figure: the search's maps, the confirmation, and the capacity over (theta, f)."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from synbasin.figures import maps, style, wording
from synbasin.figures.page import Page, PanelSize
from synbasin.figures.scales import count_in_whole_numbers
from synbasin.measures.basin import AREA
from synbasin.paper.design import BEST, CONTROL, PAPER

SIZE = PanelSize(least_mm=75, usual_mm=120, aspect=0.65)
SHOWN_FROM = 0.7  # of the worse map's largest area: the colours are spent on the good settings
OUTLINE: dict[str, Any] = {"linestyle": "", "markeredgecolor": "black", "markeredgewidth": 0.6}
PAPER_MARK = OUTLINE | {"marker": "o", "markersize": 5, "markerfacecolor": "white"}


def draw(page: Page, searched: pd.DataFrame, ranked: pd.DataFrame, table: pd.DataFrame) -> Figure:
    """A map of the search for each g, over the confirmed basins and the areas against speed."""
    gs = sorted(searched["g"].unique())
    map_axes, (basins, speed) = page.panels([len(gs), 2], 2, SIZE)
    network = [wording.equation(key, searched[key].iloc[0]) for key in ("N", "f")]
    largest = searched.groupby("g")["area"].max()
    scale = Normalize(SHOWN_FROM * largest.min(), largest.max())
    shown = []
    for k, (axes, g) in enumerate(zip(map_axes, gs, strict=True)):
        own, candidates = searched[searched["g"] == g], ranked[ranked["g"] == g]
        cells = maps.draw_cells(axes, own, "tau", "U_SE", "area", scale, maps.usual_colours())
        papers, best = (candidates[candidates["label"] == x] for x in (PAPER, BEST))
        _mark_settings(axes, own, papers, PAPER_MARK)
        star = _mark_settings(axes, own, best, _star(_colour(k)))
        page.key([(star, f"{BEST} at {wording.equation('g', g)}")])
        title = "With inhibition" if g else "Without inhibition"
        page.heading([axes], title, [*network, wording.equation("g", g)])
        shown += [*best["condition"], *best["rival"]]
    page.colour_bar(cells, map_axes, f"{AREA}\n{_median_of(searched)}", extend="min")
    page.key([(Line2D([], [], **PAPER_MARK), "the paper's settings")])

    shown += list(ranked.loc[ranked["label"] == CONTROL, "condition"])
    candidates = ranked.set_index("condition").loc[list(dict.fromkeys(shown))]
    page.legend(basins, _draw_basins(basins, candidates, table, gs))
    page.heading([basins], "Confirmation on new networks", [*network, _median_of(table)])
    page.legend(speed, _draw_speed(speed, searched, ranked[ranked["label"] == BEST]))
    page.heading([speed], "Area against speed", [*network, "every searched setting"])
    return page.finish()


def draw_capacity(page: Page, table: pd.DataFrame) -> Figure:
    """The mean-field capacity over threshold and pattern activity, with the best thresholds."""
    ((axes,),) = page.panels([1], 1, SIZE)
    cells = table.pivot(index="f", columns="theta", values="alpha_C")
    top = max(table["alpha_C"].max(), 0.1)
    colours: dict[str, Any] = {"cmap": maps.usual_colours(), "norm": LogNorm(top / 300, top)}
    mesh = axes.pcolormesh(cells.columns, np.arange(len(cells)), cells, rasterized=True, **colours)
    axes.set_yticks(range(len(cells)), [f"{f:g}" for f in cells.index])
    best = table.groupby("f")["best_theta"].first()
    (line,) = axes.plot(best, range(len(best)), **_star(style.VERMILION, size=7))
    axes.set(xlabel=wording.axis_label("theta"), ylabel=maps.cells_label("f", list(cells.index)))
    page.heading([axes], "Steady-state theory without self-coupling", ["$g$ = 0"])
    page.colour_bar(mesh, [axes], r"Capacity $\alpha_C$", extend="min", format="{x:g}")
    page.key([(line, "threshold of largest capacity"), (Patch(color=maps.EMPTY), "no recall")])
    return page.finish()


def _median_of(table: pd.DataFrame) -> str:
    return f"median of {wording.count(table['trials'].iloc[0], 'trial')}"


def _mark_settings(
    axes: Axes, grid: pd.DataFrame, settings: pd.DataFrame, look: style.Look
) -> Line2D:
    """Cells are evenly spaced, so a setting between two values lies between their centres."""
    places = []
    for key in ("tau", "U_SE"):
        values = np.unique(grid[key])
        places.append(np.interp(settings[key], values, range(len(values)), np.nan, np.nan))
    (marks,) = axes.plot(*places, **look)
    return marks


def _colour(k: int) -> Any:
    """That of the k-th g, which is the same in every panel."""
    return style.numbered_look(1 + k % (len(style.COLOURS) - 1))["color"]


def _star(colour: Any, size: float = 10) -> style.Look:
    """The mark of a best setting."""
    filled = {"color": colour, "markerfacecolor": colour}
    return OUTLINE | filled | {"marker": "*", "markersize": size, "zorder": 3}


def _draw_basins(
    axes: Axes, candidates: pd.DataFrame, table: pd.DataFrame, gs: list[float]
) -> list[style.Entry]:
    """Draw each candidate's m_C against the load, as far as it has a basin. Return the legend."""
    gs = list(dict.fromkeys([*gs, *candidates["g"]]))  # a rival's g need not have been searched
    entries: list[style.Entry] = []
    for number, row in candidates.iterrows():
        rows = table[table["condition"] == number]
        colour = _colour(gs.index(row["g"]))
        if row["activity_control"]:
            look = style.numbered_look(0, "square")
        elif row["label"] == BEST:
            look = _star(colour, size=5) | {"markeredgewidth": 0.25, "linestyle": "-"}
        else:
            look = style.marker_style("circle", colour)
        (line,) = axes.plot(rows["alpha"], rows["median"], linewidth=0.6, **look)
        keys = () if row["activity_control"] else ("tau", "U_SE", "g")
        name = ", ".join([row["label"], *(wording.equation(key, row[key]) for key in keys)])
        entries.append((line, f"{name}: area {row['area']:.3f}"))
    axes.set(
        xlim=(0, table["alpha"].max() * 1.04), ylim=(0, 1.02), xlabel=wording.axis_label("alpha")
    )
    axes.set_ylabel("Critical overlap $m_C$")
    return entries


def _draw_speed(axes: Axes, searched: pd.DataFrame, best: pd.DataFrame) -> list[style.Entry]:
    """Draw each setting's area against the time that its resources take. Return the legend."""
    entries: list[style.Entry] = []
    for k, (g, own) in enumerate(searched.groupby("g")):
        colour = _colour(k)
        look = style.marker_style("cross", colour) | {"markersize": 3}
        (points,) = axes.plot(own["resource_steps"], own["area"], ls="", **look)
        winner = own.merge(best[["g", "tau", "U_SE", "recall_steps"]]).iloc[0]
        axes.plot(winner["resource_steps"], winner["area"], **_star(colour))
        recall = winner["recall_steps"]
        dashes = (4 * k, (3, 5))  # those of two g fall between each other
        line = axes.axvline(recall, color=colour, linewidth=0.8, linestyle=dashes)
        name = wording.equation("g", g)
        entries += [(points, name), (line, f"steps of the slowest recall, best setting at {name}")]
    axes.set(xlabel="Steps that the resources take to settle", ylabel="Basin area")
    count_in_whole_numbers(axes)
    return entries
