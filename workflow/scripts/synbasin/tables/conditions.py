"""The columns that say which condition a row belongs to."""

import pandas as pd

from synbasin.experiment import Experiment


def with_conditions(experiment: Experiment, rows: pd.DataFrame) -> pd.DataFrame:
    """Put each condition's label and parameters before the rows that name it by number."""
    conditions = pd.DataFrame(
        {"condition": number, "label": label, **condition.parameters}
        for number, (condition, label) in enumerate(
            zip(experiment.conditions, experiment.labels, strict=True), 1
        )
    )
    if "target" in rows:  # each trial on a file's patterns has its own
        conditions = conditions.drop(columns="target", errors="ignore")
    return conditions.merge(rows, on="condition", validate="one_to_many")
