"""From patterns to weights, in the forms that the kernel takes."""

import numpy as np
from numpy.typing import NDArray

from synbasin import synapse
from synbasin.learning_rules import COVARIANCE, PROJECTION, LearningRule
from synbasin.model import Model
from synbasin.simulation.kernel.interface import DENSE, LOW_RANK, PACKED, Weights
from synbasin.simulation.patterns import Patterns

NONE = np.empty(0)


def learn(rule: LearningRule, patterns: Patterns, model: Model) -> Weights:
    """The weights that this rule makes of the patterns."""
    functions = {COVARIANCE: covariance, PROJECTION: projection}
    return functions[rule](patterns, model)


def covariance(patterns: Patterns, model: Model) -> Weights:
    """Equation (10), held as the packed patterns themselves."""
    words, (p, N) = patterns.words, patterns.shape
    a = np.zeros(N)
    for word in words:
        a += np.bitwise_count(word)
    return Weights(PACKED, p, model.f, a, NONE, octets=words.view(np.uint8).reshape(-1, N, 8))


def projection(patterns: Patterns, model: Model) -> Weights:
    """J = (xi - f)^T pinv((xi - b)^T) with a zero diagonal, where b = baseline / e*."""
    xi = np.asarray(patterns, float).T
    rounding = max(xi.shape) * np.finfo(float).eps  # so a repeated pattern counts once
    pre = np.linalg.pinv(xi - model.baseline * synapse.attenuation(model), rounding).T
    pre, post = np.ascontiguousarray(pre), np.ascontiguousarray(xi - model.f)
    return Weights(LOW_RANK, patterns.p, model.f, NONE, NONE, pre=pre, post=post)


def given(J: NDArray[np.generic]) -> Weights:
    """A user's own N x N array."""
    return Weights(DENSE, 0, 0.0, NONE, NONE, pre=np.ascontiguousarray(J.T, float))


def with_row_sums(weights: Weights) -> Weights:
    """The same weights with sum_j J_ij filled in, which a baseline needs."""
    pre, post, a, f = weights.pre, weights.post, weights.a, weights.f
    if weights.form == DENSE:
        return weights._replace(row_sums=pre.sum(axis=0))
    if weights.form == LOW_RANK:
        return weights._replace(row_sums=post @ pre.sum(axis=0) - (post * pre).sum(axis=1))
    N, partners = len(a), -a  # sum_{j != i} C_ij, a whole number
    bits = np.unpackbits(np.arange(256, dtype=np.uint8)[:, np.newaxis], axis=1)  # of each octet
    for octets in (column for word in weights.octets for column in word.T):
        sizes = np.bincount(octets, minlength=256) @ bits  # of its eight patterns
        partners += (bits @ sizes)[octets]
    sums = partners - f * ((a - weights.p * f) * (N - 1) + a.sum() - a)
    return weights._replace(row_sums=sums / (N * f * (1 - f)))
