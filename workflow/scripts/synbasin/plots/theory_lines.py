"""The lines of the two theories at N = infinity, beside a panel's series."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from synbasin.measures.quantity import BY_LOAD
from synbasin.plots import style
from synbasin.plots.sources import Tables, rows_of
from synbasin.plots.x_axes import XAxis
from synbasin.sweeps.slices import Slice
from synbasin.sweeps.views import View

PREDICTED: dict[str, Any] = {"alpha": 0.4, "linewidth": 1.6, "markeredgewidth": 0}
# By whether the steady-state theory keeps its self-coupling term.
DASHES = {False: (0, (4, 2)), True: (0, (1, 1.5))}
FORMS = {False: r"without $\Gamma/2$", True: r"with $\Gamma/2$"}

Curve = tuple[bool, np.ndarray, np.ndarray]  # the form of the theory, x and y


def draw_prediction(
    axes: Axes, view: View, series: Slice, rows: pd.DataFrame, tables: Tables, x: XAxis, colour: str
) -> None:
    """The dynamical theory's values, for a series that has these simulated rows."""
    column = view.quantity.predicted
    if not view.shows_prediction or tables.prediction.empty:
        return
    if view.quantity.over == BY_LOAD and view.x != "alpha":
        rows = _at_loads(rows, tables.prediction, column, beyond=np.nan)
    else:
        rows = rows_of(series.points, tables.prediction)
        rows = rows.drop_duplicates(["condition", *view.quantity.over])
        rows = rows[rows[view.x].isin(x.values)].sort_values(view.x, kind="stable")
    if rows.empty:
        return
    y = rows[column].where(np.isfinite(rows[column]))
    is_alone = y.notna() & y.shift(1).isna() & y.shift(-1).isna()
    dots: dict[str, Any] = {"marker": "o", "markersize": 7, "markevery": is_alone.tolist()}
    axes.plot(x.places(rows[view.x].tolist()), y, color=colour, zorder=1, **dots, **PREDICTED)


def steady_curves(
    view: View, series: Slice, rows: pd.DataFrame, tables: Tables, x: XAxis
) -> list[Curve]:
    """What the steady-state theory says of a series that has these simulated rows."""
    if not view.shows_steady_theory or tables.theory.empty:
        return []
    theory = tables.theory[tables.theory["condition"].isin(rows["condition"])]
    curves = []
    for form, branches in theory.groupby("self_coupling"):
        if view.quantity.is_capacity:
            alpha_C = branches.groupby("condition")["alpha_C"].first()
            covered = rows[rows["condition"].isin(alpha_C.index)]
            places, y = x.places(covered[view.x].tolist()), alpha_C[covered["condition"]]
            curves.append((form, places, y.to_numpy()))
        elif view.x != "alpha":
            covered = _at_loads(rows, branches, "m", beyond=0)
            curves.append((form, x.places(covered[view.x].tolist()), covered["m"].to_numpy()))
        elif not series.best_of:  # the best of several has no one branch
            alpha_C = branches["alpha_C"].iloc[0]
            curves.append(
                (form, np.append(branches["alpha"], alpha_C), np.append(branches["m"], 0))
            )
    return curves


def draw_steady(
    axes: Axes, view: View, curves: Sequence[list[Curve]], colours: Sequence[str]
) -> None:
    """Each series' curves in its colour. If they are all the same, they are drawn once, in grey."""
    is_shared = all(_are_alike(view, own, curves[0]) for own in curves)
    if is_shared:
        curves, colours = curves[:1], [style.GREY]
    # Beside m_C the steady overlap only shows where the capacity lies, so several are kept pale.
    is_pale = not is_shared and view.x == "alpha" and not view.quantity.is_steady_overlap
    for own, colour in zip(curves, colours, strict=True):
        for form, x, y in own:
            line: dict[str, Any] = {"color": colour, "linewidth": 0.8, "linestyle": DASHES[form]}
            if len(x) == 1:
                line |= {"marker": "_", "markersize": 12}
            axes.plot(x, y, zorder=1, alpha=0.5 if is_pale else 1, **line)
            if view.x == "alpha":
                on_axis = axes.get_xaxis_transform()
                axes.plot(x[-1], 0.014, marker="v", markersize=4, color=colour, transform=on_axis)


def key_entries(view: View, tables: Tables) -> list[style.Entry]:
    """What the theories' lines in this view mean."""
    entries = []
    if view.shows_steady_theory and len(tables.theory):
        for form, branches in tables.theory.groupby("self_coupling"):
            symbol = r"$\alpha_C$" if view.quantity.is_capacity else "$m$"
            label = f"steady {symbol} {FORMS[form]}"
            if view.x == "alpha":
                values = branches["alpha_C"].round(3).unique()
                label += r", ▼ $\alpha_C$" + (f" = {values[0]:.3f}" if len(values) == 1 else "")
            line = Line2D([], [], color=style.GREY, linewidth=0.8, linestyle=DASHES[form])
            entries.append((line, label))
    if view.shows_prediction and len(tables.prediction):
        label = rf"{view.quantity.symbol or 'predicted'} at $N = \infty$ (our theory)"
        entries.append((Line2D([], [], color=style.BLACK, **PREDICTED), label))
    return entries


def _at_loads(rows: pd.DataFrame, curves: pd.DataFrame, column: str, beyond: float) -> pd.DataFrame:
    """The rows whose condition has a curve over the load, with its `column` at their own load."""
    by_condition = dict(list(curves.groupby("condition")))
    rows = rows[rows["condition"].isin(by_condition)]
    values = []
    for number, alpha in zip(rows["condition"], rows["alpha"], strict=True):
        curve = by_condition[number]
        values.append(np.interp(alpha, curve["alpha"], curve[column], right=beyond))
    return rows.assign(**{column: np.array(values, float)})


def _are_alike(view: View, these: list[Curve], those: list[Curve]) -> bool:
    """Whether two series have the same curves, to the eye. Over the load, by where they end."""

    def outline(curves: list[Curve]) -> list[list[float]]:
        if view.x == "alpha":
            return [[round(x[-1], 4)] for _, x, _ in curves]
        return [np.round([x, y], 4).tolist() for _, x, y in curves]

    return outline(these) == outline(those)
