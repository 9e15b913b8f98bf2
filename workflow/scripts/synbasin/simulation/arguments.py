"""Check what a user passes to the library's functions, and make a network of it."""

import math
import warnings

import numpy as np
from numpy.typing import ArrayLike

from synbasin.learning_rules import DEFAULT_RULE, LEARNING_RULES, RULE_FOR_CORRELATED
from synbasin.model import Model
from synbasin.ranges import Range, as_python, checked, checked_word
from synbasin.simulation.engines import ENGINES
from synbasin.simulation.kernel.interface import Weights
from synbasin.simulation.learning import given
from synbasin.simulation.network import Network
from synbasin.simulation.patterns import Bits, Patterns, as_array, as_bits, pack
from synbasin.simulation.stability import instability_warning


def checked_network(
    model: Model,
    patterns: ArrayLike | Patterns,
    target: int | None,
    seed: int | None,
    learning: str | None,
    weights: ArrayLike | None,
    engine: str | None,
) -> Network:
    """The network of `simulate` and `critical_overlap`. None stands for an argument's default."""
    if not isinstance(model, Model):
        raise TypeError(f"model is a {type(model).__name__}. Give a synbasin.Model.")
    packed = pack(patterns)
    p, N = packed.shape
    if packed.f not in (None, model.f):
        raise ValueError(
            f"patterns were drawn with f = {packed.f}, but the model has f = {model.f}. "
            "Give random_patterns the model's f."
        )
    row = 0 if target is None else int(checked("target", target, Range(-p, p - 1, integer=True)))
    if seed is not None:
        seed = int(checked("seed", seed))
    if engine is not None:
        engine = checked_word("engine", engine, ENGINES)
    rule = DEFAULT_RULE
    if learning is not None:
        rule = LEARNING_RULES[checked_word("learning", learning, list(LEARNING_RULES))]
    if learning is not None and weights is not None:
        raise ValueError(
            f"learning = {as_python(learning)!r} and weights are both given. Keep one."
        )
    own_weights = None if weights is None else _checked_weights(weights, N)

    if warning := _share_warning(model.f, packed):
        warnings.warn(warning, stacklevel=3)
    is_tried = packed.from_file and weights is None
    if is_tried and (warning := instability_warning(model, rule, packed)):
        warnings.warn(f'{warning} Give learning="{RULE_FOR_CORRELATED.name}".', stacklevel=3)
    return Network.of(packed, row, seed, engine=engine, rule=rule, given=own_weights)


def checked_cues(cue: ArrayLike, patterns_shape: tuple[int, int]) -> Bits:
    """One state of the network, or several as rows."""
    states, N = as_array("cue", cue), patterns_shape[1]
    if states.ndim not in (1, 2) or states.shape[-1] != N or not states.size:
        raise ValueError(
            f"cue has shape {states.shape}, but patterns has shape {patterns_shape}. "
            f"Give a cue of shape ({N},), or k cues of shape (k, {N})."
        )
    return as_bits("cue", states)


def _checked_weights(weights: ArrayLike, N: int) -> Weights:
    J = np.asarray(weights)
    if J.shape != (N, N) or J.dtype.kind not in "biuf":
        raise ValueError(
            f"weights has shape {J.shape} and holds {J.dtype}. "
            f"Give real numbers, of shape ({N}, {N})."
        )
    if not np.isfinite(J).all():
        raise ValueError(f"weights holds the value {J[~np.isfinite(J)][0]}. Give finite numbers.")
    return given(J)


def _share_warning(f: float, patterns: Patterns) -> str:
    """A warning if the patterns' active share is far from f, and more so than by chance."""
    if patterns.draw:
        return ""
    share, chance = float(patterns.mean()), math.sqrt(f * (1 - f) / math.prod(patterns.shape))
    if abs(share - f) <= max(0.25 * min(f, 1 - f), 5 * chance):
        return ""
    return (
        f"A share of {share:.3g} of the patterns is active, but the model has f = {f:g}, on "
        f"which weights, threshold and overlap rest. Give the model f={share:.3g}."
    )
