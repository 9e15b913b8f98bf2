"""Hand cues to the kernel, with the memory that it needs."""

from collections.abc import Sequence

import numpy as np

from synbasin import sizing
from synbasin.model import Model
from synbasin.simulation.draws import Draw
from synbasin.simulation.kernel import interface
from synbasin.simulation.kernel.exactness import exact_shortcuts
from synbasin.simulation.kernel.interface import Record, Shortcuts, Weights, empty_record
from synbasin.simulation.kernel.native import Kernel
from synbasin.simulation.patterns import Bits
from synbasin.simulation.start import Reals, Start

OWN_SLOTS = 8


def run_cues(
    kernel: Kernel,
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
    x, u = start.synapses(model)
    if {cues.shape[1], x.shape[1], u.shape[1], max(len(weights.a), len(weights.pre))} != {N}:
        raise ValueError(f"The weights, the cues and their synapses must all have {N} neurons.")
    exact = shortcuts or exact_shortcuts(model, weights, fresh=bool((x == 1).all()))

    record = empty_record(len(cues), steps, N, variables)
    # A run that settles slowly or never still stays near the run before it, at every step.
    is_scan = len(cues) > 1 and variables is None
    slow = is_scan and not (exact.carry_forward and exact.fixed_point)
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
    return finals[: kernel.call(call, cancel=lambda: cancelled.fill(1))], record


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
