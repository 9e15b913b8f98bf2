"""Reports: HTML files that need no network, with figures, captions, methods and numbers."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from synbasin.experiment.experiment import Experiment
from synbasin.support.versions import own_version

TEMPLATE = Path(__file__).with_suffix(".html")
MAX_ROWS = 400
LEADING = "fig6"


@dataclass(frozen=True)
class Replication:
    """The verdicts on the paper, and the words that go with them."""

    claims: list[Any]  # the rows of their table
    answer: str
    runs: str
    method: str


@dataclass(frozen=True)
class Chapter:
    """One experiment's part of the report."""

    experiment: Experiment
    figure: Path
    table: pd.DataFrame
    summary: pd.DataFrame
    methods: str
    departures: list[str]  # from the paper, if it is one of the figures that claims are judged on

    @property
    def heading(self) -> str:
        name = self.experiment.name
        name = f"Figure {name[3:]}" if name[:3] == "fig" and name[3:].isdigit() else name
        return ": ".join(filter(None, [name, self.experiment.title]))

    @property
    def notes(self) -> list[str]:
        one = self.experiment
        return [*(f"Read {line}." for line in one.what_was_read), *one.warnings]

    @property
    def caption(self) -> str:
        return " ".join([self.experiment.caption, *self.experiment.theory_notes]).strip()

    @property
    def image(self) -> str:
        return "data:image/png;base64," + base64.b64encode(self.figure.read_bytes()).decode()

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        settings = list(self.experiment.conditions[0].parameters)
        conditions = self.summary.drop_duplicates("condition")[["condition", "label", *settings]]
        return {
            "Conditions": conditions,
            "Summary": self.summary.drop(columns=settings),
            "Numbers drawn": self.table.drop(columns=["label", *settings]),
        }


def render_experiment(chapter: Chapter) -> str:
    """One experiment's report."""
    return _render(chapters=[chapter], replication=None)


def render_replication(replication: Replication, chapters: Sequence[Chapter]) -> str:
    """The report of every experiment, with the verdicts on the paper."""
    chapters = sorted(chapters, key=lambda chapter: chapter.experiment.name != LEADING)
    return _render(chapters=chapters, replication=replication)


def _render(**values: Any) -> str:
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters["cell"] = _cell
    template = environment.from_string(TEMPLATE.read_text("utf-8"))
    return template.render(**values, max_rows=MAX_ROWS, version=own_version())


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "–" if pd.isna(value) else f"{value:.4g}"
    return str(value)
