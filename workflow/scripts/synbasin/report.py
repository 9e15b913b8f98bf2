"""One HTML file that needs no network: the claims, then each figure with its numbers."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import jinja2
import pandas as pd

from synbasin import __version__, layout
from synbasin.claims import judge, paper
from synbasin.experiment import Experiment

MAX_ROWS = 400
SETTINGS = ["N", "f", "theta", "theta_hat", "gamma", "tau", "U_SE", "g", "x0", "activity_control"]


@dataclass(frozen=True)
class Section:
    experiment: Experiment
    figure: Path
    table: pd.DataFrame
    summary: pd.DataFrame

    @property
    def heading(self) -> str:
        name = self.experiment.name
        name = f"Figure {name[3:]}" if name[:3] == "fig" and name[3:].isdigit() else name
        return ": ".join(filter(None, [name, self.experiment.title]))

    @property
    def departures(self) -> list[str]:
        return paper.departures(self.experiment) if self.experiment.name in paper.FIGURES else []

    @property
    def image(self) -> str:
        return "data:image/png;base64," + base64.b64encode(self.figure.read_bytes()).decode()

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        conditions = self.summary.drop_duplicates("condition")[["condition", "label", *SETTINGS]]
        return {
            "Conditions": conditions,
            "Summary": self.summary.drop(columns=SETTINGS),
            "Numbers drawn": self.table.drop(columns=["label", *SETTINGS]),
        }


def render(claims: pd.DataFrame, sections: Sequence[Section]) -> str:
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters["cell"] = _cell
    return environment.from_string(layout.REPORT_TEMPLATE.read_text("utf-8")).render(
        claims=list(claims.itertuples()),
        tally=judge.tally(claims),
        method=judge.METHOD,
        sections=sections,
        max_rows=MAX_ROWS,
        version=__version__,
    )


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "–" if pd.isna(value) else f"{value:.4g}"
    return str(value)
