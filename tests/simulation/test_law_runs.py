"""Shifted thresholds, random numbers, functions of the user's own, and the example laws."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import sparse

import synbasin as sb
from oracle import weights
from own_laws import Depression, FailingSpikes, FixedEfficacies, TwoPoolsAndRebound, examples
from synbasin.simulation.arguments import with_synapse
from synbasin.simulation.draws import Draw
from synbasin.simulation.network import Network

N = 400
PATTERNS = sb.random_patterns(N=N, p=20)
CUES = sb.make_cue(PATTERNS[0], [0.4, 0.6, 1])
STATIC = sb.Model(theta_hat=0.3)
HOPFIELD = {"f": 0.5, "theta": 0, "baseline": 0.5}


@pytest.mark.parametrize("engine", ["native", "numpy"])
@pytest.mark.parametrize("order", ["old_state", "new_state"])
@pytest.mark.parametrize("control", [False, True])
def test_a_shift_is_added_to_each_neurons_threshold(engine, order, control):
    model = STATIC.replace(synapse_update=order, activity_control=control, g=1)
    law = examples.Adaptation(b=0.6, tau_A=3)
    run = sb.simulate(model, PATTERNS, CUES, 9, synapse=law, record="s", engine=engine)
    J = weights(PATTERNS, 0.1)
    for states, s in zip(run.recorded["s"], CUES, strict=True):
        a = np.zeros(N)
        for state in states:
            np.testing.assert_array_equal(state, s)
            d = J @ s - 0.6 * a
            after = d >= 0.3 + s.mean() - 0.1 - 1e-9
            if control:
                after = np.isin(np.arange(N), np.argsort(-d.round(9), kind="stable")[:40])
            a, s = a + ((after if order == "new_state" else s) - a) / 3, after.astype(float)


class Flash(Depression):
    """Its first outputs are so large that their rounding errors would swamp the later ones."""

    def efficacy(self, state):
        unequal = 2 + np.sin(np.arange(N))  # or an input of exactly 0 would be left to rounding
        return 1e17 * unequal if (state["x"] == 1).all() else state["x"]


@pytest.mark.parametrize("law", [FailingSpikes(), TwoPoolsAndRebound(), Flash()], ids=type)
@pytest.mark.parametrize(
    ("settings", "wiring"),
    [
        ({}, {"runs": 0}),
        ({"temperature": 0.05, "baseline": 0.05}, {"runs": N}),
        ({"sequence": 1}, {"runs": N}),
        ({"connectivity": 0.6, "update": "sequential"}, {}),
    ],
)
def test_a_scan_on_the_kernels_products_ends_as_in_plain_numpy(law, settings, wiring):
    model, ends = STATIC.replace(**settings), []
    for engine in ("native", "numpy"):
        network = Network.of(PATTERNS, engine=engine, **wiring)
        with_synapse(model, network, law)
        ends.append(network.ends(model, network.cues([1, 0.9, 0.8, 0.5, 0.4, 0.1]), 7))
    np.testing.assert_array_equal(ends[0].states, ends[1].states)
    assert ends[0].states.any()


class Dice:
    def start(self, N, rng):
        return {"r": rng.random(N)}

    def efficacy(self, state):
        return np.ones_like(state["r"])

    def advance(self, state, s, rng):
        return {"r": rng.random(len(s))}


def dice(patterns=PATTERNS, cue=CUES, steps=4, model=STATIC, **options):
    return sb.simulate(model, patterns, cue, steps, synapse=Dice(), record="r", **options)


def test_rng_depends_only_on_the_seed_the_trial_and_the_step():
    r = dice().recorded["r"]
    assert (r == r[0]).all()
    assert len(np.unique(r[0])) == r[0].size  # start and each step have their own
    other = sb.random_patterns(N=300, p=3, f=0.2)
    smaller = dice(other, other[0], model=sb.Model(f=0.2, temperature=0.1)).recorded["r"]
    np.testing.assert_array_equal(smaller, r[0, :, :300])
    np.testing.assert_array_equal(dice(cue=dice(steps=1), steps=3).recorded["r"], r[:, 1:])
    for different in dice(seed=2), dice(sb.random_patterns(N=N, p=20, trial=1)):
        assert not np.isin(different.recorded["r"], r).any()


def test_the_two_functions_have_streams_of_their_own():
    drawn = {}

    def rule(patterns, f, rng):
        drawn["learning"] = rng.random(50)
        return np.zeros((patterns.shape[1],) * 2)

    def draw(N, p, f, rng):
        drawn["patterns"] = rng.random(50)
        return np.eye(p, N)

    settings = {"measure": "capacity", "N": 50, "p": 2, "trials": 1, "steps": 1}
    sb.run_experiment(settings | {"learning": {"use": rule}, "patterns": {"use": draw}})
    everything = [*drawn.values(), *dice().recorded["r"][0]]
    assert len(np.unique(np.concatenate(everything))) == 100 + 5 * N


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_a_rule_of_ones_own_is_used_as_given(form):
    def lopsided(patterns, f):
        J = (patterns - f).T @ np.roll(2 * patterns - 1, 1, axis=0) / N
        return form(J + np.eye(N))

    J = lopsided(np.asarray(PATTERNS, float), 0.1)
    made = sb.make_weights(STATIC, PATTERNS, learning=lopsided)
    np.testing.assert_array_equal(made, sparse.csr_array(J).toarray())
    first = sb.simulate(STATIC, PATTERNS, CUES, 1, learning=lopsided)
    expected = sb.simulate(STATIC, PATTERNS, CUES, 3, weights=J)
    np.testing.assert_array_equal(sb.simulate(STATIC, PATTERNS, first, 2).inputs, expected.inputs)


def test_the_covariance_rule_as_a_function_has_the_same_basin():
    model = sb.Model(gamma=0.5)
    own = sb.critical_overlap(model, PATTERNS, learning=weights, damage="missing")
    assert own == sb.critical_overlap(model, PATTERNS, damage="missing") < 0.5


@pytest.mark.parametrize(
    ("model", "rule", "expected"),
    [
        (STATIC, lambda patterns, f: patterns, r"learning has shape \(20, 400\).*\(400, 400\)"),
        (STATIC, lambda patterns, f: np.full((N, N), np.nan), "learning holds the value nan"),
        (STATIC.replace(connectivity=0.5), weights, "connectivity = 0.5 applies to the covar"),
    ],
)
def test_a_faulty_rule_is_refused(model, rule, expected):
    with pytest.raises(ValueError, match=expected):
        sb.simulate(model, PATTERNS, CUES, learning=rule)


# The examples, each against a calculation of its own.


@pytest.mark.parametrize(("b", "theta", "tau_A", "step"), [(1, 0.3, 20, 19), (0.8, 0.5, 6, 5)])
def test_adaptation_silences_a_lone_pattern_at_the_calculated_step(b, theta, tau_A, step):
    assert math.floor(math.log(1 - (0.9 - theta) / b) / math.log(1 - 1 / tau_A)) + 2 == step
    patterns = sb.random_patterns(N=5000, p=1, exact_activity=True)
    model, law = sb.Model(theta_hat=theta), examples.Adaptation(b, tau_A)
    run = sb.simulate(model, patterns, patterns[0], 25, synapse=law)
    theory = sb.predict(model, alpha=1e-9, steps=25, synapse=law, samples=8000)
    for rate in run.rate, theory.rate:
        np.testing.assert_allclose(rate, np.where(np.arange(26) < step, 0.1, 0), atol=1e-12)


def test_random_release_follows_equation_8_in_the_mean():
    law, rng, count = (
        examples.RandomRelease(sites=3, tau=4, U_SE=0.3),
        np.random.default_rng(0),
        40_000,
    )
    state, x = law.start(count, rng), 1.0
    for s in [1, 1, 0, 1, 0, 0, *[1] * 20]:
        assert law.efficacy(state).mean() == pytest.approx(x, abs=0.02)
        state, x = law.advance(state, np.full(count, s), rng), x + (1 - x) / 4 - 0.3 * x * s
    assert state["k"].mean() / 3 == pytest.approx(0.3 / (1 + 1.2), abs=0.004)


def test_unequal_synapses_each_come_to_their_own_steady_resources():
    always = sb.Model(theta_hat=-100)
    law = examples.UnequalSynapses(tau=4, U_SE=0.2, spread=0.5)
    run = sb.simulate(always, PATTERNS, np.ones(N), 80, synapse=law, record=("x", "tau", "U_SE"))
    x, tau, U_SE = (run.recorded[name][-1] for name in ("x", "tau", "U_SE"))
    np.testing.assert_allclose(x, 1 / (1 + tau * U_SE), atol=1e-8)
    assert (tau.min(), tau.max()) == pytest.approx((2, 6), abs=0.1)
    assert abs(np.corrcoef(tau, U_SE)[0, 1]) < 0.2


@pytest.mark.package
def test_efficacies_of_a_half_and_one_and_a_half_leave_four_fifths_of_the_capacity():
    def limit(**options):
        low, high = 0.25, 0.55
        for _ in range(7):
            alpha = (low + high) / 2
            m = sb.predict(sb.Model(), alpha, steps=40, **options).overlap[-1]
            low, high = (alpha, high) if m > 0.7 else (low, alpha)
        return (low + high) / 2

    assert limit(synapse=FixedEfficacies()) / limit() == pytest.approx(0.8, abs=0.03)


@pytest.mark.parametrize("centred", [False, True])
def test_clipped_weights_have_two_values_and_the_covariance_rules_signal(centred):
    xi = np.asarray(sb.random_patterns(N=600, p=61), float)
    J, full = examples.clipped(xi, 0.1, centred), weights(xi, 0.1)
    assert not J.diagonal().any()
    assert len(np.unique(J[abs(full) > 1e-9].round(12))) == 2
    assert (np.sign(J) == np.sign(full))[abs(full) > 1e-9].all()
    assert np.vdot(J, full) == pytest.approx(np.vdot(full, full), rel=0.05)
    assert (abs(J.mean()) < 0.01 * J.std()) == centred


@pytest.mark.package
def test_clipped_weights_leave_hopfields_network_a_capacity_of_0_102():
    """Clipping adds a static noise of pi / 2 - 1, as reciprocal connections with c = 2 / pi do."""
    alike = {"connectivity": 2 / math.pi, "reciprocal": True}
    assert sb.capacity(sb.Model(**HOPFIELD, **alike)) == pytest.approx(0.102, abs=0.001)
    loads = {"start": 0.08, "stop": 0.18, "step": 0.01}
    conditions = [{"learning": {"use": examples.clipped}}, alike, {}]
    settings = {"measure": "capacity", "N": 2000, "alpha": loads, "conditions": conditions}
    result = sb.run_experiment(HOPFIELD | settings | {"trials": 21, "predict": False})
    clipped, diluted, full = result.summary["capacity"]
    assert clipped == pytest.approx(diluted, abs=0.011)
    assert clipped / full == pytest.approx(0.102 / 0.138, abs=0.08)


@pytest.mark.parametrize("copied", [0, 0.4, 0.8])
def test_siblings_correlate_by_the_square_of_what_they_copy(copied):
    rng = Draw(1, 0, 0, 0).generator(0, 0)
    xi = examples.children(40_000, 7, 0.1, rng, parents=3, copied=copied)
    are_siblings = np.subtract.outer(range(7), range(7)) % 3 == 0
    expected = np.where(np.eye(7), 1, copied**2 * are_siblings)
    np.testing.assert_allclose(np.corrcoef(xi), expected, atol=0.025)
    assert xi.mean() == pytest.approx(0.1, abs=0.004)


def test_an_exception_keeps_its_kind_and_gains_its_place():
    law = SimpleNamespace(start=Dice().start, efficacy=lambda state: state["x"], advance=print)
    with pytest.raises(KeyError) as raised:
        sb.simulate(STATIC, PATTERNS, CUES, synapse=law)
    assert raised.value.__notes__[0].startswith(f"in {__file__}, line ")
