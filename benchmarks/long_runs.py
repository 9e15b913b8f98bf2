"""A long run with five patterns, noise and depression, beside a NumPy loop on the same weights."""

import sys
from collections.abc import Iterator
from functools import partial

import numpy as np

from baselines import Array, logistic_noise
from measuring import best_of, show
from synbasin import Model, random_patterns, run_experiment, simulate

N, P, STEPS, ROUNDS = 5000, 5, 2000, 15
MODEL = Model(tau=50, U_SE=0.05, theta_hat=0.15, g=0.8, temperature=0.06)


def report() -> None:
    show("A long run", ["The NumPy loop", "Its step", "synbasin", "Ratio"], _beside_numpy())
    show("An itinerary", ["Steps", "Time", "A step"], _itineraries())


def numpy_loop(patterns: Array, steps: int, noise: Array | None) -> Array:
    """The overlaps at each step, from the two factors of J. Without `noise`, it draws its own."""
    xi, scale = patterns - MODEL.f, 1 / (N * MODEL.f * (1 - MODEL.f))
    diagonal, random = scale * (xi**2).sum(axis=0), np.random.default_rng(0)
    s, x, overlaps = patterns[0].astype(float), np.ones(N), np.empty((steps, P))
    for t in range(steps):
        overlaps[t], y = scale * (xi @ s), x * s
        d = scale * (xi @ y) @ xi - diagonal * y
        d -= MODEL.theta_hat + MODEL.g * (s.mean() - MODEL.f)
        if noise is None:
            fires = random.random(N) < 1 / (1 + np.exp(d / -MODEL.temperature))
        else:
            fires = d + noise[t] > 0
        x += (1 - x) / MODEL.tau - MODEL.U_SE * y
        s = fires.astype(float)
    return overlaps


def _beside_numpy() -> Iterator[list[object]]:
    patterns = random_patterns(N=N, p=P, exact_activity=True)
    assert patterns.draw
    noise = logistic_noise(MODEL, patterns.draw.dynamics_keys()[0], STEPS, N)
    ours = partial(simulate, MODEL, patterns, patterns[0], STEPS, record="overlaps")
    if not np.allclose(ours().recorded["overlaps"][:-1], numpy_loop(patterns[:], STEPS, noise)):
        sys.exit("The kernel and the NumPy loop disagree.")
    for name, given in {"draws its noise": None, "is handed its noise": noise}.items():
        theirs = partial(numpy_loop, patterns[:], STEPS, given)
        # In turn, so that both meet the same state of the machine.
        times = [[best_of(1, work)[0] for work in (theirs, ours)] for _ in range(ROUNDS)]
        their_step, our_step = 1e6 * np.median(times, axis=0) / STEPS
        yield [name, f"{their_step:.0f} µs", f"{our_step:.0f} µs", f"{their_step / our_step:.1f}×"]


def _itineraries() -> Iterator[list[object]]:
    settings = {"measure": "itinerary", "N": N, "p": P, "trials": 1, "predict": False}
    settings |= {
        key: getattr(MODEL, key) for key in ("tau", "U_SE", "theta_hat", "g", "temperature")
    }
    for steps in (10_000, 100_000, 1_000_000):
        seconds, _ = best_of(1, partial(run_experiment, settings | {"steps": steps}))
        yield [f"{steps:,}", f"{seconds:.2f} s", f"{1e6 * seconds / steps:.0f} µs"]
