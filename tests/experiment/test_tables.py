"""Quartiles, summaries and histograms against plain calculations."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from oracle import dense_run
from project import experiment
from synbasin import Model, capacity, predict, random_patterns, steady_state
from synbasin.experiment.statistics import (
    Estimate,
    capacities,
    capacity_bounds,
    quantile,
    settling_time,
)
from synbasin.experiment.tables import main_table, theory_table, write_csv
from synbasin.measures import measure_named
from synbasin.measures.basin import areas
from synbasin.notebook.experiments import result_of
from synbasin.theory import dynamics
from synbasin.theory.mean_field import while_firing
from synbasin.theory.sample import NEURONS_PER_DIRECTION, Drive

NONE = np.inf


@settings(derandomize=True, max_examples=100, deadline=None, database=None)
@given(st.lists(st.floats(0, 1), min_size=1, max_size=12), st.integers(0, 12), st.floats(0, 1))
def test_a_quantile_is_numpys_unless_it_touches_a_trial_without_a_basin(values, lost, share):
    low, high = (np.quantile(values + [stand_in] * lost, share) for stand_in in (2, 1e300))
    found = quantile([NONE] * lost + values, share)
    assert found == pytest.approx(low, abs=1e-11) if low == high else np.isnan(found)


def test_trials_without_a_basin_are_neither_dropped_nor_one():
    m_C = np.array([0.1, 0.2, 0.3, 0.4, 0.5, 0.6] + [NONE] * 5)
    trials = pd.DataFrame({"condition": 1, "alpha": 0.1, "m_C": m_C, "retrieved": m_C < NONE})
    row = main_table(experiment(), trials).iloc[0]
    assert (row["q1"], row["median"], row["trials"], row["retrieved"]) == (0.35, 0.6, 11, 6)
    assert np.isnan(row["q3"])


def test_area_and_capacity_of_a_trial():
    m_C = np.array([0.5, 0.3, NONE, 0.9])
    rows = {"condition": 1, "trial": 0, "alpha": [0.1, 0.2, 0.3, 0.4], "m_C": m_C}
    trials = pd.DataFrame(rows | {"retrieved": m_C < NONE})
    found = capacities(trials).iloc[0], areas(trials).iloc[0]
    assert found == pytest.approx((0.25, 0.06 + 0.035 + 0.005))


@pytest.mark.parametrize(
    ("recalled", "bounds"),
    [(0, (0, 0.3)), (1, (0.3, 0.4)), (2, (0.41, 0.41)), (3, (0.42, np.inf))],
)
def test_a_capacity_that_the_loads_do_not_pin_down_is_a_bound(recalled, bounds):
    rows = {
        "condition": 1,
        "trial": 0,
        "alpha": [0.3, 0.4, 0.42],
        "retrieved": np.arange(3) < recalled,
    }
    assert tuple(capacity_bounds(pd.DataFrame(rows)).iloc[0]) == pytest.approx(bounds)


@pytest.mark.parametrize(
    ("values", "steps"),
    [([1, 1], 0), ([0.01, 0], 0), ([0, 0.9, 0.995, 1], 2), ([1, 0.5, 1, 1], 2), ([0, 1] * 3, 5)],
)
def test_settling_time(values, steps):
    assert settling_time(np.array(values)) == steps


@pytest.mark.parametrize("tau_F", [0, 3])
def test_the_closed_form_of_a_firing_synapse(tau_F):
    model = Model(theta=-100, tau=2.5, U_SE=0.2, x0=0.9, tau_F=tau_F)
    expected = [(now.x[0], now.u[0]) for now in dense_run(model, [[1, 0]], [1, 1], 99)]
    found = while_firing(model, 99)
    np.testing.assert_allclose(np.transpose([found["x"], found["u"]]), expected)
    assert found["efficacy"][-1] == pytest.approx(model.theta_hat / model.theta)


def test_conditions_of_different_sizes_get_their_own_networks():
    conditions = [{"N": 200, "f": 0.2, "theta": 0.3}, {"gamma": 1}, {}, {}, {"alpha": 0.3}]
    run = experiment(measure="trajectory", m0=1, conditions=conditions, steps=4)
    trials = result_of(run).trials
    assert len(trials) == run.rows == 5 * 2 * 5
    for (number, trial), rows in trials.groupby(["condition", "trial"]):
        c = run.conditions[number - 1]
        patterns = list(random_patterns(N=c.N, p=c.p(c.loads[0]), f=c.model.f, trial=trial))
        expected = [s.mean() for s, *_ in dense_run(c.model, patterns, patterns[0], 4)]
        assert list(rows["rate"]) == expected


def test_histograms_count_every_neuron_and_the_wrong_ones():
    settings = {"theta": 0.2, "alpha": 0.3, "m0": 1, "times": 0, "trials": 1, "conditions": [{}]}
    table = result_of(experiment(measure="inputs", **settings)).table
    patterns = np.array(list(random_patterns(N=300, p=90)))
    (_, _, h, _, _), *_ = dense_run(Model(theta=0.2), patterns, patterns[0], 0)
    silent = table[table["xi"] == 0]
    width = silent["right"] - silent["left"]
    assert (silent["density"] * width).sum() == pytest.approx(1)
    assert (silent["wrong"] * width).sum() == pytest.approx(np.mean(h[patterns[0] == 0] >= 0.2))
    assert silent["wrong"].any()
    assert not silent["wrong"][silent["right"] < 0.199].any()


def test_gains_over_the_best_of_a_sweep_against_a_plain_calculation():
    conditions = [{"label": "fixed", "theta": [0.3, 0.51]}, {"gamma": 0.5, "versus": "fixed"}]
    result = result_of(experiment(conditions=conditions, N=500, trials=5, alpha=[0.02, 0.25, 1.5]))
    m_C = result.trials["m_C"].to_numpy().reshape(3, 3, 5)  # condition, load, trial
    widths = np.where(np.isinf(m_C), 0, 1 - m_C)
    best = widths[:2].mean(axis=2).argmax(axis=0)
    assert list(best[:2]) == [0, 1]
    gains, ours = widths[2] - widths[best, [0, 1, 2]], result.table.query("condition == 3")
    assert list(ours["versus"]) == list(best + 1)
    np.testing.assert_allclose(ours["gain"], gains.mean(axis=1))
    margins = 2.776445 * gains.std(axis=1, ddof=1) / 5**0.5
    assert margins[2] == 0  # no network has a basin, so the trials show no scatter
    np.testing.assert_allclose(ours["gain_margin"], [*margins[:2], np.nan], rtol=1e-6)
    area = np.trapezoid(gains, [0.02, 0.25, 1.5], axis=0)
    assert result.summary["area_gain"][2] == pytest.approx(area.mean())
    assert result.summary["area_gain_margin"][2] == pytest.approx(
        2.776445 * area.std(ddof=1) / 5**0.5
    )


def test_the_quartiles_of_every_measure_are_numpys():
    def check(table, trials, by, column, prefix):
        expected = trials.groupby(by)[column].quantile([0.5, 0.25, 0.75]).unstack()
        names = [column, f"{column}_q1", f"{column}_q3"] if prefix else ["median", "q1", "q3"]
        np.testing.assert_allclose(table[names], expected[[0.5, 0.25, 0.75]], atol=1e-11)
        counts = trials.groupby(by)["retrieved"].agg(["size", "sum"])
        np.testing.assert_array_equal(table[["trials", "retrieved"]], counts)

    settings = {"trials": 4, "alpha": [0.05, 0.9], "steps": 3, "success": 0.9, "theta": 0.4}
    settings["exact_activity"] = True  # so that the overlap is the match
    result = result_of(experiment(measure="capacity", **settings))
    check(result.table, result.trials, ["condition", "alpha"], "m", prefix=False)
    assert list(result.trials["retrieved"]) == list(result.trials["m"] >= 0.9)

    frames = ["condition", "alpha", "m0", "t"]
    result = result_of(experiment(measure="trajectory", m0=[0.8, 1], tau_F=2, **settings))
    for column in ("overlap", "rate", "resource", "threshold", "u", "efficacy"):
        check(result.table, result.trials, frames, column, prefix=True)
    ends = result.trials.query("t == 3")
    assert list(ends["retrieved"]) == list(ends["overlap"] >= 0.9)
    recalled = list(ends.groupby(frames)["retrieved"].sum())
    assert list(result.summary["retrieved"]) == recalled
    assert len(set(recalled)) > 1

    strips = result_of(experiment(measure="recall", m0=[0.8, 1], tau_F=2, times=2, **settings))
    each = strips.trials.eval("wrong = s != xi").groupby([*frames, "trial"])
    each = each.agg({"overlap": "mean", "wrong": "sum", "retrieved": "all"})
    for column in ("overlap", "wrong"):
        check(strips.table, each, frames, column, prefix=True)
    same_runs = result.table.query("t in (0, 2)")
    np.testing.assert_allclose(strips.table["overlap"], same_runs["overlap"])
    assert list(strips.summary["retrieved"]) == recalled


def test_a_filmstrip_and_a_histogram_hold_the_oracles_neurons():
    model = {"gamma": 0.5, "g": 1, "theta": 0.3}
    settings = {"alpha": 0.3, "m0": 0.7, "times": [1, 2], "steps": 3, "conditions": [model]}
    strips, inputs = (result_of(experiment(measure=m, **settings)) for m in ("recall", "inputs"))
    for trial in range(2):
        xi, frames = random_patterns(N=300, p=90, trial=trial)[:], strips.trials
        cue = frames[(frames["trial"] == trial) & (frames["t"] == 0)]["s"].to_numpy()
        run = list(dense_run(Model(**model), xi, cue, 3))
        m = [(xi[0] - 0.1) @ now.s / 27 for now in run]
        for t in (1, 2):
            frame, neurons = (
                r.trials.query(f"trial == {trial} and t == {t}") for r in (strips, inputs)
            )
            np.testing.assert_array_equal(
                frame[["neuron", "xi", "s"]].T, [range(300), xi[0], run[t].s]
            )
            np.testing.assert_allclose(
                neurons[["xi", "h", "fires"]].T, [xi[0], run[t].h, run[t + 1].s], atol=1e-12
            )
            rate = run[t].s.mean()
            expected = [m[t], m[3], rate, 0.2 + rate - 0.1]
            np.testing.assert_allclose(
                neurons[["overlap", "m", "rate", "threshold"]].iloc[0], expected
            )
            np.testing.assert_allclose(frame[["overlap", "m"]].iloc[0], expected[:2])
    for (t, xi), bins in inputs.table.groupby(["t", "xi"]):
        neurons = inputs.trials.query(f"t == {t} and xi == {xi}")
        inside = [neurons["h"].between(a, b, "left") for a, b in bins[["left", "right"]].to_numpy()]
        size = len(neurons) * (bins["right"] - bins["left"])
        np.testing.assert_allclose(bins["density"] * size, np.sum(inside, axis=1))
        assert np.sum(inside) == len(neurons)
        wrong = neurons["fires"] != xi
        np.testing.assert_allclose(bins["wrong"] * size, np.sum(inside & wrong.to_numpy(), axis=1))
        assert set(bins["wrong_share"]) == {wrong.mean()}
        assert bins["threshold"].iloc[0] in bins["left"].to_numpy()
        h = inputs.trials.query(f"t == {t}")["h"]
        np.testing.assert_allclose(bins["right"] - bins["left"], max(np.ptp(h), 1.5) / 60)


def test_capacities_and_their_gains_against_a_plain_calculation():
    loads = np.arange(1, 25) / 20
    conditions = [{"label": "fixed", "theta": [0.3, 0.51, 0.8]}, {"gamma": 1, "versus": "fixed"}]
    result = result_of(experiment(measure="capacity", conditions=conditions, trials=4, alpha=loads))
    m = result.trials["m"].to_numpy().reshape(4, 24, 4)  # condition, load, trial
    first_lost = (m < 0.7).argmax(axis=1)
    each = np.where(first_lost > 0, loads[first_lost] - 0.025, np.nan)
    summary = result.summary.set_index("condition")
    assert np.isnan(each[2]).any()  # at 0.8 a network loses even the smallest load
    np.testing.assert_allclose(summary["capacity_mean"], each.mean(axis=1))
    quartiles = np.quantile(each[3], [0.5, 0.25, 0.75])
    np.testing.assert_allclose(
        summary.loc[4, ["capacity", "capacity_q1", "capacity_q3"]].astype(float), quartiles
    )
    gain = each[3] - each[1]
    assert summary["capacity"][:3].idxmax() == 2
    assert summary["capacity_gain"][4] == pytest.approx(gain.mean())
    assert summary["capacity_gain"][4] < 0
    assert summary["capacity_gain_margin"][4] == pytest.approx(3.182446 * gain.std(ddof=1) / 2)
    np.testing.assert_allclose(
        result.table.query("condition == 4")["gain"],
        m[3].mean(axis=1) - m[:3].mean(axis=2).max(axis=0),
        atol=1e-12,
    )


@pytest.mark.parametrize("model", [{}, {"gamma": 0.5, "x0": 0.8, "baseline": 0.2, "theta": 0.4}])
def test_the_gaussians_are_the_moments_of_a_large_networks_inputs(model):
    settings = {"N": 6000, "alpha": 0.05, "m0": 0.8, "exact_activity": False, "trials": 6}
    result = result_of(experiment(measure="inputs", conditions=[model], **settings))
    assert len(result.theory) == 4
    for curve in result.theory.itertuples():
        h = result.trials.query(f"t == {curve.t} and xi == {curve.xi}").groupby("trial")["h"]
        assert h.mean().mean() == pytest.approx(curve.mean, rel=0.04, abs=0.004)
        assert h.std().mean() == pytest.approx(curve.sd, rel=0.04)


def test_theory_and_prediction_tables_hold_the_librarys_numbers():
    model = Model(tau=3, U_SE=0.2, tau_F=2, theta=0.4)
    settings = {"tau": 3, "U_SE": 0.2, "tau_F": 2, "theta": 0.4, "conditions": [{}], "steps": 3}
    settings |= {"trials": 1, "alpha": [0.05, 0.1], "predict": True, "self_coupling": [True, False]}
    result = result_of(experiment(measure="trajectory", m0=[0.6, 0.9], **settings))
    for (alpha, m0), rows in result.prediction.groupby(["alpha", "m0"]):
        expected = pd.DataFrame(
            {k: v for k, v in vars(predict(model, alpha, m0, 3)).items() if k != "overlaps"}
        ).assign(t=range(4))
        np.testing.assert_allclose(rows[expected.columns], expected, atol=1e-9)
    for row in result.theory.itertuples():
        assert row.m == steady_state(model, row.alpha, row.self_coupling).m
        assert row.x == while_firing(model, 3)["x"][row.t]

    result = result_of(experiment(measure="capacity", **settings | {"alpha": [0.1, 0.4]}))
    assert result.prediction["error"].max() > 1e-4  # so that other samples would show
    for row in result.prediction.itertuples():
        expected = predict(model, row.alpha, 1, 3, samples=32_000)
        assert (row.m, row.error) == pytest.approx((expected.overlap[-1], expected.error[-1]))
    for kept, curve in result.theory.groupby("self_coupling"):
        assert set(curve["alpha_C"]) == {capacity(model, kept)}
        row = curve.iloc[len(curve) // 2]
        assert row["m"] == pytest.approx(steady_state(model, row["alpha"], kept).m)
        assert row["best_alpha_C"] == pytest.approx(capacity(Model(theta=row["best_theta"]), kept))
    without = theory_table(experiment(conditions=[{"theta": 2}]))
    assert without[["alpha", "m", "alpha_C"]].to_numpy().tolist() == [[0, 0, 0]]


@pytest.mark.parametrize(
    ("lows", "highs", "text"),
    [
        ([1, 2, 3], [2, 3, 7], "at least -0.484 and at most 10.572 (a bound)"),
        ([1, 2, 3], [2, 3, np.inf], "at least -0.484 (a bound)"),
        ([-np.inf, 2], [np.inf, 2], "unknown (a bound)"),
        ([1, 3], None, "2.000 ± 12.706"),
        ([2, 2], None, "2.000"),
        ([2], None, "2.000"),
    ],
)
def test_an_estimate_between_bounds(lows, highs, text):
    """Student's t is 4.303 for three trials, and 12.706 for two."""
    estimate = Estimate.of(lows, highs)
    assert f"{estimate}" == text
    assert np.isnan([estimate.mean, estimate.margin]).tolist() == [highs is not None] * 2


@pytest.mark.parametrize(
    ("label", "expected"),
    [("plain", "label,m\nplain,-0.5\n"), ("=γ", "\ufefflabel,m\n'=γ,-0.5\n")],
)
def test_a_csv_file_has_the_tables_numbers_and_its_text_as_text(tmp_path, label, expected):
    write_csv(tmp_path / "table.csv", pd.DataFrame({"label": [label], "m": [-0.5]}))
    assert (tmp_path / "table.csv").read_text("utf-8") == expected


@pytest.mark.parametrize("measure", ["basin", "capacity"])
def test_a_long_prediction_has_the_neurons_for_a_run_that_never_settles(measure, monkeypatch):
    class Sampled(Exception):
        pass

    def sample(_f, _m0, size, *_):
        raise Sampled(size)

    monkeypatch.setattr(dynamics, "Sample", sample)
    with pytest.raises(Sampled) as caught:
        measure_named(measure).predict(Model(), [0.1], {"steps": 1000, "drive": Drive()})
    assert caught.value.args == (1001 * NEURONS_PER_DIRECTION,)


def test_values_that_agree_on_a_grid_have_the_spread_of_two_roundings():
    """Each rounding is uniform over one step of the grid, so its variance is grid^2 / 12."""
    spread = np.sqrt(2 * 0.1**2 / 12)
    assert Estimate.of([0.3, 0.3, 0.3, 0.3], grid=0.1).margin == pytest.approx(
        3.182446 * spread / 2
    )
