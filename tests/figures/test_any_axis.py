"""Lines of any quantity against any axis draw their tables."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import drawn
from drawn import result_and_figure
from synbasin import Model, capacity, steady_state
from synbasin.figures.selection import select
from synbasin.theory.basins import recall_limit

STATIC, MINE = {"label": "static"}, {"label": "mine", "gamma": 0.5, "versus": "static"}
INTERVAL = "paired gain: mean and 95% interval of 3 trials"
LOAD = r"Load $\alpha = p/N$"
FIRST = {"color": "black", "marker": "o", "markersize": 3.6}  # a panel's first series


def named_series(axes):
    """The settings that the heading and the legend give each series, and its symbol."""
    for label, symbol in drawn.legend(axes).items():
        yield drawn.settings_of(axes) | drawn.settings_in(label), symbol


def assert_draws(axes, symbol, rows, x, y, bar=None):
    rows = rows.sort_values(x)
    assert len(rows)
    assert_array_equal(drawn.marked(axes, symbol)[0], rows[[x, y]])
    assert drawn.is_in_view(axes, rows[[x, y]].to_numpy(float))
    ends = np.column_stack([rows[x], *(rows.eval(end) for end in bar)]) if bar else np.empty((0, 3))
    assert_allclose(drawn.bars(axes, symbol.get_color()), ends)


@pytest.mark.parametrize("axis", [{"against": "g"}, {"figure": {"x": "g"}}])
def test_at_one_load_the_result_itself_is_drawn_against_a_parameter(axis):
    result, figure = result_and_figure(
        g=[3, 0, 1], gamma=[0, 0.5], trials=4, steps=5, m0_step=0.05, predict=True, **axis
    )
    (axes,) = figure.axes
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Inhibition $g$", "Critical overlap $m_C$")
    for (named, symbol), gamma in zip(named_series(axes), (0, 0.5), strict=True):
        assert named == {"N": 300, "f": 0.1, "theta": 0.51, "alpha": 0.05, "gamma": gamma}
        assert_draws(axes, symbol, select(result.table, gamma=gamma), "g", "median", ("q1", "q3"))
        predicted = select(result.prediction, gamma=gamma).sort_values("g")[["g", "m_C"]]
        assert_array_equal(drawn.predictions(axes, symbol.get_color()), [predicted])
    assert "steady" not in drawn.texts(figure)


def test_an_optimal_threshold_is_one_series_with_the_theorys_capacity():
    fs = [0.05, 0.1, 0.15, 0.2, 0.3]
    settings = {"measure": "capacity", "f": fs, "theta": "optimal", "against": "f", "trials": 3}
    result, figure = result_and_figure(alpha=np.geomspace(0.01, 2, 12), N=500, **settings)
    _, axes = figure.axes
    assert (axes.get_legend(), axes.get_xlabel()) == (None, "Pattern activity $f$")
    assert r"$\theta$ of largest capacity" in drawn.foot(figure)
    (series,) = (line for line in axes.lines if line.get_markerfacecolor() == "none")
    assert_draws(axes, series, result.summary, "f", "capacity", ("capacity_q1", "capacity_q3"))
    theory = [(f, capacity(Model(f=f, theta="optimal"), False)) for f in fs]
    assert_allclose(drawn.lines(axes, linestyle="--"), [theory])

    _, figure = result_and_figure(alpha=0.2, **settings)
    steady = [(f, steady_state(Model(f=f, theta="optimal"), 0.2, False).m) for f in fs]
    assert steady[0][1] > steady[-1][1] == 0
    assert_allclose(drawn.lines(figure.axes[0], linestyle="--"), [steady], atol=1e-4)
    assert "mean field without self-coupling: steady overlap $m$" in drawn.entries(
        figure.legends[0]
    )


def test_a_capacity_beyond_the_loads_stands_at_their_end_with_an_arrow():
    settings = {"measure": "capacity", "g": [0, 1, 2], "figure": {"x": "g", "value": "capacity"}}
    result, _ = result_and_figure(alpha=[0.1, 0.2, 0.4], **settings)
    within = result.summary.assign(capacity_q1=0.15, capacity=0.15, capacity_q3=0.3)
    assert "beyond the loads" not in drawn.texts(replace(result, summary=within).plot())
    beyond = within.assign(
        capacity_q1=[-np.inf, 0.15, 0.3],
        capacity=[0.15, 0.3, np.inf],
        capacity_q3=[0.3, 0.3, np.inf],
    )
    figure = replace(result, summary=beyond).plot()
    (axes,) = figure.axes
    assert_array_equal(drawn.lines(axes, **FIRST), [[(0, 0.15), (1, 0.3), (2, 0.4)]])
    assert_array_equal(drawn.bars(axes, "black"), [(0, 0.1, 0.3), (1, 0.15, 0.3), (2, 0.3, 0.4)])
    assert_array_equal(drawn.lines(axes, marker="^"), [[(2, 0.4)]])
    assert_array_equal(drawn.lines(axes, marker="v"), [[(0, 0.1)]])
    assert list(drawn.entries(figure.legends[0])) == [
        "median and quartiles of 2 trials",
        "beyond the loads that were tried",
        r"mean field without self-coupling: capacity $\alpha_C$",
    ]


def test_the_theory_of_a_single_point_is_a_dash():
    _, figure = result_and_figure(g=1, against="g", measure="capacity", alpha=0.4)
    m = steady_state(Model(g=1), 0.4, self_coupling=False).m
    assert_allclose(drawn.lines(figure.axes[0], linestyle="--", marker="_"), [[(1, m)]], atol=1e-4)


@pytest.mark.parametrize("uncovered", [[], [{"theta": 0.45, "temperature": 0.1}]])
def test_each_series_has_its_own_theory_where_that_covers_it(uncovered):
    conditions = [{"theta": 0.4}, {"theta": 0.5}, *uncovered]
    result, figure = result_and_figure(
        conditions=conditions, g=[0, 2], alpha=[0.1, 2], figure={"x": "g", "value": "capacity"}
    )
    for named, symbol in named_series(figure.axes[0]):
        rows = select(result.theory, theta=named["theta"]).drop_duplicates("g")[["g", "alpha_C"]]
        found = drawn.lines(figure.axes[0], color=symbol.get_color(), linestyle="--")
        assert not drawn.lines(figure.axes[0], marker="_", linestyle="--")
        assert_array_equal(found, [] if named.get("temperature") else [rows])


@pytest.mark.parametrize(("measure", "sizes"), [("capacity", 3), ("capacity", 2), ("basin", 3)])
def test_three_sizes_add_the_capacity_against_N(measure, sizes):
    result, figure = result_and_figure(measure=measure, N=[300, 200, 400][:sizes], alpha=[0.02, 2])
    assert len(figure.axes) == (2 if (measure, sizes) == ("capacity", 3) else 1)
    for axes in figure.axes[1:]:
        assert [tick.get_text() for tick in axes.get_xticklabels()] == ["200", "300", "400"]
        assert list(axes.get_xticks()) == [200, 300, 400]
        assert (figure.axes[0].get_xlabel(), axes.get_xlabel()) == (LOAD, "Neurons $N$")
        expected = result.summary.sort_values("N")[["N", "capacity"]]
        assert_array_equal(drawn.lines(axes, markerfacecolor="none"), [expected])
        assert drawn.title(axes).startswith(r"$\bf{(b)}$ Capacity")


def test_a_parameter_that_follows_from_a_sweep_is_an_axis_too():
    conditions = [{"tau": [1, 2, 4], "U_SE": [0.1, 0.3]}]
    result, figure = result_and_figure(conditions=conditions, against="gamma", measure="capacity")
    series = list(named_series(figure.axes[0]))
    assert [(named["U_SE"], "tau" in named) for named, _ in series] == [(0.1, False), (0.3, False)]
    for named, symbol in series:
        rows = select(result.table, U_SE=named["U_SE"])
        assert_draws(figure.axes[0], symbol, rows, "gamma", "median", ("q1", "q3"))


@pytest.mark.parametrize(
    ("conditions", "lengths"),
    [
        ([{"g": 0}, {"g": 1}, {"g": 2, "x0": 0.9}], [2, 1]),
        ([{"g": 0, "label": "a"}, {"g": 1, "x0": 0.9, "p": 9, "label": "a"}, {"g": 2}], [2, 1]),
        ([{"g": [0, 1], "label": "a"}, {"g": [0, 1, 2], "x0": 0.9, "label": "a"}], [2, 3]),
        ([{"g": [0, 1], "x0": [0.9, 1], "label": "a"}], [2, 2]),
        ([{"g": [0, 1]}, {"g": [2, 3, 4], "alpha": 0.1}], [2, 3]),
        ([{"g": [0, 1]}, {"g": [2, 3, 4], "marker": "plus", "label": "b"}], [2, 3]),
    ],
)
def test_which_conditions_make_one_line(conditions, lengths):
    _, figure = result_and_figure(conditions=conditions, against="g", measure="capacity", trials=1)
    points = drawn.lines(figure.axes[0], markerfacecolor="none")
    assert [len(line) for line in points] == lengths
    assert len(drawn.legend(figure.axes[0])) == 2  # each under a name of its own


def test_several_loads_are_several_lines_with_their_predictions():
    result, figure = result_and_figure(
        g=[0, 1],
        alpha=[0.02, 0.03, 0.04],
        steps=3,
        m0_step=0.05,
        predict=True,
        figure={"x": "g", "value": "median"},
    )
    (axes,) = figure.axes
    assert set(result.prediction["alpha"]) == {0.02, 0.04}  # the curve is flat between
    curves = result.prediction.pivot(index="g", columns="alpha", values="m_C")
    curves[0.03] = curves.mean(axis=1)
    for (named, symbol), alpha in zip(named_series(axes), (0.02, 0.03, 0.04), strict=True):
        assert named["alpha"] == alpha
        assert_draws(axes, symbol, select(result.table, alpha=alpha), "g", "median", ("q1", "q3"))
        (line,) = drawn.predictions(axes, symbol.get_color())
        assert_allclose(line, curves[alpha].reset_index())


@pytest.mark.parametrize(
    ("value", "bar", "key"),
    [
        ("area", ("area_q1", "area_q3"), ["median and quartiles of 3 trials", INTERVAL]),
        ("area_q3", None, []),
        ("theta_hat", None, []),
        (
            "area_gain",
            ("area_gain - area_gain_margin", "area_gain + area_gain_margin"),
            [INTERVAL],
        ),
    ],
)
def test_a_value_of_the_summary_is_drawn_against_the_longest_axis(value, bar, key):
    conditions = [STATIC, MINE | {"gamma": [0.2, 0.5, 1]}]
    result, figure = result_and_figure(
        conditions=conditions, alpha=[0.02, 0.2], trials=3, predict=True, figure={"value": value}
    )
    axes, rows = figure.axes[0], result.summary.query("gamma > 0")
    assert_draws(axes, drawn.legend(axes)["mine"], rows, "gamma", value, bar)
    assert ("static" in drawn.legend(axes)) == (value != "area_gain")
    at_foot = [label for box in figure.legends for label in drawn.entries(box)]
    assert [label for label in at_foot if label not in drawn.legend(axes)] == key
    assert len(figure.axes) == (2 if value == "area" else 1)
    assert result.prediction.empty


def test_gains_are_drawn_against_the_parameter_too():
    settings = {"conditions": [STATIC, MINE], "g": [0, 2, 4], "against": "g", "trials": 3}
    result, figure = result_and_figure(**settings)
    _, axes = figure.axes
    assert "Gain over static" in drawn.title(axes)
    interval = "gain - gain_margin", "gain + gain_margin"
    mine = drawn.legend(axes)["mine"]
    assert_draws(axes, mine, result.table.query("gamma > 0"), "g", "gain", interval)

    loads = [0.01, 0.2, 0.5, 1, 3]
    result, figure = result_and_figure(**settings, alpha=loads)
    _, by_load, _, by_g = figure.axes
    for (named, symbol), g in zip(named_series(by_load), (0, 2, 4), strict=True):
        assert named["g"] == g
        assert_array_equal(
            drawn.marked(by_load, symbol)[0][:, 1], select(result.table, g=g, gamma=0.5)["gain"]
        )
    interval = "capacity_gain - capacity_gain_margin", "capacity_gain + capacity_gain_margin"
    rows = result.summary.query("gamma > 0")
    assert_draws(by_g, drawn.legend(by_g)["mine"], rows, "g", "capacity_gain", interval)


def test_a_gain_in_capacity_that_the_loads_do_not_reach():
    settings = {"conditions": [STATIC, MINE], "g": [0, 2], "alpha": [0.01, 0.02]}
    assert len(result_and_figure(**settings, against="g")[1].axes) == 3
    _, figure = result_and_figure(**settings, figure={"x": "g", "value": "capacity"})
    assert "no value" in drawn.entries(figure.legends[0])
    has_strip = [axes.get_yticklabels()[-1].get_text() == "no\nvalue" for axes in figure.axes]
    assert has_strip == [False, True]
    _, missing = drawn.marked(figure.axes[1], drawn.legend(figure.axes[1])["mine"])
    assert list(missing[:, 0]) == [0, 2]
    assert figure.axes[1].get_xlim() == pytest.approx(figure.axes[0].get_xlim())


def test_the_best_of_the_rivals_is_taken_within_each_matched_value():
    conditions = [STATIC | {"theta": [0.3, 0.51]}, MINE]
    settings = {"conditions": conditions, "g": [0, 4], "N": 500}
    result, figure = result_and_figure(**settings, alpha=[0.02, 0.3])
    medians = result.table.set_index(["condition", "alpha"])["median"]
    symbols = drawn.legend(figure.axes[0])
    assert list(symbols) == [f"{name}, $g$ = {g}" for name in ("static", "mine") for g in (0, 4)]
    for g in (0, 4):
        best = select(result.table, g=g, gamma=0.5)[["versus", "alpha"]].to_numpy()
        points = drawn.marked(figure.axes[0], symbols[f"static, $g$ = {g}"])[0]
        assert_array_equal(points[:, 1], [medians[tuple(key)] for key in best])

    result, figure = result_and_figure(**settings, alpha=0.3, against="g")
    best = result.table.set_index("condition").loc[result.table["versus"].dropna()]
    symbols = drawn.legend(figure.axes[0])
    assert list(symbols) == ["static", "mine"]
    assert_array_equal(drawn.marked(figure.axes[0], symbols["static"])[0], best[["g", "median"]])


@pytest.mark.parametrize(
    ("conditions", "x", "names"),
    [
        ([STATIC | {"g": [0, 1]}, MINE], "g", ["static", "mine"]),
        (
            [STATIC | {"g": [0, 1]}, MINE | {"g": [0, 1]}, MINE | {"label": "other"}],
            "alpha",
            [
                "static",
                "static, $g$ = 0",
                "static, $g$ = 1",
                "mine, $g$ = 0",
                "mine, $g$ = 1",
                "other",
            ],
        ),
        (
            [STATIC, MINE | {"g": [0, 1]}, {"label": "other", "versus": "mine"}],
            "alpha",
            ["static", "mine, $g$ = 0", "mine, $g$ = 1", "other"],
        ),
    ],
)
def test_rivals_that_are_needed_themselves_are_not_replaced_by_their_best(conditions, x, names):
    _, figure = result_and_figure(conditions=conditions, figure={"x": x})
    assert list(drawn.legend(figure.axes[0])) == names
    assert len(drawn.lines(figure.axes[0], zorder=3)[0]) == (2 if x == "g" else 1)


def test_every_compared_condition_has_its_gain_in_some_panel():
    conditions = [STATIC, MINE | {"gamma": [0.2, 0.4, 0.6, 0.8, 1], "x0": [0.7, 0.8, 0.9, 1]}]
    result, figure = result_and_figure(conditions=conditions, trials=1, figure={"kind": "lines"})
    found = []
    for axes in figure.axes:
        if "Gain over static" in drawn.title(axes):
            for named, symbol in named_series(axes):
                like = {"color": symbol.get_color(), "linestyle": symbol.get_linestyle()}
                (points,) = drawn.lines(axes, **like, marker=symbol.get_marker())
                found.append((named["gamma"], named["x0"], points[0, 1]))
    assert_array_equal(sorted(found), result.table[["gamma", "x0", "gain"]][1:])


def test_an_axis_of_words_and_one_of_counted_patterns():
    updates = ["sequential", "parallel"]
    result, figure = result_and_figure(update=updates, temperature=0.1, against="update")
    (axes,) = figure.axes
    ticks = {tick.get_text(): tick.get_position()[0] for tick in axes.get_xticklabels()}
    expected = sorted((ticks[row.update], row.median) for row in result.table.itertuples())
    assert_array_equal(drawn.lines(axes, **FIRST)[0], expected)
    assert drawn.is_in_view(axes, np.array(expected))

    conditions = [{"p": [3, 30], "N": [200, 300]}]
    result, figure = result_and_figure(conditions=conditions, figure={"x": "p"})
    for named, symbol in named_series(figure.axes[0]):
        rows = select(result.table, N=named["N"]).assign(p=[3, 30])
        assert_draws(figure.axes[0], symbol, rows, "p", "median", ("q1", "q3"))
    _, figure = result_and_figure(conditions=conditions, figure={"x": "N", "value": "retrieved"})
    assert list(drawn.legend(figure.axes[0])) == ["$p$ = 3", "$p$ = 30"]


def test_the_series_of_a_trajectory_against_the_cue_a_parameter_and_time():
    settings = {"measure": "trajectory", "m0": [0.3, 0.5, 0.8], "gamma": [0, 0.5], "steps": 4}
    result, figure = result_and_figure(**settings, figure={"x": "m0"})
    for named, symbol in named_series(figure.axes[0]):
        rows = select(result.summary, gamma=named["gamma"])
        assert_draws(figure.axes[0], symbol, rows, "m0", "retrieved")

    settings |= {"predict": True, "t_max": 2}
    for x, rows_shown, figure_keys in ("gamma", "t == 4", {"x": "gamma"}), ("t", "t <= 2", {}):
        result, figure = result_and_figure(**settings, figure={"value": "rate"} | figure_keys)
        series = list(named_series(figure.axes[0]))
        assert len(series) == (3 if x == "gamma" else 6)
        for named, symbol in series:
            own = {key: named[key] for key in ("m0", "gamma", "t") if key != x}
            rows, predicted = (
                select(table, **own).query(rows_shown)
                for table in (result.table, result.prediction)
            )
            assert_draws(figure.axes[0], symbol, rows, x, "rate", ("rate_q1", "rate_q3"))
            (line,) = drawn.predictions(figure.axes[0], symbol.get_color())
            assert_array_equal(line, predicted[[x, "rate"]])


def test_a_histograms_numbers_are_drawn_once_and_not_for_each_bin():
    settings = {"measure": "inputs", "m0": 0.6, "times": [0, 1], "theta": [0.3, 0.4], "alpha": 0.3}
    result, figure = result_and_figure(**settings, figure={"x": "theta", "value": "wrong_share"})
    series = list(named_series(figure.axes[0]))
    assert len(series) == 4
    for named, symbol in series:
        rows = select(result.table, t=named["t"], xi=named[r"\xi_i"]).drop_duplicates("theta")
        assert_draws(figure.axes[0], symbol, rows, "theta", "wrong_share")


def test_capacities_have_the_recall_limit_of_their_own_model_beside_them():
    settings = {"measure": "capacity", "N": [200, 300], "alpha": [0.1, 0.9], "gamma": [0, 1]}
    keys = {"x": "N", "value": "capacity"}
    _, figure = result_and_figure(**settings, predict=True, steps=8, figure=keys)
    for gamma, symbol in zip((0, 1), drawn.legend(figure.axes[0]).values(), strict=True):
        limit = recall_limit(Model(gamma=gamma), steps=8)
        lines = drawn.predictions(figure.axes[0], symbol.get_color())
        assert_array_equal(lines, [[[200, limit], [300, limit]]])
    assert "dynamical theory" in drawn.texts(figure)
