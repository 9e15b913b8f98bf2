"""Run the network from a cue. A run stops early only where the rest of it is proved."""

from typing import NamedTuple

import numpy as np

from synbasin.simulation.kernel import OWN_SLOTS
from synbasin.simulation.kernel.firing import Rule, fire
from synbasin.simulation.kernel.jit import Array, copy, jit, jit_sums
from synbasin.simulation.kernel.slots import Slots, decay, distance, is_static, slot_of, solve
from synbasin.simulation.kernel.synapses import Synapses, inputs


class Neurons(NamedTuple):
    s: Array
    next_s: Array
    x: Array
    u: Array
    h: Array
    scratch: Array


@jit
def run(
    synapses: Synapses,
    rule: Rule,
    slots: Slots,
    now: Neurons,
    target: Array,
    steps: int,
    course: Array,
    outcomes: Array,
) -> float:
    """Run from the state in `now.s`, and return m(steps).

    If `course` has rows, every step is taken and recorded there, and `now` ends as the last state.
    `outcomes[t]` is the final overlap of the run that last wrote slot t, or NaN.
    """
    s, next_s, x, u, h, scratch = now
    recording, static = len(course) > 0, is_static(rule)
    x[:] = rule.x0
    _transmit(x, s, u)
    t = flips = 0
    m = last_m = 0.0
    while True:
        last_m = m
        m, rate = _overlap_and_rate(target, s, rule.f)
        slot = slot_of(t)
        if not recording and t == steps:
            break
        if not recording and static and distance(s, slots.s[slot]) == 0:
            if t < OWN_SLOTS and not np.isnan(outcomes[t]):  # merged with an earlier run
                m = outcomes[t]
                break
            if t >= OWN_SLOTS + 2:  # a cycle of two steps
                m = last_m if (steps - t) % 2 else m
                break

        solve(synapses, rule, slots, t, s, u, flips)
        inputs(synapses, u, slots.Cu[slot], h)
        threshold = fire(rule, h, rate, next_s, scratch)
        flips = distance(s, next_s)
        if recording:
            course[t, 0], course[t, 1], course[t, 3] = m, rate, threshold
            course[t, 2] = _total(u) / round(rate * len(s))
        t += 1
        if t > steps:
            break
        if not recording and not flips and (static or _stays(synapses, rule, slots, slot, now)):
            break

        if not static:
            _deplete(rule, x, s)
        copy(next_s, s)
        _transmit(x, s, u)
    outcomes[:t] = m
    return m


@jit
def _stays(synapses: Synapses, rule: Rule, slots: Slots, slot: int, now: Neurons) -> bool:
    """Whether a state that has just repeated itself holds for ever, though x still moves.

    While no neuron flips, h(t+k) = h* + decay^k (h(t) - h*), with h* = J s / (1 + tau U_SE). All
    of these lie between h(t) and one extreme; if the state survives both, it survives them all.
    """
    extreme, overshoot = now.u, min(decay(rule), 0.0)  # u is written anew before its next use
    inputs(synapses, now.s, slots.Cs[slot], extreme)
    settled = (1 - overshoot) / (1 + rule.tau * rule.U_SE)
    for i in range(len(extreme)):
        extreme[i] = settled * extreme[i] + overshoot * now.h[i]
    fire(rule, extreme, _total(now.s) / len(extreme), now.next_s, now.scratch)
    holds = distance(now.s, now.next_s) == 0
    copy(now.s, now.next_s)
    return holds


@jit
def _deplete(rule: Rule, x: Array, s: Array) -> None:
    recovery = 1 / rule.tau
    for j in range(len(x)):
        x[j] += (1 - x[j]) * recovery - rule.U_SE * x[j] * s[j]


@jit
def _transmit(x: Array, s: Array, u: Array) -> None:
    for j in range(len(x)):
        u[j] = x[j] * s[j]


@jit
def _overlap_and_rate(target: Array, s: Array, f: float) -> tuple[float, float]:
    N = len(s)
    hits = active = 0
    for i in range(N):
        hits += target[i] & s[i]
        active += s[i]
    return (hits - f * active) / (N * f * (1 - f)), active / N


@jit_sums
def _total(values: Array) -> float:
    total = 0.0
    for j in range(len(values)):
        total += values[j]
    return total
