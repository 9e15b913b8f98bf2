"""The simulation as a notebook uses it."""

from numpy.typing import ArrayLike

from synbasin.model import Model
from synbasin.ranges import checked
from synbasin.simulation.network import Network, Run
from synbasin.simulation.patterns import PackedPatterns, as_array, as_bits, pack


def simulate(
    model: Model, patterns: ArrayLike | PackedPatterns, cue: ArrayLike, steps: int = 100
) -> Run:
    """Store `patterns`, start from the state `cue`, and update all neurons `steps` times.

    `patterns` is a (p, N) array of 0 and 1 whose first row is the target, or the result of
    `random_patterns`, which takes an eighth of the memory. `cue` has shape (N,).
    """
    if not isinstance(model, Model):
        raise TypeError(f"model is a {type(model).__name__}. Give a synbasin.Model.")
    steps = int(checked("steps", steps))
    packed = patterns if isinstance(patterns, PackedPatterns) else pack(patterns)
    if packed.f not in (None, model.f):
        raise ValueError(
            f"patterns were drawn with f = {packed.f}, but the model has f = {model.f}. "
            "Give random_patterns the model's f."
        )
    state, N = as_array("cue", cue), packed.shape[1]
    if state.shape != (N,):
        raise ValueError(
            f"cue has shape {state.shape}, but patterns has shape {packed.shape}. "
            f"Give a cue of shape ({N},)."
        )
    return Network(packed, model.f).record(model, as_bits("cue", state), steps)
