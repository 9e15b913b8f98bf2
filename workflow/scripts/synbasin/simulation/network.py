"""A network with its patterns stored and a target chosen, ready to run under any model."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from synbasin import synapse
from synbasin.model import Model
from synbasin.ranges import scan_overlaps
from synbasin.simulation import learning as rules
from synbasin.simulation.cues import nested_cues
from synbasin.simulation.draws import Draw
from synbasin.simulation.engines import kernel_for
from synbasin.simulation.kernel import TIE, runner
from synbasin.simulation.kernel.interface import SUMS, VARIABLES, Record, Weights
from synbasin.simulation.kernel.native import Kernel
from synbasin.simulation.patterns import Bits, Patterns
from synbasin.simulation.reference import runner as reference
from synbasin.simulation.start import Reals, Start

Columns = dict[str, NDArray[Any]]


@dataclass
class Network:
    """Overlaps are centred on `draw.f`: f for random patterns, else the target's own share."""

    patterns: Patterns
    draw: Draw
    target: Bits
    learning: str = "covariance"
    weights: Weights | None = None  # in place of a learning rule
    runs: int = 1  # roughly how many share the set-up. It picks the method, and changes no state
    engine: str | None = None  # as `simulate` takes it
    counts: rules.Counts = field(default_factory=rules.Counts)
    _cues: dict[tuple[float, ...], Bits] = field(default_factory=dict)
    _learned: dict[float, Weights] = field(default_factory=dict, init=False)

    @classmethod
    def of(
        cls,
        patterns: Patterns,
        target: int = 0,
        seed: int | None = None,
        trial: int = 0,
        **how: Any,
    ) -> "Network":
        """Drawn patterns have their own seed and trial; `seed` wins over theirs."""
        xi = patterns[target]
        draw = patterns.draw or Draw(1, trial, len(xi), float(xi.mean()))
        seed = draw.seed if seed is None else seed
        return cls(patterns, Draw(seed, draw.trial, draw.N, draw.f), xi, **how)

    @cached_property
    def kernel(self) -> Kernel | None:
        """None for the reference engine. Only a run asks for it, since it may need compiling."""
        return kernel_for(self.engine)

    def cues(self, overlaps: Sequence[float]) -> Bits:
        if (key := tuple(overlaps)) not in self._cues:
            self._cues[key] = nested_cues(self.draw, self.target, key)
        return self._cues[key]

    def final_overlaps(
        self, model: Model, cues: Bits, steps: int, stop_below: float = -math.inf
    ) -> Reals:
        """m(steps) from each cue in turn, up to and including the first below `stop_below`."""
        weights = self.weights_for(model)
        if self.kernel and self.weights is None and self.learning == "covariance":
            weights = self.counts.stored(self.kernel, weights, self.patterns, self.runs)
        finals, _ = self._run(weights, model, Start(cues), steps, stop_below=stop_below)
        return finals

    def scan(self, model: Model, steps: int, success: float, m0_step: float) -> tuple[float, float]:
        """m_C, and the last overlap from m(0) = 1.

        Going down from m(0) = 1, m_C is the last value before the first failure, or infinity.
        """
        overlaps = scan_overlaps(m0_step)
        finals = self.final_overlaps(model, self.cues(overlaps), steps, stop_below=success)
        recalled = np.count_nonzero(finals >= success - TIE)
        return overlaps[recalled - 1] if recalled else math.inf, finals[0]

    def record(
        self, model: Model, start: Start, steps: int, variables: Sequence[str] = ()
    ) -> tuple[Columns, Columns, Columns]:
        """By cue: the means at each step, these variables at each step, and all of them at the end.

        Counts are never stored for it, so that not even the last digits of h depend on `runs`.
        """
        weights, N = self.weights_for(model), self.draw.N
        _, record = self._run(weights, model, start, steps, variables=variables)
        sums = dict(zip(SUMS, np.moveaxis(record.sums, 2, 0).copy(), strict=True))
        firing = np.where(sums["active"] > 0, sums["active"], np.nan)
        means = {
            "overlap": self.overlap(sums["hits"], sums["active"], self.draw.f),
            "rate": sums["active"] / N,
            "resource": sums["xs"] / firing,
            "threshold": sums["threshold"],
            "u": sums["us"] / firing,
            "efficacy": sums["es"] / firing,
        }
        return (
            means | {name: sums[name] for name in ("hits", "active", "energy")},
            dict(zip(variables, record.variables.swapaxes(0, 1), strict=True)),
            dict(zip(VARIABLES, record.last.swapaxes(0, 1), strict=True)),
        )

    def overlap(self, hits: Reals, active: Reals, share: float) -> Reals:
        """Equation (7), with `share` for f. With the target's own share it is the match."""
        return (hits - share * active) / (self.draw.N * share * (1 - share) or math.nan)

    def weights_for(self, model: Model) -> Weights:
        projected = self.weights is None and self.learning == "projection"
        key = model.baseline * synapse.attenuation(model) if projected else 0.0
        if key not in self._learned:
            self._learned = {key: self.weights or self._learn(model, projected)}
        if model.baseline and not len(self._learned[key].row_sums):
            self._learned[key] = rules.with_row_sums(self._learned[key])
        return self._learned[key]

    def _run(
        self, weights: Weights, model: Model, start: Start, steps: int, **options: Any
    ) -> tuple[Reals, Record]:
        arguments = weights, model, self.target, self.draw, start, steps
        if self.kernel is None:
            return reference.run_cues(*arguments, **options)
        return runner.run_cues(self.kernel, *arguments, **options)

    def _learn(self, model: Model, projected: bool) -> Weights:
        if projected:
            return rules.projection(self.patterns, model)
        return rules.covariance(self.patterns, model.f)


def stacked(parts: Sequence[Columns]) -> Columns:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
