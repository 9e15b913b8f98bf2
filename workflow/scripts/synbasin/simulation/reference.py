"""The reference engine: it runs cues by the `equations`, and gives back what the kernel would.

It is plain NumPy, with no shortcut and the kernel's own noise. It checks every newly compiled
kernel, and stands in where there is none. It also runs a synapse of the user's own, for which the
kernel does only the products with the weights.
"""

from typing import Any

import numpy as np

from synbasin.model import Model
from synbasin.simulation.equations import Moment, Product, evolve
from synbasin.simulation.kernel import TIE, interface
from synbasin.simulation.kernel.interface import (
    DENSE,
    LOW_RANK,
    SPARSE,
    SUMS,
    Array,
    Ends,
    Record,
    Weights,
)
from synbasin.simulation.patterns import Bits, Reals, by_neuron
from synbasin.simulation.protocol import Protocol, Recording

CUES_AT_ONCE = 24  # enough for fast products, and few enough that a scan wastes little


def run_cues(
    model: Model,
    weights: Weights,
    protocol: Protocol,
    recording: Recording,
    compiled: Product | None = None,
) -> tuple[Ends, Record]:
    """The end of each cue that was run, and the record. A `compiled` product takes one cue."""
    times_J, at_once = (compiled, 1) if compiled else (product_with(weights), CUES_AT_ONCE)
    target, share = protocol.target, protocol.target.mean()
    runs, N = protocol.cues.shape
    targets = protocol.targets_by_step
    record, ends = interface.empty_record(protocol, recording), interface.empty_ends(protocol)
    patterns = np.unpackbits(record.patterns.view(np.uint8), 1, N, "little").astype(np.float32)
    for first in range(0, runs, at_once):
        cues = slice(first, first + at_once)
        s = protocol.cues[cues].astype(float)
        for t, now in enumerate(evolve(model, times_J, protocol, cues)):
            before, s = s, now.s
            variables = {"s": s, **now.synapses, "h": now.h}
            if recording.every_step:
                record.sums[cues, t] = _sums(model, times_J, targets[t % len(targets)], now)
                record.hits[cues, t] = s.astype(np.float32) @ patterns.T
                for k, name in enumerate(recording.variables):
                    record.variables[cues, k, t] = variables[name]
        if recording.every_step:
            record.last[cues] = np.stack([variables[name] for name in protocol.variables], axis=1)

        ends.states[cues] = s
        ends.flips[cues] = (s != before).sum(axis=1) if protocol.steps else interface.NO_STEP
        with np.errstate(invalid="ignore"):  # a blank target has no match
            ends.matches[cues] = (s @ target - share * s.sum(axis=1)) / (N * share * (1 - share))
        is_weak = ends.matches[cues] < recording.stop_below - TIE
        failures = np.flatnonzero(is_weak | ((s != target).sum(axis=1) >= recording.stop_wrong))
        if len(failures):
            return interface.first_ends(ends, first + failures[0] + 1), record
    return ends, record


def _sums(model: Model, times_J: Product, target: Bits, now: Moment) -> Reals:
    """A column for each of SUMS."""
    active, N = now.s.sum(axis=1), len(target)
    output = now.s - model.baseline
    pairs = (output * times_J(output, None)).sum(axis=1)
    inhibition = model.g * N * (active / N - model.f) ** 2 / 2
    sums = {
        "hits": now.s @ target,
        "active": active,
        "xs": (now.synapses.get("x", np.nan) * now.s).sum(axis=1),
        "us": (now.synapses.get("u", np.nan) * now.s).sum(axis=1),
        "es": (now.e * now.s).sum(axis=1),
        "threshold": now.threshold,
        "energy": model.theta_hat * active + inhibition - pairs / 2,
    }
    return np.column_stack([sums[name] for name in SUMS])


# Products with the weights. The learning rules need no N x N array.


def product_with(weights: Weights) -> Product:
    """The function that gives J y for each row y."""
    if weights.form == DENSE:
        return lambda y, _: y @ weights.pre
    if weights.form == SPARSE:
        J = _sparse(weights)
        return lambda y, _: (J @ y.T).T
    pre, post = _factors(weights)
    diagonal = np.einsum("im,im->i", post, pre)
    return lambda y, _: (y @ pre) @ post.T - y * diagonal


def as_matrix(weights: Weights) -> Reals:
    """J itself, for weights as a learning rule gives them."""
    if weights.form == DENSE:
        return weights.pre.T.copy()
    if weights.form == SPARSE:
        return np.asarray(_sparse(weights).toarray(order="C"))
    pre, post = _factors(weights)
    J = post @ pre.T
    np.fill_diagonal(J, 0)
    return J


def _factors(weights: Weights) -> tuple[Reals, Reals]:
    """pre and post, where J_ij = post[i] . pre[j], except that J_ii = 0."""
    if weights.form == LOW_RANK:
        return weights.pre, weights.post
    pre = post = _factor(weights, weights.octets)
    if weights.sequence:
        post = _factor(weights, weights.next_octets)
        post *= weights.sequence
        post += (1 - weights.sequence) * pre
    return pre, post


def _factor(weights: Weights, octets: Array) -> Reals:
    """(xi - f) / sqrt(N f (1 - f)), with a row for each neuron: see equation (10)."""
    N, f = len(weights.a), weights.f
    factor = by_neuron(octets, weights.p).astype(float)
    factor -= f
    factor /= np.sqrt(N * f * (1 - f))
    return factor


def _sparse(weights: Weights) -> Any:
    from scipy.sparse import csc_array  # which is slow to import, and which few trials need

    N = len(weights.starts) - 1
    return csc_array((weights.strengths, weights.receivers, weights.starts), shape=(N, N))
