"""The kernel against the oracle: the same states, by every method and shortcut, on each target."""

from dataclasses import replace

import numpy as np
import pytest

from networks import bernoulli, random_case, wider
from oracle import (
    dense_run,
    energy,
    final_match,
    least_squares,
    match,
    overlap,
    projection,
    weights,
)
from pictures import strokes
from synbasin import Model, simulate
from synbasin.model.learning_rules import LEARNING_RULES
from synbasin.simulation.draws import Draw
from synbasin.simulation.engines import kernel_for
from synbasin.simulation.kernel import runner, targets
from synbasin.simulation.kernel.exactness import exact_shortcuts
from synbasin.simulation.kernel.interface import (
    COUNTS8,
    COUNTS16,
    DENSE,
    LOW_RANK,
    PACKED,
    Shortcuts,
)
from synbasin.simulation.network import Network
from synbasin.simulation.patterns import growing, pack
from synbasin.simulation.protocol import Recording
from synbasin.simulation.wiring import PairCounts, Wiring

pytestmark = pytest.mark.usefixtures("_untried")
MANY_RUNS, NO_RUNS = 10**6, 0  # make the network store its counts, or not
BEST, *PLAINER = targets.usable()


@pytest.fixture(
    autouse=True, params=[BEST, *(pytest.param(one, marks=pytest.mark.package) for one in PLAINER)]
)
def _target(request, monkeypatch):
    """A kernel that failed its own check would leave these tests to another."""
    monkeypatch.setenv(targets.KERNEL_VARIABLE, request.param)
    assert kernel_for("native").target == request.param


def run_cues(*arguments, **options):
    return runner.run_cues(kernel_for("native"), *arguments, **options)


def network_of(patterns, f, runs=NO_RUNS):
    return Network(Wiring(pack(patterns), runs=runs), patterns[0], Draw(1, 0, len(patterns[0]), f))


def stored(network, model):
    return network.wiring.weights_for_scans(model, network.kernel)


def oracles_ends(model, patterns, cues, steps, J):
    """The last states, their matches, and the flips of the last step."""
    runs = [[one.s for one in dense_run(model, patterns, cue, steps, J=J)] for cue in cues]
    flips = [np.sum(run[-1] != run[-2]) if steps else -1 for run in runs]
    return [run[-1] for run in runs], [match(patterns[0], run[-1]) for run in runs], flips


def assert_same_ends(found, expected):
    for values, right in zip(found, expected, strict=True):
        np.testing.assert_allclose(values, right, atol=1e-12)


def assert_same_run(model, patterns, cue, steps=25):
    """Compare every step, by both methods, with and without shortcuts. Return the states."""
    expected = list(dense_run(model, patterns, cue, steps))
    s, x, h, threshold, u = map(np.array, zip(*expected, strict=True))
    for runs in (MANY_RUNS, NO_RUNS):
        network = network_of(patterns, model.f, runs)
        arguments = model, stored(network, model), network.protocol(cue[None], steps)
        for shortcuts in (None, Shortcuts()):
            _, record = run_cues(*arguments, Recording(True, tuple("sxuh")), shortcuts=shortcuts)
            np.testing.assert_array_equal(record.variables[0, 0], s)
            np.testing.assert_allclose(record.variables[0, 1:], [x, u, h], rtol=0, atol=1e-10)
            np.testing.assert_array_equal(record.last[0], record.variables[0, :, -1])

    run, J = simulate(model, patterns, cue, steps), weights(patterns, model.f)
    firing = np.where(s.any(axis=1), s.sum(axis=1), np.nan)
    e = x * u / model.U_SE if model.U_SE else x
    np.testing.assert_allclose(
        [run.overlap, run.rate, run.threshold, run.resource, run.u, run.efficacy],
        [
            [overlap(patterns, state, model.f) for state in s],
            s.mean(axis=1),
            threshold,
            *((values * s).sum(axis=1) / firing for values in (x, u, e)),
        ],
        atol=1e-9,
    )
    np.testing.assert_allclose(run.energy, [energy(model, J, state) for state in s], atol=1e-7)
    return s


@pytest.mark.parametrize("first_seed", range(0, 200, 25))
def test_states_match_step_by_step(first_seed):
    for seed in range(first_seed, first_seed + 25):
        model, patterns, cues = random_case(seed)
        for one in (model, wider(model, seed)):
            assert_same_run(one, patterns, cues[seed % len(cues)], steps=16)


@pytest.mark.parametrize("first_seed", range(1000, 1240, 40))
def test_scans_with_their_shortcuts_end_as_full_runs_do(first_seed):
    for seed in range(first_seed, first_seed + 40):
        model, patterns, cues = random_case(seed)
        steps, J = [0, 1, 7, 8, 9, 10, 11, 30, 41][seed % 9], weights(patterns, model.f)
        expected = oracles_ends(model, patterns, cues, steps, J)
        for runs in (MANY_RUNS, NO_RUNS):
            assert_same_ends(network_of(patterns, model.f, runs).ends(model, cues, steps), expected)


@pytest.mark.parametrize("rule", [projection, least_squares])
@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"gamma": 0.5, "g": 0.3},
        {"tau": 3, "U_SE": 0.2, "tau_F": 2},
        {"temperature": 0.04},
        {"update": "sequential", "baseline": 0},
    ],
)
def test_scans_of_pictures_end_as_in_plain_numpy(rule, settings):
    patterns = strokes(40, side=16)
    model = Model(**{"f": patterns.mean(), "theta": "midway", "baseline": "mean"} | settings)
    for runs, form in (NO_RUNS, LOW_RANK), (MANY_RUNS, DENSE):
        network = network_of(patterns, model.f, runs)
        network.wiring.rule = LEARNING_RULES[rule.__name__]
        cues, held = network.cues(np.linspace(1, 0.1, 13)), stored(network, model)
        assert held.form == form
        assert exact_shortcuts(model, held, network.protocol(cues, 9)).nearest_state
        expected = oracles_ends(model, patterns, cues, 9, rule(patterns, model))
        assert_same_ends(network.ends(model, cues, 9), expected)
    assert len(set(expected[1])) > 1


def test_large_weights_get_no_shortcut():
    patterns = bernoulli(99, 100, 0.5)
    model, network = Model(f=0.5, theta=0, baseline=0.5), network_of(patterns, 0.5)
    network.wiring.rule = LEARNING_RULES["least_squares"]
    assert not any(exact_shortcuts(model, stored(network, model), network.protocol(patterns, 9)))


@pytest.mark.parametrize("engine", ["native", "numpy"])
def test_least_squares_matches_plain_numpy_state_for_state(engine):
    for seed in range(4000, 4025):
        model, _, _ = random_case(seed)
        patterns = strokes([3, 12, 40][seed % 3], side=14, seed=seed)
        model = wider(model.replace(f=patterns.mean(), theta="midway"), seed)
        cue = network_of(patterns, model.f).cues([0.7])[0]
        run = simulate(
            model, patterns, cue, 8, record=("s", "h"), learning="least_squares", engine=engine
        )
        moments = dense_run(model, patterns, cue, 8, J=least_squares(patterns, model))
        s, _, h, _, _ = zip(*moments, strict=True)
        np.testing.assert_array_equal(run.recorded["s"], s, f"seed {seed}")
        np.testing.assert_allclose(run.recorded["h"], h, atol=1e-8)


@pytest.mark.parametrize("first_seed", range(2000, 2300, 50))
def test_shortcuts_end_as_the_plain_loop_does_in_the_wider_model(first_seed):
    for seed in range(first_seed, first_seed + 50):
        model, patterns, cues = random_case(seed)
        model, network = wider(model, seed), network_of(patterns, model.f, seed % 2 * MANY_RUNS)
        steps = [1, 9, 30, 61][seed % 4]
        arguments = model, stored(network, model), network.protocol(cues, steps), Recording()
        plain, quick = (run_cues(*arguments, shortcuts=how)[0] for how in (Shortcuts(), None))
        np.testing.assert_equal(quick, plain, f"seed {seed}")


@pytest.mark.parametrize("tau_F", [2, 40])
def test_a_slow_drift_of_facilitating_synapses_is_not_taken_for_settled(tau_F):
    """Thresholds on both sides of the steady input, which the efficacy nears from above."""
    patterns, outcomes = bernoulli(3, 300, 0.1), set()
    for theta in np.linspace(0.3, 1.1, 80):
        model = Model(tau=20, U_SE=0.02, tau_F=tau_F, theta=theta)
        found = network_of(patterns, 0.1).ends(model, patterns[:1], 150).matches[0]
        assert found == pytest.approx(simulate(model, patterns, patterns[0], 150).match[-1])
        outcomes.add(found > 0.5)
    assert outcomes == {False, True}


@pytest.mark.parametrize("first_seed", range(3000, 3060, 20))
def test_own_weights_and_the_projection_rule_match_plain_numpy(first_seed):
    for seed in range(first_seed, first_seed + 20):
        model, patterns, cues = random_case(seed)
        model, patterns, cue, N = wider(model, seed), patterns[:30], cues[5], len(cues[0])
        own = np.random.default_rng(seed).normal(size=(N, N)) / np.sqrt(N)
        for J, how in (
            (own, {"weights": own}),
            (projection(patterns, model), {"learning": "projection"}),
        ):
            run = simulate(model, patterns, cue, 12, record=("s", "h"), **how)
            s, _, h, _, _ = zip(*dense_run(model, patterns, cue, 12, J=J), strict=True)
            np.testing.assert_array_equal(run.recorded["s"], s, f"seed {seed}")
            np.testing.assert_allclose(run.recorded["h"], h, atol=1e-9)
            np.testing.assert_allclose(run.energy, [energy(model, J, one) for one in s], atol=1e-7)

        given = simulate(model, patterns, cue, 12, record="s", weights=weights(patterns, model.f))
        ordinary = simulate(model, patterns, cue, 12, record="s")
        np.testing.assert_array_equal(given.recorded["s"], ordinary.recorded["s"])


def test_a_grown_network_has_the_counts_of_one_built_at_once():
    patterns, counts = bernoulli(2100, 2601, 0.3), PairCounts()  # over several bands, to two bytes
    for some in growing(pack(patterns), [1, 63, 64, 70, 900, 2100]):
        weights_ = Wiring(some).weights(Model(f=0.3))
        counts.stored(kernel_for("native"), weights_, some, MANY_RUNS)
        xi = patterns[: some.p].astype(np.float32)
        expected = xi[:, ::13].T @ xi
        expected[np.arange(201), np.arange(0, 2601, 13)] = 0
        np.testing.assert_array_equal(counts.C[::13], expected)
    assert counts.C.dtype == np.uint16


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


@pytest.mark.parametrize("gamma", [0, 0.5])
@pytest.mark.parametrize("steps", [40, 41])
def test_a_skipped_cycle_ends_in_the_right_phase(steps, gamma):
    # The two neurons excite each other, so the activity hops between them.
    patterns = np.array([[1, 0, 0, 0]] + 5 * [[1, 1, 0, 0]], np.uint8)
    model, cue = Model(f=0.1, theta=5, gamma=gamma), patterns[0]
    found = network_of(patterns, 0.1).ends(model, cue[np.newaxis], steps).matches[0]
    assert found == pytest.approx(final_match(model, patterns, cue, steps))
    assert found != pytest.approx(final_match(model, patterns, cue, steps + 1))


def test_a_cycle_that_slowly_drains_its_synapses_is_not_taken_for_lasting():
    patterns = np.array([[1, 0, 0, 0]] + 5 * [[1, 1, 0, 0]], np.uint8)
    model = Model(f=0.1, theta_hat=5, tau=200, U_SE=0.04)
    rates = simulate(model, patterns, patterns[0]).rate
    assert rates[20] > 0 == rates[100]
    assert network_of(patterns, 0.1).ends(model, patterns[:1], 100).matches[0] == 0


def test_a_state_that_holds_for_a_while_is_not_taken_for_settled():
    model, patterns = Model(theta_hat=0.51, tau=200, U_SE=0.02), bernoulli(1, 300, 0.1)
    overlaps = simulate(model, patterns, patterns[0]).overlap
    assert overlaps[10] == overlaps[0] > 0.7
    assert network_of(patterns, 0.1).ends(model, patterns, 100).matches[0] == 0


def test_an_overshoot_of_the_resources_is_not_missed():
    # x goes 1, 0.1, 0.91, ... on its way to 0.53: the limit holds the pattern, step 1 does not.
    model, patterns = Model(theta_hat=0.2, tau=1, U_SE=0.9), bernoulli(1, 300, 0.1)
    assert network_of(patterns, 0.1).ends(model, patterns, 100).matches[0] == 0


@pytest.mark.parametrize(
    ("copies", "form"), [(255, COUNTS8), (256, COUNTS16), (65535, COUNTS16), (65536, PACKED)]
)
def test_counts_widen_rather_than_overflow(copies, form):
    patterns, model = (
        np.tile(np.array([1, 1, 1, 0, 0, 0, 0, 0], np.uint8), (copies, 1)),
        Model(f=0.01),
    )
    network = network_of(patterns, 0.01, MANY_RUNS)
    held = stored(network, model)
    assert held.form == form
    _, record = run_cues(model, held, network.protocol(patterns[:1], 0), Recording(True, ("h",)))
    np.testing.assert_allclose(
        record.variables.ravel(), weights(patterns, 0.01) @ patterns[0], rtol=1e-9
    )


@pytest.mark.parametrize("levels", [1, 2, 40, 250, 10**6])
def test_rows_add_up_however_many_neurons_share_an_output(levels):
    """With counts so large that a few hundred rows would overflow two bytes."""
    patterns, model = bernoulli(255, 700, 0.98), Model(f=0.1, gamma=1)
    x = np.random.default_rng(levels).integers(1, levels + 1, (1, 700)) / levels
    network = network_of(patterns, 0.1, MANY_RUNS)
    held, protocol = (
        stored(network, model),
        replace(network.protocol(patterns[:1], 0), synapse_state={"x": x}),
    )
    assert held.form == COUNTS8
    _, record = run_cues(model, held, protocol, Recording(True, ("h",)))
    expected = weights(patterns, 0.1) @ (x[0] * patterns[0])
    np.testing.assert_allclose(record.variables.ravel(), expected, rtol=1e-12)


def test_dense_patterns_with_counts_over_255():
    patterns, model = bernoulli(1200, 150, 0.5), Model(f=0.5, theta=0, gamma=0.3)
    assert stored(network_of(patterns, 0.5, MANY_RUNS), model).form == COUNTS16
    assert_same_run(model, patterns, patterns[0])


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
    cues = Draw(1, 0, 1000, 0.1).cues(patterns[0], [1, 0.99, 0.98, 0.6, 0.59, 0.2])
    expected = [final_match(model, patterns, cue, 100) for cue in cues]
    found = network_of(patterns, 0.1, MANY_RUNS).ends(model, cues, 100).matches
    np.testing.assert_allclose(found, expected, atol=1e-12)
