"""Five laws to copy and change. docs/using/laws.md has the rules, and rivals.yaml uses them."""

import numpy as np


class Adaptation:
    """A neuron's threshold rises by b a, where a follows its firing with the time tau_A."""

    def __init__(self, b: float, tau_A: float = 2) -> None:
        self.b, self.tau_A = b, tau_A

    def start(self, N: int) -> dict:
        return {"a": np.zeros(N)}

    def efficacy(self, state: dict) -> np.ndarray:
        return np.ones_like(state["a"])

    def threshold_shift(self, state: dict) -> np.ndarray:
        return self.b * state["a"]

    def advance(self, state: dict, s: np.ndarray) -> dict:
        return {"a": state["a"] + (s - state["a"]) / self.tau_A}


class RandomRelease:
    """Of a neuron's release sites some are `full`. A spike empties each with the chance U_SE.

    `k` is how many the next spike would empty. It is drawn a step ahead, as `efficacy` has no rng.
    """

    def __init__(self, sites: int, tau: float, U_SE: float) -> None:
        self.sites, self.tau, self.U_SE = sites, tau, U_SE

    def start(self, N: int, rng: np.random.Generator) -> dict:
        return {"full": np.full(N, self.sites), "k": rng.binomial(self.sites, self.U_SE, N)}

    def efficacy(self, state: dict) -> np.ndarray:
        return state["k"] / (self.sites * self.U_SE)

    def advance(self, state: dict, s: np.ndarray, rng: np.random.Generator) -> dict:
        full = state["full"].astype(int)
        refilled = rng.binomial(self.sites - full, 1 / self.tau)
        full = full - (state["k"] * s).astype(int) + refilled
        return {"full": full, "k": rng.binomial(full, self.U_SE)}


class UnequalSynapses:
    """The paper's depression. Each neuron has its own tau and U_SE, within ± spread of these."""

    def __init__(self, tau: float, U_SE: float, spread: float) -> None:
        self.tau, self.U_SE, self.spread = tau, U_SE, spread

    def start(self, N: int, rng: np.random.Generator) -> dict:
        factors = rng.uniform(1 - self.spread, 1 + self.spread, (2, N))
        tau, U_SE = np.maximum(self.tau * factors[0], 1), np.minimum(self.U_SE * factors[1], 1)
        return {"x": np.ones(N), "tau": tau, "U_SE": U_SE}

    def efficacy(self, state: dict) -> np.ndarray:
        return state["x"]

    def advance(self, state: dict, s: np.ndarray) -> dict:
        x = state["x"]
        return state | {"x": x + (1 - x) / state["tau"] - state["U_SE"] * x * s}


def clipped(patterns: np.ndarray, f: float, centred: bool = False) -> np.ndarray:
    """The sign of the covariance rule's weights, scaled so that a pattern gives the same signal.

    With sparse patterns most signs are negative, which inhibits. `centred` takes their mean off.
    """
    J = (patterns - f).T @ (patterns - f)
    np.fill_diagonal(J, 0)
    signs = np.sign(J.round(9))  # a weight of zero stays zero, whatever the rounding errors
    if centred:
        signs -= signs.mean()
        np.fill_diagonal(signs, 0)
    return signs * (patterns.size * f * (1 - f) / np.vdot(signs, J))


def children(
    N: int, p: int, f: float, rng: np.random.Generator, parents: int, copied: float
) -> np.ndarray:
    """Families of patterns. Each bit is the parent's with the chance `copied`, or drawn anew."""
    of_parent = (rng.random((parents, N)) < f)[np.arange(p) % parents]
    return np.where(rng.random((p, N)) < copied, of_parent, rng.random((p, N)) < f)
