"""What is kept of a run."""

import math
from dataclasses import dataclass

from synbasin.simulation.patterns import Words


@dataclass(frozen=True, eq=False)
class Recording:
    """By default, only how each run ends. It may then stop as soon as that is known."""

    every_step: bool = False  # keep the network's means at every step, and its last state
    variables: tuple[str, ...] = ()  # with `every_step`: those of s, x, u and h to keep whole
    patterns: Words | None = None  # with `every_step`: count their hits. See `packed_rows`
    # No cue is run after one that ends below this overlap, or with so many wrong neurons or more.
    stop_below: float = -math.inf
    stop_wrong: float = math.inf
