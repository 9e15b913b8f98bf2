"""What a recorded run leaves behind."""

from synbasin.simulation.kernel.interface import SUMS, VARIABLES, Array, Neurons, RunCues
from synbasin.simulation.kernel.jit import copy, jit, jit_sums, total

HITS, ACTIVE, XS, US, ES, THRESHOLD, ENERGY = range(len(SUMS))
S, X, U, H = range(len(VARIABLES))


@jit
def is_recording(call: RunCues) -> bool:
    return bool(call.record.sums.shape[1] > 0)


@jit
def record_step(
    call: RunCues, cue: int, t: int, hits: int, active: int, threshold: float, field: Array
) -> None:
    """Record the sums and variables of step t. `field` is J (s - baseline), for the energy."""
    model, now, record, N = call.model, call.now, call.record, len(call.now.s)
    sums = record.sums[cue, t]
    sums[HITS], sums[ACTIVE], sums[THRESHOLD], sums[ES] = hits, active, threshold, total(now.y)
    sums[XS] = _over_firing(now.x, now.s, call.scratch.spare)
    sums[US] = _over_firing(now.u, now.s, call.scratch.spare)
    inhibition = model.g * N * (active / N - model.f) ** 2 / 2
    sums[ENERGY] = model.theta_hat * active + inhibition - _pairs(now.s, model.baseline, field) / 2
    for k in range(len(record.wanted)):
        _copy_variable(now, record.wanted[k], record.variables[cue, k, t])


@jit
def repeat_step(call: RunCues, cue: int, t: int) -> None:
    """Record all the later steps as the same as step t."""
    record = call.record
    for later in range(t + 1, call.task.steps + 1):
        copy(record.sums[cue, t], record.sums[cue, later])
        for k in range(len(record.wanted)):
            copy(record.variables[cue, k, t], record.variables[cue, k, later])


@jit
def record_end(call: RunCues, cue: int) -> None:
    """Record all the variables as they are now."""
    for variable in range(len(VARIABLES)):
        _copy_variable(call.now, variable, call.record.last[cue, variable])


@jit
def _copy_variable(now: Neurons, variable: int, to: Array) -> None:
    if variable == S:
        copy(now.s, to)
    elif variable == X:
        copy(now.x, to)
    elif variable == U:
        copy(now.u, to)
    else:
        copy(now.h, to)


@jit
def _over_firing(values: Array, s: Array, scratch: Array) -> float:
    """The sum of the values of the neurons that fire."""
    for j in range(len(s)):
        scratch[j] = values[j] * s[j]
    return total(scratch)


@jit_sums
def _pairs(s: Array, baseline: float, field: Array) -> float:
    """The energy's sum over pairs, (s - baseline) . field."""
    result = 0.0
    for i in range(len(s)):
        result += (s[i] - baseline) * field[i]
    return result
