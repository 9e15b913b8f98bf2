"""Large sweeps: basin area or capacity over the two parameters that vary most."""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from synbasin.experiment import Experiment
from synbasin.plots import panels, style, wording
from synbasin.plots.sources import Tables

AREA = r"Basin area $\int (1 - m_C)\, d\alpha$"
MAX_TICKS = 10
COLOURS = colormaps["viridis"].with_extremes(bad="#CCCCCC")


def draw(experiment: Experiment, tables: Tables) -> Figure:
    members = panels.members_of(experiment)
    keys, is_basin = panels.by_variety(members), experiment.measure == "basin"
    if len(keys) > 1:
        table, (x, y, *others) = tables.summary, keys
        value, label = ("area", AREA) if is_basin else ("capacity", "Load of the first failure")
        missing = "beyond the loads tried"
    else:
        table, x, y, others = tables.table, "alpha", (*keys, "condition")[0], []
        value, label = "median", "Critical overlap $m_C$" if is_basin else "Final overlap $m$"
        missing = "no basin"

    facets = panels.grouped(members, others)
    figure, all_axes = style.grid(len(facets), style.columns_for(len(facets)), 3.2)
    scale = Normalize(*table[value].agg(["min", "max"]).fillna({"min": 0, "max": 1}))
    for index, (axes, facet) in enumerate(zip(all_axes, facets, strict=True)):
        rows = table[table["condition"].isin([member.number for member in facet])]
        cells = draw_cells(axes, rows, x, y, value, scale)
        conditions = [member.condition for member in facet]
        details = wording.in_common(conditions, ("N", "f", *others)) + wording.shared(conditions)
        axes.set_title(wording.heading(index, len(facets), "", dict.fromkeys(details), 4))
    note = f"; grey: {missing}" if table[value].isna().any() else ""
    label += f"\nmedian of {wording.count(experiment.trials, 'trial')}{note}"
    figure.colorbar(cells, ax=all_axes, label=label, shrink=min(1, 1.5 / np.sqrt(len(facets))))
    return figure


def draw_cells(
    axes: Axes, rows: pd.DataFrame, x: str, y: str, value: str, scale: Normalize
) -> QuadMesh:
    """Equal cells, one for each pair of values, however those are spaced."""
    cells = rows.groupby([y, x])[value].first().unstack()
    columns, lines = np.arange(cells.shape[1]), np.arange(cells.shape[0])
    mesh = axes.pcolormesh(columns, lines, cells, cmap=COLOURS, norm=scale, rasterized=True)
    for axis, key, values in ((axes.xaxis, x, cells.columns), (axes.yaxis, y, cells.index)):
        shown = range(0, len(values), -(-len(values) // MAX_TICKS))
        axis.set_ticks(shown, [f"{values[k]:.5g}" for k in shown])
        axis.set_label_text(wording.symbol(key))
    return mesh
