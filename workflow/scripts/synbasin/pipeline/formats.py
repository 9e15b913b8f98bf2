"""Tables of any released format, as those of the present one.

Format 1 lacks the columns and settings of facilitation, noise, baseline, update, exact activity and
learning. It was made with their defaults. Formats 1 and 2 lack `outcome`, `settled`, `found` and
`target`, which cannot be told afterwards. Formats 1 to 3 lack `recall_time`, and `synapse_update`,
which was at its default.

Formats 1 to 4 judged random patterns by their overlap, and their theory ignores `exact_activity`.
Their numbers are given as they were stored.
"""

from pathlib import Path
from typing import Any

import pandas as pd

from synbasin.experiment.conditions import STORAGE, SWEEPABLE
from synbasin.experiment.experiment import Experiment
from synbasin.model.parameters import DEFAULTS
from synbasin.pipeline import store
from synbasin.pipeline.store import restore


def read_table(path: Path, kind: str, settings: Any = store.ANY_SETTINGS) -> pd.DataFrame:
    """The stored table, with the columns that later formats have added."""
    table = store.read_frame(path, kind, settings)
    for place, name in enumerate(SWEEPABLE, 2):  # after `condition` and `label`
        if "condition" in table and name not in table:
            table.insert(place, name, (DEFAULTS | STORAGE)[name])
    # Without facilitation, u is U_SE and the efficacy is x.
    for x, end in (("x", ""), ("resource", ""), ("resource_q1", "_q1"), ("resource_q3", "_q3")):
        if x in table and f"u{end}" not in table:
            table[f"u{end}"] = table["U_SE"].where(table[x].notna())
            table[f"efficacy{end}"] = table[x]
    return table


def read_experiment(settings: dict[str, Any]) -> Experiment:
    """The experiment that a stored table describes.

    Early files have `against` in place of `figure`, and do not say which entry a condition comes
    from. Each is then taken as an entry of its own, so that no axis is matched: their gains were
    taken over the best of all the rivals.
    """
    numbered = enumerate(settings["conditions"], 1)
    conditions = [{"entry": number} | condition for number, condition in numbered]
    figure = settings.get("figure", {"x": settings.get("against", "")})
    experiment: Experiment = restore(
        Experiment, settings | {"conditions": conditions, "figure": figure}
    )
    return experiment


def has_theory_of_free_patterns(about: dict[str, Any]) -> bool:
    """Whether a table has patterns of equal size, beside a theory that took them for free ones."""
    settings = about["settings"]
    has_crosstalk = settings["measure"] in ("basin", "capacity", "inputs", "trajectory")
    is_exact = any(condition.get("exact_activity") for condition in settings["conditions"])
    return bool(about["format"] < 5 and has_crosstalk and is_exact)


def may_count_blends(about: dict[str, Any]) -> bool:
    """Whether a table is of the user's own patterns, and could take a blend of them for recall.

    Formats 1 and 2 asked only for a good match. Format 3 let the majority of three pass.
    """
    own = about["settings"]["conditions"][0].get("patterns")
    return bool(own and (about["format"] < 3 or (about["format"] == 3 and own["p"] >= 3)))


def may_be_miscompiled(about: dict[str, Any]) -> bool:
    """Whether a table has noisy parallel runs from version 1.1, whose kernel nothing checked.

    On some processors it let only eight neurons fire in such runs, and it did not record which.
    """
    models = (DEFAULTS | condition["model"] for condition in about["settings"]["conditions"])
    is_affected = any(model["temperature"] and model["update"] == "parallel" for model in models)
    return is_affected and not about.get("simulated_by")
