"""A network with its patterns stored and a target chosen, ready to run under any model."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from synbasin.model import Model, has_moving_target
from synbasin.model.cue import SWAP, Cue
from synbasin.model.stimulus import Stimulus
from synbasin.model.synapse_laws import OwnSynapse, SynapseState
from synbasin.simulation import reference
from synbasin.simulation.criterion import NO_PATTERN, OUTCOMES, Criterion
from synbasin.simulation.draws import Draw
from synbasin.simulation.engines import kernel_for
from synbasin.simulation.kernel import runner
from synbasin.simulation.kernel.interface import SUMS, Ends, Record, Weights
from synbasin.simulation.kernel.runner import Kernel
from synbasin.simulation.patterns import Bits, Patterns, Reals
from synbasin.simulation.protocol import Protocol, Recording
from synbasin.simulation.wiring import Wiring
from synbasin.support.ranges import scan_overlaps

Columns = dict[str, NDArray[Any]]


class TimeCourse(NamedTuple):
    """What `Network.record` keeps. Each array has a first axis for the cues."""

    means: Columns  # over the neurons, at each step
    variables: Columns  # those that were asked for, by step and neuron
    last: Columns  # all the variables at the last step, by neuron
    synapse_state: SynapseState  # at that step, for a run that carries on
    ends: Ends
    # By step and stored pattern, if they were asked for. For the user's own, the two are the same.
    overlaps: Reals
    matches: Reals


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
    row: int = 0  # of the target among the stored patterns
    file_rows: Sequence[int] = ()  # in a trial: each stored pattern's row in the user's own order
    stimulus: Stimulus | None = None
    synapse: OwnSynapse | None = None  # in place of the model's
    damage: str = SWAP  # of its noisy cues
    # The cues made so far. Copies that store more patterns have the same target, and share them.
    _cues: dict[tuple[Any, ...], Bits] = field(default_factory=dict)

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
        stored = Wiring(patterns, draw=draw, **wiring)
        return cls(stored, xi, draw, engine, target % patterns.p)

    @cached_property
    def kernel(self) -> Kernel | None:
        """None for the reference engine. Only a run asks for it, since it may need compiling."""
        return kernel_for(self.engine)

    def at_step(self, model: Model, t: int) -> "Network":
        """The same network with the target that it has at step t, by which to judge a state."""
        if not has_moving_target(model):
            return self
        patterns = self.wiring.patterns
        row = (self.row + t) % patterns.p
        draw = self.draw if patterns.draw else replace(self.draw, f=float(patterns[row].mean()))
        return replace(self, target=patterns[row], draw=draw, row=row, _cues={})

    def cues(self, overlaps: Sequence[float]) -> Bits:
        """A noisy copy of the target for each of these overlaps."""
        key = self.damage, *overlaps
        if key not in self._cues:
            self._cues[key] = self.draw.cues(self.target, overlaps, self.damage)
        return self._cues[key]

    def starts(self, m0: Sequence[float], cue: Cue | None) -> tuple[Sequence[float], Bits]:
        """The overlaps to start from and their states. A `cue` replaces them with its own."""
        if cue is None:
            return m0, self.cues(m0)
        states = cue.state_for(self.target)[np.newaxis]
        return [self.overlap_of(states[0])], states

    def criterion(self, success: float) -> Criterion:
        return Criterion(self.wiring.patterns, success)

    def recalls(self, ends: Ends, success: float) -> NDArray[np.bool_]:
        """For each run, whether it has recalled the target."""
        return self.criterion(success).recalls(ends, self.row)

    def protocol(self, cues: Bits, steps: int) -> Protocol:
        """Runs from these cues, with this network's target, noise, stimulus and synapse."""
        return Protocol(cues, self.target, steps, self.draw, self.stimulus, synapse=self.synapse)

    def ends(self, model: Model, cues: Bits, steps: int, success: float | None = None) -> Ends:
        """How the run from each cue ends. With `success`, up to the first that plainly fails."""
        recording = Recording()
        if success is not None:
            wrong_limit = self.criterion(success).wrong_limit(self.at_step(model, steps).row)
            recording = Recording(stop_below=success, stop_wrong=wrong_limit)
        weights = self.wiring.weights_for_scans(model, self.kernel)
        ends, _ = self._run(model, weights, self.protocol(cues, steps), recording)
        return ends

    def verdict(self, model: Model, ends: Ends, steps: int, success: float) -> dict[str, Any]:
        """A trial's columns for one run of so many steps: its last overlap, and if it recalls."""
        at_the_end = self.at_step(model, steps)
        is_recalled = at_the_end.recalls(ends, success)[0]
        return {"m": at_the_end.overlap_of(ends.states[0]), "retrieved": np.uint8(is_recalled)}

    def ending(
        self, model: Model, ends: Ends, rates: Sequence[float], steps: int, success: float
    ) -> dict[str, Any]:
        """The same, with what it has ended in. `found` is the row of the pattern that it names."""
        target = self.at_step(model, steps).row
        word, row = self.criterion(success).outcome(ends.states[0], target, model.f, rates)
        return self.verdict(model, ends, steps, success) | {
            "outcome": np.uint8(OUTCOMES.index(word)),
            "settled": np.uint8(ends.flips[0] == 0),
            "found": NO_PATTERN if row == NO_PATTERN else self.file_rows[row],
        }

    def ending_from(self, model: Model, cue: Bits, steps: int, success: float) -> dict[str, Any]:
        """Run one cue to its ending. Only a run that may be swinging is repeated, for its rates."""
        ends, rates = self.ends(model, cue[np.newaxis], steps), []
        if steps >= 2 and ends.flips[0] > model.f * len(cue):
            earlier = [self.ends(model, cue[np.newaxis], t) for t in (steps - 2, steps - 1)]
            rates = [float(one.states.mean()) for one in (*earlier, ends)]
        return self.ending(model, ends, rates, steps, success)

    def scan(self, model: Model, steps: int, success: float, m0_step: float) -> tuple[float, float]:
        """The critical overlap m_C, the weakest cue that is recalled; and m(steps) from m(0) = 1.

        Going down from m(0) = 1, m_C is the last value before the first failure, or infinity.
        """
        overlaps = scan_overlaps(m0_step)
        ends = self.ends(model, self.cues(overlaps), steps, success)
        # The engines know no blend, so they may have gone on past the first failure.
        at_the_end = self.at_step(model, steps)
        recalled = [*at_the_end.recalls(ends, success), False].index(False)
        m_C = overlaps[recalled - 1] if recalled else math.inf
        return m_C, at_the_end.overlap_of(ends.states[0])

    def record(
        self,
        model: Model,
        protocol: Protocol,
        variables: Sequence[str] = (),
        overlaps: bool = False,
    ) -> TimeCourse:
        """Run the protocol, and keep the network's means and these variables at every step."""
        # Not `weights_for_scans`: its form depends on the job's size, and h's last digits with it.
        patterns = self.wiring.packed_rows if overlaps else None
        recording = Recording(every_step=True, variables=tuple(variables), patterns=patterns)
        if has_moving_target(model):
            protocol = replace(protocol, targets=self._targets(protocol))
        weights = self.wiring.weights(model, self.kernel)
        ends, record = self._run(model, weights, protocol, recording)
        sums = dict(zip(SUMS, np.moveaxis(record.sums, 2, 0).copy(), strict=True))
        firing = np.where(sums["active"] > 0, sums["active"], np.nan)
        own_shares = np.resize(protocol.targets_by_step.mean(axis=1), protocol.steps + 1)
        is_centred_alike = self.wiring.patterns.draw or protocol.targets is None
        share = self.draw.f if is_centred_alike else own_shares
        means = {
            "overlap": self.overlap(sums["hits"], sums["active"], share),
            "match": self.overlap(sums["hits"], sums["active"], own_shares),
            "rate": sums["active"] / self.draw.N,
            "resource": sums["xs"] / firing,
            "threshold": sums["threshold"],
            "u": sums["us"] / firing,
            "efficacy": sums["es"] / firing,
            "hits": sums["hits"],
            "active": sums["active"],
            "energy": sums["energy"],
        }
        last = dict(zip(protocol.variables, record.last.swapaxes(0, 1), strict=True))
        synapses = {name: rows.copy() for name, rows in last.items() if name not in ("s", "h")}
        return TimeCourse(
            means,
            dict(zip(variables, record.variables.swapaxes(0, 1), strict=True)),
            last,
            protocol.changing(synapses, model),
            ends,
            *self._overlaps_and_matches(record, sums["active"]),
        )

    def overlap(self, hits: Any, active: Any, share: Any) -> Any:
        """The overlap with the target, the paper's equation (7), with `share` in place of f.

        `active` neurons fire, and `hits` of them are active in the target. With the target's own
        share of active neurons this is called the match, which is exactly 1 for the target.
        """
        with np.errstate(invalid="ignore"):  # a blank target has no match
            return (hits - share * active) / (self.draw.N * share * (1 - share))

    def overlap_of(self, state: Bits) -> float:
        """The overlap of one state with the target, as the tables give it."""
        return float(self.overlap((state & self.target).sum(), state.sum(), self.draw.f))

    def _targets(self, protocol: Protocol) -> Bits:
        """The moving target at each of the protocol's steps, until it comes round again."""
        patterns = self.wiring.patterns
        steps = protocol.first_step + np.arange(min(protocol.steps + 1, patterns.p))
        return patterns[(self.row + steps) % patterns.p]

    def _overlaps_and_matches(self, record: Record, active: Reals) -> tuple[Reals, Reals]:
        """The overlaps and the matches with each pattern whose hits are recorded."""
        active, draw = active[..., np.newaxis], self.wiring.patterns.draw
        own_shares = np.bitwise_count(record.patterns).sum(axis=1) / self.draw.N
        matches = self.overlap(record.hits, active, own_shares)
        return self.overlap(record.hits, active, draw.f) if draw else matches, matches

    def _run(
        self, model: Model, weights: Weights, protocol: Protocol, recording: Recording
    ) -> tuple[Ends, Record]:
        at_the_end = self.at_step(model, protocol.first_step + protocol.steps)
        protocol = replace(protocol, target=at_the_end.target)
        if self.kernel is None:
            return reference.run_cues(model, weights, protocol, recording)
        if self.synapse:
            product = runner.Multiplier(self.kernel, weights, is_scan=not recording.every_step)
            return reference.run_cues(model, weights, protocol, recording, product)
        return runner.run_cues(self.kernel, model, weights, protocol, recording)
