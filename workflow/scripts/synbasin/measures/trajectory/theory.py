"""What a trajectory is compared with, beside its prediction."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from synbasin.experiment.conditions import Condition
from synbasin.experiment.experiment import Experiment
from synbasin.theory.coverage import FIRING_NEURON, STEADY_STATE
from synbasin.theory.mean_field import steady_state, while_firing


def curves(experiment: Experiment, condition: Condition) -> Iterator[pd.DataFrame]:
    """The steady m, where the theory gives one, and the synapse of a neuron that always fires."""
    if condition.why_not(FIRING_NEURON):
        return
    firing = while_firing(condition.model, experiment.steps)
    t = np.arange(experiment.steps + 1)
    for alpha, self_coupling in product(condition.loads, experiment.self_coupling):
        covered = not condition.why_not(STEADY_STATE)
        m = steady_state(condition.model, alpha, self_coupling).m if covered else np.nan
        yield pd.DataFrame(
            {"self_coupling": self_coupling, "alpha": alpha, "m": m, "t": t, **firing}
        )
