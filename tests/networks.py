"""Random models and patterns, on which both engines are held against the oracle."""

import numpy as np

from synbasin import Model
from synbasin.simulation.draws import Draw
from synbasin.support.ranges import scan_overlaps


def wider(model, seed):
    """The same model with some of facilitation, noise, a baseline and other orders of update."""
    rng = np.random.default_rng([seed, 1])
    changes = {
        "tau_F": rng.choice([0, 1, 2, rng.uniform(1, 30)]),
        "baseline": [0, "mean", 0.5, rng.uniform(-0.2, 0.4)][rng.integers(4)],
    }
    if not model.activity_control:
        changes["temperature"] = rng.choice([0, 0, 0.02, 0.3])
        changes["update"] = rng.choice(["parallel", "parallel", "sequential"])
    changes["synapse_update"] = rng.choice(["old_state", "new_state"])
    return model.replace(**changes)


def random_case(seed):
    rng = np.random.default_rng(seed)
    N = int(rng.choice([2, 7, 65, 130, 200, 333]))
    f = float(rng.choice([0.05, 0.1, 0.1, 0.25, 0.5, rng.uniform(0.02, 0.9)]))
    p = int(rng.choice([1, 2, 5, 20, 64, 65, 300, 1500]))
    depression = [
        {},
        {},
        {"gamma": rng.choice([0.2, 0.5, 1.0])},
        {"tau": rng.uniform(1, 20), "U_SE": rng.uniform(0, 1)},
        {"tau": rng.choice([1.0, 1.1]), "U_SE": rng.choice([0.0, 0.9, 1.0])},
    ][rng.integers(5)]
    model = Model(
        f=f,
        theta=rng.choice([0, 0.25, 0.5, 0.51, rng.uniform(-0.3, 0.9)]),
        g=rng.choice([0, 0, 1, 4.5, 40]),
        x0=rng.choice([1, 1, 1, 0, 0.5, rng.uniform()]),
        activity_control=bool(rng.random() < 0.2),
        **depression,
    )
    patterns = (rng.random((p, N)) < f).astype(np.uint8)
    return model, patterns, Draw(seed, 0, N, f).cues(patterns[0], scan_overlaps(0.05))


def bernoulli(p, N, f):
    return (np.random.default_rng(0).random((p, N)) < f).astype(np.uint8)
