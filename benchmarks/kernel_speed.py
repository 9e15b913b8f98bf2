"""The kernel beside the baselines, on a trial of the paper's size."""

import sys
from collections.abc import Iterator
from functools import partial

import numpy as np

from baselines import Array, batched, dense_loop, weights
from measuring import best_of, show
from synbasin import Model, random_patterns
from synbasin.model import scan_overlaps
from synbasin.simulation.cues import nested_cues
from synbasin.simulation.kernel import native
from synbasin.simulation.network import Network
from synbasin.simulation.patterns import Draw, pack

N, F, STEPS, SUCCESS = 5000, 0.1, 100, 0.7
LOADS = (0.1, 0.3, 0.42)
MODELS = {"plain": Model(), "γ = 0.5": Model(gamma=0.5), "g = 4.5": Model(g=4.5)}


def report() -> None:
    native.load()
    show("Set-up", ["α", "synbasin", "float32 BLAS", "Ratio"], _set_up())
    headings = ["α", "Condition", "Cues", "synbasin", "Dense float64", "Batched float32"]
    for title, stop_below in (("A basin scan", SUCCESS), ("All 101 cues", -np.inf)):
        show(title, [*headings, "Equal in float32"], _scans(stop_below))


def _patterns(alpha: float) -> Array:
    packed = random_patterns(N=N, p=round(alpha * N))
    return np.array([packed[mu] for mu in range(len(packed))])


def _network(patterns: Array) -> Network:
    return Network(pack(patterns), F, runs=N)


def _set_up() -> Iterator[list[object]]:
    for alpha in LOADS:
        patterns = _patterns(alpha)
        ours, _ = best_of(5, partial(_network, patterns))
        theirs, _ = best_of(5, partial(weights, patterns, F, np.float32))
        yield [alpha, f"{1e3 * ours:.0f} ms", f"{1e3 * theirs:.0f} ms", f"{theirs / ours:.1f}×"]


def _scans(stop_below: float) -> Iterator[list[object]]:
    totals = np.zeros(3)
    for alpha in LOADS:
        patterns = _patterns(alpha)
        network, J = _network(patterns), weights(patterns, F, float)
        J32 = J.astype(np.float32)
        overlap = (patterns[0] - F) / (N * F * (1 - F))
        every_cue = nested_cues(Draw(1, 0, N, F), patterns[0], scan_overlaps(0.01))
        for name, model in MODELS.items():
            scan = partial(network.final_overlaps, model, every_cue, STEPS, stop_below)
            ours, finals = best_of(5, scan)
            cues = every_cue[: len(finals)]  # the baselines are told where the scan ends
            batch, states = best_of(2, partial(batched, J32, model, cues, STEPS))

            # The dense loop takes as long from any cue, so three are timed and stand for all.
            each = []
            for k in (0, len(cues) - 2, len(cues) - 1):
                seconds, state = best_of(1, partial(dense_loop, J, model, cues[k], STEPS))
                each.append(seconds)
                if abs(state @ overlap - finals[k]) > 1e-9:
                    sys.exit(f"The kernel and the dense loop disagree: {alpha=}, {name}, cue {k}.")

            rounded = states @ overlap
            equal = np.sum(abs(rounded - finals) < 1e-9)
            verdicts = np.sum((rounded >= SUCCESS) == (finals >= SUCCESS))
            times = np.array([ours, min(each) * len(cues), batch])
            totals += times
            yield [
                alpha,
                name,
                len(cues),
                *_ratios(times),
                f"{equal} overlaps, {verdicts} verdicts",
            ]
    yield ["all", "", "", *_ratios(totals), ""]


def _ratios(times: Array) -> list[str]:
    ours, *others = times
    return [f"{1e3 * ours:.1f} ms", *(f"{other / ours:,.0f}×" for other in others)]
