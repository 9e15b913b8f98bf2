"""A weighted sample of independent neurons, which stands in for the infinite network."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from synbasin.model.cue import SILENCE, SWAP, flipped_shares
from synbasin.model.stimulus import Phase, Phases, rows_shown, timed

Reals = NDArray[np.float64]
Singles = NDArray[np.float32]
Flags = NDArray[np.bool_]
Normals = Callable[[int, float], Reals]
Start = float | str  # the overlap of a noisy cue, or SILENCE

GOLDEN_RATIO = (math.sqrt(5) - 1) / 2
# A cache that cannot hold one whole run forgets each draw just before the next run asks for it.
REMEMBERED_BYTES = 40e6  # holds 125 steps of 40,000 neurons
BLUR = 0.01  # of a spread
NEURONS_PER_DIRECTION = 8  # the sample's own bias grows as directions of its noise / neurons


def chances_in_cue(f: float, start: Start, damage: str) -> tuple[float, float]:
    """The chance that a neuron fires at t = 0 if it is active in the target, and if it is not."""
    if start == SILENCE:
        return 0.0, 0.0
    off, on = flipped_shares(damage, float(start), f)
    return 1 - off, on


def even_normals(count: int, shift: float) -> Reals:
    """The normal quantiles of successive points of a shifted golden-ratio sequence."""
    uniform = _golden_sequence(count) + shift
    uniform -= np.floor(uniform)
    return np.asarray(ndtri(np.maximum(uniform, 1e-16)))


@lru_cache(1)
def remembered_normals(size: int) -> Normals:
    """`even_normals` with a cache, for many samples of this size that have the same few seeds.

    The next search with the same size gets the same cache, since its draws depend on no model.
    """
    return lru_cache(int(REMEMBERED_BYTES / (2 * size)))(even_normals)  # 8 bytes, 4 strata


@lru_cache(8)
def _golden_sequence(count: int) -> Reals:
    return np.asarray(np.arange(count) * GOLDEN_RATIO % 1, float)


class Sample:
    """About `size` neurons in four strata, one for each pair (xi, s(0)).

    Each of the `others`, the patterns that a stimulus shows, splits them all by its bit.

    The weights are the cue's exact probabilities, so E[.] is `weight @ .` and t = 0 has no error.
    The rare strata get more than their share of neurons, since they carry the signal. In a sequence
    any neuron may carry it next, so the sample `is_even`.
    """

    def __init__(
        self,
        f: float,
        start: Start,
        size: int,
        random: np.random.Generator,
        normals: Normals = even_normals,
        others: int = 0,
        is_even: bool = False,
        damage: str = SWAP,
    ) -> None:
        hit, wrong = chances_in_cue(f, start, damage)
        probability = np.array([f * hit, f * (1 - hit), (1 - f) * wrong, (1 - f) * (1 - wrong)])
        xi, cue = np.array([[1, 1, 0, 0]]), np.array([True, False, True, False])
        share = np.where(probability > 0, [2, 1, 1, 4], 0)
        if is_even:
            share = np.ceil(100 * probability).astype(int)
        for _ in range(others):
            xi, cue = np.vstack([np.tile(xi, 2), np.repeat([1, 0], len(cue))]), np.tile(cue, 2)
            probability, share = np.kron([f, 1 - f], probability), np.kron([1, 2], share)
        sizes = size * share // share.sum()

        self.xi = np.repeat(xi, sizes, axis=1)  # a row for the target, and for each other pattern
        self.cue: Flags = np.repeat(cue, sizes)
        self.weight: Reals = np.repeat(probability / np.maximum(sizes, 1), sizes)
        self._strata = [slice(end - n, end) for n, end in zip(sizes, sizes.cumsum(), strict=True)]
        self._random, self._normals = random, normals
        self.most_directions = size // NEURONS_PER_DIRECTION  # steps that can get new noise

    def __len__(self) -> int:
        return len(self.weight)

    def check_room(self, directions: int) -> None:
        """Raise a ValueError unless there is room for one more than so many."""
        if directions == self.most_directions:
            raise ValueError(
                f"The network is still changing after {directions} steps or more, beyond what the "
                "sample can follow. Give fewer steps or more samples."
            )

    def centred(self, values: Reals) -> Singles:
        """The values less each stratum's mean, which can respond to no noise."""
        parts = [
            values[stratum] - values[stratum].mean()
            for stratum in self._strata
            if stratum.stop > stratum.start
        ]
        return np.concatenate(parts, dtype=np.float32)

    def chance(self, probability: Reals) -> Flags:
        """Whether each neuron fires, by independent draws.

        Evenly spread ones, like those of `normal`, would be correlated with those.
        """
        return np.asarray(self._random.random(len(self)) < probability)

    def bits(self, f: float, known: Reals) -> Flags:
        """A new pattern, whose active share is nearly f among any neurons of similar `known`."""
        return self.normal(self.blurred(known)) < float(ndtri(f))

    def blurred(self, known: NDArray[np.floating]) -> Reals:
        """The same values, with close ones in a random order, for `normal`.

        The golden-ratio sequence is its own inverse. So numbers that are ranked by nothing but
        earlier numbers from it would repeat whatever those were ranked by.
        """
        return np.asarray(known + BLUR * (known.std() or 1) * self._random.random(len(self)))

    def normal(self, known: NDArray[np.floating]) -> Reals:
        """A standard normal number for each neuron, independent of the `known` part of its input.

        Neurons of a stratum, ranked by `known`, take successive points of a randomly shifted
        golden-ratio sequence. Each number alone is exactly normal, yet any run of similar neurons
        covers the distribution evenly, so the share that crosses a threshold is nearly exact.
        """
        # NumPy sorts 16-bit integers three times as fast as floats, and alike on every processor.
        above = known - known.min()
        level = (above / (above.max() or 1) * np.iinfo(np.uint16).max).astype(np.uint16)
        numbers = np.empty(len(self))
        for stratum in self._strata:
            rank = level[stratum].argsort(kind="stable")
            numbers[stratum][rank] = self._normals(len(rank), self._random.random())
        return numbers


@dataclass(frozen=True)
class Drive:
    """What a run has beside its model: its stimulus, cue, synapse and kind of patterns.

    Only the target and the patterns that the stimulus shows can gain an overlap.
    """

    phases: Phases = ()
    target: int = 0
    damage: str = SWAP
    synapse: Any = None
    exact_activity: bool = False

    @cached_property
    def rows(self) -> list[int]:
        """Those patterns, with the target first."""
        return list(dict.fromkeys([self.target, *rows_shown(self.phases)]))

    @cached_property
    def end(self) -> int:
        """The step from which there is no input."""
        return self._spans[-1][1] if self._spans else 0

    def at(self, t: int) -> tuple[float, Reals]:
        """The input that all neurons get at step t, and the strength of each of those patterns."""
        strengths = np.zeros(len(self.rows))
        for start, stop, phase in self._spans:
            if start <= t < stop:
                if phase.pattern is None:
                    return phase.strength, strengths
                strengths[self.rows.index(phase.pattern)] = phase.strength
        return 0.0, strengths

    @cached_property
    def _spans(self) -> list[tuple[int, int, Phase]]:
        return list(timed(self.phases))


NO_DRIVE = Drive()
