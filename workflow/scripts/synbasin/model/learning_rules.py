"""The rules by which patterns become weights."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from synbasin.model import Model, synapse
from synbasin.model.parameters import DEFAULTS
from synbasin.support.late import np

LEAST_DIVISOR = 1e-9  # below it, 1 - d_i is zero but for rounding


@dataclass(frozen=True)
class LearningRule:
    name: str
    meaning: str  # for the docs
    # From X, which has a pattern in each column, to the N x p factors `pre` and `post`. For j != i,
    # J_ij = post[i] . pre[j]. The covariance rule needs none: the engines count pairs of neurons.
    factors: Callable[[np.ndarray, Model], tuple[np.ndarray, np.ndarray]] | None = None
    function: Any = None  # the user's own, from the patterns and f to all the weights


def projection(X: np.ndarray, model: Model) -> tuple[np.ndarray, np.ndarray]:
    """J = (X - f) pinv(X - b), with a zero diagonal.

    b is the model's baseline over the efficacy e* of a neuron that keeps firing.
    """
    rounding = max(X.shape) * np.finfo(float).eps  # so a repeated pattern counts once
    pre = np.linalg.pinv(X - model.baseline * synapse.attenuation(model), rounding).T
    return np.ascontiguousarray(pre), np.ascontiguousarray(X - model.f)


def least_squares(X: np.ndarray, model: Model) -> tuple[np.ndarray, np.ndarray]:
    """The projection rule, with row i divided by 1 - d_i, where d_i is the diagonal that it drops.

    A neuron's input is then the best linear prediction of its state from the others. Where they
    cannot predict it at all, d_i is 1, and the row stays as it is.
    """
    pre, post = projection(X, model)
    kept = 1 - (post * pre).sum(axis=1)
    divisor = np.where(kept < LEAST_DIVISOR, 1, kept)
    return pre, post / divisor[:, np.newaxis]


COVARIANCE = LearningRule("covariance", "is the paper's")
PROJECTION = LearningRule("projection", "stores a few correlated patterns", projection)
LEAST_SQUARES = LearningRule(
    "least_squares", "stores many, and is the one for pictures", least_squares
)
LEARNING_RULES = {rule.name: rule for rule in (COVARIANCE, PROJECTION, LEAST_SQUARES)}
DEFAULT_RULE = COVARIANCE


def rule_of(learning: Any) -> LearningRule:
    """From the name of one, or from the user's own function."""
    if isinstance(learning, str):
        return LEARNING_RULES[learning]
    return LearningRule(getattr(learning, "__name__", str(learning)), "", function=learning)


def check_wiring(rule: LearningRule, model: Model) -> None:
    """Raise a ValueError if the model asks for a wiring that this rule does not have."""
    for key in ("sequence", "connectivity"):
        if rule != COVARIANCE and (value := getattr(model, key)) != DEFAULTS[key]:
            raise ValueError(
                f"{key} = {value:g} applies to the {COVARIANCE.name} rule, and not to learning = "
                f"{rule.name}. Give {key} = {DEFAULTS[key]:g}, or that rule."
            )
