"""The dynamics at N = infinity with a fixed number p of patterns, where there is no crosstalk.

Neurons that have the same bits in all the patterns form a population. They get the same input,

    h(t) = sum_mu (xi^mu - f) M_mu(t),      M_mu(t) = E[(xi^mu - f) e(t) s(t)] / (f (1 - f)).

In a sequence, the share lambda of each M_mu goes to the next pattern's term. Without one, a pattern
that is neither cued nor shown keeps an overlap of exactly 0, so its bit can be left out. Missing
connections change nothing, as long as each neuron keeps infinitely many.
"""

import math
from collections.abc import Iterator
from copy import copy
from itertools import product
from typing import Any, NamedTuple, Self

import numpy as np
from scipy import sparse
from scipy.special import expit

from synbasin.model import Model, advances_from_new_state, synapse
from synbasin.theory.sample import NO_DRIVE, Drive, Reals, Start, chances_in_cue

TIE = 1e-9  # as in the simulation, an input that equals the threshold fires
STILL = 1e-13  # a smaller change in a step is a rounding error
# A finite network's fluctuations are stood in for by a faint input toward one more pattern. Once
# that pattern's overlap is so many times this input, they would decide the course.
NUDGE, MOST_GAIN = 1e-6, 50
SETTLING_TIMES, LEAST_STEPS, MOST_STEPS = 20, 400, 20_000  # for which a held memory is followed
STEADY_RANGE = 0.01  # of its overlap, in the last quarter of that time

GRID_POINTS = 513


class Instant(NamedTuple):
    """The infinite network at one step."""

    overlaps: Reals  # with each pattern that is followed
    rate: float
    threshold: float
    xs: float  # E[x s]
    us: float
    es: float


def evolve(
    model: Model, p: int, start: Start, steps: int, drive: Drive = NO_DRIVE, nudged: bool = False
) -> Iterator[Instant]:
    """The network at t = 0..steps, from a cue for the drive's target, with all p overlaps.

    If it is `nudged`, it stops where a pattern that nothing has touched would begin to take over.
    """
    rows = touched_rows(model, p, drive)
    nudged = nudged and len(rows) < p
    bits = kinds_of_neuron(len(rows) + 1 if nudged else len(rows))
    chance = np.where(bits[:, 0], *chances_in_cue(model.f, start, drive.damage))
    for now in follow(model, bits, chance, steps, drive, rows):
        if nudged and abs(now.overlaps[-1]) > MOST_GAIN * NUDGE:
            return
        overlaps = np.zeros(p)
        overlaps[rows] = now.overlaps[: len(rows)]
        yield now._replace(overlaps=overlaps)


def touched_rows(model: Model, p: int, drive: Drive) -> list[int]:
    """The patterns that can gain an overlap, with the drive's first. A sequence reaches all."""
    return list(dict.fromkeys([*drive.rows, *range(p)])) if model.sequence else drive.rows


def holds_memory(model: Model, p: int, success: float) -> bool:
    """Whether a run from a pattern stays in it, comes to rest, and keeps the other patterns out."""
    slowest = max(model.tau, model.tau_F)
    steps = min(LEAST_STEPS + math.ceil(SETTLING_TIMES * slowest), MOST_STEPS)
    m = []
    for now in evolve(model, p, 1, steps, nudged=True):
        if now.overlaps[0] < success / 2:
            return False
        m.append(now.overlaps[0])
    return len(m) > steps and bool(np.ptp(m[-steps // 4 :]) < STEADY_RANGE)


def kinds_of_neuron(patterns: int) -> Reals:
    """A row for each population, with its bit in each of so many patterns."""
    return np.array(list(product([0.0, 1.0], repeat=patterns)))


def follow(
    model: Model, bits: Reals, chance: Reals, steps: int, drive: Drive, rows: list[int]
) -> Iterator[Instant]:
    """Start with each population firing with its `chance`.

    The first columns of `bits` are the patterns in these rows. Any others are nudged.
    """
    f, driven = model.f, len(drive.rows)
    weight, signal = np.where(bits, f, 1 - f).prod(axis=1), bits - f
    to_overlaps = signal.T * weight / (f * (1 - f))
    nudge, receiving = NUDGE * signal[:, len(rows) :].sum(axis=1), signal
    if model.sequence:
        following = [rows.index((row + 1) % len(rows)) for row in rows]
        receiving = (1 - model.sequence) * signal + model.sequence * signal[:, following]
    synapses, is_still = Populations(model, len(bits)), False
    sending = synapses  # those of the neurons that fire
    for t in range(steps + 1):
        if not is_still:
            sent, (x, u) = sending.efficacy() * chance, sending.resource_and_u()
            rate, (to_all, strengths) = float(weight @ chance), drive.at(t)
            threshold = model.theta_hat + model.g * (rate - f)
            of_firing = (np.array([x * chance, u * chance, sent]) @ weight).tolist()
            now = Instant(to_overlaps @ chance, rate, threshold, *of_firing)

            h = receiving @ (to_overlaps @ sent)  # the baseline cancels, since E[xi - f] = 0
            d = h + signal[:, :driven] @ strengths + to_all - threshold
            if model.temperature:
                next_chance = expit((d + nudge) / model.temperature)
            else:
                next_chance = (d >= -TIE).astype(float)
            if advances_from_new_state(model):
                next_synapses, next_sending = synapses.after(next_chance), synapses.after(1)
                change = max(next_synapses.distance(synapses), next_sending.distance(sending))
            else:
                next_synapses = next_sending = synapses.after(chance)
                change = next_synapses.distance(synapses)
            change += abs(next_chance - chance).max()
            synapses, sending = next_synapses, next_sending
            chance, is_still = next_chance, t >= drive.end and change < STILL
        yield now


# The synapses of populations in which each neuron fires by itself, with the same chance.


class Populations:
    """Without facilitation, a population's mean x follows the synapse's own law, exactly.

    With it, x and u are correlated. But the law is still linear in x. So it is enough to keep, on a
    grid of u, the share of the neurons that are there and the resources that they hold.
    """

    def __init__(self, model: Model, count: int) -> None:
        u = _grid(model)
        self._shares = np.zeros((len(u), count))  # a column for each population
        self._shares[0] = 1
        self._resources = model.x0 * self._shares
        self._u, self._efficacy_of_x = u, synapse.efficacy(model, np.ones(len(u)), u)
        # For a silent neuron, and for one that fires: x goes to gain + keep x, and u moves.
        self._laws = []
        for s in (0, 1):
            gain, full = (synapse.next_resource(model, x, u[:, np.newaxis], s) for x in (0, 1))
            self._laws.append((gain, full - gain, _moves(u, synapse.next_utilisation(model, u, s))))

    def efficacy(self) -> Reals:
        """Each population's mean e."""
        return np.asarray(self._efficacy_of_x @ self._resources)

    def resource_and_u(self) -> tuple[Reals, Reals]:
        """Each population's mean x, and its mean u."""
        return self._resources.sum(axis=0), self._u @ self._shares

    def after(self, chance: Reals | int) -> Self:
        """The synapses after a step in which the neurons fire with these chances."""
        shares: Any = 0
        resources: Any = 0
        for (gain, keep, moves), weight in zip(self._laws, (1 - chance, chance), strict=True):
            shares = shares + moves @ (weight * self._shares)
            resources = resources + moves @ (
                weight * (gain * self._shares + keep * self._resources)
            )
        advanced = copy(self)
        advanced._shares, advanced._resources = shares, resources
        return advanced

    def distance(self, other: Self) -> float:
        resources, shares = self._resources - other._resources, self._shares - other._shares
        return float(abs(resources).max() + abs(shares).max())


def _grid(model: Model) -> Reals:
    """From U_SE to the largest u that a neuron can reach."""
    if not synapse.facilitates(model) or model.U_SE == 1:
        return np.array([model.U_SE])
    after_one_spike = synapse.next_utilisation(model, model.U_SE, 1)
    return np.linspace(
        model.U_SE, max(synapse.steady_utilisation(model), after_one_spike), GRID_POINTS
    )


def _moves(grid: Reals, next_u: Reals) -> Any:
    """The matrix that shares each point's content between the two points around its next u."""
    if len(grid) == 1:
        return np.ones((1, 1))
    points = np.arange(len(grid))
    places = np.interp(next_u, grid, points)
    below = np.minimum(places.astype(int), len(grid) - 2)
    upper_part = places - below
    entries = np.concatenate([1 - upper_part, upper_part])
    to, origin = np.concatenate([below, below + 1]), np.concatenate([points, points])
    return sparse.csr_array((entries, (to, origin)), shape=(len(grid), len(grid)))
