"""Maps draw their tables, and name what each of them is for."""

from dataclasses import replace

import numpy as np
import pytest
from matplotlib.colors import to_rgba

import drawn
from drawn import result_and_figure
from project import experiment
from synbasin.figures.selection import select

GAMMAS, GS = [0, 0.2, 0.4, 0.6, 0.8, 1, 1.5, 2], [0, 1, 2, 3, 4]
STATIC, MINE = {"label": "static"}, {"label": "mine", "gamma": 0.5, "versus": "static"}


def maps_and_bars(figure):
    bars = [axes for axes in figure.axes if axes.get_label() == "<colorbar>"]
    return [axes for axes in figure.axes if axes not in bars], bars


def assert_draws(axes, rows, x, y, value):
    def label(place):
        return f"{place:g}" if isinstance(place, float) else str(place).lower()

    expected = {(label(a), label(b)): c for a, b, c in rows[[x, y, value]].itertuples(index=False)}
    assert len(expected) == len(rows) > 0
    assert drawn.cells(axes) == expected


@pytest.mark.parametrize(
    ("value", "label"),
    [
        ("median", "Final overlap $m(20)$\nmedian of 3 trials"),
        ("q1", "Final overlap $m(20)$:\nlower quartile\nof 3 trials"),
        ("retrieved", "Trials that recall\nof 3 trials"),
        ("theta_hat", r"Threshold $\hat\theta$"),
    ],
)
def test_a_small_phase_diagram(value, label):
    settings = {"measure": "capacity", "trials": 3, "predict": True}
    model = {"p": 5, "tau": [20, 2], "U_SE": 0.1, "temperature": [0, 0.1, 0.2]}
    figure = {"kind": "map", "x": "temperature", "y": "tau", "value": value}
    result, figure = result_and_figure(**settings, conditions=[model], figure=figure)
    (axes,), (bar,) = maps_and_bars(figure)
    assert_draws(axes, result.table, "temperature", "tau", value)
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Temperature $T$", r"Recovery time $\tau$")
    assert [tick.get_text() for tick in axes.get_yticklabels()] == ["2", "20"]
    named = {"N": 300, "f": 0.1, "theta": 0.51, "U_SE": 0.1}
    assert drawn.settings_of(axes) == named | ({} if value == "theta_hat" else {"p": 5})
    assert bar.get_ylabel() == label
    assert bar.get_ylim() == pytest.approx((result.table[value].min(), result.table[value].max()))
    assert (figure.legends, len(result.prediction)) == ([], 0)


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"gamma": GAMMAS[:6], "g": range(6)}, [("median", "alpha")]),
        ({"theta": np.linspace(0.2, 0.6, 37)}, [("median", "alpha", "theta")]),
        ({"theta": np.linspace(0.2, 0.6, 37), "alpha": [0.1, 0.2]}, [("median", "alpha", "theta")]),
        ({"g": GS, "gamma": GAMMAS}, [("median", "gamma", "g")]),
        ({"g": GS, "gamma": GAMMAS, "alpha": [0.1, 0.2]}, [("area", "gamma", "g")]),
        (
            {"g": GS, "gamma": GAMMAS, "alpha": [0.1, 0.2], "measure": "capacity"},
            [("capacity", "gamma", "g")],
        ),
        ({"g": GS, "gamma": GAMMAS, "figure": {"value": "q1"}}, [("q1", "gamma", "g")]),
        ({"g": GS, "gamma": GAMMAS, "figure": {"kind": "lines"}}, [("median", "alpha")]),
        ({"g": GS, "gamma": GAMMAS, "against": "g"}, [("median", "g")]),
        ({"g": GS, "gamma": GAMMAS, "measure": "recall"}, []),
        ({"g": GS, "gamma": GAMMAS, "figure": {"y": "gamma"}}, [("median", "g", "gamma")]),
        (
            {"g": GS, "gamma": GAMMAS, "figure": {"kind": "map", "x": "theta_hat"}},
            [("median", "theta_hat", "g")],
        ),
        ({"g": GS, "against": "g", "figure": {"kind": "map"}}, [("median", "g", "alpha")]),
        ({"g": 2, "x0": [1], "figure": {"x": "g", "y": "x0"}}, [("median", "g", "x0")]),
        ({"measure": "recall", "g": GS, "figure": {"kind": "lines"}}, []),
        (
            {"measure": "recall", "g": GS, "against": "g", "figure": {"kind": "lines"}},
            [("retrieved", "g")],
        ),
        (
            {"measure": "recall", "g": GS, "m0": [0.5, 1], "figure": {"kind": "map"}},
            [("retrieved", "g", "m0")],
        ),
        ({"measure": "recall", "g": GS, "figure": {"x": "t", "y": "g"}}, [("overlap", "t", "g")]),
    ],
)
def test_what_is_drawn_where_the_config_does_not_say(settings, expected):
    views = experiment(conditions=[{}], **settings).views
    assert [(view.quantity.column, *view.along) for view in views] == expected


def test_a_third_axis_gives_a_map_for_each_of_its_values():
    result, figure = result_and_figure(
        gamma=GAMMAS[:5], g=GS[:4], x0=[0.8, 0.9, 1], alpha=[0.02, 0.1], trials=1
    )
    maps, (bar,) = maps_and_bars(figure)
    for axes, letter, x0 in zip(maps, "abc", (0.8, 0.9, 1), strict=True):
        assert drawn.settings_of(axes)["x0"] == x0
        assert f"({letter})" in drawn.title(axes)
        assert r"\alpha" not in drawn.title(axes)
        assert_draws(axes, select(result.summary, x0=x0), "gamma", "g", "area")
        assert axes.collections[0].get_clim() == bar.get_ylim()


@pytest.mark.parametrize("loads", [(0.02, 0.1), ([0.02, 0.03, 0.05], [0.1, 0.2])])
def test_halves_of_a_grid_at_different_loads_are_both_drawn_and_named(loads):
    conditions = [{"alpha": alpha} for alpha in loads]
    result, figure = result_and_figure(
        conditions=conditions, gamma=GAMMAS[:5], g=GS[:4], N=500, trials=1
    )
    table, value = (result.table, "median") if loads[0] == 0.02 else (result.summary, "area")
    halves = table[:20], table[20:]
    for axes, alpha, rows in zip(maps_and_bars(figure)[0], loads, halves, strict=True):
        named = " to ".join(map(str, sorted({np.min(alpha), np.max(alpha)})))
        assert drawn.title(axes).strip().endswith(rf"$\alpha$ = {named}")
        assert_draws(axes, rows, "gamma", "g", value)


def test_the_load_is_an_axis_like_any_other():
    conditions = [{"alpha": 0.02}, {"alpha": [0.05, 0.1]}]
    settings = {"measure": "capacity", "conditions": conditions, "theta": [0.3, 0.4]}
    result, figure = result_and_figure(**settings, figure={"x": "theta", "y": "p"})
    (axes,), _ = maps_and_bars(figure)
    rows = result.table.assign(p=[6, 6, 15, 30, 15, 30])
    assert_draws(axes, rows, "theta", "p", "median")


def test_a_long_axis_labels_some_of_its_cells_truly():
    result, figure = result_and_figure(theta=np.arange(20, 61) / 100, measure="capacity", trials=1)
    medians = result.table.set_index("theta")["median"]
    cells = drawn.cells(figure.axes[0])
    assert list(cells) == [("0.05", f"{k / 100}") for k in range(20, 61, 4)]
    assert all(value == medians[float(y)] for (_, y), value in cells.items())
    assert list(figure.axes[0].collections[0].get_array().ravel()) == list(medians)


def test_words_and_switches_are_places_on_an_axis():
    result, figure = result_and_figure(
        baseline=["mean", 0.2, 0],
        gamma=[0, 1],
        exact_activity=[True, False],
        theta=0.3,
        figure={"x": "baseline", "y": "exact_activity"},
    )
    for axes, gamma in zip(maps_and_bars(figure)[0], (0, 1), strict=True):
        rows = select(result.table, gamma=gamma).replace({"baseline": {0.1: "mean", 0.05: "mean"}})
        assert_draws(axes, rows, "baseline", "exact_activity", "median")
        assert [tick.get_text() for tick in axes.get_xticklabels()] == ["0", "0.2", "mean"]


@pytest.mark.parametrize(
    ("value", "cells", "meanings"),
    [
        ("median", [0.5, np.nan, 0.5], [None, "no basin", None]),
        (
            "capacity",
            [-np.inf, 0.3, np.inf],
            ["lost at the smallest load", None, "recalled at every load"],
        ),
        ("capacity", [np.inf] * 3, ["recalled at every load"] * 3),
        ("area", [0.1, 0.2, np.nan], [None, None, "no value"]),
    ],
)
def test_cells_that_are_not_on_the_colour_bar_have_a_key(value, cells, meanings):
    alpha = 0.05 if value == "median" else [0.05, 0.1]
    keys = {"x": "g", "y": "x0", "value": value}
    result, _ = result_and_figure(g=[0, 1, 2], x0=1, alpha=alpha, figure=keys, trials=1)
    kind = "table" if value == "median" else "summary"
    figure = replace(result, **{kind: getattr(result, kind).assign(**{value: cells})}).plot()
    key = {text: patch.get_facecolor() for text, patch in drawn.entries(figure.legends[0]).items()}
    assert key.keys() == set(meanings) - {None}
    assert len(set(key.values())) == len(key)
    mesh = figure.axes[0].collections[0]
    for colour, cell, meaning in zip(
        mesh.to_rgba(mesh.get_array())[0], cells, meanings, strict=True
    ):
        assert to_rgba(colour) == (key[meaning] if meaning else mesh.to_rgba(cell))
        assert meaning or to_rgba(colour) not in key.values()


@pytest.mark.parametrize(("alpha", "value"), [(0.05, "gain"), ([0.02, 0.1], "area_gain")])
def test_a_large_sweep_has_a_map_of_its_gains(alpha, value):
    grid = {"g": GS, "x0": [0.7, 0.8, 0.9, 1], "alpha": alpha, "N": 500}
    result, figure = result_and_figure(conditions=[STATIC, MINE], **grid)
    (static, mine, gains), (_, bar) = maps_and_bars(figure)
    assert "static" in drawn.title(static)
    assert "over" not in drawn.title(mine)
    assert drawn.title(gains).startswith(r"$\bf{(c)}$ mine over static")
    rows = (result.table if value == "gain" else result.summary).query("gamma > 0")
    assert_draws(gains, rows, "g", "x0", value)
    reach = rows[value].abs().max()
    assert bar.get_xlim() == (-reach, reach)  # it lies under its one map
    assert bar.get_xlabel().endswith("mean of 2 trials")


def test_a_map_of_recall_over_cue_and_time():
    settings = {"measure": "trajectory", "m0": [0.3, 0.8], "gamma": [0, 0.5], "steps": 4}
    result, figure = result_and_figure(**settings, figure={"x": "gamma", "y": "m0"})
    assert_draws(figure.axes[0], result.summary, "gamma", "m0", "retrieved")
    result, figure = result_and_figure(**settings, t_max=2, figure={"x": "t", "y": "m0"})
    for axes, gamma in zip(maps_and_bars(figure)[0], (0, 0.5), strict=True):
        assert_draws(axes, select(result.table, gamma=gamma).query("t <= 2"), "t", "m0", "overlap")


@pytest.mark.parametrize("value", ["retrieved", "settled"])
def test_a_count_has_the_colours_from_none_to_all_trials(value):
    figure = {"x": "gamma", "y": "g", "value": value}
    _, figure = result_and_figure(
        measure="capacity", gamma=[0, 0.1], g=[0, 1], trials=3, figure=figure
    )
    axes, bar = figure.axes
    assert set(drawn.cells(axes).values()) == {3}
    assert bar.get_ylim() == (0, 3)


def test_a_map_of_one_value_has_a_scale_that_reaches_zero():
    keys = {"x": "gamma", "y": "g", "value": "theta"}
    _, figure = result_and_figure(measure="capacity", gamma=[0, 0.1], g=[0, 1], figure=keys)
    assert figure.axes[1].get_ylim() == (0, 0.51)
