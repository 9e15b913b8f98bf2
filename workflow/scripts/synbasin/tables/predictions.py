"""Gather the predictions at N = infinity into one table, which is empty if they are off."""

from collections.abc import Iterable

import pandas as pd

from synbasin.experiment import Experiment
from synbasin.pipeline.store import Arrays
from synbasin.tables.conditions import with_conditions


def prediction_table(experiment: Experiment, results: Iterable[Arrays]) -> pd.DataFrame:
    parts = [pd.DataFrame(own).assign(condition=number) for number, own in enumerate(results, 1)]
    nothing = pd.DataFrame({"condition": [], "alpha": []}).astype({"condition": int})
    return with_conditions(experiment, pd.concat(parts or [nothing], ignore_index=True))
