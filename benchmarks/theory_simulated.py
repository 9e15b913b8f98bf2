"""The sections of theory_agreement.py that run the simulation."""

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from synbasin import Model, capacity, predict, random_patterns, simulate
from synbasin.simulation.draws import Draw
from synbasin.simulation.network import Network
from synbasin.simulation.patterns import Patterns
from synbasin.theory.basins import critical_overlap
from synbasin.theory.dynamics import evolve
from synbasin.theory.sample import Drive

Table = Iterator[Sequence[object]]  # a heading, then rows

F, SEED, LARGE, SUCCESS = 0.1, 1, 40_000, 0.7


def large_network(alpha: float, trial: int) -> Patterns:
    """A network whose target has exactly fN active neurons, as it has at N = infinity.

    A drawn target has 1.5% more or fewer at this size, which alone would move m by 0.015.
    """
    patterns = random_patterns(N=LARGE, p=round(alpha * LARGE), f=F, seed=SEED, trial=trial)
    target = (np.arange(LARGE) < round(F * LARGE)).astype(np.uint64)
    patterns.words[0] = patterns.words[0] & ~np.uint64(1) | target
    return patterns


def trajectories(models: dict[str, Model], steps: int = 20, trials: int = 4) -> Table:
    yield "Model", "alpha", "m_C", "m0 = 1", "m_C + 0.1", "m_C + 0.02", "m_C - 0.1"
    for alpha in 0.1, 0.3:
        networks = [large_network(alpha, trial) for trial in range(trials)]
        for name, model in models.items():
            m_C, cells = critical_overlap(model, alpha), []
            for m0 in 1, m_C + 0.1, m_C + 0.02, m_C - 0.1:
                if not 0 <= m0 <= 1:
                    cells.append("")
                    continue
                runs = []
                for trial, network in enumerate(networks):
                    (cue,) = Draw(SEED, trial, LARGE, F).cues(network[0], [m0])
                    runs.append(simulate(model, network, cue, steps).overlap)
                gaps = np.array(runs) - predict(model, alpha, m0, steps).overlap
                cells.append(f"{np.abs(gaps.mean(axis=0)).max():.3f} ({np.abs(gaps).max():.3f})")
            yield name, alpha, m_C, *cells


def sizes(models: dict[str, Model], alpha: float = 0.3) -> Table:
    """Networks as the workflow draws them, so the size of the target varies too."""
    yield "N", "Trials", *models
    predicted = [critical_overlap(model, alpha, samples=240_000) for model in models.values()]
    yield "infinite", "", *(f"m_C = {m_C}" for m_C in predicted)
    for N, trials in (1250, 45), (5000, 23), (16_000, 11):
        found = np.empty((trials, len(models)))
        for trial in range(trials):
            patterns = random_patterns(N=N, p=round(alpha * N), f=F, seed=SEED, trial=trial)
            network = Network.of(patterns, runs=N)
            for k, model in enumerate(models.values()):
                found[trial, k] = network.scan(model, 100, SUCCESS, 0.01)[0]
        gaps = (found - predicted).T
        yield N, trials, *(f"{np.median(gap):+.2f} ({np.median(abs(gap)):.2f})" for gap in gaps)


def wider(models: dict[str, Model], N: int = 20_000, alpha: float = 0.1, trials: int = 5) -> Table:
    """Networks as the workflow draws them with `exact_activity`."""
    yield "Model", "Predicted", "Simulated", "Range"
    found = np.empty((len(models), trials))
    for trial in range(trials):
        patterns = random_patterns(N=N, p=round(alpha * N), trial=trial, exact_activity=True)
        network = Network.of(patterns, runs=N)
        found[:, trial] = [network.scan(model, 100, SUCCESS, 0.01)[0] for model in models.values()]
    for (name, model), m_C in zip(models.items(), found, strict=True):
        spread = f"{m_C.min():.2f} to {m_C.max():.2f}"
        predicted = critical_overlap(model, alpha, drive=Drive(exact_activity=True))
        yield name, predicted, f"{np.median(m_C):.2f}", spread


def recall_limit(models: dict[str, Model], trials: int = 3) -> Table:
    yield (
        *("Model", "alpha_C with Gamma/2", "Without"),
        *("8 replicates of 5,000", "8 of 40,000", f"Networks of {LARGE:,} that recall"),
    )
    for name, model in models.items():
        limits = [[_limit(model, size, k) for k in range(8)] for size in (5000, 40_000)]
        centre = round(float(np.mean(limits[-1])), 2)
        recalled = dict.fromkeys((centre - 0.02, centre, centre + 0.02), 0)
        for alpha, trial in itertools.product(recalled, range(trials)):
            network = large_network(alpha, trial)
            if simulate(model, network, network[0]).overlap[-1] >= SUCCESS:
                recalled[alpha] += 1
        yield (
            name,
            *(f"{capacity(model, term):.3f}" for term in (True, False)),
            *(f"{np.mean(a):.3f} ± {np.std(a, ddof=1) / math.sqrt(len(a)):.3f}" for a in limits),
            ", ".join(f"{count}/{trials} at {alpha:.2f}" for alpha, count in recalled.items()),
        )


def _limit(model: Model, size: int, replicate: int) -> float:
    low, high = 0.35, 0.51
    for _ in range(6):
        alpha = (low + high) / 2
        m = [now.overlap for now in evolve(model, alpha, 1, 100, size=size, seed=(SEED, replicate))]
        low, high = (alpha, high) if m[-1] >= SUCCESS else (low, alpha)
    return (low + high) / 2
