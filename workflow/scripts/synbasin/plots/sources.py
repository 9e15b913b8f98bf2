"""The tables that a figure is drawn from, and how their rows are picked."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from synbasin.sweeps.slices import Point
from synbasin.sweeps.views import View


class Tables(NamedTuple):
    table: pd.DataFrame
    summary: pd.DataFrame
    theory: pd.DataFrame
    prediction: pd.DataFrame
    trials: pd.DataFrame
    course: pd.DataFrame


def select(table: pd.DataFrame, **values: Any) -> pd.DataFrame:
    """The rows with these values. An empty table may lack the columns."""
    for column, value in values.items():
        if len(table):
            table = table[table[column] == value]
    return table


def rows_of(points: Sequence[Point], table: pd.DataFrame) -> pd.DataFrame:
    """The table's rows at these points, in their order. A load gains the column p."""
    keys = pd.DataFrame([point.key for point in points])
    rows = keys.merge(table, on=list(keys.columns))
    if "alpha" in keys:
        rows["p"] = (rows["alpha"] * rows["N"]).round().astype(int)
    return rows


def values_at(
    points: Sequence[Point], view: View, tables: Tables, t_max: int | None
) -> pd.DataFrame:
    """One row for each value that the view has at these points. Along time, up to `t_max`."""
    is_in_table = view.quantity.column in tables.table
    rows = rows_of(points, tables.table if is_in_table else tables.summary)
    if "t" in view.along and t_max is not None:
        rows = rows[rows["t"] <= t_max]
    return rows.drop_duplicates(["condition", *view.quantity.over])
