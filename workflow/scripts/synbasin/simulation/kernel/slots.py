"""Find C y for a new state from the nearest state already solved.

Few neurons change from one step to the next, or between the same step of neighbouring cues, or
over one turn of a cycle. So C y is updated by the rows of just those neurons.
"""

from synbasin.simulation.kernel.flags import list_flagged
from synbasin.simulation.kernel.interface import (
    Array,
    ModelValues,
    RunCues,
    Scratch,
    Slots,
    Weights,
)
from synbasin.simulation.kernel.jit import clear, copy, distance, jit, rough_distance
from synbasin.simulation.kernel.weights import add_rows

ROUNDING = 1e-14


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
def tolerance(model: ModelValues) -> float:
    """The difference up to which two synapses are the same.

    Those with the same recent past can differ in their last bits for ever. That moves an input by
    less than its own rounding error, and with noise there are no ties for it to decide.
    """
    return ROUNDING if model.temperature else 0.0


@jit
def solve_static(call: RunCues, t: int, flips: int) -> None:
    """As `solve`, where y is s: bytes are faster to compare."""
    _solve_for_s(call, t, flips, call.slots.Cy)


@jit
def solve(call: RunCues, t: int, flips: int) -> None:
    """Fill the slot of step t for the present state, which is `flips` away from step t - 1."""
    slots, y, within = call.slots, call.now.y, tolerance(call.model)
    slot = slot_of(slots, t)
    if t > 0:
        last, from_earlier_cue = slot_of(slots, t - 1), rough_distance(y, slots.y[slot], within)
        if call.shortcuts.carry_forward:
            if flips < from_earlier_cue:
                _carry_forward(call.model, slots, last, slot, call.now.s, y)
        elif rough_distance(y, slots.y[last], within) < from_earlier_cue:
            copy(slots.y[last], slots.y[slot])
            copy(slots.Cy[last], slots.Cy[slot])
    old, changed = slots.y[slot], call.scratch.flags
    for j in range(len(y)):
        changed[j] = abs(y[j] - old[j]) > within
    _correct(call.weights, y, old, slots.Cy[slot], call.scratch)
    _solve_for_s(call, t, flips, slots.Cs)


@jit
def _solve_for_s(call: RunCues, t: int, flips: int, products: Array) -> None:
    """Fill the slot's s, and its row of `products` with C s."""
    slots, s = call.slots, call.now.s
    slot = slot_of(slots, t)
    old, changed = slots.s[slot], call.scratch.flags
    if t > 0 and flips < distance(s, old):
        last = slot_of(slots, t - 1)
        copy(slots.s[last], old)
        copy(products[last], products[slot])
    for j in range(len(s)):
        changed[j] = s[j] != old[j]
    _correct(call.weights, s, old, products[slot], call.scratch)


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
    """Turn `old` into `new` where `scratch.flags` is set, and C old into C new."""
    neurons, amounts, n = scratch.neurons, scratch.amounts, list_flagged(scratch)
    for k in range(n):
        j = neurons[k]
        amounts[k], old[j] = 1.0 * new[j] - old[j], new[j]
    add_rows(weights, neurons[:n], amounts[:n], C_old, scratch)
