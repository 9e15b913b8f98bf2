"""A synapse of the user's own in the dynamical theory, and a probe of whether that holds for it.

The theory's neurons are independent. So it holds for a law in which a neuron's variables depend on
its own past alone, and which acts alike in networks of any size.
"""

from functools import partial
from typing import Any

import numpy as np

from synbasin.model.laws import ADVANCE, SHUFFLE
from synbasin.model.steady_efficacy import MOST_DEVIATIONS, depends_on_size
from synbasin.model.synapse_laws import ROUNDING, OwnSynapse, Reals, SynapseState
from synbasin.theory.coverage import MOST_STEPS

NEURONS, FEWEST_STEPS = 4_001, 24  # of the probe, at a size that no law is written for
RATES = (0.1, 0.5, 0.9)  # at which its neurons fire, in turn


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

    def check_repeats(self, state: SynapseState) -> None:
        self._own.check_repeats(self._as_its(state))

    def _as_its(self, state: SynapseState) -> SynapseState:
        return {name: values[self._back] for name, values in state.items()}

    def _as_ours(self, state: SynapseState) -> SynapseState:
        return {name: values.take(self._places) for name, values in state.items()}


def why_not_covered(law: Any, steps: int, N: int = NEURONS) -> str:
    """Why the dynamical theory does not hold for so many steps of this law; or nothing.

    N is the size of the networks that the theory is to describe.
    """
    if _looks_at_others(law, min(max(steps, FEWEST_STEPS), MOST_STEPS)):
        return "the law looks at other neurons, or shares a random number among them"
    if depends_on_size(law, N):
        return "the law acts otherwise in a network of another size"
    return ""


def _looks_at_others(law: Any, steps: int) -> bool:
    """Half of the neurons fire alike in two runs. The rest fire always in one, and never in one."""
    random = np.random.default_rng(0)
    is_watched = random.random(NEURONS) < 0.5
    # Both runs have the same neurons. Only the draws of their steps differ.
    runs = [OwnSynapse(law, NEURONS, partial(_streams_of_run, run)) for run in (0, 1)]
    states, is_moved = [own.first for own in runs], False
    for t in range(steps):
        spikes, seen = random.random((1, NEURONS)) < RATES[t % len(RATES)], []
        for run, own in enumerate(runs):
            states[run], values = own.step(states[run], np.where(is_watched, spikes, float(run)), t)
            seen.append(values[:, is_watched])
        first, second = seen
        differences = np.where(np.isclose(first, second, ROUNDING, 0), 0, first - second)
        if runs[0].is_random:  # each neuron's difference is then as likely positive as negative
            by_chance = MOST_DEVIATIONS * np.linalg.norm(differences, axis=1)
            differences = abs(differences.sum(axis=1)) > by_chance
        if is_moved := bool(differences.any()):
            break
    runs[1].check_repeats(states[1])
    return is_moved


def _streams_of_run(run: int, stream: int, step: int) -> np.random.Generator:
    return generator((0, run if stream == ADVANCE else 0), stream, step)
