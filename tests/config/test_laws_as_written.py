"""A law runs as it is written: with its arguments, its steady efficacy, and no hidden state."""

from functools import partial
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import drawn
import synbasin as sb
from own_laws import Depression, Fatigue, FixedEfficacies, examples
from project import CONFIG, SMALL
from synbasin.config.reading import ConfigError
from synbasin.config.resolve import load_study
from synbasin.model.steady_efficacy import attenuation_of

PATTERNS = sb.random_patterns(N=300, p=15)


def run(**settings):
    return sb.run_experiment(SMALL | {"conditions": [{}]} | settings)


def law(efficacy=lambda state: state["x"], advance=lambda state, s: {"x": 1 - s / 3}, **more):
    methods = {"start": lambda N: {"x": np.ones(N)}, "efficacy": efficacy, "advance": advance}
    return SimpleNamespace(**methods | more)


# The steady efficacy.


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"theta": "optimal"},
        {"baseline": "mean"},
        pytest.param(
            {"theta": "optimal", "baseline": "mean", "exact_activity": True, "g": 1},
            marks=pytest.mark.package,
        ),
        {"theta": "midway", "baseline": "mean", "learning": "least_squares"},
        {"theta_hat": 0.2, "baseline": 0.05, "learning": "projection"},
    ],
    ids=str,
)
@pytest.mark.parametrize(
    "synapse",
    [
        {"tau": 2, "U_SE": 0.5},
        pytest.param({"tau": 3, "U_SE": 0.2, "tau_F": 2}, marks=pytest.mark.package),
    ],
)
def test_the_built_in_synapse_as_a_law_gives_the_built_in_tables(synapse, settings):
    shared = {"measure": "trajectory", "m0": [0.4, 0.8], "steps": 6, "predict": True} | settings
    built_in, own = run(**shared, **synapse), run(**shared, synapse={"use": Depression, **synapse})
    for kind in ("table", "summary", "trials", "prediction"):
        expected = getattr(built_in, kind).drop(columns=["gamma", "tau", "U_SE", "tau_F"])
        assert_frame_equal(getattr(own, kind)[expected.columns], expected, atol=1e-6)
    assert own.table[["gamma", "tau", "U_SE"]].isna().all(axis=None)
    assert own.trials["retrieved"].any()

    learning = {"learning": settings.get("learning")}
    model = sb.Model(
        **{k: v for k, v in settings.items() if k not in (*learning, "exact_activity")}
    )
    patterns = sb.random_patterns(N=300, p=15, exact_activity="exact_activity" in settings)
    own_law = {"synapse": Depression(**synapse)}
    m_C = sb.critical_overlap(model, patterns, steps=6, **learning, **own_law)
    assert m_C == sb.critical_overlap(model.replace(**synapse), patterns, steps=6, **learning)
    first = sb.simulate(model, patterns, patterns[0], 0, **learning, **own_law)
    carried_on = sb.simulate(model, patterns, first, 0)
    shift = model.g * (first.rate[0] - 0.1)
    for one in first, carried_on:
        assert one.threshold[0] - shift == pytest.approx(built_in.table["theta_hat"][0])


def test_predict_scales_the_threshold_for_a_law():
    own = sb.predict(sb.Model(), 0.1, 0.4, 4, samples=8000, synapse=Depression(2, 0.5))
    built_in = sb.predict(sb.Model(gamma=1), 0.1, 0.4, 4, samples=8000)
    np.testing.assert_allclose(own.overlap, built_in.overlap, atol=1e-6)
    assert own.threshold[0] == pytest.approx(0.255)


@pytest.mark.parametrize(
    ("synapse", "efficacy", "tolerance"),
    [
        (Depression(200, 0.005), 0.5, 1e-9),
        (examples.Adaptation(0.3), 1, 0),
        (Fatigue(), 1, 0),
        (FixedEfficacies(), 1, 0),
        (examples.RandomRelease(1, 1.5, 1 / 3), 1 / 1.5, 0.005),
        pytest.param(examples.RandomRelease(20, 100, 0.01), 0.5, 0.005, marks=pytest.mark.package),
        pytest.param(
            law(advance=lambda state, s: {"x": (state["x"] + 1) % 3}),
            1,
            0.005,
            marks=pytest.mark.package,
        ),
    ],
)
def test_the_steady_efficacy_is_that_of_a_neuron_that_keeps_firing(synapse, efficacy, tolerance):
    assert 1 / attenuation_of(synapse, 300) == pytest.approx(efficacy, rel=tolerance)


@pytest.mark.package
def test_a_random_law_has_one_threshold_at_every_size_and_seed():
    synapse = {"use": examples.UnequalSynapses, "tau": 2, "U_SE": 0.25, "spread": 0.5}
    tables = [run(synapse=synapse, N=[200, 500], steps=1, seed=seed).table for seed in (1, 2)]
    (theta_hat,) = {value for table in tables for value in table["theta_hat"]}
    assert theta_hat == pytest.approx(0.51 * 0.679, rel=0.005)  # by quadrature of 1 / (1 + gamma)


@pytest.mark.parametrize(
    "advance",
    [
        lambda state, s: {"x": state["x"] * (1 - s / 10)},
        lambda state, s: {"x": state["x"] + s / 1000},
        lambda state, s: {"x": state["x"] * (1 + s / 2)},
    ],
    ids=["empties", "drifts", "overflows"],
)
@pytest.mark.filterwarnings("error")
@pytest.mark.package
def test_a_law_without_a_steady_efficacy_needs_theta_hat_and_a_number(advance, monkeypatch):
    monkeypatch.setattr("synbasin.model.steady_efficacy.MOST_STEPS", 2048)
    synapse = {"use": lambda: law(advance=advance)}
    with pytest.raises(ConfigError, match=r"theta = 0\.51 is scaled .* Give theta_hat"):
        run(synapse=synapse)
    model = sb.Model(theta_hat=0.3, baseline="mean")
    with pytest.raises(ValueError, match=r"baseline = mean is scaled .* Give a number"):
        sb.simulate(model, PATTERNS, PATTERNS[0], synapse=law(advance=advance))
    table = run(synapse=synapse, theta_hat=0.3, baseline=0.05).table
    assert (table["theta"].isna().all(), table["theta_hat"][0]) == (True, 0.3)


def test_the_figure_and_the_methods_say_how_a_laws_threshold_was_scaled():
    result = run(conditions=[{"gamma": 0.5}, {"synapse": {"use": Depression, "U_SE": 0.5}}])
    assert r"\theta \times$ steady efficacy" in drawn.texts(result.plot())
    for words in ("θ̂ = 0.34", "θ̂ = 0.255", "found by letting its neurons fire at every step"):
        assert words in result.methods()
    assert "equals θ" not in result.methods()


# State and random numbers that we do not see.


UNSEEDED = np.random.default_rng()


class KeptOnSelf:
    def start(self, N):
        self.x = np.ones(N)
        return {"unused": np.ones(N)}

    def efficacy(self, state):
        return self.x

    def advance(self, state, s):
        self.x = 1 - s / 2
        return state


class Clock(Depression):
    def start(self, N):
        self.t = 0
        return super().start(N)

    def advance(self, state, s):
        self.t += 1
        return super().advance(state, s * (self.t > 70))


class KeptGenerator(Depression):
    def start(self, N, rng):
        self.rng = rng
        return super().start(N)

    def efficacy(self, state):
        return state["x"] * (self.rng.random(len(state["x"])) < 0.9)


class RandomOnceTired(Fatigue):
    def efficacy(self, state):
        return 1 - (state["spikes"] > 25) * UNSEEDED.random(len(state["spikes"])) / 10


class UnseededStart(Depression):
    def start(self, N):
        return super().start(N) | {"x": UNSEEDED.random(N)}


@pytest.mark.parametrize("kind", [KeptOnSelf, Clock, KeptGenerator, RandomOnceTired, UnseededStart])
def test_a_synapse_that_does_not_repeat_itself_is_refused_everywhere(kind):
    model, cure = sb.Model(theta_hat=0.3), "only from a parameter `rng`, and keep all that changes"
    for call in (
        partial(sb.simulate, model, PATTERNS, PATTERNS[0]),
        partial(sb.simulate, model, PATTERNS, PATTERNS[:3], engine="numpy"),
        partial(sb.critical_overlap, model, PATTERNS),
        partial(sb.predict, model, 0.1),
    ):
        with pytest.raises(ValueError, match=cure):
            call(synapse=kind())
    with pytest.raises(ConfigError, match=f"synapse = {kind.__name__}: .*{cure}"):
        run(synapse={"use": kind}, steps=100)


def test_a_synapse_may_keep_what_changes_no_result():
    class Tidy(Depression):
        def advance(self, state, s):
            self.last_spikes = s
            return super().advance(state, s)

    assert sb.simulate(sb.Model(), PATTERNS, PATTERNS[0], synapse=Tidy()).outcome == "target"


def test_a_function_that_does_not_repeat_itself_is_refused_everywhere():
    def rule(patterns, f):
        return patterns.T @ patterns * UNSEEDED.random()

    with pytest.raises(ConfigError, match="learning gave another result"):
        run(learning={"use": rule})
    with pytest.raises(ConfigError, match="patterns gave another result"):
        run(patterns={"use": lambda N, p, f: UNSEEDED.random((p, N)) < f})
    for call in sb.critical_overlap, sb.make_weights, partial(sb.simulate, cue=PATTERNS[0]):
        with pytest.raises(ValueError, match="learning gave another result"):
            call(sb.Model(), PATTERNS, learning=rule)


# Functions of patterns.


def seeded(N, p, f):
    return np.random.default_rng(0).random((p, N)) < f


def test_a_function_that_seeds_itself_is_one_set_and_equal_trials_give_no_interval():
    conditions = [{"label": "static"}, {"gamma": 1, "versus": "static"}]
    settings = {"measure": "capacity", "trials": 3, "alpha": [0.05, 0.3, 0.9]}
    fixed = run(**settings, conditions=conditions, patterns={"use": seeded})
    assert fixed.table["gain"].abs().max() > 0
    assert fixed.table["gain_margin"].isna().all()
    assert fixed.summary.filter(like="_margin").isna().all(axis=None)
    assert "seeded gave every trial the same patterns" in fixed.methods()
    assert "its own patterns" not in fixed.methods()

    varied = run(
        **settings,
        conditions=conditions,
        patterns={"use": lambda N, p, f, rng: rng.random((p, N)) < f},
    )
    assert varied.table["gain_margin"].max() > 0
    assert "each with its own patterns" in varied.methods()


@pytest.mark.parametrize(("share", "N"), [(0.5, 300), (0.02, 300), (0.13, 5000)])
def test_patterns_of_another_activity_than_f_are_refused_and_the_cure_works(share, N):
    settings = {"patterns": {"use": lambda N, p, f, rng: rng.random((p, N)) < share}, "N": N}
    with pytest.raises(ConfigError, match=r"but f = 0\.1, .* Give f = ") as raised:
        run(**settings)
    f = float(str(raised.value).split("Give f = ")[1].split(",")[0])
    assert f == pytest.approx(share, rel=0.15)
    assert run(**settings, f=f, theta="midway", steps=1).table["retrieved"].any()


# Arguments.


@pytest.mark.parametrize(
    ("parameters", "arguments", "expected"),
    [
        ("patterns, N=None", {}, {"N": None}),
        ("patterns, N=None", {"N": 300}, {"N": 300}),
        ("patterns, scale=2, f=0.5", {}, {"scale": 2, "f": 0.1}),
        ("patterns, *, f", {}, {"f": 0.1}),
        ("patterns, a, /", {}, {"a": 0.1}),
        ("patterns, a", {"a": 3}, {"a": 3}),
        ("f, patterns", {}, {"f": 0.1}),
        ("patterns", {}, {}),
    ],
)
def test_a_rule_gets_f_only_by_that_name_or_for_want_of_a_value(parameters, arguments, expected):
    seen = []
    body = "seen.append(dict(locals())) or np.eye(patterns.shape[1])"
    rule = eval(f"lambda {parameters}: {body}", {"seen": seen, "np": np})
    run(learning={"use": rule, **arguments}, steps=1)
    if not arguments:
        sb.make_weights(sb.Model(), PATTERNS, learning=rule)
    assert all(given.pop("patterns").ndim == 2 and given == expected for given in seen)


def test_a_function_of_patterns_gets_each_value_by_its_name():
    def draw(p, N, blocks=3, f=0.5):
        assert (blocks, f) == (3, 0.1)
        return seeded(N, p, f)

    assert run(patterns={"use": draw}).table["retrieved"][0] == 2


def test_arguments_from_python_arrive_as_they_were_given():
    seen = set()

    def synapse(text, switch):
        seen.add(repr((text, switch)))
        return law(advance=lambda state, s: {"x": 1 - s * (switch is True)})

    arguments = {"text": ["1e-3", " no"], "switch": [True, 1]}
    table = run(synapse={"use": synapse, **arguments}, theta_hat=0.3).table
    assert seen == {repr((text, on)) for text in arguments["text"] for on in (True, 1)}
    assert table["label"].nunique() == 4
    assert list(table.groupby("synapse_switch")["retrieved"].sum()[["true", "1"]]) == [0, 4]


def test_two_laws_of_one_name_are_told_apart():
    def closure(U_SE):
        return lambda: Depression(2, U_SE)

    for made in closure, lambda U_SE: partial(Depression, U_SE=U_SE):
        weak, strong = made(0.1), made(0.9)
        conditions = [{"synapse": {"use": code}} for code in (weak, strong, weak)]
        result = run(conditions=conditions, theta_hat=0.34)
        first, second, third = result.table["synapse"]
        assert (second, third) == (f"{first} (2)", first)
        assert list(result.table["retrieved"]) == [2, 0, 2]
        assert f"“{second}”" in result.methods()
    assert first == "Depression"


@pytest.mark.parametrize(
    ("later", "expected"),
    [
        ("synapse: {use: laws.py:Adaptation, b: 0.3}", {"b": 0.3, "tau_A": 5}),
        ("synapse: {b: 0.3}", {"b": 0.3, "tau_A": 5}),
        ("conditions: [{synapse: {tau_A: 3}}]", {"b": 0.1, "tau_A": 3}),
        ("synapse: {use: laws.py:Other, b: 0.3}", {"b": 0.3}),
    ],
)
def test_a_later_config_changes_only_the_arguments_that_it_names(
    later, expected, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    source = Path(examples.Adaptation.start.__code__.co_filename).read_text("utf-8")
    Path("laws.py").write_text(f"{source}\nOther = Adaptation\n", "utf-8")
    first = "measure: basin, N: 99, p: 2, synapse: {use: laws.py:Adaptation, b: 0.1, tau_A: 5}"
    for name, text in ("first", first), ("later", later):
        Path(name).write_text(f"experiments: {{run: {{{text}}}}}")
    experiment = load_study([CONFIG, Path("first"), Path("later")]).experiments["run"]
    assert dict(experiment.conditions[0].synapse.arguments) == expected
    assert not experiment.overrides
