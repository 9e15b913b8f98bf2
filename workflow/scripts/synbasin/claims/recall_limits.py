"""The capacities at N = infinity that stand beside the simulated ones."""

from collections.abc import Sequence

import pandas as pd

from synbasin.model import Model, model_fields
from synbasin.parameters import PARAMETERS
from synbasin.theory.basins import recall_limit


def recall_limits(models: Sequence[Model]) -> pd.DataFrame:
    """Each model's parameters, and the load at which the dynamical theory loses the pattern."""
    rows = [model_fields(model) | {"limit": recall_limit(model)} for model in models]
    return pd.DataFrame(rows, columns=[*PARAMETERS, "limit"])
