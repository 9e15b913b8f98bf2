"""The theory for few patterns, and the dynamical theory with a stimulus."""

import numpy as np
import pytest
from scipy.optimize import brentq

import synbasin as sb
from synbasin.model.stimulus import Phase
from synbasin.theory import few_patterns
from synbasin.theory.basins import basin_curve
from synbasin.theory.sample import NO_DRIVE, Drive

SHOWN = [{"steps": 8}, {"steps": 6, "pattern": 1, "strength": 0.7}]
DELAY = [
    {"steps": 10, "pattern": 0, "strength": 1},
    {"steps": 15, "strength": -5},
    {"steps": 10, "strength": 0.35},
]


def hopfield(four_T, **synapse):
    return sb.Model(f=0.5, theta=0, baseline=0.5, temperature=four_T / 4, **synapse)


def late_overlap(model, steps=3000):
    return sb.predict(model, p=1, steps=steps).overlap[-steps // 3 :]


@pytest.mark.parametrize(("tau", "gamma"), [(2, 0.5), (5, 0.2)])
def test_under_weak_depression_recall_begins_at_its_temperature(tau, gamma):
    critical = 1 / (1 + gamma / 2) ** 2
    below, above = (hopfield(k * critical, tau=tau, gamma=gamma) for k in (0.99, 1.01))
    assert late_overlap(below).min() > 0.1
    assert abs(late_overlap(above)).max() < 1e-3


@pytest.mark.parametrize(("tau", "gamma"), [(10, 1), (20, 2)])
def test_under_strong_depression_an_oscillation_begins_at_its_temperature(tau, gamma):
    critical = (1 - 1 / tau) / (1 + gamma / 2)
    below, above = (hopfield(k * critical, tau=tau, gamma=gamma) for k in (0.99, 1.01))
    m = late_overlap(below)
    assert -m.min() == pytest.approx(m.max(), abs=0.01) != pytest.approx(0, abs=0.1)
    assert abs(late_overlap(above)).max() < 1e-3


def test_the_oscillations_period_and_size():
    model, P = hopfield(0.55, tau=10, U_SE=0.1), sb.random_patterns(N=20_000, p=1, f=0.5)
    run = sb.simulate(model, P, P[0], 3000, record="overlaps")
    for m, error in (late_overlap(model, 6000), 0.005), (run.overlap[1000:], 0.02):
        rises = np.flatnonzero((m[:-1] < 0) & (m[1:] >= 0))
        assert np.diff(rises).mean() == pytest.approx(32.6, abs=20 * error)
        assert m.std() == pytest.approx(0.39, abs=error)
    assert late_overlap(model).max() == pytest.approx(0.55, abs=0.005)
    assert run.visits()["start"].max() < 100
    assert set(np.diff(run.visits(success=0.4)["sign"])) == {-2, 2}


def test_hopfields_mixture_of_three_is_stable_below_its_temperature():
    bits = few_patterns.kinds_of_neuron(3)
    majority = (bits.sum(axis=1) >= 2).astype(float)

    def spread(four_T):
        """A nudge toward the last two patterns stays small, or parts them from the first."""
        *_, last = few_patterns.follow(hopfield(four_T), bits, majority, 4000, NO_DRIVE, [0])
        return np.ptp(last.overlaps)

    assert spread(0.458) < 0.01 < 0.1 < spread(0.462)
    P = sb.random_patterns(N=20_000, p=3, f=0.5)
    cue = P[:].sum(axis=0) >= 2
    assert sb.simulate(hopfield(0.3), P, cue, 200).outcome == "spurious"
    assert sb.simulate(hopfield(0.55), P, cue, 200).outcome in ("target", "other")


def test_one_static_pattern_follows_curie_and_weiss():
    expected = brentq(lambda m: np.tanh(m / 0.8) - m, 0.1, 1)
    assert sb.predict(hopfield(0.8), p=1).overlap[-1] == pytest.approx(expected)


CASES = {
    "giving way": (
        {"tau": 10, "U_SE": 0.1, "theta_hat": 0.25, "g": 1, "temperature": 0.04},
        0.8,
        SHOWN,
    ),
    "a mixture": ({"theta": 0.45, "temperature": 0.04}, 1, SHOWN),
    "no noise": ({"gamma": 0.6, "g": 2, "baseline": "mean", "x0": 0.8}, 0.7, SHOWN),
    "working memory": (
        {"tau": 3, "U_SE": 0.1, "tau_F": 30, "theta_hat": 0.45, "g": 1, "temperature": 0.05},
        "silence",
        DELAY,
    ),
    "from the new state": (
        {"f": 0.3, "tau": 6, "U_SE": 0.3, "tau_F": 9, "theta_hat": 0.15, "temperature": 0.12}
        | {"synapse_update": "new_state"},
        0.9,
        [{"steps": 12}, {"steps": 9, "pattern": 2, "strength": 0.8}],
    ),
    "hot facilitation": (
        {"f": 0.3, "tau": 6, "U_SE": 0.2, "tau_F": 9, "theta_hat": 0.2, "temperature": 0.12},
        0.9,
        [
            {"steps": 12},
            {"steps": 9, "pattern": 2, "strength": 0.8},
            {"steps": 3, "strength": -0.2},
        ],
    ),
}


def simulated(model, p, m0, phases, trials=4):
    """The mean run of some networks of N = 20,000."""
    runs = []
    for trial in range(trials):
        P = sb.random_patterns(N=20_000, p=p, f=model.f, trial=trial, exact_activity=True)
        cue = 0 * P[0] if m0 == "silence" else sb.make_cue(P[0], m0)
        runs.append(sb.simulate(model, P, cue, 40, stimulus=phases, record="overlaps"))
    names = ("overlap", "rate", "threshold", "resource", "u", "efficacy")
    means = {name: np.mean([getattr(run, name) for run in runs], axis=0) for name in names}
    return means | {"overlaps": np.mean([run.recorded["overlaps"] for run in runs], axis=0)}


@pytest.mark.parametrize("name", CASES)
def test_few_patterns_agree_with_twenty_thousand_neurons(name):
    settings, m0, phases = CASES[name]
    model = sb.Model(**settings)
    theory, run = (
        sb.predict(model, p=3, m0=m0, steps=40, stimulus=phases),
        simulated(model, 3, m0, phases),
    )
    assert np.ptp(theory.overlaps, axis=0).max() > 0.5
    for quantity in ("overlaps", "overlap", "rate", "threshold"):
        np.testing.assert_allclose(getattr(theory, quantity), run[quantity], atol=0.03)
    for quantity in ("resource", "u", "efficacy"):
        assert getattr(theory, quantity)[-1] == pytest.approx(run[quantity][-1], abs=0.01)


@pytest.mark.parametrize(
    ("settings", "m0", "phases"),
    [
        ({"gamma": 0.5, "g": 3}, 0.8, [{"steps": 5}, {"steps": 6, "pattern": 7, "strength": 1.2}]),
        (
            {"temperature": 0.05},
            "silence",
            [{"steps": 25}, {"steps": 2, "pattern": 0, "strength": 0.6}],
        ),
        ({}, 1, [{"steps": 20}, {"steps": 2, "strength": -0.5}]),
        (
            {"activity_control": True},
            0.1,
            [{"steps": 2, "pattern": 0, "strength": 0.3}, {"steps": 9, "strength": 1}],
        ),
    ],
)
def test_the_dynamical_theory_takes_a_stimulus(settings, m0, phases):
    model = sb.Model(**settings)
    theory = sb.predict(model, 0.05, m0, 40, stimulus=phases, samples=40_000)
    run = simulated(model, 1000, m0, phases, trials=1)
    np.testing.assert_allclose(theory.overlap, run["overlap"], atol=0.03)
    np.testing.assert_allclose(theory.rate, run["rate"], atol=0.01)
    np.testing.assert_allclose(theory.threshold, run["threshold"], atol=0.1)
    assert abs(theory.overlap - sb.predict(model, 0.05, m0, 40, samples=8000).overlap).max() > 0.1


def test_a_predicted_basin_waits_for_a_late_stimulus():
    late = Drive((Phase(60), Phase(5, 1.0, 0)))
    assert basin_curve(sb.Model(), [0.05], m0_step=0.25, drive=late)["m_C"] == 0


def test_in_an_experiment_the_theory_knows_which_pattern_is_the_target():
    settings = {"measure": "capacity", "N": 500, "p": 5, "g": 3, "trials": 1, "steps": 20}
    phases = [{"steps": 5, "pattern": 2, "strength": 2}]
    result = sb.run_experiment(settings | {"stimulus": phases, "target": [0, 2]})
    np.testing.assert_allclose(result.prediction["m"], [0, 1], atol=0.01)


def test_patterns_that_nothing_tells_apart_keep_equal_overlaps():
    model = sb.Model(tau=50, U_SE=0.05, theta_hat=0.15, g=0.8, temperature=0.06)
    overlaps = sb.predict(model, p=12, steps=500).overlaps
    assert overlaps.shape == (501, 12)
    assert not overlaps[:, 1:].any()
    assert not few_patterns.holds_memory(model, 12, 0.7)


def test_a_memory_is_held_only_if_it_rests_and_keeps_the_others_out():
    assert few_patterns.holds_memory(hopfield(0.5), 5, 0.7)
    assert not few_patterns.holds_memory(hopfield(1.1), 1, 0.7)
    assert not few_patterns.holds_memory(hopfield(0.55, tau=10, U_SE=0.1), 1, 0.7)
    draining = sb.Model(tau=100_000, U_SE=2e-5, theta_hat=0.3, temperature=0.12)
    assert sb.predict(draining, p=1, steps=few_patterns.MOST_STEPS).overlap.min() > 0.7
    assert not few_patterns.holds_memory(draining, 1, 0.7)
    # The fresh synapses of another pattern let it in, though this one alone would rest.
    crowded = sb.Model(theta_hat=0.1, gamma=0.5, temperature=0.1)
    assert [few_patterns.holds_memory(crowded, p, 0.7) for p in (1, 2)] == [True, False]
    P = sb.random_patterns(N=5000, p=2)
    assert sb.simulate(crowded, P, P[0]).outcome in ("mixture", "other")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"p": 13}, "p = 13 is out of range.*1 to 12"),
        ({"p": 2, "alpha": 0.1}, "Give one of them"),
        ({}, "Give one of them"),
        ({"p": 2, "stimulus": [{"steps": 1, "pattern": 2}]}, "pattern = 2 is out of range"),
        ({"p": 2, "stimulus": np.zeros((3, 5))}, "no list of phases"),
        ({"alpha": 0.1, "stimulus": [{"steps": 1, "pattern": k} for k in range(5)]}, "at most 3"),
        ({"p": 2, "model": sb.Model(activity_control=True)}, "does not cover activity_control"),
        ({"p": 2, "model": sb.Model(update="sequential")}, "assumes parallel updates"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        sb.predict(**{"model": sb.Model()} | arguments)
