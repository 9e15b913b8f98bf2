"""What is done to a network in a run, and what is kept of it."""

import math
from dataclasses import dataclass

import numpy as np

from synbasin.model import Model, synapse
from synbasin.model.stimulus import Stimulus
from synbasin.model.synapse_laws import OwnSynapse, SynapseState
from synbasin.simulation.draws import Draw
from synbasin.simulation.patterns import Bits, Words


@dataclass(frozen=True, eq=False)
class Protocol:
    """Start from each cue in turn, update for `steps` steps, and compare with the target."""

    cues: Bits  # a row for each run
    target: Bits  # at the last step
    steps: int
    draw: Draw  # names the noise
    stimulus: Stimulus | None = None  # its steps count from this run's start
    # For runs that carry on from earlier ones. One row of a variable serves all cues.
    synapse_state: SynapseState | None = None
    first_step: int = 0
    targets: Bits | None = None  # to record a target that moves: a row for each step, in a cycle
    synapse: OwnSynapse | None = None  # in place of the model's

    @property
    def targets_by_step(self) -> Bits:
        return self.target[np.newaxis] if self.targets is None else self.targets

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of all that a neuron has."""
        return "s", *(self.synapse.first if self.synapse else synapse.VARIABLES), "h"

    def first_synapses(self, model: Model) -> SynapseState:
        """Their state at the start. A variable that no earlier run has left starts afresh."""
        earlier = self.synapse_state or {}
        if self.synapse:
            return {name: earlier.get(name, row) for name, row in self.synapse.first.items()}
        one_row = (1, self.cues.shape[1])
        fresh = {name: np.full(one_row, value) for name, value in synapse.at_start(model).items()}
        return fresh | self.changing(earlier, model)

    def changing(self, state: SynapseState, model: Model) -> SynapseState:
        """The variables that are handed from run to run. Without facilitation, u is just U_SE."""
        fixed = () if self.synapse or synapse.facilitates(model) else ("u",)
        return {name: rows for name, rows in state.items() if name not in fixed}


@dataclass(frozen=True, eq=False)
class Recording:
    """What is kept. By default, only how each run ends: it may then stop once that is known."""

    every_step: bool = False  # keep the network's means at every step, and its last state
    variables: tuple[str, ...] = ()  # with `every_step`: those of s, x, u and h to keep whole
    patterns: Words | None = None  # with `every_step`: count their hits. See `packed_rows`
    # No cue is run after one that ends below this match, or with so many wrong neurons or more.
    stop_below: float = -math.inf
    stop_wrong: float = math.inf
