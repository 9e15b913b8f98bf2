"""What is done to a network in a run, and what is kept of it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from synbasin.model import Model
from synbasin.model.stimulus import Stimulus
from synbasin.simulation.draws import Draw
from synbasin.simulation.own_synapse import OwnSynapse
from synbasin.simulation.patterns import Bits, Words

Reals = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Protocol:
    """Start from each cue in turn, update for `steps` steps, and compare with the target."""

    cues: Bits  # a row for each run
    target: Bits  # at the last step
    steps: int
    draw: Draw  # names the noise. Overlaps are centred on its f
    stimulus: Stimulus | None = None  # its steps count from this run's start
    # For runs that carry on from earlier ones. One row of x or u serves all cues.
    x: Reals | None = None
    u: Reals | None = None
    first_step: int = 0
    targets: Bits | None = None  # to record a target that moves: a row for each step, in a cycle
    synapse: OwnSynapse | None = None  # in place of the model's

    @property
    def targets_by_step(self) -> Bits:
        return self.target[np.newaxis] if self.targets is None else self.targets

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of all that a neuron has."""
        return "s", *(self.synapse.first if self.synapse else ("x", "u")), "h"

    def first_synapses(self, model: Model) -> tuple[Reals, Reals]:
        """x and u at the start. Where they are not given, they are as the model says."""
        one_row = (1, self.cues.shape[1])
        x = np.full(one_row, model.x0) if self.x is None else self.x
        u = np.full(one_row, model.U_SE) if self.u is None else self.u
        return x, u


# What is kept of a run.


@dataclass(frozen=True, eq=False)
class Recording:
    """By default, only how each run ends. It may then stop as soon as that is known."""

    every_step: bool = False  # keep the network's means at every step, and its last state
    variables: tuple[str, ...] = ()  # with `every_step`: those of s, x, u and h to keep whole
    patterns: Words | None = None  # with `every_step`: count their hits. See `packed_rows`
    # No cue is run after one that ends below this overlap, or with so many wrong neurons or more.
    stop_below: float = -math.inf
    stop_wrong: float = math.inf
