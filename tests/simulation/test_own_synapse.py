"""A synapse of the user's own."""

from types import SimpleNamespace

import numpy as np
import pytest

import synbasin as sb
from oracle import weights

N = 400
PATTERNS = sb.random_patterns(N=N, p=6)
CUES = sb.make_cue(PATTERNS[0], [0.3, 0.6, 1])
STATIC = sb.Model(theta_hat=0.3)


class BuiltIn:
    def start(self, N):
        return {"x": np.ones(N), "u": np.full(N, 0.2)}

    def efficacy(self, state):
        return state["x"] * state["u"] / 0.2

    def advance(self, state, s):
        x, u = state["x"], state["u"]
        return {"u": u + (0.2 - u) / 2 + 0.2 * (1 - u) * s, "x": x + (1 - x) / 4 - u * x * s}


class Tiring:
    """It changes its arguments in place, and has no x."""

    def start(self, N):
        return {"fatigue": np.zeros(N, int)}

    def efficacy(self, state):
        return 1 / (1 + state["fatigue"])

    def advance(self, state, s):
        state["fatigue"] *= 0.5
        s *= 0.4
        state["fatigue"] += s
        return state


def law(**methods):
    usual = {name: getattr(BuiltIn(), name) for name in ("start", "efficacy", "advance")}
    return SimpleNamespace(**usual | methods)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"temperature": 0.08, "g": 1, "baseline": 0.05},
        {"update": "sequential"},
        {"activity_control": True},
        {"sequence": 1, "connectivity": 0.6},
    ],
)
def test_the_built_in_law_gives_the_kernels_states(settings):
    static = STATIC.replace(**settings)
    dynamic = static.replace(tau=4, U_SE=0.2, tau_F=2)
    options = {"record": tuple("sxuh"), "stimulus": [{"steps": 3, "pattern": 1, "strength": 0.3}]}
    own = sb.simulate(static, PATTERNS, CUES, 12, synapse=BuiltIn(), **options)
    kernel = sb.simulate(dynamic, PATTERNS, CUES, 12, engine="native", **options)
    np.testing.assert_array_equal(own.recorded["s"], kernel.recorded["s"])
    for name in "xuh":
        np.testing.assert_allclose(own.recorded[name], kernel.recorded[name], atol=1e-12)
    for name in ("overlap", "resource", "u", "efficacy", "threshold", "energy"):
        np.testing.assert_allclose(getattr(own, name), getattr(kernel, name), atol=1e-9)
    assert list(own.outcome) == list(kernel.outcome)


def test_it_has_the_kernels_basin():
    static = sb.Model(theta_hat=0.8)
    options = {"steps": 30, "m0_step": 0.02}  # more cues than the engine takes at once
    own = sb.critical_overlap(static, PATTERNS, synapse=BuiltIn(), **options)
    assert own == sb.critical_overlap(static.replace(tau=4, U_SE=0.2, tau_F=2), PATTERNS, **options)
    assert own != sb.critical_overlap(static, PATTERNS, **options)
    wide = sb.critical_overlap(STATIC, PATTERNS, synapse=BuiltIn(), **options)
    assert wide == sb.critical_overlap(
        STATIC.replace(tau=4, U_SE=0.2, tau_F=2), PATTERNS, **options
    )


def test_another_law_follows_its_own_equations_from_each_cue():
    run = sb.simulate(STATIC, PATTERNS, CUES, 8, synapse=Tiring(), record=("fatigue", "s"))
    J = weights(PATTERNS, 0.1)
    for k, s in enumerate(CUES):
        fatigue = np.zeros(N)
        for t in range(9):
            np.testing.assert_array_equal(run.recorded["s"][k, t], s)
            np.testing.assert_allclose(run.recorded["fatigue"][k, t], fatigue)
            s, fatigue = J @ (s / (1 + fatigue)) >= 0.3, fatigue / 2 + 0.4 * s
    assert run.settled[-1]
    assert np.isnan([run.resource, run.u]).all()
    assert run.efficacy[-1, -1] == pytest.approx(1 / 1.8, abs=0.01)


def test_a_run_hands_on_its_synapse_and_their_state():
    whole = sb.simulate(STATIC, PATTERNS, CUES, 7, synapse=Tiring(), record="fatigue")
    first = sb.simulate(STATIC, PATTERNS, CUES, 3, synapse=Tiring())
    for _ in range(2):
        second = sb.simulate(STATIC, PATTERNS, first, 4, record="fatigue")
        np.testing.assert_array_equal(second.recorded["fatigue"], whole.recorded["fatigue"][:, 3:])
    other = sb.simulate(STATIC, PATTERNS, first, 0, synapse=BuiltIn(), record="x")
    assert (other.recorded["x"] == 1).all()


def test_it_is_advanced_once_for_each_step():
    calls, counts = [], []
    counting = law(advance=lambda state, s: calls.append(s) or state)
    for steps in (5, 9):  # the check that it repeats itself takes as many calls in both
        calls.clear()
        sb.simulate(STATIC, PATTERNS, CUES[0], steps, synapse=counting)
        counts.append(len(calls))
    assert counts[1] - counts[0] == 4


def nan_from_the_third_step(state, s):
    return {"x": np.where(state["x"] < 0.3, np.nan, state["x"] / 2), "u": state["u"]}


@pytest.mark.parametrize(
    ("synapse", "expected"),
    [
        (BuiltIn, r"the class BuiltIn. Give BuiltIn\(\)"),
        ("depressing", "has no method start"),
        (law(advance=None), "has no method advance"),
        (law(start=np.ones), "synapse.start returned ndarray. Return a dict"),
        (law(start=lambda N: {}), "synapse.start returned {}"),
        (law(start=lambda N: {"x": 1}), r"start, for 'x', returned the shape \(\).*\(400,\)"),
        (law(start=lambda N: {"h": np.ones(N)}), "names a variable 'h'"),
        (
            law(efficacy=lambda _: np.ones((N, N))),
            r"efficacy at step 0 returned the shape \(400, 400\)",
        ),
        (law(efficacy=lambda _: None), "efficacy at step 0 returned None"),
        (law(efficacy=lambda _: np.ones(N) * 1j), "returned complex128 values"),
        (law(efficacy=lambda _: [[1], [1, 2]]), "rows of unequal length"),
        (law(efficacy=lambda _: np.r_[1, np.inf, np.ones(N - 2)]), "returned inf for neuron 1"),
        (law(advance=lambda state, s: None), "advance at step 0 returned None"),
        (law(advance=lambda state, s: {"x": s}), r"Return those of start: \['x', 'u'\]"),
        (
            law(advance=lambda state, s: {"x": s[1:], "u": s}),
            r"for 'x', returned the shape \(399,\)",
        ),
        (law(advance=nan_from_the_third_step), "at step 2, for 'x', returned nan for neuron 0"),
    ],
)
def test_a_faulty_law_is_named_with_its_method_and_step(synapse, expected):
    with pytest.raises((TypeError, ValueError), match=expected):
        sb.simulate(STATIC, PATTERNS, CUES[0], synapse=synapse)


@pytest.mark.parametrize(
    ("settings", "options", "expected"),
    [
        ({"gamma": 0.5}, {}, "which has gamma = 0.5. Give a model with static synapses"),
        ({"x0": 0.5}, {}, "which has x0 = 0.5"),
        ({}, {"record": "x"}, "record = 'x' is not known. Give 's' or 'fatigue' or 'h'"),
    ],
)
def test_what_cannot_go_with_it_is_refused(settings, options, expected):
    with pytest.raises(ValueError, match=expected):
        sb.simulate(STATIC.replace(**settings), PATTERNS, CUES[0], synapse=Tiring(), **options)
