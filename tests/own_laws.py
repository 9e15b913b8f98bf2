"""The example laws, and some that are not among them."""

import runpy
from types import SimpleNamespace

import numpy as np

from project import ROOT

FILE = ROOT / "config" / "examples" / "laws.py"
examples = SimpleNamespace(**runpy.run_path(str(FILE)))


class Depression:
    """The built-in synapse, with facilitation if tau_F is given."""

    def __init__(self, tau=2, U_SE=0.25, tau_F=0):
        self.tau, self.U_SE, self.tau_F = tau, U_SE, tau_F

    def start(self, N):
        return {"x": np.ones(N), "u": np.full(N, self.U_SE)}

    def efficacy(self, state):
        return state["x"] * state["u"] / self.U_SE

    def advance(self, state, s):
        x, u = state["x"], state["u"]
        change = (self.U_SE - u) / self.tau_F + self.U_SE * (1 - u) * s if self.tau_F else 0
        return {"x": x + (1 - x) / self.tau - u * x * s, "u": u + change}


class FixedEfficacies:
    """The first half of the neurons sends with 0.5, and the second with 1.5."""

    def start(self, N):
        return {"e": np.where(np.arange(N) < N // 2, 0.5, 1.5)}

    def efficacy(self, state):
        return state["e"]

    def advance(self, state, s):
        return state


class FailingSpikes:
    """A spike fails with a chance that is larger after another spike."""

    def start(self, N, rng):
        return {"works": rng.random(N) > 0.1}

    def efficacy(self, state):
        return state["works"]

    def advance(self, state, s, rng):
        return {"works": rng.random(len(s)) > 0.1 + 0.25 * s}


class TwoPoolsAndRebound:
    """Slow and fast depression, by the index. A neuron that has just fired does so more easily."""

    def start(self, N):
        self.tau = np.where(np.arange(N) < N // 3, 8, 1.5)
        return {"x": np.ones(N), "last": np.zeros(N)}

    def efficacy(self, state):
        return state["x"] ** 2

    def threshold_shift(self, state):
        return 0.05 - 0.1 * state["last"]

    def advance(self, state, s):
        x = state["x"]
        return {"x": x + (1 - x - 0.25 * x * s) / self.tau, "last": s}


class Fatigue:
    """Nothing happens for 30 spikes. Then the neuron can fire no more."""

    def start(self, N):
        return {"spikes": np.zeros(N)}

    def efficacy(self, state):
        return np.ones_like(state["spikes"])

    def threshold_shift(self, state):
        return 2.0 * (state["spikes"] >= 30)

    def advance(self, state, s):
        return {"spikes": state["spikes"] + s}
