"""The model as its equations state it. This loop serves every model and every form of weights."""

import numpy as np

from synbasin import synapse
from synbasin.simulation.kernel.firing import fire_together, threshold_at
from synbasin.simulation.kernel.interface import (
    NO_STEP,
    SEQUENTIAL,
    Array,
    ModelValues,
    Neurons,
    RunCues,
    Task,
)
from synbasin.simulation.kernel.jit import copy, distance, jit
from synbasin.simulation.kernel.randomness import split
from synbasin.simulation.kernel.recording import is_recording, record_step
from synbasin.simulation.kernel.sequential import fire_in_turn
from synbasin.simulation.kernel.weights import multiply


@jit
def run_plainly(call: RunCues, cue: int) -> int:
    """Take `call.now` to the end of its run, and return how many neurons the last step flipped."""
    weights, model, task, now, scratch = call.weights, call.model, call.task, call.now, call.scratch
    flips = NO_STEP
    for t in range(task.steps + 1):
        hits, active = count(task.target, now.s)
        transmit(model, now)  # y = e s
        multiply(weights, now.y, model.baseline, now.h, scratch)  # h = J (y - baseline)
        threshold = fire(call, t, active)  # s(t+1)
        if is_recording(call):
            copy(now.s, scratch.spare)
            multiply(weights, scratch.spare, model.baseline, scratch.amounts, scratch)
            record_step(call, cue, t, hits, active, threshold, scratch.amounts)
        if t == task.steps or task.cancelled[0]:
            break
        advance_synapses(model, now)  # x(t+1) and u(t+1)
        flips = distance(now.s, now.next_s)
        copy(now.next_s, now.s)
    return flips


@jit
def transmit(model: ModelValues, now: Neurons) -> None:
    """Write each neuron's output e s into `now.y`."""
    for j in range(len(now.s)):
        now.y[j] = synapse.efficacy(model, now.x[j], now.u[j]) * now.s[j]


@jit
def fire(call: RunCues, t: int, active: int) -> float:
    """Write s(t+1) into `now.next_s`, and return the effective threshold at the step's start."""
    model, task, now = call.model, call.task, call.now
    noise_key, rate = split(task.noise_key, task.first_step + t), active / len(now.s)
    if model.update == SEQUENTIAL:
        order_key = split(task.order_key, task.first_step + t)
        fire_in_turn(call.weights, model, now, active, noise_key, order_key, call.scratch)
        return threshold_at(model, rate)
    return fire_together(model, now.h, rate, noise_key, now.next_s, call.scratch.spare)


@jit
def advance_synapses(model: ModelValues, now: Neurons) -> None:
    """Take x and u to the next step."""
    for j in range(len(now.s)):
        now.x[j] = synapse.next_resource(model, now.x[j], now.u[j], now.s[j])
    if synapse.facilitates(model):
        for j in range(len(now.s)):
            now.u[j] = synapse.next_utilisation(model, now.u[j], now.s[j])


@jit
def count(target: Array, s: Array) -> tuple[int, int]:
    """How many of the target's active neurons fire, and how many neurons in all."""
    hits = active = np.int32(0)
    for i in range(len(s)):
        hits, active = np.int32(hits + (target[i] & s[i])), np.int32(active + s[i])
    return np.int64(hits), np.int64(active)  # type: ignore[return-value]


@jit
def overlap(task: Task, hits: int, active: int) -> float:
    """Equation (7)."""
    return (hits - task.share * active) / (len(task.target) * task.share * (1 - task.share))
