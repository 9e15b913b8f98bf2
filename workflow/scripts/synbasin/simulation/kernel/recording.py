"""What a recorded run leaves behind."""

from synbasin.model import synapse
from synbasin.simulation.kernel.interface import (
    SUMS,
    VARIABLES,
    Array,
    ModelValues,
    Neurons,
    RunCues,
    Scratch,
    U,
    Weights,
    X,
)
from synbasin.simulation.kernel.jit import bit_count, copy, jit, jit_sums, pack_flags

HITS, ACTIVE, XS, US, ES, THRESHOLD, ENERGY = range(len(SUMS))


@jit
def is_recording(call: RunCues) -> bool:
    return bool(call.record.sums.shape[1] > 0)


@jit
def record_step(
    call: RunCues, cue: int, t: int, hits: int, active: int, threshold: float, pairs: float
) -> None:
    """Record the sums and variables of step t. `pairs` is the energy's sum over those."""
    model, now, record, N = call.model, call.now, call.record, len(call.now.s)
    sums = record.sums[cue, t]
    sums[HITS], sums[ACTIVE], sums[THRESHOLD] = hits, active, threshold
    sums[XS], sums[US], sums[ES] = _over_firing(model, now, active)
    inhibition = model.g * N * (active / N - model.f) ** 2 / 2
    sums[ENERGY] = model.theta_hat * active + inhibition - pairs / 2
    for k in range(len(record.wanted)):
        _copy_variable(now, record.wanted[k], record.variables[cue, k, t])


@jit
def record_hits(call: RunCues, cue: int, t: int) -> None:
    """Record every pattern's hits at step t, if they are wanted."""
    if len(call.record.patterns):
        count_hits(call.record.patterns, call.now.s, call.record.hits[cue, t], call.scratch)


@jit
def repeat_step(call: RunCues, cue: int, t: int) -> None:
    """Record all the later steps as the same as step t."""
    record = call.record
    for later in range(t + 1, call.task.steps + 1):
        copy(record.sums[cue, t], record.sums[cue, later])
        copy(record.hits[cue, t], record.hits[cue, later])
        for k in range(len(record.wanted)):
            copy(record.variables[cue, k, t], record.variables[cue, k, later])


@jit
def record_end(call: RunCues, cue: int) -> None:
    """Record all the variables as they are now."""
    for variable in range(len(VARIABLES)):
        _copy_variable(call.now, variable, call.record.last[cue, variable])


@jit
def _copy_variable(now: Neurons, variable: int, to: Array) -> None:
    if variable == 0:
        copy(now.s, to)
    elif variable <= len(now.synapses):
        copy(now.synapses[variable - 1], to)
    else:
        copy(now.h, to)


@jit_sums
def _over_firing(model: ModelValues, now: Neurons, active: int) -> tuple[float, float, float]:
    """The sums of x, u and e over the neurons that fire."""
    xs = us = es = 0.0
    for j in range(len(now.s)):
        es += now.y[j]
    if not synapse.facilitates(model):  # then e is x
        return es, model.U_SE * active, es
    for j in range(len(now.s)):
        xs += now.synapses[X, j] * now.s[j]
        us += now.synapses[U, j] * now.s[j]
    return xs, us, es


@jit_sums
def pairs_from_field(s: Array, baseline: float, field: Array) -> float:
    """(s - baseline) . field: the energy's sum over pairs, if the field is J (s - baseline)."""
    result = 0.0
    for i in range(len(s)):
        result += (s[i] - baseline) * field[i]
    return result


# Count, for every pattern at once, how many of its active neurons fire.


@jit
def count_hits(patterns: Array, s: Array, hits: Array, scratch: Scratch) -> None:
    """`patterns` has a row each, with 64 neurons to a word."""
    copy(s, scratch.flags[: len(s)])
    pack_flags(scratch)
    words = scratch.packed_words
    for mu in range(len(patterns)):
        pattern, count = patterns[mu], 0
        for w in range(len(words)):
            count += bit_count(pattern[w] & words[w])
        hits[mu] = count


@jit
def pairs_from_hits(weights: Weights, hits: Array, active: int) -> float:
    """s . J s under the covariance rule, which needs no product with J once the hits are known."""
    N, f = len(weights.a), weights.f
    result = 0.0
    for mu in range(len(hits)):
        own_terms = hits[mu] * (1 - f) ** 2 + (active - hits[mu]) * f**2  # as J_ii = 0
        result += (hits[mu] - f * active) ** 2 - own_terms
    return result / (N * f * (1 - f))
