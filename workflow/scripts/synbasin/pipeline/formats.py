"""Tables and settings of any released format, as those of the present one.

Format 1 lacks the columns and settings of facilitation, noise, baseline, update, exact activity and
learning. It was made with their defaults.
"""

import warnings
from pathlib import Path
from typing import Any

import pandas as pd

from synbasin.experiment import AXES, STORAGE, Condition, Experiment, Panel
from synbasin.model import Model
from synbasin.parameters import DEFAULTS
from synbasin.pipeline import store
from synbasin.pipeline.work import PatternSet


def read_table(path: Path, kind: str, settings: Any = store.ANY_SETTINGS) -> pd.DataFrame:
    table = store.read_frame(path, kind, settings)
    for place, name in enumerate(AXES, 2) if "condition" in table else ():
        if name not in table:
            table.insert(place, name, (DEFAULTS | STORAGE)[name])
    # Without facilitation, u is U_SE and the efficacy is x.
    for x, end in (("x", ""), ("resource", ""), ("resource_q1", "_q1"), ("resource_q3", "_q3")):
        if x in table and f"u{end}" not in table:
            table[f"u{end}"] = table["U_SE"].where(table[x].notna())
            table[f"efficacy{end}"] = table[x]
    return table


def experiment_from(settings: dict[str, Any]) -> Experiment:
    """From a table's metadata. Of a file's patterns, it knows only the fingerprint."""
    conditions = []
    with warnings.catch_warnings(action="ignore"):  # they were given when it ran
        for one in settings["conditions"]:
            patterns = PatternSet(**one["patterns"]) if one.get("patterns") else None
            conditions.append(
                Condition(**_tuples(one) | {"model": Model(**one["model"]), "patterns": patterns})
            )
    panels = {letter: Panel(**_tuples(panel)) for letter, panel in settings["panels"].items()}
    return Experiment(**_tuples(settings) | {"conditions": tuple(conditions), "panels": panels})


def may_be_miscompiled(about: dict[str, Any]) -> bool:
    """Whether a table has noisy parallel runs from version 1.1, whose kernel nothing checked.

    On some processors it let only eight neurons fire in such runs, and it did not record which.
    """
    models = (DEFAULTS | condition["model"] for condition in about["settings"]["conditions"])
    is_affected = any(model["temperature"] and model["update"] == "parallel" for model in models)
    return is_affected and not about.get("simulated_by")


def _tuples(fields: dict[str, Any]) -> dict[str, Any]:
    return {
        name: tuple(value) if isinstance(value, list) else value for name, value in fields.items()
    }
