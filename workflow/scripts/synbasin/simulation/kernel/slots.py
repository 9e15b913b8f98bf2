"""Find C u for a new state from the nearest state already solved.

Few neurons change from one step to the next, or between the same step of neighbouring cues, or
over one turn of a cycle. So C u is updated by the rows of just those neurons.
"""

from typing import NamedTuple

from synbasin.simulation.kernel import OWN_SLOTS
from synbasin.simulation.kernel.firing import Rule
from synbasin.simulation.kernel.jit import Array, copy, jit
from synbasin.simulation.kernel.synapses import Synapses, add_rows


class Slots(NamedTuple):
    """Solved states, one to a row, with u = x s. All zero is a valid start: the silent state."""

    s: Array
    u: Array
    Cu: Array
    Cs: Array  # kept only if x changes
    neurons: Array  # scratch, as are the weights
    weights: Array


@jit
def slot_of(t: int) -> int:
    return t if t < OWN_SLOTS else OWN_SLOTS + t % 2


@jit
def is_static(rule: Rule) -> bool:
    """Whether x stays 1, so that u is s."""
    return rule.U_SE == 0 and rule.x0 == 1


@jit
def decay(rule: Rule) -> float:
    """While a neuron keeps its state, u(t+1) = decay u(t) + s / tau."""
    return 1 - 1 / rule.tau - rule.U_SE


@jit
def distance(a: Array, b: Array) -> int:
    count = 0
    for j in range(len(a)):
        count += a[j] != b[j]
    return count


@jit
def solve(
    synapses: Synapses, rule: Rule, slots: Slots, t: int, s: Array, u: Array, flips: int
) -> None:
    """Fill the slot of step t for the state (s, u), which is `flips` away from step t - 1."""
    slot = slot_of(t)
    if t > 0 and flips < distance(u, slots.u[slot]):
        _carry_forward(rule, slots, slot_of(t - 1), slot, s, u)
    _correct(synapses, slots, u, slots.u[slot], slots.Cu[slot])
    if not is_static(rule):
        _correct(synapses, slots, s, slots.s[slot], slots.Cs[slot])
    copy(s, slots.s[slot])


@jit
def _carry_forward(rule: Rule, slots: Slots, last: int, slot: int, s: Array, u: Array) -> None:
    """Fill `slot` with what would follow `last` had no neuron flipped."""
    if is_static(rule):
        copy(slots.u[last], slots.u[slot])
        copy(slots.Cu[last], slots.Cu[slot])
        return
    keep, recovery = decay(rule), 1 / rule.tau
    last_s, last_u, last_Cs, last_Cu = slots.s[last], slots.u[last], slots.Cs[last], slots.Cu[last]
    next_u, next_Cu = slots.u[slot], slots.Cu[slot]
    for j in range(len(s)):
        # Neurons that did not flip take u itself, lest rounding make them look changed.
        actual, expected = u[j], keep * last_u[j] + recovery * last_s[j]
        next_u[j] = actual if s[j] == last_s[j] else expected
    for i in range(len(s)):
        next_Cu[i] = keep * last_Cu[i] + recovery * last_Cs[i]
    copy(last_s, slots.s[slot])
    copy(last_Cs, slots.Cs[slot])


@jit
def _correct(synapses: Synapses, slots: Slots, new: Array, old: Array, C_old: Array) -> None:
    """Turn `old` into `new`, and C old into C new."""
    neurons, weights = slots.neurons, slots.weights
    n = rising = 0
    for j in range(len(new)):
        if new[j] != old[j]:
            k, change = n, 1.0 * new[j] - old[j]
            if change > 0:  # keep rises before falls, as equal weights in a row are added faster
                neurons[n], weights[n] = neurons[rising], weights[rising]
                k, rising = rising, rising + 1
            neurons[k], weights[k] = j, change
            old[j] = new[j]
            n += 1
    add_rows(synapses, neurons[:n], weights[:n], C_old)
