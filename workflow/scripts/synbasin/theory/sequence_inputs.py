"""The sampled neurons' inputs in a pure sequence, where pattern t is the target at step t.

    h(t) = sum_{k <= t} (xi^(k+1) - f) M_k(t) + eta(t),     M_k = E[(xi^k - f) e s] / (f (1 - f)).

The earlier patterns count, since a dynamic synapse remembers in which of them its neuron fired.

Each of the other patterns hands its chance overlap on to the next. So nothing returns to the neuron
that sent it, and eta is Gaussian with covariance alpha R, where R = C + G R G^T. `crosstalk.py`
defines C and G. If eta is made of independent standard normals z_k, then integration by parts gives

    alpha R(t,t') = alpha C(t,t') + sum_k r_k(t) r_k(t'),        r_k(t) = E[y(t) z_k].

Missing connections add a second noise, of covariance alpha d C as in `crosstalk.py`. Even if they
are reciprocal it has no return, since J_ij and J_ji are uncorrelated.

If all patterns have the same size, the weights send a uniform output to zero. In R, C is then the
covariance of the outputs. A sequence's diagonal has no mean, so taking it off shifts no input.
"""

import math

import numpy as np
from scipy.linalg import solve_triangular

from synbasin.model import Model, dilution_of
from synbasin.theory.sample import Reals, Sample, Singles

NOVELTY = 1e-4  # a smaller share of a noise's variance, if new, is left out


class _GrowingNoise:
    """A Gaussian noise for each neuron. Each step gives one more row of its covariance."""

    def __init__(self, sample: Sample, room: int) -> None:
        self._sample = sample
        self._z = np.empty((room, len(sample)), np.float32)
        self._cholesky = np.zeros((room, room))
        self._steps: list[int] = []  # at which a z was drawn

    @property
    def drawn(self) -> Singles:
        return self._z[: len(self._steps)]

    def added_to(self, h: Reals, covariance: Reals, excess: float = 0.0) -> Reals:
        """h plus the noise, which has this covariance with each step up to and including this.

        `excess` is a variance that h has already, by an error of sampling.
        """
        k, variance = len(self._steps), covariance[-1]
        old = np.zeros(0)
        if k:
            factor = self._cholesky[:k, :k]
            old = solve_triangular(factor, covariance[self._steps], lower=True, check_finite=False)
        h = h + old.astype(np.float32) @ self.drawn
        new = variance - old @ old
        if new <= NOVELTY * variance:
            return h
        self._cholesky[k, : k + 1] = *old, math.sqrt(new)
        self._z[k] = z = self._sample.normal(self._sample.blurred(h))
        self._steps.append(len(covariance) - 1)
        return h + math.sqrt(max(new - excess, 0)) * z


class SequenceInputs:
    """As `HeldInputs`. Each call draws the neurons' bits in the next pattern."""

    def __init__(
        self, model: Model, sample: Sample, alpha: float, calls: int, exact_activity: bool
    ) -> None:
        self._model, self._sample, self._alpha = model, sample, alpha
        self._exact_activity = exact_activity
        self._mean_outputs: list[float] = []
        room, self._t = min(calls, sample.most_directions), 0
        self._xi = sample.xi[0] == 1  # in the present target
        self._signals = np.empty((room + 1, len(sample)), np.float32)  # xi^k - f
        self._signals[0] = self._xi - model.f
        self._outputs = np.empty((room, len(sample)), np.float32)
        self._r = np.zeros((room, room))
        self._eta = _GrowingNoise(sample, room)
        self._scatter = _GrowingNoise(sample, room if dilution_of(model) else 0)
        self.lone_signal = self.variance = 0.0

    def overlap(self, values: Reals) -> float:
        """With the present target. It does not depend on the sample's exact share of that."""
        active, silent = self._means(values)
        return active - silent

    def __call__(self, e: Reals, s: Reals, chance: Reals, strengths: Reals) -> Reals:
        """h. No pattern may be shown, so the strengths are zero."""
        f, weight, t = self._model.f, self._sample.weight, self._t
        self._sample.check_room(t)
        self._outputs[t] = y = e * s - self._model.baseline
        C = (self._outputs[: t + 1] @ (weight * y).astype(np.float32)).astype(float)

        # Only a part of y can depend on earlier noise and patterns. The rest would add errors.
        unexpected = chance - np.where(self._xi, *self._means(chance))
        remembering = weight * (e * unexpected + (weight @ chance) * (e - weight @ e))
        r = self._eta.drawn @ remembering.astype(np.float32)
        M = self._signals[:t] @ remembering.astype(np.float32) / (f * (1 - f))
        self._r[t, : len(r)] = r
        # Each of these averages still has a sampling error, whose square would pass for noise.
        excess = (len(r) + len(M)) * float(remembering @ remembering)

        self.lone_signal = self.overlap(e * chance)
        self._xi = self._sample.bits(f, known=e)
        self._signals[t + 1] = self._xi - f
        h = M @ self._signals[1 : t + 1] + self.lone_signal * (self._xi - f)
        covariance = self._alpha * C + self._r[: t + 1, : len(r)] @ r
        if self._exact_activity:
            self._mean_outputs.append(float(weight @ y))
            covariance -= self._alpha * self._mean_outputs[-1] * np.array(self._mean_outputs)
            covariance[-1] = max(covariance[-1], 0)  # rounding may leave it below
        scatter = self._alpha * dilution_of(self._model) * C
        h = self._eta.added_to(h, covariance, excess)
        self.variance, self._t = covariance[-1] + scatter[-1], t + 1
        return self._scatter.added_to(h, scatter) if scatter.any() else h

    def _means(self, values: Reals) -> tuple[float, float]:
        """Over the present target's active neurons, and over its silent ones."""
        weight = self._sample.weight
        active, silent = weight * self._xi, weight * ~self._xi
        return float(active @ values / active.sum()), float(silent @ values / silent.sum())
