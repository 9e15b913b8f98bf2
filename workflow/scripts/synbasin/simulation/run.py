"""What `simulate` returns."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from synbasin.simulation.patterns import Bits
from synbasin.simulation.start import Reals


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """Means at t = 0..steps, and the neurons at the end. With k cues, each gains a first axis."""

    overlap: Reals  # m, with the target: equation (7)
    rate: Reals  # mean s
    resource: Reals  # mean x of the neurons that fire, NaN if none does
    threshold: Reals  # what h(t) must reach for a neuron to fire at t + 1
    state: Bits  # s at the end
    inputs: Reals  # h at the end
    match: Reals  # the overlap, centred on the target's own share of active neurons
    energy: Reals
    u: Reals  # mean utilisation of the neurons that fire
    efficacy: Reals  # and their mean efficacy
    recorded: dict[str, Any] = field(default_factory=dict)  # by name, (steps + 1, N)
    _sequel: dict[str, Any] = field(default_factory=dict)  # what a run that carries on inherits

    def __repr__(self) -> str:
        *cues, moments = self.match.shape
        ends = (np.median(self.match[..., t]) for t in (0, -1))
        return (
            f"<Run of {self.state.shape[-1]} neurons over {moments - 1} steps"
            + (f" from {cues[0]} cues: median" if cues else ":")
            + " match {:.3f} to {:.3f}".format(*ends)
            + (f"; recorded {', '.join(self.recorded)}>" if self.recorded else ">")
        )
