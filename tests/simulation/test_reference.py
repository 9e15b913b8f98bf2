"""The reference engine against the oracle, and as a user meets it."""

import tracemalloc

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import synbasin as sb
from networks import bernoulli, random_case, wider
from oracle import dense_run, energy, overlap, projection, weights
from project import SMALL
from synbasin import Model
from synbasin.simulation import engines

PATTERNS = sb.random_patterns(N=300, p=20, seed=5, trial=2)
SERIES = ("overlap", "match", "rate", "resource", "u", "efficacy", "threshold", "energy", "inputs")


@pytest.fixture
def no_compiler(monkeypatch):
    monkeypatch.setattr(engines, "_load", lambda _: pytest.fail("it asked for the kernel"))


@pytest.mark.usefixtures("no_compiler")
@pytest.mark.parametrize("first_seed", range(0, 120, 30))
@pytest.mark.usefixtures("_untried")
def test_states_match_the_oracle(first_seed):
    for seed in range(first_seed, first_seed + 30):
        model, patterns, cues = random_case(seed)
        model, cue, N = wider(model, seed), cues[seed % len(cues)], len(cues[0])
        own = np.random.default_rng(seed).normal(size=(N, N)) / np.sqrt(N)
        J, stored, how = [
            (weights(patterns, model.f), patterns, {}),
            (projection(patterns[:30], model), patterns[:30], {"learning": "projection"}),
            (own, patterns, {"weights": own}),
        ][seed % 3]
        run = sb.simulate(model, stored, cue, 6, record=list("sxuh"), engine="numpy", **how)
        s, x, h, threshold, u = zip(*dense_run(model, stored, cue, 6, J=J), strict=True)
        np.testing.assert_array_equal(run.recorded["s"], s, f"seed {seed}")
        np.testing.assert_allclose([run.recorded[name] for name in "xuh"], [x, u, h], atol=1e-9)
        np.testing.assert_allclose(run.threshold, threshold, atol=1e-9)
        np.testing.assert_allclose(run.energy, [energy(model, J, one) for one in s], atol=1e-7)
        overlaps = [overlap(stored, one, model.f) for one in s]
        np.testing.assert_allclose(run.overlap, overlaps, atol=1e-12)


@pytest.mark.parametrize("update", ["parallel", "sequential"])
def test_both_engines_give_the_same_run_and_can_carry_on_each_others(update):
    model = Model(tau=3, U_SE=0.2, tau_F=2, temperature=0.1, g=1, update=update)
    cues = sb.make_cue(PATTERNS[3], np.linspace(0.3, 1, 30))  # more than it runs at once
    whole = sb.simulate(model, PATTERNS, cues, 6, target=3, engine="native")
    for first, second in ("numpy", "native"), ("native", "numpy"):
        half = sb.simulate(model, PATTERNS, cues, 2, target=3, engine=first)
        rest = sb.simulate(model, PATTERNS, half, 4, engine=second)
        np.testing.assert_array_equal(rest.state, whole.state, strict=True)
        for name in SERIES:
            found, expected = getattr(rest, name), getattr(whole, name)
            np.testing.assert_allclose(found, expected[:, -found.shape[1] :], atol=1e-9)


@pytest.mark.usefixtures("no_compiler")
def test_a_run_that_carries_on_keeps_its_engine():
    run = sb.simulate(Model(), PATTERNS, PATTERNS[0], 1, engine="numpy")
    np.testing.assert_array_equal(sb.simulate(Model(), PATTERNS, run, 1).state, PATTERNS[0])


@pytest.mark.parametrize("model", [Model(), Model(gamma=0.5, temperature=0.05), Model(theta=0.89)])
def test_both_engines_find_the_same_basin(model):
    native, numpy = (sb.critical_overlap(model, PATTERNS, engine=one) for one in engines.ENGINES)
    assert native == numpy


@pytest.mark.parametrize("measure", ["basin", "capacity", "trajectory", "inputs", "recall"])
def test_every_measure_gives_the_same_trials_without_a_kernel(measure, monkeypatch):
    settings = SMALL | {"measure": measure, "N": 150, "temperature": 0.05}
    native = sb.run_experiment(settings).trials
    monkeypatch.setenv("SYNBASIN_KERNEL", "none")
    assert engines.origin()["engine"] == "numpy"
    assert_frame_equal(sb.run_experiment(settings).trials, native, atol=1e-12, rtol=0)


def test_it_needs_no_square_array():
    patterns = bernoulli(3, 50_000, 0.1)
    tracemalloc.start()
    run = sb.simulate(Model(gamma=0.5), patterns, patterns[0], 2, engine="numpy")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    np.testing.assert_array_equal(run.state, patterns[0])
    assert peak < 500 * 50_000


@pytest.mark.usefixtures("no_compiler")
def test_a_bad_cue_is_refused_before_anything_is_compiled():
    with pytest.raises(ValueError, match="cue has shape"):
        sb.simulate(Model(), PATTERNS, [0, 1])


def test_an_unknown_engine_is_named():
    with pytest.raises(ValueError, match=r"engine = 'numba' is not known\. Give 'native' or"):
        sb.simulate(Model(), PATTERNS, PATTERNS[0], engine="numba")
