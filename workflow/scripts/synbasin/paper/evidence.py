"""The figures' tables, looked up by the paper's models: as simulated, or at N = infinity.

Series are indexed by trial. A trial is the same network under every model, so their differences
are paired. The theory answers the same questions, as if it were a single trial.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from synbasin import paper
from synbasin.experiment.experiment import Experiment
from synbasin.experiment.statistics import capacity_bounds
from synbasin.measures.basin import width
from synbasin.model import Model, model_fields
from synbasin.model.parameters import PARAMETERS
from synbasin.theory.basins import recall_limit


class MissingTable(Exception):
    """The run has no rows that could answer the question."""


@dataclass(frozen=True)
class FigureTables:
    """One of the paper's figures, as this run has made it."""

    experiment: Experiment
    trials: pd.DataFrame
    theory: pd.DataFrame
    prediction: pd.DataFrame

    def rows_of(self, model: Model, table: pd.DataFrame) -> pd.DataFrame:
        """The rows of one of its tables that belong to this model."""
        rows = table[table["condition"] == paper.number_of(self.experiment, model)]
        if rows.empty:
            raise MissingTable
        return rows

    def size(self, models: Sequence[Model]) -> int:
        """The N at which it has all these models, or 0."""
        numbers = [paper.number_of(self.experiment, model) for model in models]
        sizes = {self.experiment.conditions[number - 1].N if number else 0 for number in numbers}
        return sizes.pop() if len(sizes) == 1 else 0


class Evidence:
    """The simulations, for one claim. `figures` are all that have the paper's settings."""

    def __init__(self, figures: Mapping[str, FigureTables], own: str) -> None:
        self.figures, self.own = figures, figures[own]
        self.run = self.own.experiment, paper.N  # what the claim was judged on

    def curves(self, model: Model) -> pd.DataFrame:
        """The model's rows of the steady-state theory."""
        return self.own.rows_of(model, self.own.theory)

    def mean_field(self, model: Model, column: str = "alpha_C") -> dict[str, float]:
        """A value of the steady-state theory, for each of the figure's forms of it."""
        values = self.curves(model).groupby("self_coupling")[column].first()
        forms = {True: "with self-coupling", False: "without self-coupling"}
        return {forms[bool(kept)]: value for kept, value in values.items()}

    def capacities(self, models: Sequence[Model]) -> list[pd.DataFrame]:
        """For each model, `low` and `high` by trial, from the largest networks with them all."""
        figure = max(self.own, self.figures.get("fig2", self.own), key=lambda one: one.size(models))
        self.run = figure.experiment, figure.size(models)
        trials = [figure.rows_of(model, figure.trials) for model in models]
        return [capacity_bounds(own).droplevel("condition") for own in trials]

    def overlaps(self, model: Model) -> pd.DataFrame:
        """The last overlap from the target, by trial and load."""
        self.run = self.own.experiment, self.own.size([model])
        rows = self.own.rows_of(model, self.own.trials)
        return rows.pivot(index="trial", columns="alpha", values="m")

    def widths(self, model: Model) -> pd.DataFrame:
        """1 - m_C, by trial and load."""
        figure = self._figure_with(model)
        rows = figure.rows_of(model, figure.trials)
        return width(rows.pivot(index="trial", columns="alpha", values="m_C"))

    def runs(self, model: Model) -> pd.DataFrame:
        """The trajectories at the load of Figure 7."""
        rows = self.own.rows_of(model, self.own.trials)
        return rows[rows["alpha"] == paper.FIG7_LOAD]

    def _figure_with(self, model: Model) -> FigureTables:
        """The claim's own figure, unless the model is one that only the control has."""
        return self.figures[paper.CONTROL] if model in paper.UNSCALED else self.own


class TheoryEvidence(Evidence):
    """The same questions, put to the theory. `limits` has a row for each of CAPACITY_MODELS."""

    def __init__(self, figures: Mapping[str, FigureTables], own: str, limits: pd.DataFrame) -> None:
        super().__init__(figures, own)
        self.limits = dict(zip(paper.CAPACITY_MODELS, limits["limit"], strict=False))

    def capacities(self, models: Sequence[Model]) -> list[pd.DataFrame]:
        if not self.limits:
            raise MissingTable
        return [pd.DataFrame({end: [self.limits[m]] for end in ("low", "high")}) for m in models]

    def overlaps(self, model: Model) -> pd.DataFrame:
        curves, loads = self.curves(model), super().overlaps(model).columns
        curve = curves[curves["self_coupling"] == curves["self_coupling"].max()]
        return pd.DataFrame([np.interp(loads, curve["alpha"], curve["m"], right=0)], columns=loads)

    def widths(self, model: Model) -> pd.DataFrame:
        figure, loads = self._figure_with(model), super().widths(model).columns
        curve = figure.rows_of(model, figure.prediction)  # it skips loads where it is flat
        return pd.DataFrame([np.interp(loads, curve["alpha"], width(curve["m_C"]))], columns=loads)

    def runs(self, model: Model) -> pd.DataFrame:
        rows = self.own.rows_of(model, self.own.prediction)
        rows = rows[rows["alpha"] == paper.FIG7_LOAD]
        last = rows.groupby("m0")["overlap"].transform("last")
        return rows.assign(trial=0, retrieved=last >= paper.SUCCESS)


# The capacities at N = infinity that stand beside the simulated ones.


def recall_limits(models: Sequence[Model]) -> pd.DataFrame:
    """Each model's parameters, and the load at which the dynamical theory loses the pattern."""
    rows = [model_fields(model) | {"limit": recall_limit(model)} for model in models]
    return pd.DataFrame(rows, columns=[*PARAMETERS, "limit"])
