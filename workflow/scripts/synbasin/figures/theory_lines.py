"""The lines of the two theories at N = infinity, beside a panel's series."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from synbasin.experiment.measure import BY_LOAD
from synbasin.experiment.slices import Slice
from synbasin.experiment.views import View
from synbasin.figures import style, wording
from synbasin.figures.scales import XAxis, from_left_to_right, places_in_order
from synbasin.figures.selection import Tables, rows_of

# By whether the steady-state theory keeps its self-coupling term.
DASHES = {False: (0, (4, 2)), True: (0, (1, 1.5))}
FORMS = {False: "mean field without self-coupling", True: "mean field with self-coupling"}

Curve = tuple[bool, np.ndarray, np.ndarray]  # the form of the theory, x and y

# White with a black rim shows on any colour.
DOT: dict[str, Any] = {"marker": "o", "markersize": 2.5, "markeredgewidth": 0.4, "linestyle": ""}


def draw_prediction(
    axes: Axes, view: View, series: Slice, rows: pd.DataFrame, tables: Tables, x: XAxis, colour: str
) -> list[style.Entry]:
    """Draw the dynamical theory for a series that has these rows, and return its key."""
    column = view.quantity.predicted
    if view.quantity.is_capacity and "recall_limit" in tables.theory:
        column, limits = "recall_limit", tables.theory.groupby("condition")["recall_limit"].first()
        rows = rows.assign(recall_limit=rows["condition"].map(limits))
    elif not view.shows_prediction or tables.prediction.empty:
        return []
    elif view.quantity.over == BY_LOAD and view.x != "alpha":
        rows = _at_loads(rows, tables.prediction, column, beyond=np.nan)
    else:
        rows = rows_of(series.points, tables.prediction)
        rows = rows.drop_duplicates(["condition", *view.quantity.over])
        rows = from_left_to_right(rows[rows[view.x].isin(x.values)], view.x)
    if not np.isfinite(rows[column]).any():
        return []
    y = rows[column].where(np.isfinite(rows[column]))
    is_alone = y.notna() & y.shift(1).isna() & y.shift(-1).isna()
    dots: dict[str, Any] = {"marker": "o", "markersize": 6, "markevery": is_alone.tolist()}
    axes.plot(x.places(rows[view.x].tolist()), y, **dots, **style.predicted(colour))
    symbol = view.quantity.symbol
    label = f"{symbol} by the {wording.DYNAMICS}" if symbol else wording.DYNAMICS
    return [(Line2D([], [], **style.predicted(style.ink())), label)]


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
    return [curve for curve in curves if len(curve[1])]


def draw_steady(
    axes: Axes,
    view: View,
    curves: Sequence[list[Curve]],
    colours: Sequence[str],
    tables: Tables,
) -> list[style.Entry]:
    """Draw each series' curves in its colour, or once in grey if all are alike. Return a key."""
    forms = sorted({form for own in curves for form, _, _ in own})
    is_shared = all(_are_alike(view, own, curves[0]) for own in curves)
    if is_shared:
        curves, colours = curves[:1], [style.GREY]
    # Beside m_C the steady overlap only shows where the capacity lies, so several are kept pale.
    is_pale = not is_shared and view.x == "alpha" and not view.quantity.is_steady_overlap
    for own, colour in zip(curves, colours, strict=True):
        for form, x, y in own:
            line: dict[str, Any] = {"linewidth": 0.8, "linestyle": DASHES[form], "zorder": 1}
            if len(x) == 1:
                line |= {"marker": "_", "markersize": 12}
            axes.plot(x, y, color=style.pale(colour, 0.55) if is_pale else colour, **line)
    return [_steady_key(view, form, tables.theory) for form in forms]


def last_load(view: View, tables: Tables) -> float:
    """The largest load at which either theory has something to draw in a view over the load."""
    loads = [0.0]
    if view.shows_steady_theory and len(tables.theory):
        loads += tables.theory["alpha_C"].tolist()
    if view.shows_prediction and len(predicted := tables.prediction):
        loads += predicted.loc[np.isfinite(predicted[view.quantity.predicted]), "alpha"].tolist()
    return max(loads)


def _steady_key(view: View, form: bool, theory: pd.DataFrame) -> style.Entry:
    """What the steady-state theory's line means, and which form of the theory it is."""
    source = FORMS[form]
    line = Line2D([], [], color=style.GREY, linewidth=0.8, linestyle=DASHES[form])
    if view.quantity.is_capacity:
        return line, rf"{source}: capacity $\alpha_C$"
    label = f"{source}: steady overlap $m$"
    if view.x == "alpha":
        capacities = theory.loc[theory["self_coupling"] == form, "alpha_C"].round(3).unique()
        label += r", up to $\alpha_C$" + (f" = {capacities[0]:.3f}" if len(capacities) == 1 else "")
    return line, label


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
    if len(these) != len(those):
        return False
    pairs = zip(these, those, strict=True)
    if view.x == "alpha":
        return all(abs(a[-1] - b[-1]) < 0.002 for (_, a, _), (_, b, _) in pairs)
    return all(np.array_equal(np.round(a[1:], 4), np.round(b[1:], 4)) for a, b in pairs)


# Mark on a map where the theory holds a memory, and where that ends.


DOT |= {"markerfacecolor": "white", "markeredgecolor": style.BLACK}
EDGE: dict[str, Any] = {"color": "white", "linewidth": 1.2}
EDGE["path_effects"] = [withStroke(linewidth=2.2, foreground=style.BLACK)]


def mark_stability(
    axes: Axes, rows: pd.DataFrame, view: View, theory: pd.DataFrame
) -> list[style.Entry]:
    """Dot the stable cells of the map that has these rows, and draw a line where they end.

    It returns the key to what it has drawn.
    """
    if "stable" not in theory or "alpha" not in rows:
        return []
    xs, ys = (places_in_order(rows[axis].tolist()) for axis in view.along)
    covered = rows.merge(theory[["condition", "alpha", "stable"]], on=["condition", "alpha"])
    cells = {
        (xs[x], ys[y]): stable for x, y, stable in covered[[*view.along, "stable"]].to_numpy(object)
    }
    stable = [cell for cell, is_stable in cells.items() if is_stable]
    axes.plot([x for x, _ in stable], [y for _, y in stable], scalex=False, scaley=False, **DOT)

    edge: list[tuple[float, float]] = []  # its pieces, with a gap after each
    gap = (float("nan"), float("nan"))
    for (x, y), is_stable in cells.items():
        if cells.get((x + 1, y), is_stable) != is_stable:
            edge += [(x + 0.5, y - 0.5), (x + 0.5, y + 0.5), gap]
        if cells.get((x, y + 1), is_stable) != is_stable:
            edge += [(x - 0.5, y + 0.5), (x + 0.5, y + 0.5), gap]
    axes.plot([x for x, _ in edge], [y for _, y in edge], scalex=False, scaley=False, **EDGE)
    key: list[style.Entry] = []
    if stable:
        key.append((Line2D([], [], **DOT), f"a memory is stable in the {wording.DYNAMICS}"))
    if edge:
        key.append((Line2D([], [], **EDGE), "limit of that stability"))
    return key
