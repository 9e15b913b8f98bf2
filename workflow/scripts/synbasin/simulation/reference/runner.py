"""Run cues on the reference engine, and give back what the kernel would."""

from collections.abc import Sequence

import numpy as np

from synbasin import synapse
from synbasin.model import Model
from synbasin.simulation.draws import Draw
from synbasin.simulation.kernel import TIE
from synbasin.simulation.kernel.interface import SUMS, VARIABLES, Record, Weights, empty_record
from synbasin.simulation.patterns import Bits
from synbasin.simulation.reference.equations import Moment, Product, evolve
from synbasin.simulation.reference.weights import product_with
from synbasin.simulation.start import Reals, Start

CUES_AT_ONCE = 24  # enough for fast products, and few enough that a scan wastes little


def run_cues(
    weights: Weights,
    model: Model,
    target: Bits,
    draw: Draw,
    start: Start,
    steps: int,
    *,
    stop_below: float = -np.inf,
    variables: Sequence[str] | None = None,
) -> tuple[Reals, Record]:
    """The last overlaps, centred on `draw.f`, up to and including the first below `stop_below`.

    With `variables`, even none, every step is recorded.
    """
    times_J, N = product_with(weights), len(target)
    x, u = (np.broadcast_to(values, start.cues.shape) for values in start.synapses(model))
    record = empty_record(len(start.cues), steps, N, variables)
    finals = np.empty(len(start.cues))
    for first in range(0, len(start.cues), CUES_AT_ONCE):
        cues = slice(first, first + CUES_AT_ONCE)
        some = Start(start.cues[cues], x[cues], u[cues], start.step)
        for t, now in enumerate(evolve(model, times_J, draw, some, steps)):
            if variables is not None:
                record.sums[cues, t] = _sums(model, times_J, target, now)
                for k, name in enumerate(variables):
                    record.variables[cues, k, t] = getattr(now, name)
        if variables is not None:
            record.last[cues] = np.stack([getattr(now, name) for name in VARIABLES], axis=1)

        hits, active = now.s @ target, now.s.sum(axis=1)
        with np.errstate(invalid="ignore"):  # a blank target has no overlap
            finals[cues] = (hits - draw.f * active) / (N * draw.f * (1 - draw.f))
        failures = np.flatnonzero(finals[cues] < stop_below - TIE)
        if len(failures):
            return finals[: first + failures[0] + 1], record
    return finals, record


def _sums(model: Model, times_J: Product, target: Bits, now: Moment) -> Reals:
    """A column for each of SUMS."""
    active, N = now.s.sum(axis=1), len(target)
    output = now.s - model.baseline
    pairs = (output * times_J(output)).sum(axis=1)
    inhibition = model.g * N * (active / N - model.f) ** 2 / 2
    sums = {
        "hits": now.s @ target,
        "active": active,
        "xs": (now.x * now.s).sum(axis=1),
        "us": (now.u * now.s).sum(axis=1),
        "es": (synapse.efficacy(model, now.x, now.u) * now.s).sum(axis=1),
        "threshold": now.threshold,
        "energy": model.theta_hat * active + inhibition - pairs / 2,
    }
    return np.column_stack([sums[name] for name in SUMS])
