"""The kernel against the dense reference: the same states, by every method and shortcut."""

import numpy as np
import pytest

from oracle import dense_run, final_overlap, overlap, weights
from synbasin import Model, simulate
from synbasin.model import scan_overlaps
from synbasin.simulation.cues import nested_cues
from synbasin.simulation.network import Network
from synbasin.simulation.patterns import Draw, pack

MANY_RUNS, NO_RUNS = 10**6, 0  # make the network store its counts, or not


def random_case(seed):
    rng = np.random.default_rng(seed)
    N = int(rng.choice([2, 7, 65, 130, 200, 333]))
    f = float(rng.choice([0.05, 0.1, 0.1, 0.25, 0.5, rng.uniform(0.02, 0.9)]))
    p = int(rng.choice([1, 2, 5, 20, 64, 65, 300, 1500]))
    depression = [
        {},
        {},
        {"gamma": rng.choice([0.2, 0.5, 1.0])},
        {"tau": rng.uniform(1, 20), "U_SE": rng.uniform(0, 1)},
        {"tau": rng.choice([1.0, 1.1]), "U_SE": rng.choice([0.0, 0.9, 1.0])},
    ][rng.integers(5)]
    model = Model(
        f=f,
        theta=rng.choice([0, 0.25, 0.5, 0.51, rng.uniform(-0.3, 0.9)]),
        g=rng.choice([0, 0, 1, 4.5, 40]),
        x0=rng.choice([1, 1, 1, 0, 0.5, rng.uniform()]),
        activity_control=bool(rng.random() < 0.2),
        **depression,
    )
    patterns = (rng.random((p, N)) < f).astype(np.uint8)
    return model, patterns, nested_cues(Draw(seed, 0, N, f), patterns[0], scan_overlaps(0.05))


def assert_same_run(model, patterns, cue, steps=25):
    """Compare every step by both methods, and return the states."""
    expected = list(dense_run(model, patterns, cue, steps))
    for runs in (MANY_RUNS, NO_RUNS):
        network = Network(pack(patterns), model.f, runs)
        whole = network.record(model, cue, steps)
        for t, (s, x, h, threshold) in enumerate(expected):
            until_t = network.record(model, cue, t)
            np.testing.assert_array_equal(until_t.state, s, f"t = {t}")
            np.testing.assert_allclose(until_t.inputs, h, rtol=0, atol=1e-10)
            np.testing.assert_allclose(
                [whole.overlap[t], whole.rate[t], whole.resource[t], whole.threshold[t]],
                [
                    overlap(patterns, s, model.f),
                    s.mean(),
                    x[s == 1].mean() if s.any() else np.nan,
                    threshold,
                ],
                atol=1e-9,
            )
    return np.array([s for s, *_ in expected])


@pytest.mark.parametrize("first_seed", range(0, 200, 25))
def test_states_match_step_by_step(first_seed):
    for seed in range(first_seed, first_seed + 25):
        model, patterns, cues = random_case(seed)
        assert_same_run(model, patterns, cues[seed % len(cues)], steps=16)


@pytest.mark.parametrize("first_seed", range(1000, 1240, 40))
def test_scans_with_their_shortcuts_end_as_full_runs_do(first_seed):
    for seed in range(first_seed, first_seed + 40):
        model, patterns, cues = random_case(seed)
        steps = [0, 1, 7, 8, 9, 10, 11, 30, 41][seed % 9]
        expected = [final_overlap(model, patterns, cue, steps) for cue in cues]
        for runs in (MANY_RUNS, NO_RUNS):
            found = Network(pack(patterns), model.f, runs).final_overlaps(model, cues, steps)
            np.testing.assert_allclose(found, expected, atol=1e-12, err_msg=f"seed {seed}")


def bernoulli(p, N, f):
    return (np.random.default_rng(0).random((p, N)) < f).astype(np.uint8)


def test_silent_network():
    patterns = bernoulli(10, 200, 0.1)
    assert not assert_same_run(Model(theta=5), patterns, patterns[0])[1:].any()


def test_all_firing_network():
    patterns = bernoulli(10, 200, 0.1)
    assert assert_same_run(Model(theta=-50, gamma=1), patterns, patterns[0])[1:].all()


@pytest.mark.parametrize("gamma", [0, 0.5])
def test_cycling_network(gamma):
    model, patterns = Model(g=100, gamma=gamma), bernoulli(10, 200, 0.1)
    states = assert_same_run(model, patterns, np.zeros(200, np.uint8))
    assert states[1::2].all()
    assert not states[::2].any()


@pytest.mark.parametrize("steps", [40, 41])
def test_a_skipped_cycle_ends_in_the_right_phase(steps):
    # The two neurons excite each other, so the activity hops between them.
    patterns = np.array([[1, 0, 0, 0]] + 5 * [[1, 1, 0, 0]], np.uint8)
    model, cue = Model(f=0.1, theta=5), patterns[0]
    found = Network(pack(patterns), 0.1).final_overlaps(model, cue[np.newaxis], steps)[0]
    assert found == pytest.approx(final_overlap(model, patterns, cue, steps))
    assert found != pytest.approx(final_overlap(model, patterns, cue, steps + 1))


def test_a_state_that_holds_for_a_while_is_not_taken_for_settled():
    model, patterns = Model(theta_hat=0.51, tau=200, U_SE=0.02), bernoulli(1, 300, 0.1)
    overlaps = simulate(model, patterns, patterns[0]).overlap
    assert overlaps[10] == overlaps[0] > 0.7
    assert Network(pack(patterns), 0.1).final_overlaps(model, patterns, 100)[0] == 0


def test_an_overshoot_of_the_resources_is_not_missed():
    # x goes 1, 0.1, 0.91, ... on its way to 0.53: the limit holds the pattern, step 1 does not.
    model, patterns = Model(theta_hat=0.2, tau=1, U_SE=0.9), bernoulli(1, 300, 0.1)
    assert Network(pack(patterns), 0.1).final_overlaps(model, patterns, 100)[0] == 0


@pytest.mark.parametrize(("copies", "count_bytes"), [(255, 1), (256, 2), (65535, 2), (65536, 0)])
def test_counts_widen_rather_than_overflow(copies, count_bytes):
    patterns = np.tile(np.array([1, 1, 1, 0, 0, 0, 0, 0], np.uint8), (copies, 1))
    network = Network(pack(patterns), 0.01, MANY_RUNS)
    assert network.count_bytes == count_bytes
    inputs = network.record(Model(f=0.01), patterns[0], 0).inputs
    np.testing.assert_allclose(inputs, weights(patterns, 0.01) @ patterns[0], rtol=1e-9)


def test_dense_patterns_with_counts_over_255():
    patterns = bernoulli(1200, 150, 0.5)
    assert Network(pack(patterns), 0.5, MANY_RUNS).count_bytes == 2
    assert_same_run(Model(f=0.5, theta=0, gamma=0.3), patterns, patterns[0])


@pytest.mark.parametrize(("theta", "fires"), [(0.81, True), (0.81 + 1e-8, False)])
def test_an_input_equal_to_the_threshold_fires(theta, fires):
    # Ten active neurons of a hundred: each gets 9 x 0.9^2 / 9 = 0.81, which no float holds.
    pattern = np.arange(100) < 10
    run = simulate(Model(theta=theta), [pattern], pattern, steps=1)
    np.testing.assert_array_equal(run.state, pattern & fires)


def test_activity_control_gives_tied_places_to_the_lowest_indices():
    pattern = np.arange(100) >= 80
    run = simulate(Model(activity_control=True), [pattern], pattern, steps=1)
    np.testing.assert_array_equal(np.flatnonzero(run.state), np.arange(80, 90))


@pytest.mark.parametrize("settings", [{}, {"gamma": 1}, {"gamma": 0.2, "g": 4.5}])
def test_a_larger_network_near_capacity(settings):
    model, patterns = Model(**settings), bernoulli(350, 1000, 0.1)
    cues = nested_cues(Draw(1, 0, 1000, 0.1), patterns[0], [1, 0.99, 0.98, 0.6, 0.59, 0.2])
    expected = [final_overlap(model, patterns, cue, 100) for cue in cues]
    found = Network(pack(patterns), 0.1, MANY_RUNS).final_overlaps(model, cues, 100)
    np.testing.assert_allclose(found, expected, atol=1e-12)
