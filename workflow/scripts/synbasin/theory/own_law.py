"""A synapse of the user's own in the dynamical theory, and a probe of whether that holds for it.

The theory's neurons are independent. So it holds for a law in which a neuron's variables depend on
its own past alone, and in which those variables are all that changes.
"""

from functools import partial
from typing import Any

import numpy as np

from synbasin.model.laws import ADVANCE, SHUFFLE
from synbasin.model.synapse_laws import OwnSynapse, Reals, SynapseState
from synbasin.theory.coverage import HIDDEN_STATE, LOOKS_AT_OTHERS

NEURONS, STEPS = 4_001, 24  # of the probe, at a size that no law is written for
RATES = (0.1, 0.5, 0.9)  # at which its neurons fire, in turn
# Signs that are random make a sum of so many standard deviations with a chance under 1e-7.
MOST_DEVIATIONS = 6
ROUNDING = 1e-9


def generator(seed: tuple[int, int], stream: int, step: int) -> np.random.Generator:
    return np.random.default_rng((*seed, stream, step))


class SampledSynapse:
    """The law on one replicate's neurons, with a value for each in every array.

    A sample is ordered by its strata. So the law meets it shuffled, in case it goes by the index.
    """

    def __init__(self, law: Any, count: int, seed: tuple[int, int]) -> None:
        self._own = OwnSynapse(law, count, partial(generator, seed))
        self._places = generator(seed, SHUFFLE, 0).permutation(count)  # of our neurons in the law
        self._back = np.argsort(self._places)[np.newaxis]
        self.first, self.is_random = self._as_ours(self._own.first), self._own.is_random

    def efficacy(self, state: SynapseState, t: int) -> Reals:
        return self._own.efficacy(self._as_its(state), t).take(self._places)

    def threshold_shift(self, state: SynapseState, t: int) -> Reals | float:
        if not self._own.has_shift:
            return 0.0
        return np.take(self._own.threshold_shift(self._as_its(state), t), self._places)

    def advance(self, state: SynapseState, s: Reals, t: int) -> SynapseState:
        return self._as_ours(self._own.advance(self._as_its(state), s[self._back], t))

    def _as_its(self, state: SynapseState) -> SynapseState:
        return {name: values[self._back] for name, values in state.items()}

    def _as_ours(self, state: SynapseState) -> SynapseState:
        return {name: values.take(self._places) for name, values in state.items()}


def why_not_covered(law: Any) -> str:
    """Why the dynamical theory does not hold for this law, as far as a few steps show; or nothing.

    Half of the neurons fire alike in two runs. The others are silent in one, and fire in the other.
    """
    random = np.random.default_rng(0)
    is_watched = random.random(NEURONS) < 0.5
    spikes = random.random((STEPS, 1, NEURONS)) < np.resize(RATES, STEPS)[:, np.newaxis, np.newaxis]
    runs = []
    for others in (0, 1):
        # Both runs have the same neurons. Only the draws of their steps differ.
        own = OwnSynapse(law, NEURONS, partial(_streams_of_run, others))
        firing = np.where(is_watched, spikes, float(others))
        states, seen = [own.first], []
        for t, s in enumerate(firing):
            state, values = one_step(own, states[t], s, t)
            states.append(state)
            seen.append(values)
        # Start again, and repeat the steps backward. A clock or a memory of its own then shows.
        own = OwnSynapse(law, NEURONS, partial(_streams_of_run, others))
        states[0] = own.first
        for t in reversed(range(STEPS)):
            if not np.allclose(one_step(own, states[t], firing[t], t)[1], seen[t], ROUNDING, 0):
                return HIDDEN_STATE
        runs.append(np.array(seen)[..., is_watched])

    differences = np.where(np.isclose(runs[0], runs[1], ROUNDING, 0), 0, runs[0] - runs[1])
    # In a random law, each neuron's difference is as likely to be positive as negative.
    by_chance = MOST_DEVIATIONS * np.linalg.norm(differences, axis=-1)
    is_moved = abs(differences.sum(axis=-1)) > by_chance if own.is_random else differences
    return LOOKS_AT_OTHERS if is_moved.any() else ""


def _streams_of_run(run: int, stream: int, step: int) -> np.random.Generator:
    return generator((0, run if stream == ADVANCE else 0), stream, step)


def one_step(own: OwnSynapse, state: SynapseState, s: Reals, t: int) -> tuple[SynapseState, Reals]:
    """The next state, and all that the law returns in this step, with a column for each neuron."""
    e, shift = own.efficacy(state, t), own.threshold_shift(state, t)
    after = own.advance(state, s, t)
    return after, np.vstack([e, np.broadcast_to(shift, e.shape), *after.values()])
