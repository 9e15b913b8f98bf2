"""The model as its equations state it. This loop serves every model and every form of weights."""

import numpy as np

from synbasin.model import synapse
from synbasin.simulation.kernel.firing import fire_in_turn, fire_together, split, threshold_at
from synbasin.simulation.kernel.interface import (
    NEW_STATE,
    NO_STEP,
    SEQUENTIAL,
    Array,
    ModelValues,
    Neurons,
    RunCues,
    Task,
    U,
    X,
)
from synbasin.simulation.kernel.jit import copy, distance, jit
from synbasin.simulation.kernel.recording import (
    is_recording,
    pairs_from_field,
    pairs_from_hits,
    record_hits,
    record_step,
)
from synbasin.simulation.kernel.weights import is_from_counts, multiply

BYTES_AT_ONCE = 128  # their sum fits a byte, of which a vector instruction takes most


@jit
def run_plainly(call: RunCues, cue: int) -> int:
    """Take `call.now` to the end of its run, and return how many neurons the last step flipped."""
    weights, model, task, now, scratch = call.weights, call.model, call.task, call.now, call.scratch
    flips = NO_STEP
    for t in range(task.steps + 1):
        hits, active = count(task.targets[t % len(task.targets)], now.s)
        transmit(model, now)  # y = e s
        multiply(weights, now.y, model.baseline, now.h, scratch)  # h = J (y - baseline)
        threshold = fire(call, t, active)  # s(t+1)
        if is_recording(call):
            record_hits(call, cue, t)
            record_step(call, cue, t, hits, active, threshold, _pairs(call, cue, t, active))
        if t == task.steps or task.cancelled[0]:
            break
        advance_synapses(model, now)  # x(t+1) and u(t+1)
        if t == task.steps - 1:
            flips = distance(now.s, now.next_s)
        copy(now.next_s, now.s)
    return flips


@jit
def _pairs(call: RunCues, cue: int, t: int, active: int) -> float:
    """The energy's sum over pairs of neurons."""
    weights, baseline, scratch, s = call.weights, call.model.baseline, call.scratch, call.now.s
    if weights.sequence or not (len(call.record.patterns) and is_from_counts(weights)):
        copy(s, scratch.spare)
        multiply(weights, scratch.spare, baseline, scratch.drive, scratch)
        return pairs_from_field(s, baseline, scratch.drive)
    pairs = pairs_from_hits(weights, call.record.hits[cue, t], active)
    if baseline:  # J is symmetric, so (s - b) J (s - b) = s J s - 2 b (s - b / 2) . row_sums
        pairs -= 2 * baseline * pairs_from_field(s, baseline / 2, weights.row_sums)
    return pairs


@jit
def transmit(model: ModelValues, now: Neurons) -> None:
    """Write each neuron's output e s into `now.y`."""
    x, u = now.synapses[X], now.synapses[U]
    for j in range(len(now.s)):
        now.y[j] = synapse.efficacy(model, x[j], u[j]) * now.s[j]


@jit
def fire(call: RunCues, t: int, active: int) -> float:
    """Write s(t+1) into `now.next_s`, and return the effective threshold at the step's start."""
    model, task, now = call.model, call.task, call.now
    drive = call.scratch.drive if _add_stimulus(call, t) else now.h
    noise_key, rate = split(task.noise_key, task.first_step + t), active / len(now.s)
    if model.update == SEQUENTIAL:
        order_key = split(task.order_key, task.first_step + t)
        fire_in_turn(call.weights, model, now, drive, active, noise_key, order_key, call.scratch)
        return threshold_at(model, rate)
    return fire_together(model, drive, rate, t, noise_key, now.next_s, call.scratch)


@jit
def _add_stimulus(call: RunCues, t: int) -> bool:
    """Write h + I(t) into `scratch.drive`, and return whether this step has a stimulus."""
    task, h, drive = call.task, call.now.h, call.scratch.drive
    if t >= len(task.stimulus_at) or task.stimulus_at[t] < 0:
        return False
    stimulus = task.stimulus[task.stimulus_at[t]]
    for i in range(len(h)):
        drive[i] = h[i] + stimulus[i]
    return True


@jit
def advance_synapses(model: ModelValues, now: Neurons) -> None:
    """Take x and u to the next step."""
    s = now.next_s if model.synapse_update == NEW_STATE else now.s
    x, u = now.synapses[X], now.synapses[U]
    for j in range(len(now.s)):
        x[j] = synapse.next_resource(model, x[j], u[j], s[j])
    if synapse.facilitates(model):
        for j in range(len(now.s)):
            u[j] = synapse.next_utilisation(model, u[j], s[j])


@jit
def count(target: Array, s: Array) -> tuple[int, int]:
    """How many of the target's active neurons fire, and how many neurons in all."""
    hits = active = 0
    for start in range(0, len(s), BYTES_AT_ONCE):
        some_target, some_s = (
            target[start : start + BYTES_AT_ONCE],
            s[start : start + BYTES_AT_ONCE],
        )
        some_hits = some_active = np.uint8(0)
        for i in range(len(some_s)):
            some_hits = np.uint8(some_hits + (some_target[i] & some_s[i]))
            some_active = np.uint8(some_active + some_s[i])
        hits, active = hits + int(some_hits), active + int(some_active)
    return hits, active


@jit
def match(task: Task, hits: int, active: int) -> float:
    """Equation (7), with the target's own share of active neurons in place of f."""
    return (hits - task.share * active) / (len(task.target) * task.share * (1 - task.share))
