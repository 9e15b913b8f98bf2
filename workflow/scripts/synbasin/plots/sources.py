"""The tables that a figure is drawn from."""

from typing import NamedTuple

import pandas as pd


class Tables(NamedTuple):
    table: pd.DataFrame
    summary: pd.DataFrame
    theory: pd.DataFrame
    prediction: pd.DataFrame
    trials: pd.DataFrame


def select(table: pd.DataFrame, **values: float) -> pd.DataFrame:
    """The rows with these values. An empty table may lack the columns."""
    for column, value in values.items():
        if len(table):
            table = table[table[column] == value]
    return table
