"""A network with its patterns stored, ready to run under any model of the same f."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from synbasin import sizing
from synbasin.model import Model
from synbasin.simulation.kernel import SLOTS, native
from synbasin.simulation.patterns import Bits, PackedPatterns

Reals = NDArray[np.float64]

BAND_BYTES = 200_000  # the patterns of one band of neurons should fit the second-level cache


@dataclass(frozen=True, eq=False)
class Run:
    """One run: four time courses over t = 0..steps, and the neurons at t = steps."""

    overlap: Reals  # m, with the first pattern
    rate: Reals  # mean s
    resource: Reals  # mean x of the neurons that fire, NaN if none does
    threshold: Reals  # what h(t) must reach for a neuron to fire at t + 1
    state: Bits  # s
    inputs: Reals  # h


class Network:
    """`runs` is roughly how many cues will be run. It picks the method, and changes no state."""

    def __init__(self, patterns: PackedPatterns, f: float, runs: int = 1) -> None:
        self.p, self.N = patterns.shape
        self.f = f
        self.target = patterns[0]
        self._words = patterns.words
        self._a = np.zeros(self.N)
        for word in self._words:
            self._a += np.bitwise_count(word)
        self._store_counts(sizing.count_bytes(self.N, self.p, f, runs))

    def record(self, model: Model, cue: Bits, steps: int) -> Run:
        courses = np.empty((1, steps + 1, 4))
        _, state, inputs = self._run(model, cue[np.newaxis], steps, -math.inf, courses)
        overlap, rate, resource, threshold = np.ascontiguousarray(courses[0].T)
        return Run(overlap, rate, resource, threshold, state.copy(), inputs.copy())

    def final_overlaps(
        self, model: Model, cues: Bits, steps: int, stop_below: float = -math.inf
    ) -> Reals:
        """m(steps) from each cue in turn, up to and including the first below `stop_below`."""
        return self._run(model, cues, steps, stop_below, np.empty((len(cues), 0, 4)))[0]

    def _store_counts(self, count_bytes: int) -> None:
        """Try counts of this size, then larger ones: the patterns may be any, not just random."""
        sums = np.empty(max(64, BAND_BYTES // (8 * len(self._words))), np.int64)
        while count_bytes:
            self._C = np.empty((self.N, self.N), f"u{count_bytes}")
            largest = native.call(
                "fill_counts", self.N, self.p, self._words, self._C, count_bytes, sums, len(sums)
            )
            if largest < 256**count_bytes:
                break
            count_bytes = 2 if largest < 2**16 else 0
        if not count_bytes:
            self._C = np.empty((0, 0), np.uint8)
        self.count_bytes = count_bytes

    def _run(
        self, model: Model, cues: Bits, steps: int, stop_below: float, courses: Reals
    ) -> tuple[Reals, Bits, Reals]:
        N = self.N
        if model.f != self.f or cues.shape[1:] != (N,) or cues.dtype != np.uint8:
            raise ValueError(f"This network takes models of f = {self.f} and uint8 cues of {N}.")
        winners = round(model.f * N) if model.activity_control else -1
        finals = np.empty(len(cues))
        bits, reals = np.zeros((2 + SLOTS, N), np.uint8), np.zeros((5 + 3 * SLOTS, N))
        ran = native.call(
            "run_cues",
            *(N, self.p, self._words, self._a, self._C, self.count_bytes, self.target),
            *(model.f, model.theta_hat, model.g, model.tau, model.U_SE, model.x0, winners),
            *(cues, len(cues), steps, float(stop_below), finals, courses, courses.shape[1]),
            *(bits, reals, np.empty(N, np.int64), np.empty((9, 256))),
        )
        return finals[:ran], bits[0], reals[2]
