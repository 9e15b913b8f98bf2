"""What `simulate` returns."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from synbasin.simulation.criterion import visits_frame
from synbasin.simulation.patterns import Bits, Reals
from synbasin.support.ranges import checked


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """What `simulate` returns. With k cues, each array has a first axis of length k.

    Attributes
    ----------
    overlap : array of shape (steps + 1,)
        m, with the target: equation (7) of the paper.
    match : array of shape (steps + 1,)
        The overlap, centred on the target's own share of active neurons in place of f. It is 1 at
        the target, and recall is judged by it.
    rate : array of shape (steps + 1,)
        The share of neurons that fire.
    resource, u, efficacy : arrays of shape (steps + 1,)
        The means of x, u and e over the neurons that fire. NaN if none does, or if a synapse of
        your own has no variable of that name.
    threshold : array of shape (steps + 1,)
        What h(t) must reach for a neuron to fire at t + 1.
    energy : array of shape (steps + 1,)
        That of the static network with the same weights and threshold.
    state, inputs : arrays of shape (N,)
        s and h at the last step.
    outcome : str
        What the last state is: "target", "other" for another pattern, "mixture" for several,
        "inverse", "oscillation" if the rate swings up and down, "silence" or "spurious".
    settled : bool
        Whether the last step changed no neuron.
    recorded : dict of arrays of shape (steps + 1, N)
        The variables that `record` named. "overlaps" has a column for each pattern instead; for
        the user's own patterns, these are matches.
    """

    overlap: Reals
    rate: Reals
    resource: Reals
    threshold: Reals
    state: Bits
    inputs: Reals
    match: Reals
    energy: Reals
    u: Reals
    efficacy: Reals
    outcome: Any
    settled: Any
    recorded: dict[str, Any] = field(default_factory=dict)
    _matches: Reals | None = None  # with each pattern, if the overlaps were recorded
    _found: str = ""  # the pattern of an outcome that is not the target
    _visiting: tuple[float, bool] = (0.7, False)  # `success`, and whether visits have a sign
    _sequel: dict[str, Any] = field(default_factory=dict)  # what a run that carries on inherits

    def visits(self, success: float | None = None) -> Any:
        """The stays in memories, in their order. It needs `record="overlaps"`.

        A visit begins when the largest match reaches `success`. It ends when that pattern's falls
        under half of `success`, or is under `success` while another's reaches it.

        Parameters
        ----------
        success : float, optional
            By default that of the run.

        Returns
        -------
        pandas.DataFrame
            A row for each visit: the row of its `pattern`, its `start`, its `dwell` time, and
            whether the run's start or end has `cut_short` that time. Random patterns with f = 0.5
            add its `sign`, which is -1 for the inverse. Several cues add the number of its `cue`.
        """
        if self._matches is None:
            raise ValueError('Visits need the overlaps. Give simulate record="overlaps".')
        own_success, is_signed = self._visiting
        success = own_success if success is None else checked("success", success)
        return visits_frame(self._matches, success, is_signed)

    def __repr__(self) -> str:
        *cues, moments = self.match.shape
        first, last = np.median(self.match[..., 0]), np.median(self.match[..., -1])
        text = f"Run of {self.state.shape[-1]} neurons over {moments - 1} steps"
        text += f" from {cues[0]} cues: median" if cues else ":"
        text += f" match {first:.3f} to {last:.3f}"
        if cues:
            counts = Counter(self.outcome.tolist()).most_common()
            text += f"; outcomes: {', '.join(f'{count} {word}' for word, count in counts)}"
        else:
            text += f"; outcome: {self.outcome}" + (f" ({self._found})" if self._found else "")
        if not np.all(self.settled):
            text += "; not all settled" if cues else "; not settled"
        if self.recorded:
            text += f"; recorded {', '.join(self.recorded)}"
        return f"<{text}>"
