"""The steady overlap against the load."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from synbasin.experiment.conditions import Condition
from synbasin.experiment.experiment import Experiment
from synbasin.theory.coverage import STEADY_STATE
from synbasin.theory.mean_field import capacity, retrieval_branch


def branches(experiment: Experiment, condition: Condition) -> Iterator[pd.DataFrame]:
    """m(alpha) up to alpha_C. Without a retrieval state, one row with alpha_C = 0."""
    if condition.why_not(STEADY_STATE):
        return
    for self_coupling in experiment.self_coupling:
        alpha, m = retrieval_branch(condition.model, self_coupling)
        if not len(alpha):
            alpha, m = np.zeros(1), np.zeros(1)
        curve = pd.DataFrame({"self_coupling": self_coupling, "alpha": alpha, "m": m})
        yield curve.assign(alpha_C=capacity(condition.model, self_coupling))
