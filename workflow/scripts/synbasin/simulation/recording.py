"""What is kept of a run."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Recording:
    """By default, only each cue's last overlap. A run may then end as soon as that is known."""

    every_step: bool = False  # keep the network's means at every step, and its last state
    variables: tuple[str, ...] = ()  # with `every_step`: those of s, x, u and h to keep whole
    stop_below: float = -math.inf  # the cues after one that ends below this overlap are not run
