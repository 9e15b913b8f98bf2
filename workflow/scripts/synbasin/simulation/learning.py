"""From patterns to weights, in the forms that the kernel takes."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from synbasin.model import Model
from synbasin.model.laws import LEARNING, UnrepeatableLaw, drawn_by
from synbasin.model.learning_rules import LearningRule
from synbasin.simulation import draws
from synbasin.simulation.kernel.interface import (
    DENSE,
    LOW_RANK,
    PACKED,
    SPARSE,
    Array,
    Connect,
    Weights,
    neurons_of,
)
from synbasin.simulation.kernel.runner import Kernel, empty_scratch
from synbasin.simulation.patterns import Patterns, Words, by_neuron, successors
from synbasin.support.ranges import refuse_mask

EMPTY = np.empty(0)
ROWS_AT_ONCE = 256
FEW_NEURONS = 64  # on which a function of the user's own is tried
PAIRS_AT_ONCE = 2_000_000  # which bounds the memory in NumPy, and lets Ctrl-C stop the kernel


def learn(rule: LearningRule, patterns: Patterns, model: Model) -> Weights:
    """The weights that this rule makes of the patterns."""
    if rule.factors is None:
        return covariance(patterns, model)
    pre, post = rule.factors(np.asarray(patterns, float).T, model)
    return Weights(LOW_RANK, p=patterns.p, f=model.f, a=EMPTY, row_sums=EMPTY, pre=pre, post=post)


def covariance(patterns: Patterns, model: Model) -> Weights:
    """The paper's equation (10): J_ij = sum_mu (xi_i - f) (xi_j - f) / (N f (1 - f)), J_ii = 0.

    In a sequence, the share lambda of neuron i's factor is taken from the next pattern. No N x N
    array is made. The kernel works from the packed patterns themselves.
    """
    words, a = patterns.words, _bits_set(patterns.words)
    weights = Weights(PACKED, patterns.p, model.f, a, row_sums=EMPTY, octets=_octets(words))
    if not model.sequence:
        return weights._replace(diagonal=a)
    next_words = successors(patterns).words
    diagonal = (1 - model.sequence) * a + model.sequence * _bits_set(words & next_words)
    return weights._replace(
        sequence=model.sequence, next_octets=_octets(next_words), diagonal=diagonal
    )


def _bits_set(words: Words) -> NDArray[np.float64]:
    """For each neuron, the number of patterns that it is active in."""
    count = np.zeros(words.shape[1])
    for word in words:  # 64 patterns each
        count += np.bitwise_count(word)
    return count


def _octets(words: Words) -> Array:
    return words.view(np.uint8).reshape(*words.shape, 8)


def with_bound(weights: Weights) -> Weights:
    """The same weights, with the most that the terms of one input can come to, all positive."""
    if weights.form == LOW_RANK:
        reach = abs(weights.post) @ abs(weights.pre).sum(axis=0)
    else:
        reach = _summed_over_senders(weights, abs)
    return weights._replace(largest_input=float(reach.max()))


def multiplied_out(factors: Weights) -> Weights:
    """The same weights, as one N x N array."""
    transposed = factors.pre @ factors.post.T
    np.fill_diagonal(transposed, 0)
    return factors._replace(form=DENSE, pre=transposed, post=np.empty((0, 0)))


def by_function(function: Any, patterns: Patterns, f: float, draw: draws.Draw) -> Weights:
    """The weights of the user's own rule. It gets floats, since products of bytes overflow."""
    J = drawn_by(function, draw.generator, LEARNING, patterns=np.asarray(patterns, float), f=f)
    return checked_weights("the result of learning", J, patterns.shape[1])


def check_repeats(function: Any, patterns: Patterns, f: float) -> None:
    """Raise a ValueError unless the user's own rule makes the same weights twice."""

    def twice(stored: Patterns) -> list[Array]:
        draw = draws.Draw(1, 0, stored.shape[1], f)
        weights = (by_function(function, stored, f, draw) for _ in range(2))
        return [np.concatenate([one.pre.ravel(), one.strengths, one.receivers]) for one in weights]

    try:
        with np.errstate(all="ignore"):
            first, second = twice(Patterns(patterns.words[:, :FEW_NEURONS], patterns.p))
    except Exception:  # it may be written for N alone, so that decides
        first, second = twice(patterns)
    if first.shape != second.shape or not np.allclose(first, second, rtol=1e-9, atol=1e-12):
        raise UnrepeatableLaw("learning")


def checked_weights(name: str, weights: Any, N: int) -> Weights:
    """A user's own, dense or sparse. `name` is what a message calls them."""
    refuse_mask(name, weights)
    is_sparse = hasattr(weights, "tocsc")  # so that only those who use SciPy wait for its import
    J = weights if is_sparse else np.asarray(weights)
    if J.shape != (N, N) or J.dtype.kind not in "biuf":
        raise ValueError(
            f"{name} has shape {J.shape} and holds {J.dtype}. "
            f"Give real numbers, of shape ({N}, {N})."
        )
    if is_sparse:
        J = _compressed_columns(name, J)
    values = np.asarray(J.data if is_sparse else J)
    if not np.isfinite(values).all():
        bad = values[~np.isfinite(values)][0]
        raise ValueError(f"{name} holds the value {bad}. Give finite numbers.")
    return given_sparse(J) if is_sparse else given(J)


def _compressed_columns(name: str, J: Any) -> Any:
    """The kernel trusts the indices, which SciPy leaves unchecked if they were given to it."""
    try:
        if hasattr(J, "check_format"):
            J.copy().check_format(full_check=True)
        return J.tocsc()
    except ValueError as error:
        raise ValueError(f"{name} is no valid sparse array: {error}. Build it again.") from None


def given(J: NDArray[np.generic]) -> Weights:
    """A user's own N x N array."""
    return Weights(DENSE, p=0, f=0.0, a=EMPTY, row_sums=EMPTY, pre=np.ascontiguousarray(J.T, float))


def given_sparse(J: Any) -> Weights:
    """A user's own sparse array, in SciPy's compressed columns."""
    return Weights(
        SPARSE,
        p=0,
        f=0.0,
        a=EMPTY,
        row_sums=EMPTY,
        starts=np.ascontiguousarray(J.indptr, np.int64),
        receivers=np.ascontiguousarray(J.indices, np.int32).view(np.uint32),
        strengths=np.ascontiguousarray(J.data, float),
    )


def with_row_sums(weights: Weights) -> Weights:
    """The same weights with sum_j J_ij filled in, which a baseline needs."""
    pre, post, a, f = weights.pre, weights.post, weights.a, weights.f
    if weights.form == DENSE:
        return weights._replace(row_sums=pre.sum(axis=0))
    if weights.form == SPARSE:
        return weights._replace(row_sums=_summed_over_senders(weights, np.asarray))
    if weights.form == LOW_RANK:
        return weights._replace(row_sums=post @ pre.sum(axis=0) - (post * pre).sum(axis=1))
    # The formula for J_ij in `kernel/weights.py`, summed over j != i.
    N = len(a)
    sums = _partners(weights) - f * ((a - weights.p * f) * (N - 1) + a.sum() - a)
    return weights._replace(row_sums=sums / (N * f * (1 - f)))


def _summed_over_senders(weights: Weights, function: Callable[[Array], Array]) -> Array:
    """sum_j function(J_ij) for DENSE or SPARSE weights, a few j at a time so as to copy little."""
    N = neurons_of(weights)
    sums = np.zeros(N)
    for first in range(0, N, ROWS_AT_ONCE):
        stop = min(first + ROWS_AT_ONCE, N)
        if weights.form == DENSE:
            sums += function(weights.pre[first:stop]).sum(axis=0)
        else:
            some = slice(weights.starts[first], weights.starts[stop])
            sums += np.bincount(weights.receivers[some], function(weights.strengths[some]), N)
    return sums


def _partners(weights: Weights) -> NDArray[np.float64]:
    """For each neuron, the other active neurons of all the patterns that lead to it.

    That is sum_{j != i} C_ij. A neuron's bits of eight patterns make one byte, so the sum over
    those eight is looked up in a table of the 256 values that a byte can have.
    """
    bits_of_byte = np.unpackbits(np.arange(256, dtype=np.uint8)[:, np.newaxis], axis=1)
    partners = -weights.diagonal  # a neuron is no partner of itself
    for w, o in np.ndindex(len(weights.octets), 8):
        byte_by_neuron = weights.octets[w, :, o]
        pattern_sizes = np.bincount(byte_by_neuron, minlength=256) @ bits_of_byte
        table = bits_of_byte @ pattern_sizes
        partners += (1 - weights.sequence) * table[byte_by_neuron]
        if weights.sequence:
            partners += weights.sequence * table[weights.next_octets[w, :, o]]
    return np.asarray(partners, np.float64)


# The weights of a network in which connections are missing, as a list of those that exist.
# Each pair of neurons has a random number of its own, and is connected if that lies under c. So a
# smaller c keeps a subset of a larger one's connections.


def diluted(full: Weights, model: Model, key: int, kernel: Kernel | None) -> Weights:
    """The covariance rule's `full` weights, with only the connections that the key draws."""
    if kernel is None:
        starts, receivers, strengths = _in_numpy(full, model, key)
    else:
        room = _likely_most(full, model)
        starts, receivers, strengths = in_kernel(kernel, full, model, key, room)
    # A neuron receives about as many connections as the busiest sends.
    largest = max(strengths.max(initial=0), -strengths.min(initial=0)) * np.diff(starts).max()
    weights = Weights(SPARSE, p=0, f=0.0, a=EMPTY, row_sums=EMPTY, largest_input=float(largest))
    return weights._replace(starts=starts, receivers=receivers, strengths=strengths)


def _exist(model: Model, key: int, senders: range, N: int) -> NDArray[np.bool_]:
    """c_ij, with a row for each of these neurons j and a column for each neuron i."""
    j, i = np.array(senders)[:, np.newaxis], np.arange(N)
    r = draws.uniforms_at(key, j, i)
    if model.reciprocal:  # both directions take the number of the one from the lower neuron
        r = np.where(i < j, draws.uniforms_at(key, i, j), r)
    return np.asarray((r < model.connectivity) & (i != j))


def in_kernel(
    kernel: Kernel, full: Weights, model: Model, key: int, room: int
) -> tuple[Array, Array, Array]:
    """`starts`, `receivers` and `strengths`. If they need more `room`, it is done again."""
    N = len(full.a)
    call = Connect(
        weights=full,
        words=_words(full.octets),
        next_words=_words(full.next_octets),
        key=key,
        connectivity=model.connectivity,
        reciprocal=model.reciprocal,
        first=0,
        stop=0,
        starts=np.zeros(N + 1, np.int64),
        receivers=np.empty(room, np.uint32),
        strengths=np.empty(room),
        keys=np.empty(N, np.int64),
        scratch=empty_scratch(N),
    )
    for senders in _blocks(N):
        count = kernel.call(call._replace(first=senders.start, stop=senders.stop))
    if count > room:
        return in_kernel(kernel, full, model, key, count)
    return call.starts, call.receivers[:count], call.strengths[:count]


def _in_numpy(full: Weights, model: Model, key: int) -> tuple[Array, Array, Array]:
    """The same, by the formula in `kernel/weights.py`."""
    N, p, f, a = len(full.a), full.p, full.f, full.a
    xi = by_neuron(full.octets, p).astype(np.float32)  # which holds any count exactly
    next_xi = by_neuron(full.next_octets, p).astype(np.float32) if full.sequence else xi
    scale = 1 / (model.connectivity * N * f * (1 - f))
    counts, receivers, strengths = [], [], []
    for senders in _blocks(N):
        is_connected = _exist(model, key, senders, N)
        rows, i = np.nonzero(is_connected)
        C = (1 - full.sequence) * (xi[senders] @ xi.T)[is_connected].astype(float)
        if full.sequence:
            C += full.sequence * (xi[senders] @ next_xi.T)[is_connected].astype(float)
        counts.append(is_connected.sum(axis=1))
        receivers.append(i.astype(np.uint32))
        strengths.append(scale * (C - f * (a[i] + a[senders][rows]) + p * f * f))
    starts = np.concatenate([[0], *counts]).cumsum()
    return starts, np.concatenate(receivers), np.concatenate(strengths)


def _likely_most(full: Weights, model: Model) -> int:
    """The mean number of connections, and five standard deviations or more."""
    mean = model.connectivity * len(full.a) * (len(full.a) - 1)
    return math.ceil(mean + 5 * math.sqrt(2 * mean))


def _blocks(N: int) -> list[range]:
    size = math.ceil(PAIRS_AT_ONCE / N)
    return [range(first, min(first + size, N)) for first in range(0, N, size)]


def _words(octets: Array) -> Array:
    return octets.view(np.uint64)[..., 0]
