"""A basin scan with a synapse of one's own, beside batched float32 BLAS that runs the same law."""

import runpy
import sys
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from baselines import Array, weights
from measuring import best_of, show
from synbasin import Model, random_patterns
from synbasin.model.laws import ADVANCE, START, drawn_by, takes_rng
from synbasin.model.synapse_laws import OwnSynapse
from synbasin.simulation.draws import Draw
from synbasin.simulation.network import Network
from synbasin.support import disk
from synbasin.support.ranges import scan_overlaps

N, STEPS, SUCCESS, LOADS = 5000, 100, 0.7, (0.1, 0.2)
MODEL = Model(theta_hat=0.34)
EXAMPLES: dict[str, dict[str, Any]] = {
    "Adaptation": {"b": 0.17, "tau_A": 1.5},
    "UnequalSynapses": {"tau": 2, "U_SE": 0.25, "spread": 0.5},
    "RandomRelease": {"sites": 5, "tau": 2, "U_SE": 0.25},
}


def report() -> None:
    headings = ["α", "Law", "Cues", "synbasin", "The law alone", "Batched float32", "Ratio"]
    show("A basin scan with a law", [*headings, "Equal in float32"], _scans())


def _scans() -> Iterator[list[object]]:
    for alpha in LOADS:
        patterns = random_patterns(N=N, p=round(alpha * N))
        network, J = Network.of(patterns, runs=N), weights(np.asarray(patterns), MODEL.f, float)
        draw, every_cue = network.draw, network.cues(scan_overlaps(0.01))
        for name, arguments in EXAMPLES.items():
            file = str(disk.ROOT / "config" / "examples" / "laws.py")
            law = runpy.run_path(file)[name](**arguments)
            network.synapse = OwnSynapse(law, N, draw.generator)
            ours, ends = best_of(3, partial(network.ends, MODEL, every_cue, STEPS, SUCCESS))
            cues = every_cue[: len(ends.states)]  # the baseline is told where the scan ends
            theirs, states = best_of(2, partial(_batched, J.astype(np.float32), law, cues, draw))
            if not np.array_equal(_batched(J, law, cues, draw), ends.states):
                sys.exit(f"synbasin and float64 BLAS disagree: {alpha=}, {name}.")
            alone, _ = best_of(2, partial(_law_alone, law, cues, draw))
            times = (f"{seconds:.2f} s" for seconds in (ours, alone, theirs))
            equal = (states == ends.states).all(axis=1).sum()
            yield [alpha, name, len(cues), *times, f"{theirs / ours:.1f}×", f"{equal} states"]


def _batched(J: Array, law: Any, cues: Array, draw: Draw) -> Array:
    """The last states of all cues, by one product a step. The law is called unchecked."""
    s, states = cues.astype(float), [drawn_by(law.start, draw.generator, START, N=N)] * len(cues)
    y, shift = np.zeros((2, *s.shape), J.dtype)
    is_random = takes_rng(law.advance)
    for t in range(STEPS):
        for k, state in enumerate(states):
            y[k] = law.efficacy(state) * s[k]
            if hasattr(law, "threshold_shift"):
                shift[k] = law.threshold_shift(state)
            more = {"rng": draw.generator(ADVANCE, t)} if is_random else {}
            states[k] = law.advance(state, s[k], **more)
        s = (y @ J - shift >= MODEL.theta_hat - 1e-9).astype(float)
    return s


def _law_alone(law: Any, cues: Array, draw: Draw) -> None:
    """Its calls in such a scan, without a network: the floor of any program that makes them."""
    first, is_random = drawn_by(law.start, draw.generator, START, N=N), takes_rng(law.advance)
    for s in cues.astype(float):
        state = first
        for t in range(STEPS):
            law.efficacy(state)
            if hasattr(law, "threshold_shift"):
                law.threshold_shift(state)
            more = {"rng": draw.generator(ADVANCE, t)} if is_random else {}
            state = law.advance(state, s, **more)
