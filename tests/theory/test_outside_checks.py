"""The wider model against what is known without it."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import expit

from synbasin import Model, capacity, make_cue, predict, random_patterns, simulate, steady_state
from synbasin.theory.basins import critical_overlap, recall_limit

HOPFIELD = Model(f=0.5, theta=0, baseline=0.5)


@pytest.mark.parametrize("self_coupling", [True, False])
def test_the_capacity_of_amit_gutfreund_and_sompolinsky(self_coupling):
    alpha_C = capacity(HOPFIELD, self_coupling)
    assert alpha_C == pytest.approx(0.137906, abs=1e-6)
    assert steady_state(HOPFIELD, alpha_C, self_coupling).m == pytest.approx(0.9674, abs=1e-4)


@pytest.mark.parametrize("gamma", [0.3, 1])
def test_depression_costs_capacity_only_if_the_baseline_is_not_scaled(gamma):
    depressed = HOPFIELD.replace(gamma=gamma)
    assert capacity(depressed, False) == pytest.approx(0.137906 / (1 + gamma**2), abs=1e-6)
    assert capacity(depressed.replace(baseline="mean"), False) == pytest.approx(0.137906, abs=1e-6)


@pytest.mark.parametrize(("alpha", "m0"), [(0.05, 0.2), (0.2, 0.5)])
def test_the_first_step_of_gardner_derrida_and_mottishaw(alpha, m0):
    expected = math.erf(m0 / math.sqrt(2 * alpha))
    assert predict(HOPFIELD, alpha, m0, steps=1).overlap[1] == pytest.approx(expected, abs=1e-3)
    patterns = random_patterns(N=6000, p=round(6000 * alpha), f=0.5)
    found = [
        simulate(HOPFIELD, patterns, make_cue(patterns[k], m0), 1, target=k).match[1]
        for k in range(6)
    ]
    assert np.mean(found) == pytest.approx(expected, abs=0.02)  # five standard errors


@pytest.mark.parametrize("T", [0.1, 0.2, 0.3])
def test_one_pattern_is_a_curie_weiss_magnet(T):
    expected = brentq(lambda m: math.tanh(m / (4 * T)) - m, 0.01, 1) if T < 1 / 4 else 0
    model, patterns = HOPFIELD.replace(temperature=T), random_patterns(N=10_000, p=1, f=0.5)
    assert predict(model, 1e-9, 1, 40, samples=16_000).overlap[-1] == pytest.approx(
        expected, abs=0.005
    )
    for update in ("parallel", "sequential"):
        run = simulate(model.replace(update=update), patterns, patterns[0], 200)
        assert run.match[40:].mean() == pytest.approx(expected, abs=0.02)


def test_the_theory_holds_just_below_the_critical_temperature():
    """Where the network amplifies any noise, and so the sample's own."""
    expected = brentq(lambda m: math.tanh(m / 0.96) - m, 0.01, 1)
    found = predict(HOPFIELD.replace(temperature=0.24), 1e-9, 1, samples=16_000)
    assert found.overlap[-1] == pytest.approx(expected, abs=0.002)


@pytest.mark.parametrize(
    "model", [HOPFIELD, Model(theta=0.3), Model(f=0.2, theta=0.1, baseline=0.1)]
)
def test_sequential_updates_never_raise_the_energy(model):
    patterns = random_patterns(N=400, p=120, f=model.f)
    cues = make_cue(patterns[0], [0.2, 0.5, 0.8])
    change = np.diff(simulate(model.replace(update="sequential"), patterns, cues, 20).energy)
    assert change.max() < 1e-9
    assert (change < -1e-3).sum() > 6


@pytest.mark.parametrize("p", [4, 31])  # with an even p, some inputs are exactly zero
def test_it_is_hopfields_network_in_spins(p):
    rng = np.random.default_rng(p)
    xi, S = rng.choice([-1, 1], (p, 201)), rng.choice([-1, 1], 201)
    run = simulate(HOPFIELD, xi > 0, S > 0, 15, record="s")
    J = xi.T @ xi - p * np.eye(201, dtype=int)
    for s in run.recorded["s"]:
        np.testing.assert_array_equal(s, S > 0)
        S = np.where(J @ S >= 0, 1, -1)


@pytest.mark.parametrize("update", ["parallel", "sequential"])
def test_neurons_fire_with_the_stated_probability_and_independently(update):
    """One neuron that always fires gives each of the others its own fixed input."""
    d, steps, T = np.linspace(-0.8, 0.8, 33), 20_000, 0.1
    J = np.zeros((34, 34))
    J[:, 0] = [1000, *d]
    start = np.arange(34) == 0
    model = Model(f=1 / 34, theta=0, temperature=T, update=update)
    s = simulate(model, [start], start, steps, weights=J, record="s").recorded["s"][1:, 1:]
    expected = expit(d / T)
    assert (
        abs(s.mean(axis=0) - expected)
        < (4 * np.sqrt(expected * (1 - expected) * steps) + 1) / steps
    ).all()
    middle = s[:, 14:19].astype(float)
    correlations = np.corrcoef(np.hstack([middle[1:], middle[:-1]]).T) - np.eye(10)
    assert abs(correlations).max() < 4 / math.sqrt(steps)


WIDER = [
    Model(tau=3, U_SE=0.2, tau_F=2),
    Model(gamma=0.5, temperature=0.05),
    Model(f=0.3, theta="midway", tau=2, U_SE=0.3, tau_F=4, baseline="mean", temperature=0.03, g=1),
]


@pytest.mark.parametrize("model", WIDER)
def test_the_dynamics_follow_simulated_networks(model):
    networks = (
        random_patterns(N=8000, p=480, f=model.f, trial=k, exact_activity=True) for k in range(6)
    )
    runs = [simulate(model, patterns, make_cue(patterns[0], 0.65), 8) for patterns in networks]
    predicted = predict(model, 0.06, 0.65, 8, samples=64_000)
    for name, tolerance in ("overlap", 0.02), ("rate", 0.004), ("u", 0.005), ("efficacy", 0.01):
        simulated = np.mean([getattr(run, name) for run in runs], axis=0)
        assert getattr(predicted, name) == pytest.approx(simulated, abs=tolerance), name


@pytest.mark.parametrize("baseline", [0, "mean", 0.2])
def test_the_dynamics_end_in_the_steady_state(baseline):
    model = Model(tau=3, U_SE=0.2, tau_F=2, baseline=baseline)
    alpha = 0.6 * capacity(model)
    state = steady_state(model, alpha)
    assert state.m < 0.997
    assert predict(model, alpha, 1, 40, samples=64_000).overlap[-1] == pytest.approx(
        state.m, abs=2e-3
    )


def test_the_recall_limit_parts_recall_from_loss():
    limit = recall_limit(Model(theta=0.4))
    below, above = (predict(Model(theta=0.4), limit + d, 1, samples=40_000) for d in (-0.02, 0.02))
    assert below.overlap[-1] > 0.7 > above.overlap[-1]


def test_the_optimal_threshold_uses_the_baseline():
    plain, shifted = (Model(f=0.2, theta="optimal", baseline=b, gamma=0.5) for b in (0, 0.5))
    assert capacity(shifted, False) > capacity(shifted.replace(theta=plain.theta), False)
    assert Model(f=0.2, theta="midway").theta == 0.3


def test_a_theory_says_why_it_does_not_apply():
    with pytest.raises(ValueError, match=r"temperature = 0.1.*assumes temperature 0.*predict"):
        capacity(Model(temperature=0.1))
    for function in (lambda m: predict(m, 0.1, 1), lambda m: critical_overlap(m, 0.1)):
        with pytest.raises(ValueError, match=r"assumes parallel updates.*steady_state"):
            function(Model(update="sequential"))
