"""One figure's tables, looked up by the paper's models.

Series are indexed by trial. A trial is the same network under every model, so their differences
are paired.
"""

from dataclasses import dataclass

import pandas as pd

from synbasin.claims import paper
from synbasin.experiment import Experiment
from synbasin.model import Model
from synbasin.tables.summary import basin_width, per_trial


@dataclass(frozen=True)
class Evidence:
    experiment: Experiment
    trials: pd.DataFrame
    theory: pd.DataFrame

    def rows(self, model: Model) -> pd.DataFrame:
        return self._of(model, self.trials)

    def curves(self, model: Model) -> pd.DataFrame:
        return self._of(model, self.theory)

    def mean_field(self, model: Model, column: str = "alpha_C") -> dict[str, float]:
        """A value of the theory, for each form of the equations that the figure has."""
        values = self.curves(model).groupby("self_coupling")[column].first()
        return {f"{'with' if kept else 'without'} Γ/2": value for kept, value in values.items()}

    def capacities(self, model: Model) -> pd.Series:
        """Where each trial first fails. One beyond the loads tried counts as their end."""
        rows = self.rows(model)
        capacity = per_trial(rows)["capacity"].droplevel("condition")
        return capacity.clip(rows["alpha"].min(), rows["alpha"].max())

    def widths(self, model: Model) -> pd.DataFrame:
        """1 - m_C, by trial and load."""
        return basin_width(self.rows(model).pivot(index="trial", columns="alpha", values="m_C"))

    def _of(self, model: Model, table: pd.DataFrame) -> pd.DataFrame:
        return table[table["condition"] == paper.number_of(self.experiment, model)]
