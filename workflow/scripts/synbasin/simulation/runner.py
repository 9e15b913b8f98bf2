"""Hand cues to the kernel, with the memory that it needs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from synbasin import sizing
from synbasin.model import Model
from synbasin.simulation.draws import Draw
from synbasin.simulation.kernel import interface, native
from synbasin.simulation.kernel.exactness import exact_shortcuts
from synbasin.simulation.kernel.interface import SUMS, VARIABLES, Record, Shortcuts, Weights
from synbasin.simulation.patterns import Bits

Reals = NDArray[np.float64]
OWN_SLOTS = 8


class Start(NamedTuple):
    """Where runs begin. Without x and u, the synapses start as the model says."""

    cues: Bits
    x: Reals | None = None
    u: Reals | None = None
    step: int = 0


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
    shortcuts: Shortcuts | None = None,
) -> tuple[Reals, Record]:
    """The last overlaps, centred on `draw.f`, up to and including the first below `stop_below`.

    With `variables`, even none, every step is recorded. `shortcuts` overrides the exact ones.
    """
    cues, N = np.ascontiguousarray(start.cues), len(target)
    x = np.full((1, N), model.x0) if start.x is None else start.x
    u = np.full((1, N), model.U_SE) if start.u is None else start.u
    if {cues.shape[1], x.shape[1], u.shape[1], max(len(weights.a), len(weights.pre))} != {N}:
        raise ValueError(f"The weights, the cues and their synapses must all have {N} neurons.")
    exact = shortcuts or exact_shortcuts(model, weights, fresh=bool((x == 1).all()))

    recorded = 0 if variables is None else len(cues)
    wanted = np.array([VARIABLES.index(name) for name in variables or ()], np.int64)
    record = Record(
        np.empty((recorded, steps + 1 if recorded else 0, len(SUMS))),
        wanted,
        np.empty((recorded, len(wanted), steps + 1, N)),
        np.empty((recorded, len(VARIABLES), N)),
    )
    # A run that settles slowly or never still stays near the run before it, at every step.
    slow = not (exact.carry_forward and exact.fixed_point) and len(cues) > 1 and not recorded
    own = max(OWN_SLOTS, min(steps, sizing.slots_that_fit(N))) if slow else OWN_SLOTS
    solved, reals = np.zeros((3, own + 2, N)), np.empty((4, N))
    slots = interface.Slots(
        np.zeros((own + 2, N), np.uint8), solved[0], solved[1], solved[2], np.full(own, np.nan)
    )
    now = interface.Neurons._make([np.zeros(N, np.uint8), *reals, np.zeros(N, np.uint8)])
    scratch = _scratch(N, weights.p)
    cancelled, finals = np.zeros(1, np.int64), np.empty(len(cues))
    noise_key, order_key = draw.dynamics_keys()
    task = interface.Task(target, draw.f, start.step, steps, noise_key, order_key, cancelled)
    rule = interface.rule_of(model)
    call = interface.RunCues(
        weights, rule, task, cues, x, u, stop_below, finals, record, exact, slots, now, scratch
    )
    return finals[: native.call(call, cancel=lambda: cancelled.fill(1))], record


def _scratch(N: int, p: int) -> interface.Scratch:
    changed = np.zeros(-(-N // 8), np.uint64)
    return interface.Scratch(
        neurons=np.zeros(N, np.int64),
        amounts=np.empty(N),
        sums=np.empty(N),
        spare=np.empty(N),
        by_pattern=np.empty(p),
        by_octet=np.empty((8, 256)),
        changed=changed.view(np.uint8),
        changed_by_eight=changed,
        tally8=np.empty(N, np.uint16),
        tally16=np.empty(N, np.uint32),
    )
