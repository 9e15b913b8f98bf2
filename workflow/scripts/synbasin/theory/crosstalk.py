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

Missing connections scatter the weights about their mean, with variance alpha d / N, where
d = (1 - c) / c for the connectivity c. That adds a second noise, of covariance alpha d C. If they
are reciprocal, it also returns alpha d sum_{t'} G(t,t') y(t'). With normals w_k, these are

    sqrt(alpha d) sum_k c_k w_k      and      sqrt(alpha d) sum_k E[y(t) w_k] e_k.

If all patterns have the same size, the full weights send a uniform output to zero. So the basis
starts with the constant e_0 = 1, whose z_0 is zero, and the crosstalk sees only y - E[y]. Taking
the diagonal off leaves a mean weight of -alpha / N, so every input gains -alpha E[y]. The scatter
of missing connections still sees all of y.
"""

import math
from typing import Any

import numpy as np

from synbasin.model import Model, dilution_of
from synbasin.theory.sample import Reals, Sample, Singles

# The part of y outside the basis becomes a basis vector once it is this share of |y|. Until then it
# is carried on to the next step.
NOVELTY = 1e-3
LEAST_KEPT = 0.25  # of the square that Gram-Schmidt takes away, for one pass to be enough


class _BasisNoise:
    """A standard normal z_k for each neuron and basis vector, and how the outputs respond to it."""

    def __init__(self, room: int, neurons: int) -> None:
        self.z = np.empty((room, neurons), np.float32)
        self.count = 0  # of the z_k that are drawn
        # E[z_k e_j]. It is zero for j <= k, as noise cannot act before it is drawn. Keeping those
        # zeros exact removes from r the sampling error of all the neurons that have not changed.
        self.response = np.zeros((room, room), np.float32)

    @property
    def drawn(self) -> Singles:
        return self.z[: self.count]

    def r(self, c: Singles, weighted_mean: Singles | None) -> Singles:
        """E[y z_k] for the output with these coefficients; or from its mean, if that is given."""
        r = self.response[: len(c), : len(c)] @ c
        if weighted_mean is not None:
            r[: self.count] = self.drawn @ weighted_mean
        return r


class Crosstalk:
    """The crosstalk of one run. Call it with y(0), y(1), ... in turn, at most `calls` times.

    It keeps the basis e, its noise z and the coefficients c of the formula above.
    """

    def __init__(
        self, model: Model, sample: Sample, alpha: float, calls: int, exact_activity: bool = False
    ) -> None:
        self._sample, self._is_reciprocal = sample, model.reciprocal
        self._root_alpha, self._exact_activity = math.sqrt(alpha), exact_activity
        self._scatter = math.sqrt(alpha * dilution_of(model))
        room = min(calls + 1, sample.most_directions)
        # Reading e and z is most of the cost, and sampling error dwarfs single precision.
        self._e = np.empty((room, len(sample)), np.float32)
        self._noises = [_BasisNoise(room, len(sample)) for _ in range(2 if self._scatter else 1)]
        self._weight = sample.weight.astype(np.float32)
        self._c = np.zeros(room, np.float32)
        self._rank = 0
        self._y = np.zeros(len(sample))
        self._rest = np.zeros(len(sample), np.float32)  # y - sum_k c_k e_k
        self.variance = 0.0  # of the latest noise
        if exact_activity:
            self._e[0], self._rank = 1, 1
            self._noises[0].z[0], self._noises[0].count = 0, 1
            if self._scatter:
                self._draw(self._noises[1], np.zeros(len(sample), np.float32), is_thermal=False)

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
        c, old_e = self._c[: self._rank], self._e[:old_rank]
        mean = None if expected is None else self._weight * self._sample.centred(expected)
        r = self._noises[0].r(c, mean)
        amplitudes, returning = [self._root_alpha * c + r], self._root_alpha * r
        if self._exact_activity:  # c_0 is E[y]
            amplitudes[0][0], returning[0] = 0, -(self._root_alpha**2) * c[0]
        if self._scatter:
            amplitudes.append(self._scatter * c)
            if self._is_reciprocal:
                returning += self._scatter * self._noises[1].r(c, mean)
        self.variance = sum(float(amplitude @ amplitude) for amplitude in amplitudes)

        field: Any = returning[:old_rank] @ old_e
        for noise, amplitude in zip(self._noises, amplitudes, strict=True):
            field += amplitude[:old_rank] @ noise.drawn
        if self._rank > old_rank:
            for noise, amplitude in zip(self._noises, amplitudes, strict=True):
                field += amplitude[old_rank] * self._draw(noise, field, expected is not None)
        return np.asarray(field, np.float64)

    def _draw(self, noise: _BasisNoise, field: Singles, is_thermal: bool) -> Singles:
        """The new basis vector's noise, spread evenly over neurons of similar input."""
        z: Singles = noise.z[noise.count]
        z[:] = self._sample.normal(self._sample.blurred(field) if self._scatter else field)
        if is_thermal:  # make it orthogonal to the earlier ones, or r would count chance overlaps
            for earlier in self._noises:
                z -= earlier.drawn @ (self._weight * z) @ earlier.drawn
        noise.count += 1
        return z

    def _expand(self, negligible: float) -> None:
        """Move the rest of y into c, with a new basis vector if the old ones do not span it."""
        k, e = self._rank, self._e[: self._rank]
        for _ in range(2):
            projection = e @ (self._weight * self._rest)
            self._c[:k] += projection
            self._rest -= projection @ e
            size = math.sqrt(self._weight @ self._rest**2)
            if size <= negligible:
                return
            # Rounding errors grow with the part that is taken away. Only if that is most of the
            # vector does Gram-Schmidt need a second pass to keep the basis orthogonal.
            if size**2 >= LEAST_KEPT * (projection @ projection):
                break

        self._sample.check_room(k)
        self._e[k], self._c[k] = self._rest / size, size
        for noise in self._noises:
            noise.response[:k, k] = noise.drawn @ (self._weight * self._e[k])
        self._rest[:] = 0
        self._rank += 1


class HeldInputs:
    """The sampled neurons' inputs in a network that stores each pattern by itself.

        h(t) = (xi - f) M(t) + crosstalk(t),      M(t) = E[(xi - f) e(t) s(t)] / (f (1 - f)).

    That generalises the paper's equation (17) to every step. A pattern that a stimulus shows
    adds a term like the target's. Call it once for each step, at most `calls` times.
    """

    def __init__(
        self, model: Model, sample: Sample, alpha: float, calls: int, exact_activity: bool
    ) -> None:
        self._model = model
        self._crosstalk = Crosstalk(model, sample, alpha, calls, exact_activity)
        self._signals = sample.xi - model.f
        self._overlap_weights = sample.weight * self._signals / (model.f * (1 - model.f))
        # For activity control: the target's signal, or 0 if several patterns give one.
        self.lone_signal = 0.0
        self.variance = 0.0  # of the crosstalk

    def overlap(self, chance: Reals) -> float:
        """With the target, for neurons that fire with these chances."""
        return float(self._overlap_weights[0] @ chance)

    def __call__(self, e: Reals, s: Reals, chance: Reals, strengths: Reals) -> Reals:
        """h, with the patterns that a stimulus shows at these strengths."""
        model, sent = self._model, e * chance
        M = np.array([row @ sent for row in self._overlap_weights])  # the baseline cancels in it
        h = self._crosstalk(e * s - model.baseline, sent if model.temperature else None)
        for signal, amount in zip(self._signals, M + strengths, strict=True):
            h += signal * amount
        self.lone_signal = M[0] + strengths[0] if len(M) == 1 else 0.0
        self.variance = self._crosstalk.variance
        return h
