"""Recall over time at N = infinity."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np

from synbasin.measures.trajectory.record import FACILITATION_SERIES, FIRST_SERIES
from synbasin.model import Model
from synbasin.model.cue import SILENCE
from synbasin.theory import dynamics
from synbasin.theory.sample import Drive, Start


def predict(
    model: Model, loads: Sequence[float], *, steps: int, m0: Sequence[Start], drive: Drive
) -> dict[str, Any]:
    """A row for each load, cue and step."""
    starts, t = list(product(loads, m0)), np.arange(steps + 1)
    runs = [dynamics.at_load(model, alpha, cue, steps, drive) for alpha, cue in starts]
    numbers = [(alpha, 0.0 if cue == SILENCE else cue) for alpha, cue in starts]
    alphas, cues = np.repeat(numbers, len(t), axis=0).T
    columns = {"alpha": alphas, "m0": cues, "t": np.tile(t, len(starts))}
    for name in (*FIRST_SERIES, "error", *FACILITATION_SERIES):
        columns[name] = np.concatenate([getattr(run, name) for run in runs])
    return columns
