import math
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.stats import norm

import synbasin
from synbasin import Model, predict, simulate, steady_state
from synbasin.simulation.patterns import random_patterns
from synbasin.theory.crosstalk import Crosstalk
from synbasin.theory.sample import Sample

FEW = 16_000
SERIES = "overlap", "rate", "resource", "threshold", "error"
MODELS = [
    Model(theta=0.4),
    Model(tau=2.5, U_SE=0.4, x0=0.7),
    Model(gamma=0.2, g=4.5),
    Model(gamma=0.5, activity_control=True),
    Model(f=0.3, theta=0.1, g=1),
]


def two_steps(model, alpha, m0):
    """Rows (overlap, rate, threshold that produced them) at t = 1 and 2, in closed form.

    The input is Gaussian within each pair (xi, s(0)) until the third step.
    """
    f = model.f
    xi, cue = np.array([1, 1, 0, 0]), np.array([1, 0, 1, 0])
    on = np.where(xi, 1 - (1 - m0) * (1 - f), (1 - m0) * f)
    P = np.where(xi, f, 1 - f) * np.where(cue, on, 1 - on)

    def overlap(values):
        return P @ ((xi - f) * values) / (f * (1 - f))

    def step(mean, sigma, rate):
        threshold = model.theta_hat + model.g * (rate - f)
        if model.activity_control:
            threshold = brentq(lambda T: P @ norm.sf(T, mean, sigma) - f, -5, 5)
        return norm.sf(threshold, mean, sigma), norm.pdf(threshold, mean, sigma), threshold

    u0 = model.x0 * cue
    s1, slope, T0 = step((xi - f) * overlap(u0), math.sqrt(alpha * P @ u0**2), f)
    x1 = model.x0 + (1 - model.x0) / model.tau - model.U_SE * u0
    G = P @ (x1 * slope)
    variance = alpha * P @ (x1**2 * s1 + 2 * G * x1 * s1 * u0 + G**2 * u0**2)
    s2, _, T1 = step((xi - f) * overlap(x1 * s1) + alpha * G * u0, math.sqrt(variance), P @ s1)
    return np.array([[overlap(s1), P @ s1, T0], [overlap(s2), P @ s2, T1]])


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("alpha", "m0"), [(0.05, 0.45), (0.3, 0.6), (0.6, 1)])
def test_the_first_two_steps_match_their_closed_form(model, alpha, m0):
    run = predict(model, alpha, m0, steps=2)
    start = run.overlap[0], run.rate[0], run.resource[0]
    assert start == pytest.approx((m0, model.f, model.x0), abs=1e-12)
    found = np.array([run.overlap[1:], run.rate[1:], run.threshold[:2]]).T
    expected = two_steps(model, alpha, m0)
    assert found[0] == pytest.approx(expected[0], abs=5e-4)
    assert found[1] == pytest.approx(expected[1], abs=2e-3)


def test_the_basis_expansion_equals_the_textbook_matrices():
    alpha, steps = 0.3, 6
    sample = Sample(0.2, 0.6, 4000, np.random.default_rng(1))
    crosstalk = Crosstalk(Model(), sample, alpha, steps)
    outputs, u = [], sample.cue * 1.0
    for _ in range(steps):
        outputs.append(u)
        field = crosstalk(u)
        u = (1 - 0.3 * u) * (field + 0.5 * sample.xi[0] > 0.3)

    # Solve for G row by row from E[u(t) z] = G L, then form A and the Cholesky factor L.
    u, z = np.array(outputs), crosstalk._noises[0].drawn.astype(float)
    C = u * sample.weight @ u.T
    uz = np.linalg.cholesky(C) @ crosstalk._noises[0].response[:steps, :steps].T
    assert uz == pytest.approx(np.tril(u * sample.weight @ z.T, -1), abs=5e-3)
    G, L = np.zeros((steps, steps)), np.zeros((0, 0))
    for t in range(steps):
        G[t, :t] = np.linalg.solve(L.T, uz[t, :t])
        A = np.linalg.inv(np.eye(steps) - G)
        L = np.linalg.cholesky((alpha * A @ C @ A.T)[: t + 1, : t + 1])
    assert field == pytest.approx(L[-1] @ z + alpha * A[-1, :-1] @ u[:-1], abs=1e-4)


@pytest.mark.parametrize("model", MODELS[:4])
def test_trajectories_match_simulated_networks(model):
    N, alpha, m0, steps = 10_000, 0.15, 0.6, 8
    n, runs = round(model.f * N), []
    for trial in range(6):
        patterns, cue = network_with_exact_target(N, round(alpha * N), model.f, trial)
        flips = round((1 - m0) * (1 - model.f) * n)
        cue[:flips], cue[n : n + flips] = 0, 1
        runs.append(simulate(model, patterns, cue, steps))
    run = predict(model, alpha, m0, steps, samples=64_000)
    for name, tolerance in ("overlap", 0.02), ("rate", 0.004), ("resource", 0.01):
        simulated = np.mean([getattr(run, name) for run in runs], axis=0)
        assert getattr(run, name) == pytest.approx(simulated, abs=tolerance), name


def network_with_exact_target(N, p, f, trial):
    """Random patterns, but for a target of just fN active neurons: the first ones."""
    patterns = random_patterns(N=N, p=p, f=f, trial=trial)
    target = (np.arange(N) < round(f * N)).astype(np.uint8)
    patterns.words[0] = patterns.words[0] & ~np.uint64(1) | target
    return patterns, target


@pytest.mark.parametrize("model", [Model(), Model(gamma=1, x0=0.5), Model(activity_control=True)])
def test_the_late_state_is_the_steady_state_well_below_capacity(model):
    run, state = predict(model, 0.25, 1), steady_state(model, 0.25)
    assert run.overlap[-1] == pytest.approx(state.m, abs=1e-3)
    assert run.rate[-1] == pytest.approx(state.rate, abs=2e-4)
    assert run.threshold[-1] == pytest.approx(state.threshold, abs=5e-3)
    # Not exactly: with depression a few neurons never stop flickering, in simulations too.
    assert run.resource[-1] == pytest.approx(1 / (1 + model.gamma), abs=1e-3)


def test_recall_outlasts_the_capacity_of_the_steady_state():
    assert not steady_state(Model(), 0.425, self_coupling=True).retrieved
    assert predict(Model(), 0.425, 1, samples=64_000).overlap[-1] > 0.9
    assert predict(Model(), 0.5, 1, samples=FEW).overlap[-1] < 0.5


@pytest.mark.package
def test_the_error_is_the_scatter_between_seeds():
    runs = [predict(Model(g=2), 0.3, 0.5, 6, samples=32_000, seed=seed) for seed in range(50)]
    scatter = np.std([run.overlap[1:] for run in runs], axis=0, ddof=1)
    stated = np.sqrt(np.mean([run.error[1:] ** 2 for run in runs], axis=0))
    assert stated == pytest.approx(scatter, rel=0.35)  # 3.3 standard errors, with 50 seeds


def test_a_seed_fixes_the_trajectory_however_long_it_is():
    short, long, other = (
        predict(Model(g=2), 0.3, 0.5, steps, samples=FEW, seed=seed).overlap
        for steps, seed in [(5, 1), (9, 1), (5, 2)]
    )
    assert short == pytest.approx(long[:6], abs=1e-12)
    assert short != pytest.approx(other, abs=1e-6)


@pytest.mark.parametrize(("model", "m0"), [(Model(), 0.2), (Model(gamma=1, x0=0), 1)])
def test_a_silent_network_stays_silent(model, m0):
    run = predict(model, 0.1, m0, samples=FEW)
    assert not run.rate[3:].any()
    assert not run.overlap[3:].any()
    assert np.isnan(run.resource[3:]).all()


def test_an_input_equal_to_the_threshold_fires():
    assert predict(Model(theta=0, x0=0), 0.1, 1, 1, samples=FEW).rate[1] == pytest.approx(1)


def test_every_neuron_can_fire():
    run = predict(Model(theta=-20, gamma=1), 0.1, 0.5, samples=FEW)
    assert run.rate[1:] == pytest.approx(1)
    assert run.overlap[1:] == pytest.approx(0, abs=1e-12)
    assert run.resource[-1] == pytest.approx(0.5)


def test_strong_inhibition_makes_a_cycle_of_all_and_none():
    run = predict(Model(g=200), 0.3, 0.3, samples=FEW)
    assert run.rate[2::2] == pytest.approx(1)
    assert not run.rate[3::2].any()


def test_winners_among_equal_inputs_know_nothing_of_the_target():
    run = predict(Model(x0=0, activity_control=True), 0.1, 1, 1, samples=FEW)
    assert (run.overlap[1], run.rate[1]) == pytest.approx((0, 0.1), abs=3e-3)


@pytest.mark.parametrize("alpha", [1e-300, 1e-9, 1e-4])
def test_without_noise_the_signal_alone_decides(alpha):
    above, below = (predict(Model(), alpha, m0, samples=FEW) for m0 in (0.6, 0.53))
    assert above.overlap[1:] == pytest.approx(1)
    assert not below.overlap[1:].any()


def test_activity_control_finds_the_threshold_in_a_gap_of_the_sample():
    model = Model(activity_control=True)
    expected = steady_state(model, 0.05).threshold
    assert predict(model, 0.05, 0.5).threshold[-1] == pytest.approx(expected, abs=1e-3)


def test_random_models_stay_within_the_bounds_of_their_quantities():
    random = np.random.default_rng(2)
    for _ in range(20):
        f = random.choice([0.01, 0.1, 0.5, 0.8])
        model = Model(
            f=f,
            theta_hat=random.uniform(-0.1, 0.6),
            tau=random.choice([1, 2, 30]),
            U_SE=random.choice([0, 0.3, 1]),
            g=random.choice([0, 3, 100]),
            x0=random.choice([0, 0.5, 1]),
            activity_control=bool(random.random() < 0.25),
        )
        run = predict(model, 10 ** random.uniform(-4, 1), random.random(), samples=8000)
        assert all(getattr(run, name).shape == (101,) for name in SERIES)
        assert np.isfinite([run.overlap, run.threshold, run.error]).all(), model
        # m = P(s | xi = 1) - P(s | xi = 0), and the rate is their weighted mean.
        for share in run.rate + (1 - f) * run.overlap, run.rate - f * run.overlap:
            assert np.abs(share - 0.5).max() < 0.5 + 1e-9, model
        assert np.array_equal(np.isnan(run.resource), run.rate == 0)
        assert np.nanmax(np.abs(run.resource - 0.5)) < 0.5 + 1e-9, model


def test_a_trajectory_too_long_for_its_sample_is_refused():
    restless = Model(theta=0.1, tau=5, U_SE=0.5)
    with pytest.raises(ValueError, match="Give fewer steps or more samples"):
        predict(restless, 0.5, 0.5, steps=1000, samples=8000)
    assert len(predict(Model(), 0.1, 1, steps=100_000, samples=8000).overlap) == 100_001


@pytest.mark.parametrize(
    "bad", [{"alpha": -1}, {"m0": 1.5}, {"steps": 2.5}, {"samples": 10}, {"seed": -1}, {"model": 3}]
)
def test_bad_arguments_are_named(bad):
    ((key, value),) = bad.items()
    with pytest.raises(ValueError, match=f"{key} = {value} .*Give"):
        predict(**{"model": Model(), "alpha": 0.1, "m0": 0.5} | bad)


def test_the_theory_loads_neither_the_simulation_nor_heavy_libraries():
    code = "import sys, synbasin.theory.basins, synbasin.theory.mean_field; print(*sys.modules)"
    env = os.environ | {"PYTHONPATH": str(Path(synbasin.__file__).parents[1])}
    loaded = set(subprocess.check_output([sys.executable, "-c", code], env=env, text=True).split())
    assert "synbasin.theory.dynamics" in loaded
    assert not loaded & {"synbasin.simulation", "numba", "pandas", "matplotlib", "scipy.stats"}


def test_resources_that_start_low_recover_even_if_no_spike_spends_them():
    run = predict(Model(tau=2, U_SE=0, x0=0.8), 0.01, 1, 3, samples=FEW)
    assert run.resource == pytest.approx([0.8, 0.9, 0.95, 0.975])
