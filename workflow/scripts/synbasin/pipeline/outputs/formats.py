"""Tables of any released format, as those of the present one.

Format 1 lacks the columns and settings of facilitation, noise, baseline, update, exact activity and
learning. It was made with their defaults.
"""

from pathlib import Path
from typing import Any

import pandas as pd

from synbasin.experiment import AXES, STORAGE
from synbasin.parameters import DEFAULTS
from synbasin.pipeline.outputs import store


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


def may_be_miscompiled(about: dict[str, Any]) -> bool:
    """Whether a table has noisy parallel runs from version 1.1, whose kernel nothing checked.

    On some processors it let only eight neurons fire in such runs, and it did not record which.
    """
    models = (DEFAULTS | condition["model"] for condition in about["settings"]["conditions"])
    is_affected = any(model["temperature"] and model["update"] == "parallel" for model in models)
    return is_affected and not about.get("simulated_by")
