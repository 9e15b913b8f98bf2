"""Recall over time at N = infinity, by dynamical mean-field theory.

The network reduces to one neuron that follows the model's own rules for s, x and u (equations
(1) and (8) of the paper), or the user's law. Its input is in `crosstalk`, or for a sequence in
`sequence_inputs`. The averages E[.] are taken over a sample of such neurons, stepped forward
together.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit

from synbasin.model import Model, advances_from_new_state, fitted, has_moving_target
from synbasin.model.cue import DAMAGES, SILENCE, SWAP
from synbasin.model.laws import check_static
from synbasin.model.steady_efficacy import law_attenuation
from synbasin.model.stimulus import checked_phases, rows_shown
from synbasin.model.synapse import at_start
from synbasin.model.synapse_laws import ModelSynapse, SynapseState
from synbasin.support.ranges import RANGES, Range, checked, checked_switch, checked_word
from synbasin.theory import coverage, few_patterns
from synbasin.theory.crosstalk import HeldInputs
from synbasin.theory.own_law import SampledSynapse, why_not_covered
from synbasin.theory.sample import (
    NO_DRIVE,
    Drive,
    Flags,
    Normals,
    Reals,
    Sample,
    Start,
    even_normals,
)
from synbasin.theory.sequence_inputs import SequenceInputs

SAMPLES = Range(8_000, 4_000_000, integer=True)
USUAL_SAMPLES, REPLICATES = 160_000, 8
TIED = 1e-7  # inputs that differ by less are equal, but for the rounding of single precision
PARTED = 0.1  # replicates whose overlaps differ by more have gone different ways
LARGE_REPLICATE = 40_000  # neurons. It places the recall limit to about 0.003
FEW = Range(1, coverage.MOST_FEW, integer=True)
SETTLED = 1e-10  # a change of a synapse too small to matter, even if it lasts tau = 10^5 steps


@dataclass(frozen=True, eq=False, repr=False)
class Prediction:
    """What `predict` returns. Each array has a value for each of t = 0..steps.

    Attributes
    ----------
    overlap : array
        m, the overlap with the target. At `sequence=1` that moves on at each step.
    error : array
        The standard error of `overlap`, from the scatter of independent replicates.
    rate : array
        The share of neurons that fire.
    resource, u, efficacy : arrays
        The means of x, u and e over the neurons that fire. NaN if none does, or if a synapse of
        your own has no variable of that name.
    threshold : array
        What h(t) must reach for a neuron to fire at t + 1.
    overlaps : array of shape (steps + 1, p), or None
        With every pattern, if `predict` was given p.
    """

    overlap: Reals
    rate: Reals
    resource: Reals
    threshold: Reals
    error: Reals
    u: Reals
    efficacy: Reals
    overlaps: Reals | None = None

    def __repr__(self) -> str:
        m, error = self.overlap, self.error[-1]
        return (
            f"<Prediction over {len(m) - 1} steps: overlap {m[0]:.3f} to {m[-1]:.3f} ± {error:.3f}>"
        )


class ReplicateStep(NamedTuple):
    """One replicate at one time. The arrays have a value for each of its neurons.

    The synapses and e are those with which a neuron sends if it fires.
    """

    overlap: float
    rate: float
    threshold: float
    weight: Reals
    chance: Reals
    synapses: SynapseState
    e: Reals

    def averages(self) -> list[float]:
        """The overlap, rate and threshold, and E[x s], E[u s] and E[e s]."""
        firing = self.weight * self.chance
        x, u = (self.synapses.get(name) for name in ("x", "u"))
        of_firing = [math.nan if one is None else float(firing @ one) for one in (x, u, self.e)]
        return [self.overlap, self.rate, self.threshold, *of_firing]


def predict(
    model: Model,
    alpha: float | None = None,
    m0: Start = 1,
    steps: int = 100,
    *,
    p: int | None = None,
    stimulus: Any = None,
    samples: int = USUAL_SAMPLES,
    seed: int = 1,
    synapse: Any = None,
    damage: str = SWAP,
    exact_activity: bool = False,
) -> Prediction:
    """The course of recall in an infinite network, by dynamical mean-field theory.

    Parameters
    ----------
    model : Model
        It must have parallel updates. With `alpha`, its `sequence` must be 0 or 1.
    alpha : float, optional
        The load p / N.
    m0 : float or "silence"
        The cue's overlap with the first pattern.
    steps : int
        The number of updates.
    p : int, optional
        In place of `alpha`, a fixed number of patterns, up to 12. There is then no crosstalk and no
        sampling. Nor are there fluctuations: a pattern that no cue, stimulus or sequence leads to
        keeps an overlap of 0, even where a finite network would switch to it.
    stimulus : list of dict, optional
        Phases, as `simulate` takes them. With `alpha` they may show up to three patterns
        beside the first, or none in a sequence.
    samples : int
        The neurons over which averages are taken. Eight replicates share them.
    seed : int
        Of those samples.
    synapse : object, optional
        A law of your own, as `simulate` takes it. It needs `alpha`, and each neuron's variables
        must depend on its own past alone.
    damage : {"swap", "missing", "extra"}
        Of the cue, as for `make_cue`.
    exact_activity : bool
        Whether every pattern has exactly f N active neurons. `theta="optimal"` follows it.

    Returns
    -------
    Prediction
        It has `overlap` and its `error`, `rate`, `resource`, `u`, `efficacy` and `threshold`, at
        t = 0..steps; with `p`, also `overlaps`. Where the replicates part ways, as at the edge of a
        basin, it is the course of one large sample, and `error` is large.

    Raises
    ------
    ValueError
        If the theory does not cover the model. The message says why.

    Examples
    --------
    >>> import synbasin as sb
    >>> sb.predict(sb.Model(gamma=0.5), alpha=0.1, m0=0.5, steps=3).overlap.round(1)
    array([0.5, 0.9, 1. , 1. ])
    """
    if (alpha is None) == (p is None):
        raise ValueError(f"alpha = {alpha} and p = {p}. Give one of them.")
    coverage.require(model, coverage.DYNAMICS if p is None else coverage.FEW_PATTERNS)
    start = SILENCE if isinstance(m0, str) and m0 == SILENCE else checked("m0", m0)
    steps, seed = int(checked("steps", steps)), int(checked("seed", seed))
    samples = int(checked("samples", samples, SAMPLES))
    count = RANGES["p"].high if p is None else checked("p", p, FEW)
    phases = checked_phases([] if stimulus is None else stimulus, steps, int(count))
    damage = checked_word("damage", damage, DAMAGES)
    exact_activity = checked_switch("exact_activity", exact_activity)
    drive = Drive(phases, damage=damage, synapse=synapse, exact_activity=exact_activity)
    if synapse is not None:
        _require_own(model, synapse, p, steps)
    model = fitted(model, exact_activity, law_attenuation(model, synapse))
    if p is not None:
        return _with_few_patterns(model, int(count), start, steps, drive)
    if model.sequence and rows_shown(drive.phases):
        raise ValueError(
            "stimulus shows a pattern, which the theory of a sequence does not take with alpha. "
            "Give p, or phases without a pattern."
        )
    if len(drive.rows) - 1 > coverage.MOST_SHOWN:
        raise ValueError(
            f"stimulus shows {len(drive.rows) - 1} patterns beside the first. With alpha, give at "
            f"most {coverage.MOST_SHOWN}; or give p."
        )
    return at_load(model, checked("alpha", alpha), start, steps, drive, samples, seed)


def _require_own(model: Model, law: Any, p: int | None, steps: int) -> None:
    """Raise a ValueError unless the theory covers this synapse of the user's own."""
    check_static(model)
    if p is not None:
        raise ValueError(f"p = {p} cannot go with a synapse of your own. Give a small alpha.")
    if reason := why_not_covered(law, steps):
        raise ValueError(f"The dynamical theory does not cover synapse: {reason}. Use simulate.")


def at_load(
    model: Model,
    alpha: float,
    start: Start,
    steps: int,
    drive: Drive,
    samples: int = USUAL_SAMPLES,
    seed: int = 1,
) -> Prediction:
    """`predict` with alpha, for arguments that are checked."""

    def averages_by_step(size: int, replicate: int) -> list[list[float]]:
        course = evolve(model, alpha, start, steps, size=size, seed=(seed, replicate), drive=drive)
        by_step = [now.averages() for now in course]
        return by_step + [by_step[-1]] * (steps + 1 - len(by_step))  # at rest from there on

    size = samples // REPLICATES
    replicates = np.array([averages_by_step(size, k) for k in range(REPLICATES)])
    series, overlaps = replicates.mean(axis=0), replicates[:, :, 0]
    error = overlaps.std(axis=0, ddof=1) / math.sqrt(REPLICATES)
    if np.ptp(overlaps, axis=0).max() > PARTED:
        # The mean of a recall and a failure is no course that a network takes.
        large = max(size, LARGE_REPLICATE)
        series = np.array(averages_by_step(large, REPLICATES))
        error *= math.sqrt(REPLICATES * size / large)
    overlap, rate, threshold, *of_firing = series.T.copy()
    resource, u, efficacy = np.array(of_firing) / np.where(rate > 0, rate, np.nan)
    return Prediction(overlap, rate, resource, threshold, error, u, efficacy)


def _with_few_patterns(model: Model, p: int, start: Start, steps: int, drive: Drive) -> Prediction:
    overlaps, others = np.zeros((steps + 1, p)), np.empty((5, steps + 1))
    for t, now in enumerate(few_patterns.evolve(model, p, start, steps, drive)):
        overlaps[t], others[:, t] = now.overlaps, now[1:]
    rate, threshold, *of_firing = others
    resource, u, efficacy = np.array(of_firing) / np.where(rate > 0, rate, np.nan)
    times = np.arange(steps + 1)
    targets = times % p if has_moving_target(model) else 0
    overlap, error = overlaps[times, targets], np.zeros(steps + 1)
    return Prediction(overlap, rate, resource, threshold, error, u, efficacy, overlaps)


def evolve(
    model: Model,
    alpha: float,
    start: Start,
    steps: int,
    *,
    size: int,
    seed: tuple[int, int],
    normals: Normals = even_normals,
    drive: Drive = NO_DRIVE,
) -> Iterator[ReplicateStep]:
    """One replicate at t = 0..steps. It stops at a fixed point, as later steps would repeat it."""
    random, others = np.random.default_rng(seed), len(drive.rows) - 1
    is_even = has_moving_target(model)
    sample = Sample(model.f, start, size, random, normals, others, is_even, drive.damage)
    kind = SequenceInputs if model.sequence else HeldInputs
    inputs = kind(model, sample, alpha, steps + 1, drive.exact_activity)
    f, weight = model.f, sample.weight

    s = sample.cue.astype(float)  # as flags, each product would convert it again
    law: ModelSynapse | SampledSynapse = ModelSynapse(model)
    state = {name: np.full(len(sample), value) for name, value in at_start(model).items()}
    if drive.synapse is not None:
        law = SampledSynapse(drive.synapse, len(sample), seed)
        state = law.first
    sending = state  # what a neuron has if it fires. Unlike its state, it cannot depend on s
    chance = s  # the probability of s = 1. Averages use it, and so escape the thermal draws
    for t in range(steps + 1):
        e = law.efficacy(sending, t)
        overlap, rate = inputs.overlap(chance), float(weight @ chance)
        to_all, strengths = drive.at(t)
        h = inputs(e, s, chance, strengths) - law.threshold_shift(state, t)
        threshold = model.theta_hat + model.g * (rate - f)
        next_chance: Any
        if model.activity_control:
            next_chance, threshold = _strongest(sample, h, f, inputs.lone_signal, inputs.variance)
            threshold += to_all
        elif model.temperature:
            next_chance = expit((h + to_all - threshold) / model.temperature)
        else:
            next_chance = h >= threshold - to_all
        yield ReplicateStep(overlap, rate, threshold, weight, chance, sending, e)

        chance = np.asarray(next_chance, float)
        next_s = sample.chance(chance).astype(float) if model.temperature else chance
        if advances_from_new_state(model):
            after, sending = law.advance(state, next_s, t), law.advance(state, np.ones(len(s)), t)
            if law.is_random:  # its two draws may differ. A neuron that does fire keeps its own
                sending = {name: np.where(next_s, after[name], sending[name]) for name in after}
        else:
            sending = after = law.advance(state, s, t)
        repeats = t >= drive.end and not model.temperature and np.array_equal(next_s, s)
        if repeats and _is_at_rest(law, state, after, s):
            break
        s, state = next_s, after
    law.check_repeats(state)


def _is_at_rest(
    law: ModelSynapse | SampledSynapse, state: SynapseState, after: SynapseState, s: Reals
) -> bool:
    """Whether the synapses of a network that has repeated itself will keep it so."""
    if isinstance(law, SampledSynapse):  # any change of any neuron may matter later
        return not law.is_random and all(np.array_equal(state[k], after[k]) for k in state)
    change = sum(np.abs(after[name] - state[name]) for name in state)
    return bool((change * s).max() < SETTLED)


def _strongest(
    sample: Sample, h: Reals, f: float, M: float, variance: float
) -> tuple[Flags, float]:
    """Activity control: the share f of the neurons with the largest input, and their threshold.

    M is the signal in the inputs h, or 0 if several patterns give one.
    `variance` is that of their crosstalk.
    """
    # If all have the same input, as after a silence, the winners owe nothing to the target.
    order = np.argsort(-h if np.ptp(h) > TIED else sample.normal(known=h))
    winners = 1 + int(np.abs(sample.weight[order[:-1]].cumsum() - f).argmin())
    fires = np.zeros(len(h), np.bool_)
    fires[order[:winners]] = True

    last_in, first_out = h[order[winners - 1]], h[order[winners]]
    if M <= 0:
        return fires, float(last_in + first_out) / 2
    # After a clean recall the sample has a wide gap here, which the infinite network fills with
    # the tails of two Gaussians. They balance at (1/2 - f) M + variance / M log((1 - f) / f).
    # The term 4 variance leaves that right to first order, and keeps it finite as M nears 0.
    balance = (0.5 - f) * M + M * variance / (M**2 + 4 * variance) * math.log((1 - f) / f)
    return fires, float(min(max(balance, first_out), last_in))
