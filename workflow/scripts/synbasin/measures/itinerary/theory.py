"""Whether a memory, once held, stays held at N = infinity."""

from collections.abc import Iterator

import pandas as pd

from synbasin.experiment.conditions import Condition
from synbasin.experiment.experiment import Experiment
from synbasin.theory.coverage import FEW_PATTERNS
from synbasin.theory.few_patterns import holds_memory


def curves(experiment: Experiment, condition: Condition) -> Iterator[pd.DataFrame]:
    """`stable` at each load that the theory covers. A stimulus asks another question."""
    if condition.stimulus or not experiment.predict:
        return
    for alpha in condition.loads:
        if not condition.why_not(FEW_PATTERNS, alpha):
            is_stable = holds_memory(condition.model, condition.p(alpha), experiment.success)
            yield pd.DataFrame({"alpha": [alpha], "stable": is_stable})
