"""Basin scans with a sequence, with missing connections and with given weights."""

import sys
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import sparse

from baselines import batched, dense_loop
from measuring import best_of, show
from synbasin import Model, make_weights, random_patterns
from synbasin.simulation import learning
from synbasin.simulation.network import Network
from synbasin.support.ranges import scan_overlaps

N, STEPS, SUCCESS = 5000, 100, 0.7
DEPRESSING = Model(gamma=0.5)
OWN = "own dense weights"
# Each has a low load and a high one, at which it still has a basin.
CASES = {
    "λ = 1, θ̂ = 0.4": (DEPRESSING.replace(sequence=1, theta_hat=0.4), (0.1, 0.35)),
    "λ = 1, θ̂ = 0.34": (DEPRESSING.replace(sequence=1, theta_hat=0.34), (0.3, 0.45)),
    "λ = 0.2": (DEPRESSING.replace(sequence=0.2), (0.05, 0.1)),
    "λ = 1, θ̂ = 0.4, τ = 10": (Model(sequence=1, tau=10, U_SE=0.05, theta_hat=0.4), (0.1, 0.35)),
    "c = 0.5": (DEPRESSING.replace(connectivity=0.5), (0.05, 0.15)),
    "c = 0.5, reciprocal": (DEPRESSING.replace(connectivity=0.5, reciprocal=True), (0.05, 0.15)),
    "c = 0.1": (DEPRESSING.replace(connectivity=0.1), (0.01, 0.03)),
    "c = 0.1, reciprocal": (DEPRESSING.replace(connectivity=0.1, reciprocal=True), (0.01, 0.03)),
    OWN: (DEPRESSING, (0.1, 0.3)),
}


def report() -> None:
    headings = ["Wiring", "α", "Cues", "Set-up", "A scan", "Batched float32", "SciPy's sparse"]
    show("A basin scan with γ = 0.5", [*headings, "Equal verdicts"], _scans())


def _scans() -> Iterator[list[object]]:
    for name, (model, loads) in CASES.items():
        for alpha in loads:
            yield [name, alpha, *_scan(name, model, alpha)]


def _scan(name: str, model: Model, alpha: float) -> list[object]:
    patterns = random_patterns(N=N, p=round(alpha * N))
    J, noise = make_weights(model, patterns), np.zeros((STEPS, 1))

    def stored() -> Network:
        network = Network.of(patterns, runs=N, given=learning.given(J) if name == OWN else None)
        network.wiring.weights_for_scans(model, network.kernel)
        return network

    set_up, network = best_of(3, stored)
    every_cue = network.cues(scan_overlaps(0.01))
    ours, ends = best_of(5, partial(network.ends, model, every_cue, STEPS, SUCCESS))
    cues = every_cue[: len(ends.states)]  # the baselines are told where the scan ends

    # Single precision can send a run elsewhere, so the states are compared in double.
    for k in (0, len(cues) // 2, len(cues) - 1):
        if (dense_loop(J, model, cues[k], STEPS, noise) != ends.states[k]).any():
            sys.exit(f"The kernel and the dense loop disagree: {name}, {alpha=}, cue {k}.")

    transposed = np.ascontiguousarray(J.T, np.float32)
    dense, states = best_of(2, partial(batched, transposed, model, cues, STEPS, noise))
    sparse_ratio = ""
    if model.connectivity < 1:
        columns = sparse.csc_array(transposed)  # so that SciPy multiplies by J's compressed rows
        seconds, _ = best_of(1, partial(batched, columns, model, cues, STEPS, noise))
        sparse_ratio = f"{seconds / ours:.1f}×"

    target = network.at_step(model, STEPS).target
    matches = network.overlap(states @ target, states.sum(axis=1), target.mean())
    equal = np.sum((matches >= SUCCESS) == (ends.matches >= SUCCESS))
    times = [f"{1e3 * set_up:.0f} ms", f"{1e3 * ours:.0f} ms", f"{dense / ours:.1f}×", sparse_ratio]
    return [len(cues), *times, equal]
