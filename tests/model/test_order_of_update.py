"""`synapse_update: new_state`. The engines meet the oracle under it in tests/simulation/."""

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import synbasin as sb
from oracle import dense_run

NEW = {"synapse_update": "new_state"}


def test_figure_2b_is_then_figure_2a():
    conditions = [{"gamma": 0}, {"tau": 2, "U_SE": 0.5, "x0": 0.5, "synapse_update": None}]
    settings = {"measure": "capacity", "N": 1500, "trials": 3, "alpha": [0.3, 0.42, 0.46, 0.6]}
    ends = {}
    for order in ("new_state", "old_state"):
        conditions[1]["synapse_update"] = order
        trials = sb.run_experiment(settings | {"conditions": conditions, "predict": False}).trials
        ends[order] = [
            own[["alpha", "trial", "m", "outcome", "settled"]].reset_index(drop=True)
            for _, own in trials.groupby("condition")
        ]
    assert_frame_equal(*ends["new_state"], check_exact=True)
    assert not ends["old_state"][0].equals(ends["old_state"][1])


def test_every_spike_after_the_cue_has_the_steady_resources():
    """If 1 / tau + U_SE = 1, as in Figure 6b."""
    patterns, model = sb.random_patterns(N=800, p=100), sb.Model(gamma=0.5, **NEW)
    run = sb.simulate(model, patterns, sb.make_cue(patterns[0], 0.5), steps=6)
    for resource in (run.resource, sb.predict(model, 0.125, 0.5, 6, samples=8000).resource):
        assert resource == pytest.approx([1, *[1 / 1.5] * 6])


def test_a_synapse_of_ones_own_is_given_the_new_state():
    class Depression:
        def start(self, N):
            return {"x": np.ones(N)}

        def efficacy(self, state):
            return state["x"]

        def advance(self, state, s):
            return {"x": state["x"] + (1 - state["x"]) / 4 - 0.2 * state["x"] * s}

    patterns = sb.random_patterns(N=300, p=40)[:]
    cue, static = sb.make_cue(patterns[0], 0.5), sb.Model(theta_hat=0.3, **NEW)
    run = sb.simulate(static, patterns, cue, 8, synapse=Depression(), record="x")
    expected = dense_run(static.replace(tau=4, U_SE=0.2), patterns, cue, 8)
    np.testing.assert_allclose(run.recorded["x"], [now.x for now in expected])


@pytest.mark.parametrize(
    ("settings", "alpha", "m0"),
    [
        ({"gamma": 1}, 0.3, 0.6),
        pytest.param(
            {"tau": 3, "U_SE": 0.4, "theta_hat": 0.2, "temperature": 0.08, "g": 1},
            0.1,
            0.5,
            marks=pytest.mark.package,
        ),
        pytest.param(
            {"tau": 3, "U_SE": 0.2, "tau_F": 4, "theta_hat": 0.42},
            0.15,
            0.5,
            marks=pytest.mark.package,
        ),
        pytest.param(
            {"tau": 20, "U_SE": 0.3, "theta_hat": 0.25, "g": 1, "sequence": 1, "baseline": 0.0143},
            0.25,
            0.5,
            marks=pytest.mark.package,
        ),
    ],
)
def test_the_dynamical_theory_agrees_with_large_networks(settings, alpha, m0):
    model, N, runs = sb.Model(**{"baseline": "mean"} | settings, **NEW), 20_000, []
    for trial in range(24 if model.temperature else 3):  # noisy networks scatter by 0.03
        patterns = sb.random_patterns(N=N, p=round(alpha * N), trial=trial, exact_activity=True)
        runs.append(sb.simulate(model, patterns, sb.make_cue(patterns[0], m0, trial), 12))
    theory = sb.predict(model, alpha, m0, 12, exact_activity=True)
    for name in ("overlap", "resource"):
        simulated = np.mean([getattr(run, name) for run in runs], axis=0)
        assert getattr(theory, name) == pytest.approx(simulated, abs=0.02)
    as_printed = sb.predict(model.replace(synapse_update="old_state"), alpha, m0, 12)
    assert abs(as_printed.resource - theory.resource).max() > 0.05


def test_the_methods_and_the_figure_name_the_order():
    settings = {"measure": "capacity", "N": 100, "trials": 1, "alpha": 0.05, "gamma": 0.5}
    result = sb.run_experiment(settings | NEW)
    assert "The synapses advanced after the neurons" in result.methods()
    assert "synapses from the new state" in result.plot().axes[0].get_title("left").replace(
        "\n", " "
    )
    assert "advanced after" not in sb.run_experiment(settings).methods()
