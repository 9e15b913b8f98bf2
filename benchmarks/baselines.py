"""The usual ways to simulate this network, written as well as plain NumPy allows."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from synbasin.model import Model
from synbasin.simulation.kernel import TIE

Array = NDArray[Any]


def weights(patterns: Array, f: float, dtype: DTypeLike) -> Array:
    xi = patterns.astype(dtype)
    xi -= f
    xi *= (patterns.shape[1] * f * (1 - f)) ** -0.5
    J: Array = xi.T @ xi  # NumPy sees the symmetry, and halves the work
    np.fill_diagonal(J, 0)
    return J


def dense_loop(J: Array, model: Model, cue: Array, steps: int) -> Array:
    """The last state, by one matrix-vector product a step."""
    s, x = cue.astype(float), np.full(len(cue), model.x0)
    for _ in range(steps):
        fires = J @ (x * s) >= model.theta_hat + model.g * (s.mean() - model.f) - TIE
        s, x = fires.astype(float), x + (1 - x) / model.tau - model.U_SE * x * s
    return s


def batched(J: Array, model: Model, cues: Array, steps: int) -> Array:
    """The last states of all cues at once. A cue leaves the batch when it settles, or, without
    depression, when it enters a cycle of two steps."""
    last = np.empty(cues.shape, np.float32)
    live, s = np.arange(len(cues)), cues.astype(np.float32)
    x, before = np.full_like(s, model.x0), np.full_like(s, -1)
    for t in range(1, steps + 1):
        u = x * s
        threshold = model.theta_hat + model.g * (s.mean(axis=1, keepdims=True) - model.f)
        after = (u @ J >= threshold).astype(np.float32)
        if model.gamma:
            x += (1 - x) / model.tau - model.U_SE * u
            done = (after == s).all(axis=1) & (np.abs(x * after - u).max(axis=1) < 1e-6)
        else:
            done = (after == s).all(axis=1) | (after == before).all(axis=1)
        last[live] = s if (steps - t) % 2 else after
        live, before, s, x = live[~done], s[~done], after[~done], x[~done]
        if not len(live):
            break
    return last
