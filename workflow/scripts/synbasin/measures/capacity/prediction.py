"""The last overlap at N = infinity."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from synbasin.model import Model
from synbasin.theory import dynamics
from synbasin.theory.sample import Drive

SAMPLES = 32_000
LEAST_PER_STEP = 64  # so that a run which never settles can still be followed


def predict(model: Model, loads: Sequence[float], *, steps: int, drive: Drive) -> dict[str, Any]:
    """At each load, the last overlap of the run from the target itself, and its error."""
    samples = max(SAMPLES, LEAST_PER_STEP * (steps + 1))
    runs = [dynamics.at_load(model, alpha, 1, steps, drive, samples) for alpha in loads]
    m, error = np.array([(run.overlap[-1], run.error[-1]) for run in runs]).T
    return {"alpha": np.array(loads), "m": m, "error": error}
