"""Products with the weights. The learning rules need no N x N array."""

import numpy as np

from synbasin.simulation.kernel.interface import DENSE, LOW_RANK, Weights
from synbasin.simulation.protocol import Reals
from synbasin.simulation.reference.equations import Product


def product_with(weights: Weights) -> Product:
    """The function that gives J y for each row y."""
    if weights.form == DENSE:
        return lambda y: y @ weights.pre
    if weights.form == LOW_RANK:
        return _low_rank(weights.pre, weights.post)
    N, f = len(weights.a), weights.f
    by_neuron = weights.octets.transpose(1, 0, 2).reshape(N, -1)
    xi = np.unpackbits(by_neuron, axis=1, count=weights.p, bitorder="little")
    factor = xi.astype(float)
    factor -= f
    factor /= np.sqrt(N * f * (1 - f))  # equation (10)
    return _low_rank(factor, factor)


def _low_rank(pre: Reals, post: Reals) -> Product:
    """J_ij = post[i] . pre[j], except that J_ii = 0."""
    diagonal = np.einsum("im,im->i", post, pre)
    return lambda y: (y @ pre) @ post.T - y * diagonal
