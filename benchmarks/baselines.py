"""The usual ways to simulate this network, written as well as plain NumPy allows."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from synbasin.model import Model, synapse
from synbasin.simulation.kernel import TIE

Array = NDArray[Any]


def weights(patterns: Array, f: float, dtype: DTypeLike) -> Array:
    xi = patterns.astype(dtype)
    xi -= f
    xi *= (patterns.shape[1] * f * (1 - f)) ** -0.5
    J: Array = xi.T @ xi  # NumPy sees the symmetry, and halves the work
    np.fill_diagonal(J, 0)
    return J


def dense_loop(J: Array, model: Model, cue: Array, steps: int, noise: Array) -> Array:
    """The last state, by one matrix-vector product a step. `noise` is added to the inputs."""
    s, x, u = cue.astype(float), np.full(len(cue), model.x0), np.full(len(cue), model.U_SE)
    for t in range(steps):
        h = J @ (synapse.efficacy(model, x, u) * s) + noise[t]
        fires = h >= model.theta_hat + model.g * (s.mean() - model.f) - TIE
        x, u = synapse.next_resource(model, x, u, s), synapse.next_utilisation(model, u, s)
        s = fires.astype(float)
    return s


def batched(transposed: Any, model: Model, cues: Array, steps: int, noise: Array) -> Array:
    """The last states of all cues at once, for J transposed, which may be sparse.

    Without noise, a cue leaves the batch when it settles or enters a cycle of two steps.
    """
    last, noise = np.empty(cues.shape, np.float32), noise.astype(np.float32)
    live, s = np.arange(len(cues)), cues.astype(np.float32)
    x, u, before = np.full_like(s, model.x0), np.full_like(s, model.U_SE), np.full_like(s, -1)
    y_before = before
    for t in range(1, steps + 1):
        y = synapse.efficacy(model, x, u) * s if model.gamma else s
        threshold = model.theta_hat + model.g * (s.mean(axis=1, keepdims=True) - model.f)
        after = (y @ transposed >= threshold - noise[t - 1]).astype(np.float32)
        if model.gamma:
            x, u = synapse.next_resource(model, x, u, s), synapse.next_utilisation(model, u, s)
        if model.temperature:
            s = last = after
            continue
        settled, cycling = (after == s).all(axis=1), (after == before).all(axis=1)
        if model.gamma:
            y_after = synapse.efficacy(model, x, u) * after
            settled &= np.abs(y_after - y).max(axis=1) < 1e-6
            cycling &= np.abs(y_after - y_before).max(axis=1) < 1e-6
        done = settled | cycling
        y_before = y[~done]
        last[live] = s if (steps - t) % 2 else after
        live, before, s, x, u = live[~done], s[~done], after[~done], x[~done], u[~done]
        if not len(live):
            break
    return last


def logistic_noise(model: Model, key: int, steps: int, N: int) -> Array:
    """The kernel's own random numbers, as inputs. The baselines are not charged for them."""
    if not model.temperature:
        return np.zeros((steps, 1))

    def splitmix(keys: Any, count: int) -> Array:
        z = keys + np.arange(1, count + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
        z = (z ^ z >> 30) * np.uint64(0xBF58476D1CE4E5B9)
        z = (z ^ z >> 27) * np.uint64(0x94D049BB133111EB)
        return np.asarray((z ^ z >> 31) >> 1)

    r = (splitmix(splitmix(np.uint64(key), steps)[:, np.newaxis], N) >> 10) / 2**53
    return np.asarray(model.temperature * np.log((1 - r) / r))
