"""An experiment's tables and figure."""

from dataclasses import dataclass
from html import escape
from typing import Any

import pandas as pd

from synbasin.experiment import Experiment


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What `run_experiment` and `load_results` return.

    Each table begins with the columns `condition` and `label`, and the condition's parameters.

    Attributes
    ----------
    table : DataFrame
        Medians and quartiles over the trials.
    summary : DataFrame
        Each condition's capacity and basin area, or how many trials recall from each cue.
    trials : DataFrame
        Every trial.
    theory : DataFrame
        The steady state at N = infinity.
    prediction : DataFrame
        The dynamics at N = infinity. It is empty unless the figure draws them.
    course : DataFrame
        The overlaps over time that an itinerary's figure draws. Otherwise it is empty.
    """

    table: pd.DataFrame
    summary: pd.DataFrame
    theory: pd.DataFrame
    prediction: pd.DataFrame
    trials: pd.DataFrame
    course: pd.DataFrame
    _experiment: Experiment

    def plot(self) -> Any:
        """Draw the figure that the workflow draws.

        Returns
        -------
        matplotlib.figure.Figure
            A notebook shows it, and its `savefig` writes it.
        """
        from synbasin.plots.figure import draw  # Matplotlib is slow to import
        from synbasin.plots.sources import Tables

        tables = Tables(
            self.table, self.summary, self.theory, self.prediction, self.trials, self.course
        )
        return draw(self._experiment, tables)

    def __repr__(self) -> str:
        return f"{self._heading()}\n{self._brief().to_string(index=False, max_rows=20)}"

    def _repr_html_(self) -> str:
        heading = "".join(f"<p>{escape(line)}</p>" for line in self._heading().split("\n"))
        return f"{heading}{self._brief().to_html(index=False, max_rows=20)}"

    def _heading(self) -> str:
        one = self._experiment
        first = (
            f"Result `{one.name}`: {one.measure}, {one.trials} trials of seed {one.seed}. "
            "It has table, trials, summary, theory, prediction and plot()."
        )
        return "\n".join([first, *(f"Read {line}." for line in one.what_was_read)])

    def _brief(self) -> pd.DataFrame:
        one = self._experiment
        if not one.record.for_sweeps:
            return self.summary.drop(columns=["condition", *one.conditions[0].parameters])
        return self.table[["label", "alpha", "m0", *one.record.for_sweeps, "retrieved", "outcome"]]
