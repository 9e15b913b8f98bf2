"""The kernel beside the baselines, on a trial of the paper's size."""

import sys
from collections.abc import Iterator
from functools import partial

import numpy as np

from baselines import Array, batched, dense_loop, logistic_noise, weights
from measuring import best_of, show
from synbasin import Model, random_patterns
from synbasin.simulation.engines import kernel_for
from synbasin.simulation.kernel.runner import Kernel
from synbasin.simulation.network import Network
from synbasin.simulation.patterns import pack
from synbasin.simulation.wiring import Wiring
from synbasin.support.ranges import scan_overlaps

N, F, STEPS, SUCCESS = 5000, 0.1, 100, 0.7
LOADS = (0.1, 0.3, 0.42)
PAPERS = {"static": Model(), "γ = 0.5": Model(gamma=0.5), "g = 4.5": Model(g=4.5)}
WIDER = {
    "τ = 3, U_SE = 0.2, τ_F = 2": Model(tau=3, U_SE=0.2, tau_F=2),
    "T = 0.05": Model(temperature=0.05),
    "γ = 0.5, T = 0.05": Model(gamma=0.5, temperature=0.05),
    "τ = 10, U_SE = 0.05, T = 0.05": Model(tau=10, U_SE=0.05, temperature=0.05),
}


def report() -> None:
    kernel = kernel_for("native")
    assert kernel
    print(f"\nThe kernel is compiled for {kernel.target}.")
    show("Set-up", ["α", "synbasin", "float32 BLAS", "Ratio"], _set_up(kernel))
    headings = ["α", "Condition", "Cues", "synbasin", "Dense float64", "Batched float32"]
    for title, models, loads in ("paper's", PAPERS, LOADS), ("wider", WIDER, (0.1, 0.2)):
        show(
            f"A basin scan in the {title} model",
            [*headings, "Equal in float32"],
            _scans(models, loads),
        )


def _patterns(alpha: float) -> Array:
    return np.asarray(random_patterns(N=N, p=round(alpha * N)))


def _counted(kernel: Kernel, patterns: Array) -> object:
    return Wiring(pack(patterns), runs=N).weights_for_scans(Model(f=F), kernel)


def _set_up(kernel: Kernel) -> Iterator[list[object]]:
    for alpha in LOADS:
        patterns = _patterns(alpha)
        ours, _ = best_of(5, partial(_counted, kernel, patterns))
        theirs, _ = best_of(2, partial(weights, patterns, F, np.float32))
        yield [alpha, f"{1e3 * ours:.0f} ms", f"{1e3 * theirs:.0f} ms", f"{theirs / ours:.1f}×"]


def _scans(models: dict[str, Model], loads: tuple[float, ...]) -> Iterator[list[object]]:
    totals = np.zeros(3)
    for alpha in loads:
        patterns = _patterns(alpha)
        network = Network.of(random_patterns(N=N, p=len(patterns)), runs=N)
        J = weights(patterns, F, float)
        J32 = J.astype(np.float32)
        share = patterns[0].mean()
        match = (patterns[0] - share) / (N * share * (1 - share))
        every_cue = network.cues(scan_overlaps(0.01))
        for name, model in models.items():
            noise = logistic_noise(model, network.draw.dynamics_keys()[0], STEPS, N)
            scan = partial(network.ends, model, every_cue, STEPS, SUCCESS)
            ours, ends = best_of(5, scan)
            finals = ends.matches
            cues = every_cue[: len(finals)]  # the baselines are told where the scan ends
            batch, states = best_of(2, partial(batched, J32, model, cues, STEPS, noise))

            # The dense loop takes as long from any cue, so two are timed and stand for all.
            each = []
            for k in (max(len(cues) - 2, 0), len(cues) - 1):
                seconds, state = best_of(1, partial(dense_loop, J, model, cues[k], STEPS, noise))
                each.append(seconds)
                if abs(state @ match - finals[k]) > 1e-9:
                    sys.exit(f"The kernel and the dense loop disagree: {alpha=}, {name}, cue {k}.")

            rounded = states @ match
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
