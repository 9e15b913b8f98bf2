"""What one trial measures under one model. Each measure returns columns of equal length."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from synbasin.model import Model, scan_overlaps
from synbasin.simulation.cues import nested_cues
from synbasin.simulation.kernel import TIE
from synbasin.simulation.network import Network
from synbasin.simulation.patterns import Draw

Columns = dict[str, NDArray[Any]]


def capacity(network: Network, draw: Draw, model: Model, *, steps: int) -> Columns:
    """The final overlap, starting from the target itself."""
    return {"m": network.final_overlaps(model, network.target[np.newaxis], steps)}


def basin(
    network: Network, draw: Draw, model: Model, *, steps: int, success: float, m0_step: float
) -> Columns:
    """m_C: going down from m(0) = 1, the last value before the first failure, or infinity."""
    overlaps = scan_overlaps(m0_step)
    cues = nested_cues(draw, network.target, overlaps)
    finals = network.final_overlaps(model, cues, steps, stop_below=success)
    recalled = np.count_nonzero(finals >= success - TIE)
    m_C = overlaps[recalled - 1] if recalled else math.inf
    return {"m_C": np.array([m_C]), "m": finals[:1]}


def trajectory(
    network: Network, draw: Draw, model: Model, *, steps: int, m0: Sequence[float]
) -> Columns:
    """The time courses from each m(0)."""
    runs = [network.record(model, cue, steps) for cue in nested_cues(draw, network.target, m0)]
    return {
        "m0": np.repeat(m0, steps + 1),
        "t": np.tile(np.arange(steps + 1), len(m0)),
        **{
            name: np.concatenate([getattr(run, name) for run in runs])
            for name in ("overlap", "rate", "resource", "threshold")
        },
    }


def inputs(
    network: Network,
    draw: Draw,
    model: Model,
    *,
    steps: int,
    m0: Sequence[float],
    times: Sequence[int],
) -> Columns:
    """Every neuron's input at the given times, and whether it makes the neuron fire."""
    parts = []
    for start, cue in zip(m0, nested_cues(draw, network.target, m0), strict=True):
        final = network.final_overlaps(model, cue[np.newaxis], steps)[0]
        for t in times:
            run = network.record(model, cue, t)
            fires = network.record(model, cue, t + 1).state
            shared = {"m0": start, "t": t, "overlap": run.overlap[t], "rate": run.rate[t]}
            shared |= {"threshold": run.threshold[t], "m": final}
            parts.append(
                {name: np.full(network.N, value) for name, value in shared.items()}
                | {"xi": network.target, "h": run.inputs, "fires": fires}
            )
    return stacked(parts)


def stacked(parts: Sequence[Columns]) -> Columns:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


MEASURES: dict[str, Callable[..., Columns]] = {
    measure.__name__: measure for measure in (capacity, basin, trajectory, inputs)
}
