"""The plain loop's states by less work. A run ends early only where the rest of it is proved."""

import math

from synbasin.model import synapse
from synbasin.simulation.kernel.firing import fire_together
from synbasin.simulation.kernel.interface import (
    NO_STEP,
    Array,
    ModelValues,
    Neurons,
    RunCues,
    Scratch,
    Slots,
    U,
    Weights,
    X,
)
from synbasin.simulation.kernel.jit import clear, copy, distance, jit, list_flagged, rough_distance
from synbasin.simulation.kernel.plain import advance_synapses, count, fire, transmit
from synbasin.simulation.kernel.recording import (
    is_recording,
    pairs_from_field,
    record_hits,
    record_step,
    repeat_step,
)
from synbasin.simulation.kernel.weights import add_rows, dot, inputs

NEARLY_SETTLED = 0.01  # farther from e* than this, the bound on the inputs is not worth trying

ROUNDING = 1e-14


@jit
def run_with_shortcuts(call: RunCues, cue: int) -> int:
    """As `run_plainly`. If it ends early, only `now.s` is that of the last step."""
    model, task, now, slots, exact = call.model, call.task, call.now, call.slots, call.shortcuts
    recording = is_recording(call)
    if recording and cue:  # lest the last digits of h depend on the cue before
        forget(slots)
    t, flips, returns = 0, NO_STEP, 0
    quiet_from = len(task.stimulus_at)  # only from this step on can a run be known to repeat
    while not task.cancelled[0]:
        if not recording and t == task.steps:
            break
        if not recording and exact.meeting and _meets_earlier_run(call, t):
            copy(call.ends.states[slots.owners[t]], now.s)
            flips = call.ends.flips[slots.owners[t]]
            break
        if exact.static:
            copy(now.s, now.y)
        else:
            transmit(model, now)
        if not recording and exact.cycle and t - 2 >= quiet_from and _has_returned(call, t):
            returns += 1
        else:
            returns = 0
        if returns == 2:
            if (task.steps - t) % 2:
                copy(slots.s[slot_of(slots, t - 1)], now.s)
            break

        if exact.static:
            solve_static(call, t, flips)
        else:
            solve(call, t, flips)
        slot = slot_of(slots, t)
        if exact.meeting and not exact.static:
            copy(now.synapses[X], slots.x[slot])
        inputs(call.weights, now.y, slots.Cy[slot], model.baseline, now.h)
        hits, active = count(task.targets[t % len(task.targets)], now.s)
        threshold = fire(call, t, active)
        if recording:
            field = now.h if exact.static else call.scratch.amounts
            if not exact.static:
                _field_of_s(call, slot, model.baseline, field)
            record_hits(call, cue, t)
            pairs = pairs_from_field(now.s, model.baseline, field)
            record_step(call, cue, t, hits, active, threshold, pairs)
        t += 1
        if t > task.steps:
            break
        flips = distance(now.s, now.next_s)
        repeats = exact.fixed_point and not flips and t > quiet_from
        if repeats and exact.static and recording:
            repeat_step(call, cue, t - 1)
        if repeats and (exact.static or (not recording and _stays(call, slot, active))):
            break
        if not exact.static:
            advance_synapses(model, now)
        copy(now.next_s, now.s)
    for step in range(min(t, len(slots.owners))):
        slots.owners[step] = cue
    return flips


@jit
def _meets_earlier_run(call: RunCues, t: int) -> bool:
    """Whether an earlier cue's run had the same s and x at step t, and so ends as this will."""
    slots = call.slots
    is_kept = t < len(slots.owners) and slots.owners[t] >= 0
    if not is_kept or distance(call.now.s, slots.s[t]):
        return False
    within = tolerance(call.model)
    return call.shortcuts.static or rough_distance(call.now.synapses[X], slots.x[t], within) == 0


@jit
def _has_returned(call: RunCues, t: int) -> bool:
    """Whether s and y are those of step t - 2.

    If so at two steps in a row, they alternate for ever: y has then shown that every neuron which
    fires at either step has its old x, to the last bit.
    """
    now, slots, before = call.now, call.slots, slot_of(call.slots, t - 2)
    if distance(now.s, slots.s[before]):
        return False
    return call.shortcuts.static or distance(now.y, slots.y[before]) == 0


@jit
def _field_of_s(call: RunCues, slot: int, baseline: float, field: Array) -> None:
    """field = J (s - baseline). It leaves s, as floats, in `scratch.sums`."""
    scratch = call.scratch
    copy(call.now.s, scratch.sums)
    inputs(call.weights, scratch.sums, call.slots.Cs[slot], baseline, field)


@jit
def _stays(call: RunCues, slot: int, active: int) -> bool:
    """Whether a state that has just repeated itself holds for ever, though the synapses still move.

    While no neuron flips, h tends to h* = J (e* s - baseline). If the state survives the worst
    inputs that can come on the way, it survives them all.
    """
    model, now, N = call.model, call.now, len(call.now.s)
    spread = 0.0 if call.shortcuts.carry_forward else _efficacy_spread(model, now)
    if spread > NEARLY_SETTLED:
        return False
    steady = synapse.efficacy(
        model, synapse.steady_resource(model), synapse.steady_utilisation(model)
    )
    worst = call.scratch.amounts
    _field_of_s(call, slot, model.baseline / steady, worst)
    if call.shortcuts.carry_forward:
        # h(t+k) = h* + decay^k (h(t) - h*) lies between h(t) and one extreme.
        overshoot = min(decay(model), 0.0)
        for i in range(N):
            worst[i] = (1 - overshoot) * steady * worst[i] + overshoot * now.h[i]
    else:
        # |h_i - h*_i| <= spread sum_j |J_ij| s_j, and each term of J is bounded by its size.
        a, f, Cs = call.weights.a, model.f, call.slots.Cs[slot]
        scale, sum_as = spread / (N * f * (1 - f)), dot(a, call.scratch.sums)
        for i in range(N):
            reach = scale * (Cs[i] + f * (abs(a[i] - call.weights.p * f) * active + sum_as))
            worst[i] = steady * worst[i] + (-reach if now.s[i] else reach)
    fire_together(model, worst, active / N, 0, 0, now.next_s, call.scratch)
    holds = distance(now.s, now.next_s) == 0
    copy(now.s, now.next_s)
    return holds


@jit
def _efficacy_spread(model: ModelValues, now: Neurons) -> float:
    """The farthest that a neuron which keeps firing can ever be from e* again.

    u - u* shrinks by a constant factor, and x' - x* = (1 - 1/tau - u) (x - x*) - (u - u*) x*.
    """
    x, u = synapse.steady_resource(model), synapse.steady_utilisation(model)
    dx = du = 0.0
    for j in range(len(now.s)):
        if now.s[j]:
            dx, du = max(dx, abs(now.synapses[X, j] - x)), max(du, abs(now.synapses[U, j] - u))
    contraction = abs(1 - 1 / model.tau - u) + du
    if contraction >= 1:
        return math.inf
    dx = max(dx, du * x / (1 - contraction))
    return float((dx * (u + du) + x * du) / model.U_SE)


# Find C y for a new state from the nearest state already solved.
# Few neurons change from one step to the next, or between the same step of neighbouring cues, or
# over one turn of a cycle. So C y is updated by the rows of just those neurons.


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
    correct(call.weights, y, old, slots.Cy[slot], call.scratch)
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
    correct(call.weights, s, old, products[slot], call.scratch)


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
def correct(weights: Weights, new: Array, old: Array, C_old: Array, scratch: Scratch) -> None:
    """Turn `old` into `new` where `scratch.flags` is set, and C old into C new."""
    neurons, amounts, n = scratch.neurons, scratch.amounts, list_flagged(scratch)
    for k in range(n):
        j = neurons[k]
        amounts[k], old[j] = 1.0 * new[j] - old[j], new[j]
    add_rows(weights, neurons[:n], amounts[:n], C_old, scratch)
