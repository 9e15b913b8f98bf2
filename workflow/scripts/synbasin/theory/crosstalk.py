"""The input that the patterns other than the target give a neuron, at N = infinity.

In the steady state it is the noise term of the paper's equation (18).

With y the output, the correlation C(t,t') = E[y(t) y(t')], the response
G(t,t') = dE[y(t)] / dh(t') and A = (I - G)^-1, it is

    eta(t) + alpha sum_{t' < t} A(t,t') y(t'),      eta Gaussian with covariance alpha A C A^T.

The term t' = t is missing because J_ii = 0 cancels it. That covariance is singular at a fixed point
or a cycle, so it is never formed. Let e_k be an orthonormal basis of the outputs so far under E[.]
(here e is no efficacy), and give each e_k an independent standard normal z_k. The same input is

    sum_k (sqrt(alpha) c_k + r_k) z_k + sqrt(alpha) sum_k r_k e_k,
    c_k = E[y(t) e_k],    r_k = E[y(t) z_k],

since Gaussian integration by parts gives A y = y + sum_k r_k e_k / sqrt(alpha). Nothing is
inverted, and an output that repeats the past adds no basis vector and draws no noise.
"""

import math

import numpy as np

from synbasin.theory.sample import Reals, Sample

# The part of y outside the basis becomes a basis vector once it is this share of |y|. Until then it
# is carried on to the next step.
NOVELTY = 1e-3
NEURONS_PER_DIRECTION = 8  # the sample's own bias grows as directions / neurons


class Crosstalk:
    """The crosstalk of one run. Call it with y(0), y(1), ... in turn, at most `calls` times.

    It keeps the basis e, its noise z and the coefficients c of the formula above.
    """

    def __init__(self, sample: Sample, alpha: float, calls: int) -> None:
        self._sample = sample
        self._root_alpha = math.sqrt(alpha)
        room = min(calls, len(sample) // NEURONS_PER_DIRECTION)
        # Reading e and z is most of the cost, and sampling error dwarfs single precision.
        self._e = np.empty((room, len(sample)), np.float32)
        self._z = np.empty((room, len(sample)), np.float32)
        self._weight = sample.weight.astype(np.float32)
        self._c = np.zeros(room, np.float32)
        # E[z_k e_j]. It is zero for j <= k, as noise cannot act before it is drawn. Keeping those
        # zeros exact removes from r the sampling error of all the neurons that have not changed.
        self._response = np.zeros((room, room), np.float32)
        self._rank = 0
        self._y = np.zeros(len(sample))
        self._rest = np.zeros(len(sample), np.float32)  # y - sum_k c_k e_k
        self.variance = 0.0  # of the latest eta

    def __call__(self, y: Reals, expected: Reals | None = None) -> Reals:
        """Each sampled neuron's crosstalk at this step, given the outputs y.

        With thermal noise, `expected` is the mean of y over the last step's draws. The response is
        then estimated from that mean, since the draws would add an error at every step.
        """
        self._rest += y - self._y
        self._y = y
        if not y.any():  # exactly no input, not the rounding error of the past
            self._c[:], self._rest[:], self.variance = 0, 0, 0.0
            return np.zeros(len(y))

        old_rank = self._rank
        self._expand(negligible=NOVELTY * math.sqrt(self._sample.weight @ y**2))
        c = self._c[: self._rank]
        r = self._response[: self._rank, : self._rank] @ c
        old_z, old_e = self._z[:old_rank], self._e[:old_rank]
        if expected is not None:
            r[:old_rank] = old_z @ (self._weight * self._sample.centred(expected))
        amplitude = self._root_alpha * c + r
        self.variance = float(amplitude @ amplitude)

        field = amplitude[:old_rank] @ old_z + self._root_alpha * r[:old_rank] @ old_e
        if self._rank > old_rank:
            # The new basis vector gets its noise, spread evenly over neurons of similar input.
            z = self._z[old_rank]
            z[:] = self._sample.normal(known=field)
            if expected is not None:
                # Make it orthogonal to the earlier z_k, or r would count chance correlations.
                z -= old_z @ (self._weight * z) @ old_z
            field += amplitude[old_rank] * z
        return field.astype(np.float64)

    def _expand(self, negligible: float) -> None:
        """Move the rest of y into c, with a new basis vector if the old ones do not span it."""
        k, e = self._rank, self._e[: self._rank]
        for _ in range(2):  # one pass of Gram-Schmidt lets the basis drift from orthogonal
            projection = e @ (self._weight * self._rest)
            self._c[:k] += projection
            self._rest -= projection @ e
            size = math.sqrt(self._weight @ self._rest**2)
            if size <= negligible:
                return

        if k == len(self._e):
            raise ValueError(
                f"The network is still changing after {k} steps or more, beyond what the sample "
                "can follow. Give fewer steps or more samples."
            )
        self._e[k], self._c[k] = self._rest / size, size
        self._response[:k, k] = self._z[:k] @ (self._weight * self._e[k])
        self._rest[:] = 0
        self._rank += 1
