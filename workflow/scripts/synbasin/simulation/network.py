"""A network with its patterns stored and a target chosen, ready to run under any model."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from synbasin.model import Model
from synbasin.ranges import scan_overlaps
from synbasin.simulation.cues import nested_cues
from synbasin.simulation.draws import Draw
from synbasin.simulation.engines import kernel_for
from synbasin.simulation.kernel import TIE, runner
from synbasin.simulation.kernel.interface import SUMS, VARIABLES, Record, Weights
from synbasin.simulation.kernel.native import Kernel
from synbasin.simulation.patterns import Bits, Patterns
from synbasin.simulation.protocol import Protocol, Reals
from synbasin.simulation.recording import Recording
from synbasin.simulation.reference import runner as reference
from synbasin.simulation.wiring import Wiring

Columns = dict[str, NDArray[Any]]


class TimeCourse(NamedTuple):
    """What `Network.record` keeps. Each array has a first axis for the cues."""

    means: Columns  # over the neurons, at each step
    variables: Columns  # those that were asked for, by step and neuron
    last: Columns  # all the variables at the last step, by neuron


@dataclass
class Network:
    """What every measure runs on: the wiring, the pattern to recall, and the random numbers.

    `draw` names the random numbers. Its f is the share that overlaps are centred on: the f of
    random patterns, or else the target's own share of active neurons.
    """

    wiring: Wiring
    target: Bits
    draw: Draw
    engine: str | None = None  # as `simulate` takes it
    # The cues made so far. Copies that store more patterns have the same target, and share them.
    _cues: dict[tuple[float, ...], Bits] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        patterns: Patterns,
        target: int = 0,
        seed: int | None = None,
        trial: int = 0,
        engine: str | None = None,
        **wiring: Any,
    ) -> "Network":
        """The network that stores these patterns, with the row `target` as the one to recall.

        Drawn patterns bring their own seed and trial, but a `seed` given here wins. `wiring` takes
        the other fields of a Wiring.
        """
        xi = patterns[target]
        draw = patterns.draw or Draw(seed=1, trial=trial, N=len(xi), f=float(xi.mean()))
        if seed is not None:
            draw = replace(draw, seed=seed)
        return cls(Wiring(patterns, **wiring), xi, draw, engine)

    @cached_property
    def kernel(self) -> Kernel | None:
        """None for the reference engine. Only a run asks for it, since it may need compiling."""
        return kernel_for(self.engine)

    def cues(self, overlaps: Sequence[float]) -> Bits:
        """A noisy copy of the target for each of these overlaps."""
        key = tuple(overlaps)
        if key not in self._cues:
            self._cues[key] = nested_cues(self.draw, self.target, key)
        return self._cues[key]

    def protocol(self, cues: Bits, steps: int) -> Protocol:
        """Runs from these cues, with this network's target and noise."""
        return Protocol(cues, self.target, steps, self.draw)

    def final_overlaps(
        self, model: Model, cues: Bits, steps: int, stop_below: float = -math.inf
    ) -> Reals:
        """m(steps) from each cue in turn, up to and including the first below `stop_below`."""
        weights = self.wiring.weights_for_scans(model, self.kernel)
        recording = Recording(stop_below=stop_below)
        finals, _ = self._run(model, weights, self.protocol(cues, steps), recording)
        return finals

    def scan(self, model: Model, steps: int, success: float, m0_step: float) -> tuple[float, float]:
        """The critical overlap m_C, the weakest cue that is recalled; and m(steps) from m(0) = 1.

        Going down from m(0) = 1, m_C is the last value before the first failure, or infinity.
        """
        overlaps = scan_overlaps(m0_step)
        finals = self.final_overlaps(model, self.cues(overlaps), steps, stop_below=success)
        recalled = np.count_nonzero(finals >= success - TIE)
        m_C = overlaps[recalled - 1] if recalled else math.inf
        return m_C, finals[0]

    def record(self, model: Model, protocol: Protocol, variables: Sequence[str] = ()) -> TimeCourse:
        """Run the protocol, and keep the network's means and these variables at every step."""
        # Not `weights_for_scans`: its form depends on the job's size, and h's last digits with it.
        recording = Recording(every_step=True, variables=tuple(variables))
        _, record = self._run(model, self.wiring.weights(model), protocol, recording)
        sums = dict(zip(SUMS, np.moveaxis(record.sums, 2, 0).copy(), strict=True))
        firing = np.where(sums["active"] > 0, sums["active"], np.nan)
        means = {
            "overlap": self.overlap(sums["hits"], sums["active"], self.draw.f),
            "rate": sums["active"] / self.draw.N,
            "resource": sums["xs"] / firing,
            "threshold": sums["threshold"],
            "u": sums["us"] / firing,
            "efficacy": sums["es"] / firing,
            "hits": sums["hits"],
            "active": sums["active"],
            "energy": sums["energy"],
        }
        return TimeCourse(
            means,
            dict(zip(variables, record.variables.swapaxes(0, 1), strict=True)),
            dict(zip(VARIABLES, record.last.swapaxes(0, 1), strict=True)),
        )

    def overlap(self, hits: Reals, active: Reals, share: float) -> Reals:
        """The overlap with the target, the paper's equation (7), with `share` in place of f.

        `active` neurons fire, and `hits` of them are active in the target. With the target's own
        share of active neurons this is called the match, which is exactly 1 for the target.
        """
        if share in (0, 1):  # a blank target
            return np.full_like(hits, np.nan)
        return (hits - share * active) / (self.draw.N * share * (1 - share))

    def _run(
        self, model: Model, weights: Weights, protocol: Protocol, recording: Recording
    ) -> tuple[Reals, Record]:
        if self.kernel is None:
            return reference.run_cues(model, weights, protocol, recording)
        return runner.run_cues(self.kernel, model, weights, protocol, recording)


def stacked(parts: Sequence[Columns]) -> Columns:
    """Tables that have the same columns, one under the other."""
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
