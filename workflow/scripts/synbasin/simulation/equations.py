"""The model's equations, step by step. Each array has a row for each cue, and a column a neuron."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from synbasin.model import Model, advances_from_new_state
from synbasin.model.synapse_laws import ModelSynapse, SynapseState
from synbasin.simulation import draws
from synbasin.simulation.kernel import TIE
from synbasin.simulation.patterns import Reals
from synbasin.simulation.protocol import Protocol

# From outputs y to the inputs J y. If they are those of a step, it is told which, as a hint.
Product = Callable[[Reals, int | None], Reals]


class Moment(NamedTuple):
    """The network at one step."""

    s: Reals
    synapses: SynapseState  # x and u, or the variables of the user's own
    e: Reals
    h: Reals
    threshold: Reals  # one for each cue, before any shift


def evolve(
    model: Model, times_J: Product, protocol: Protocol, cues: slice = slice(None)
) -> Iterator[Moment]:
    """Yield the network at its start from these cues, and after each of the protocol's steps."""
    s, draw = protocol.cues[cues].astype(float), protocol.draw
    law, first = protocol.synapse or ModelSynapse(model), protocol.first_synapses(model)
    state = {name: np.broadcast_to(rows, protocol.cues.shape)[cues] for name, rows in first.items()}
    noise_key, order_key = draw.dynamics_keys()
    last_step, no_noise = protocol.first_step + protocol.steps, np.zeros(draw.N)
    for t in range(protocol.first_step, last_step + 1):
        e = law.efficacy(state, t)
        h = times_J(e * s - model.baseline, t)
        threshold = _threshold(model, s)
        r = draws.uniforms(noise_key, t, draw.N) if model.temperature else no_noise
        drive = h + protocol.stimulus.at(t - protocol.first_step) if protocol.stimulus else h
        drive = drive - law.threshold_shift(state, t)
        if model.activity_control:
            next_s, threshold = _fire_largest(drive, round(model.f * draw.N))
        else:
            next_s = _fires(model, drive - threshold[:, np.newaxis], r)
            # If no neuron would flip, their order does not matter.
            if model.update == "sequential" and (next_s != s).any():
                order = draws.update_order(order_key, t, draw.N)
                next_s = _fire_in_turn(model, times_J, s, e, drive, r, order)
        yield Moment(s, state, e, h, threshold)
        if t < last_step:
            state = law.advance(state, next_s if advances_from_new_state(model) else s, t)
            s = next_s
    law.check_repeats(state)


def _threshold(model: Model, s: Reals) -> Reals:
    """The effective threshold of equation (4)."""
    rate: Reals = s.sum(axis=1) / s.shape[1]
    return model.theta_hat + model.g * (rate - model.f)


def _fires(model: Model, d: Reals, r: Any) -> Reals:
    """1 for a neuron that fires with its input d above the threshold and the random number r."""
    if not model.temperature:
        return (d >= -TIE).astype(float)
    chance = (1 + np.tanh(d / (2 * model.temperature))) / 2  # 1 / (1 + exp(-d / T)) can overflow
    return np.asarray(r < chance, float)


def _fire_in_turn(
    model: Model, times_J: Product, s: Reals, e: Reals, h: Reals, r: Reals, order: list[int]
) -> Reals:
    """Visit the neurons in this order. Each sees the latest states and rate."""
    s, h, N = s.copy(), h.copy(), len(order)
    threshold = _threshold(model, s)
    for i in order:
        change = _fires(model, h[:, i] - threshold, r[i]) - s[:, i]
        if change.any():
            s[:, i] += change
            only_i = np.eye(1, N, i)
            h += (change * e[:, i])[:, np.newaxis] * times_J(only_i, None)
            threshold = _threshold(model, s)
    return s


def _fire_largest(h: Reals, winners: int) -> tuple[Reals, Reals]:
    """Equation (5), and a threshold midway between the last neuron in and the first one out."""
    if winners == 0:
        return np.zeros_like(h), np.full(len(h), np.inf)
    last_in = np.sort(h, axis=1)[:, [-winners]]
    tied = np.where(abs(h - last_in) <= TIE, last_in, h)
    ranked = np.argsort(-tied, axis=1, kind="stable")  # ties go to the lowest indices
    s = np.zeros_like(h)
    np.put_along_axis(s, ranked[:, :winners], 1, axis=1)
    first_out = np.where(s == 0, h, -np.inf).max(axis=1)
    return s, (last_in[:, 0] + first_out) / 2
