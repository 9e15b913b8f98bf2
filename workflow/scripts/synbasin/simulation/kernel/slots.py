"""Find C y for a new state from the nearest state already solved.

Few neurons change from one step to the next, or between the same step of neighbouring cues, or
over one turn of a cycle. So C y is updated by the rows of just those neurons.
"""

from synbasin.simulation.kernel.interface import (
    Array,
    ModelValues,
    RunCues,
    Scratch,
    Slots,
    Weights,
)
from synbasin.simulation.kernel.jit import clear, copy, distance, jit
from synbasin.simulation.kernel.weights import add_rows


@jit
def slot_of(slots: Slots, t: int) -> int:
    """The slot of step t. The first steps each keep one for the next cue; later ones share two."""
    own = len(slots.owners)
    return t if t < own else own + t % 2


@jit
def forget(slots: Slots) -> None:
    """Empty all the slots."""
    for slot in range(len(slots.s)):
        clear(slots.s[slot])
        clear(slots.y[slot])
        clear(slots.Cy[slot])
        clear(slots.Cs[slot])


@jit
def decay(model: ModelValues) -> float:
    """Without facilitation, while a neuron keeps its state, y(t+1) = decay y(t) + s / tau."""
    return float(1 - 1 / model.tau - model.U_SE)


@jit
def solve_static(call: RunCues, t: int, flips: int) -> None:
    """As `solve`, where y is s: bytes are faster to compare."""
    slots, s = call.slots, call.now.s
    slot = slot_of(slots, t)
    if t > 0 and flips < distance(s, slots.s[slot]):
        last = slot_of(slots, t - 1)
        copy(slots.s[last], slots.s[slot])
        copy(slots.Cy[last], slots.Cy[slot])
    _correct(call.weights, s, slots.s[slot], slots.Cy[slot], call.scratch)


@jit
def solve(call: RunCues, t: int, flips: int) -> None:
    """Fill the slot of step t for the present state, which is `flips` away from step t - 1."""
    slots, s, y = call.slots, call.now.s, call.now.y
    slot = slot_of(slots, t)
    if t > 0:
        last, linear = slot_of(slots, t - 1), call.shortcuts.carry_forward
        if (flips if linear else distance(y, slots.y[last])) < distance(y, slots.y[slot]):
            if linear:
                _carry_forward(call.model, slots, last, slot, s, y)
            else:
                copy(slots.y[last], slots.y[slot])
                copy(slots.Cy[last], slots.Cy[slot])
            copy(slots.s[last], slots.s[slot])
            copy(slots.Cs[last], slots.Cs[slot])
    _correct(call.weights, y, slots.y[slot], slots.Cy[slot], call.scratch)
    _correct(call.weights, s, slots.s[slot], slots.Cs[slot], call.scratch)


@jit
def _carry_forward(
    model: ModelValues, slots: Slots, last: int, slot: int, s: Array, y: Array
) -> None:
    """Fill `slot` with what would follow `last` had no neuron flipped."""
    keep, recovery = decay(model), 1 / model.tau
    last_s, last_y, last_Cs, last_Cy = slots.s[last], slots.y[last], slots.Cs[last], slots.Cy[last]
    next_y, next_Cy = slots.y[slot], slots.Cy[slot]
    for j in range(len(s)):
        # Neurons that did not flip take y itself, lest rounding make them look changed.
        actual, expected = y[j], keep * last_y[j] + recovery * last_s[j]
        next_y[j] = actual if s[j] == last_s[j] else expected
    for i in range(len(s)):
        next_Cy[i] = keep * last_Cy[i] + recovery * last_Cs[i]


@jit
def _correct(weights: Weights, new: Array, old: Array, C_old: Array, scratch: Scratch) -> None:
    """Turn `old` into `new`, and C old into C new."""
    neurons, amounts, changed = scratch.neurons, scratch.amounts, scratch.changed
    for j in range(len(new)):  # apart from the next loop, this one can use vector instructions
        changed[j] = new[j] != old[j]
    n = 0
    for eight in range(len(scratch.changed_by_eight)):
        if not scratch.changed_by_eight[eight]:
            continue
        for j in range(8 * eight, 8 * eight + 8):
            if changed[j]:
                neurons[n], amounts[n] = j, 1.0 * new[j] - old[j]
                old[j] = new[j]
                n += 1
    add_rows(weights, neurons[:n], amounts[:n], C_old, scratch)
