"""Both theories for patterns that all have the same size, and what an experiment draws of them."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm

import synbasin as sb
from synbasin.theory import basins
from synbasin.theory.sample import Drive

EQUAL = {"exact_activity": True}


def test_the_capacities_are_those_of_a_separate_implementation_and_of_hopfield():
    found = [sb.capacity(sb.Model(), kept, **EQUAL) for kept in (False, True)]
    assert found == pytest.approx([0.4232, 0.4842], abs=5e-5)
    # The mean weight gives every neuron -alpha / 2, which this threshold undoes.
    hopfield = sb.capacity(sb.Model(f=0.5, theta=-0.137906 / 2), **EQUAL)
    assert hopfield == pytest.approx(0.137906, abs=1e-6)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    f=st.floats(0.01, 0.9),
    place=st.floats(0.05, 0.95),
    share=st.sampled_from([1e-4, 0.3, 0.99]),
    kept=st.booleans(),
    others=st.fixed_dictionaries(
        {
            "g": st.sampled_from([0, 3]),
            "baseline": st.sampled_from([0, 0.4, -30, 900]),
            "connectivity": st.sampled_from([1, 0.3]),
            "sequence": st.sampled_from([0, 1]),
        }
    ),
)
def test_a_steady_state_solves_its_equations(f, place, share, kept, others):
    model = sb.Model(f=f, theta=place - f, reciprocal=True, **others)
    alpha = share * sb.capacity(model, kept, **EQUAL)
    state = sb.steady_state(model, alpha, kept, **EQUAL)
    q, U, b, d = state.rate, state.U, model.baseline, 1 / model.connectivity - 1
    scatter, threshold = d * (q * (1 - 2 * b) + b * b), model.theta + model.g * (q - f)
    if model.sequence:
        variance = alpha * (q * (1 - q) / (1 - U * U) + scatter)
    else:
        variance = alpha * (q * (1 - q) / (1 - U) ** 2 + scatter)
        threshold += alpha * (q - b) - kept * alpha * U * ((0.5 - q) / (1 - U) + d * (0.5 - b))
    active, silent = norm.sf(threshold, np.array([1 - f, -f]) * state.m, math.sqrt(variance))
    assert state.sigma**2 == pytest.approx(variance, rel=1e-6)
    assert (state.m, q) == pytest.approx((active - silent, f * active + (1 - f) * silent), abs=1e-6)


@pytest.mark.parametrize("connectivity", [1, 0.4])
@pytest.mark.parametrize("sequence", [0, 1])
@pytest.mark.parametrize("baseline", [0, 0.3])
def test_the_first_step_has_its_closed_form(baseline, sequence, connectivity):
    model = sb.Model(theta=0.34, baseline=baseline, sequence=sequence, connectivity=connectivity)
    theory = sb.predict(model, 0.1, 0.7, 1, damage="extra", **EQUAL)
    rate = 0.37
    square = rate * (1 - rate) + (rate - baseline) ** 2
    sd = math.sqrt(0.1 * (rate * (1 - rate) + (1 / connectivity - 1) * square))
    means = np.array([0.9, -0.1]) * 0.7 - (0 if sequence else 0.1 * (rate - baseline))
    active, silent = norm.sf(0.34, means, sd)
    assert theory.overlap[1] == pytest.approx(active - silent, abs=1e-3 + 3 * theory.error[1])


def test_the_course_is_that_of_a_separate_implementation():
    model = sb.Model(theta_hat=0.255, tau=2, U_SE=0.5)
    overlap = sb.predict(model, 0.3, 0.4, 8, **EQUAL).overlap
    assert overlap[[1, 3, 8]] == pytest.approx([0.652, 0.917, 0.982], abs=0.003)


@pytest.mark.package
def test_the_optimal_threshold_follows_the_patterns_in_every_interface():
    model, thresholds = sb.Model(theta="optimal"), np.arange(0.44, 0.49, 0.001)
    best = max(thresholds, key=lambda theta: sb.capacity(sb.Model(theta=theta), **EQUAL))
    assert abs(best - model.theta) > 0.03
    assert sb.capacity(model, **EQUAL) == pytest.approx(sb.capacity(sb.Model(theta=best), **EQUAL))

    patterns = sb.random_patterns(N=200, p=2, **EQUAL)
    experiment = {"measure": "capacity", "N": 200, "p": 2, "theta": "optimal", "predict": False}
    result = sb.run_experiment(experiment | EQUAL)
    found = [
        sb.steady_state(model, 0.1, **EQUAL).threshold,
        sb.predict(model, 0.1, steps=0, **EQUAL).threshold[0],
        sb.simulate(model, patterns, patterns[0], 0).threshold[0],
        result.table["theta"][0],
        result.theory["best_theta"][0],
    ]
    assert found == pytest.approx([best] * 5)


@pytest.mark.package
def test_each_condition_gets_the_theory_of_its_own_patterns():
    experiment = {"N": 200, "trials": 1, "exact_activity": [False, True], "theta": 0.3}
    result = sb.run_experiment(experiment | {"measure": "capacity", "alpha": 0.25, "steps": 15})
    model = sb.Model(theta=0.3)
    for exact, rows in result.theory.groupby("exact_activity"):
        assert rows["alpha_C"].iloc[0] == pytest.approx(sb.capacity(model, exact_activity=exact))
    free, equal = result.prediction["m"]
    assert free < 0.7 < 0.9 < equal
    sizes = {"N": [100, 200, 300], "measure": "capacity", "alpha": [0.1, 0.5], "steps": 15}
    limits = sb.run_experiment(experiment | sizes).theory.groupby("exact_activity")["recall_limit"]
    assert limits.max()[False] < 0.25 < limits.min()[True]


@pytest.mark.package
@pytest.mark.parametrize(
    "more",
    [
        {"damage": "extra", "baseline": 0.05},
        {"connectivity": 0.5, "reciprocal": True, "gamma": 0.5, "baseline": 0.2},
        {"sequence": 1, "damage": "extra"},
    ],
    ids=str,
)
def test_the_gaussians_of_the_inputs_are_those_of_networks(more):
    experiment = {"measure": "inputs", "N": 4000, "alpha": 0.15, "m0": 0.9, "steps": 12}
    result = sb.run_experiment(experiment | EQUAL | more | {"trials": 2, "theta": 0.42})
    simulated = result.trials.groupby(["t", "xi"])["h"].agg(["mean", "std"])
    assert len(result.theory) == 4
    np.testing.assert_allclose(result.theory[["mean", "sd"]], simulated, atol=0.012)


MODELS = [sb.Model(), sb.Model(gamma=1), sb.Model(f=0.5, theta=0)]


@pytest.mark.package
@pytest.mark.parametrize("model", MODELS, ids=["static", "depressing", "dense"])
def test_the_recall_limit_is_within_0_02_of_networks(model):
    limit = basins.recall_limit(model, drive=Drive(**EQUAL))
    for alpha, is_held in (limit - 0.02, True), (limit + 0.02, False):
        outcomes = []
        for trial in range(3):
            p = round(alpha * 20_000)
            patterns = sb.random_patterns(N=20_000, p=p, f=model.f, trial=trial, **EQUAL)
            outcomes.append(sb.simulate(model, patterns, patterns[0]).outcome == "target")
        assert np.median(outcomes) == is_held
