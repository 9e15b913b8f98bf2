"""The dynamical theory with a synapse of the user's own, and with each damage of the cue."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy.stats import norm

import synbasin as sb
from own_laws import (
    Depression,
    FailingSpikes,
    Fatigue,
    FixedEfficacies,
    TwoPoolsAndRebound,
    examples,
)

STATIC = sb.Model(theta_hat=0.34)
SMALL = {"alpha": 0.1, "m0": 0.45, "steps": 12, "samples": 16_000}


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"temperature": 0.05, "synapse_update": "new_state"},
        {"activity_control": True},
        {"sequence": 1, "synapse_update": "new_state"},
        {"connectivity": 0.7, "reciprocal": True, "g": 1, "baseline": 0.03},
    ],
)
@pytest.mark.parametrize("tau_F", [0, 2])
def test_the_built_in_synapse_as_a_law_has_the_built_in_curve(settings, tau_F):
    static = STATIC.replace(**settings)
    own = sb.predict(static, **SMALL, synapse=Depression(tau_F=tau_F))
    built_in = sb.predict(static.replace(tau=2, U_SE=0.25, tau_F=tau_F), **SMALL)
    for name in ("overlap", "rate", "resource", "u", "efficacy", "threshold"):
        np.testing.assert_allclose(getattr(own, name), getattr(built_in, name), atol=1e-6)


def test_it_has_the_built_in_basins_in_an_experiment():
    conditions = [{"tau": 2, "U_SE": 0.25}, {"synapse": {"use": Depression}}]
    settings = {"measure": "basin", "N": 500, "alpha": [0.05, 0.2], "steps": 20, "trials": 2}
    result = sb.run_experiment(settings | {"theta_hat": 0.34, "conditions": conditions})
    for table in result.trials, result.prediction:
        built_in, own = (list(rows) for _, rows in table.groupby("condition")["m_C"])
        assert own == built_in
        assert min(own) < 0.5


def mean_of_networks(model, alpha, m0, steps, N=20_000, damage="swap", **options):
    runs = []
    for trial in range(4):
        patterns = sb.random_patterns(N=N, p=round(alpha * N), trial=trial)
        # Only the target gets exact activity, which the theory does not have.
        exact = sb.random_patterns(N=N, p=1, trial=trial, exact_activity=True)
        patterns.words[0] = patterns.words[0] & ~np.uint64(1) | exact.words[0]
        cue = sb.make_cue(patterns[0], m0, damage=damage)
        runs.append(sb.simulate(model, patterns, cue, steps, **options).overlap)
    return np.mean(runs, axis=0)


@pytest.mark.package
@pytest.mark.parametrize(
    ("law", "settings", "alpha"),
    [
        (FailingSpikes(), {"theta_hat": 0.36}, 0.25),
        (FailingSpikes(), {"temperature": 0.06, "synapse_update": "new_state"}, 0.1),
        (TwoPoolsAndRebound(), {}, 0.2),
        (TwoPoolsAndRebound(), {"sequence": 1, "theta_hat": 0.4}, 0.15),
        (FixedEfficacies(), {"theta_hat": 0.5}, 0.3),
        (FixedEfficacies(), {"activity_control": True}, 0.25),
        (examples.RandomRelease(5, 1.5, 1 / 3), {}, 0.15),
    ],
)
@pytest.mark.parametrize("m0", [0.1, 0.75])
def test_it_is_within_0_03_of_large_networks(law, settings, alpha, m0):
    model = STATIC.replace(**settings)
    theory = sb.predict(model, alpha, m0, 15, synapse=law).overlap
    assert abs(theory - mean_of_networks(model, alpha, m0, 15, synapse=law)).max() < 0.03
    assert (theory[-1] > 0.7) == (m0 > 0.5)


def test_a_law_that_goes_by_the_index_meets_the_sample_shuffled():
    """Unshuffled, the target's neurons would all have the weak synapses."""
    theory = sb.predict(STATIC, **SMALL | {"m0": 1}, synapse=FixedEfficacies())
    assert theory.efficacy[0] == pytest.approx(1, abs=0.03)
    assert np.isnan(theory.resource).all()


def test_a_run_that_seems_at_rest_is_followed_to_its_end():
    overlap = sb.predict(STATIC, 0.01, steps=40, samples=8000, synapse=Fatigue()).overlap
    assert overlap[[28, 33]] == pytest.approx([1, 0], abs=0.01)
    settings = {"measure": "basin", "N": 500, "p": 5, "trials": 1, "synapse": {"use": Fatigue}}
    for steps, has_basin in (25, True), (40, False):
        result = sb.run_experiment(settings | {"steps": steps})
        assert (
            np.isfinite([*result.prediction["m_C"], *result.trials["m_C"]]).tolist()
            == [has_basin] * 2
        )


def law(efficacy=lambda state: state["x"], advance=lambda state, s: {"x": 1 - s / 3}, **more):
    methods = {"start": lambda N: {"x": np.ones(N)}, "efficacy": efficacy, "advance": advance}
    return SimpleNamespace(**methods | more)


class LateGossip(Depression):
    """From its 40th step on, a neuron is depressed by its neighbour."""

    def start(self, N):
        return super().start(N) | {"t": np.zeros(N)}

    def advance(self, state, s):
        s = np.where(state["t"] < 40, s, np.roll(s, 1))
        return super().advance(state, s) | {"t": state["t"] + 1}


@pytest.mark.parametrize(
    ("synapse", "reason"),
    [
        (law(advance=lambda state, s: {"x": 1 - s / 3 - 1e-4 * s.mean()}), "looks at other"),
        (law(advance=lambda state, s: {"x": 1 - np.roll(s, 1) / 3}), "looks at other"),
        (law(efficacy=lambda state: state["x"] / state["x"].mean()), "looks at other"),
        (law(threshold_shift=lambda state: state["x"].cumsum() / 1e6), "looks at other"),
        (law(advance=lambda _, s, rng: {"x": rng.random(len(s)) > s.mean() / 3}), "looks at other"),
        (law(advance=lambda _, s, rng: {"x": s + rng.random()}), "shares a random number"),
        (LateGossip(), "looks at other"),
        (law(advance=lambda _, s: {"x": 1 - s * (np.arange(len(s)) < 1000) / 2}), "another size"),
        (law(advance=lambda _, s: {"x": 1 - s * 300 / len(s)}), "another size"),
    ],
)
def test_the_probe_gives_the_reason_why_the_theory_does_not_hold(synapse, reason):
    with pytest.raises(ValueError, match=f"does not cover synapse: .*{reason}.*Use simulate"):
        sb.predict(STATIC, **SMALL | {"steps": 50}, synapse=synapse)


@pytest.mark.parametrize("N", [1000, 4000, 50_000])
@pytest.mark.package
def test_a_law_for_the_first_1000_neurons_gets_the_reason_and_its_own_threshold(N):
    def first_1000():
        return law(advance=lambda _, s: {"x": 1 - s * (np.arange(len(s)) < 1000) / 2})

    settings = {"measure": "trajectory", "N": N, "p": 2, "m0": 1, "steps": 3, "trials": 1}
    result = sb.run_experiment(settings | {"synapse": {"use": first_1000}})
    assert result.prediction.empty
    assert "the law acts otherwise in a network of another size" in result.methods()
    assert result.table["theta_hat"][0] == pytest.approx(0.51 * (1 - 500 / N))


@pytest.mark.parametrize(
    "synapse",
    [
        examples.RandomRelease(2, 3, 0.5),
        examples.UnequalSynapses(3, 0.2, 0.5),
        TwoPoolsAndRebound(),
        law(advance=lambda _, s, rng: {"x": 1 + (rng.poisson(0.001 + 30 * s) > 45)}),
    ],
)
def test_the_probe_passes_independent_neurons_however_they_draw(synapse):
    assert sb.predict(STATIC, **SMALL | {"steps": 1}, synapse=synapse).overlap[1] > 0.3


@pytest.mark.parametrize(
    ("model", "options", "expected"),
    [(STATIC, {"p": 3}, "Give a small alpha"), (sb.Model(gamma=1), {"alpha": 0.1}, "gamma = 1")],
)
def test_what_cannot_go_with_a_law_is_refused(model, options, expected):
    with pytest.raises(ValueError, match=expected):
        sb.predict(model, **options, synapse=Depression())


@pytest.mark.parametrize(("damage", "rate"), [("swap", 0.1), ("missing", 0.06), ("extra", 0.46)])
def test_the_first_step_from_a_damaged_cue_has_its_closed_form(damage, rate):
    theory = sb.predict(STATIC, 0.2, 0.6, 1, damage=damage)
    active, silent = norm.sf(0.34, np.array([0.9, -0.1]) * 0.6, np.sqrt(0.2 * rate))
    assert [theory.rate[0], *theory.overlap] == pytest.approx(
        [rate, 0.6, active - silent], abs=1e-3
    )
    few = sb.predict(STATIC, p=2, m0=0.6, steps=1, damage=damage)
    assert [few.rate[0], few.overlap[0]] == pytest.approx([rate, 0.6])


@pytest.mark.package
@pytest.mark.parametrize(("damage", "m0"), [("missing", 0.5), ("extra", 0.8), ("extra", 0.2)])
def test_the_course_from_a_damaged_cue_is_that_of_large_networks(damage, m0):
    model = sb.Model(gamma=0.5)
    theory = sb.predict(model, 0.2, m0, 12, damage=damage).overlap
    assert abs(theory - mean_of_networks(model, 0.2, m0, 12, damage=damage)).max() < 0.03
