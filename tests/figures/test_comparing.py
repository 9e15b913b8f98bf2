"""Panels that are compared have the same scales and markers, and show no more than the data."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import drawn
from drawn import result_and_figure

LOADS = np.arange(1, 11) / 20
NAN = np.nan


def with_medians(medians):
    """The one panel of a basin experiment that has these medians, and no theory."""
    result, _ = result_and_figure(alpha=LOADS, trials=1, steps=2)
    table = result.table.assign(q1=medians, median=medians, q3=medians)
    return replace(result, table=table, theory=pd.DataFrame()).plot().axes[0]


def test_a_basin_leaves_gaps_where_there_is_none_and_the_axis_ends_soon():
    axes = with_medians([0.5, 0.5, NAN, 0.6, *[NAN] * 6])
    (points,) = drawn.lines(axes, marker="o")
    assert_array_equal(points[:4, 1], [0.5, 0.5, NAN, 0.6])
    assert 0.35 < axes.get_xlim()[1] < 0.4


def test_the_axis_hides_no_basin_however_late():
    assert with_medians([0.5, *[NAN] * 8, 0.9]).get_xlim()[1] > 0.5
    assert with_medians([NAN] * 10).get_xlim()[1] > 0.5


def test_the_axis_reaches_the_theorys_capacity():
    result, _ = result_and_figure(alpha=LOADS, trials=1, steps=2)
    axes = replace(result, table=result.table.assign(median=[0.5, *[NAN] * 9])).plot().axes[0]
    assert axes.get_xlim()[1] > result.theory["alpha_C"].max() > 0.4


def test_no_strip_and_no_key_is_drawn_for_what_is_not_there():
    _, figure = result_and_figure(alpha=[0.02, 0.05])
    assert (list(figure.axes[0].patches), figure.axes[0].get_ylim()) == ([], (0, 1.05))
    assert figure.axes[0].get_yticklabels()[-1].get_text() != "no\nbasin"
    assert "capacity" not in drawn.texts(figure)  # it lies beyond the axis


def test_a_marker_that_the_config_gives_has_one_colour_in_all_panels():
    conditions = [
        {"panel": "a", "marker": "square", "theta": 0.4},
        {"panel": "a", "marker": "star", "theta": 0.3},
        {"panel": "b", "marker": "star", "gamma": 1},
        {"panel": "b", "marker": "square", "gamma": 0.2},
    ]
    _, figure = result_and_figure(conditions=conditions, trials=1)
    a, b = (
        {symbol.get_marker(): symbol.get_color() for symbol in drawn.legend(axes).values()}
        for axes in figure.axes
    )
    assert a == b
    assert len(set(a.values())) == 2


def test_a_condition_keeps_its_look_in_every_panel_and_no_other_has_it():
    conditions = [
        {"label": "left", "panel": "a", "g": 1},
        {"label": "both"},
        {"label": "right", "panel": "b", "g": 2},
    ]
    _, figure = result_and_figure(conditions=conditions)
    left, right = (
        {name: (one.get_marker(), one.get_color()) for name, one in drawn.legend(axes).items()}
        for axes in figure.axes
    )
    assert left["both"] == right["both"]
    assert len({*left.values(), *right.values()}) == 3


def test_labels_that_begin_alike_look_alike_in_different_panels():
    conditions = [
        {"label": "static", "panel": "a"},
        {"label": "mine", "panel": "a", "g": 1},
        {"label": "mine, noisy", "panel": "b", "g": 1, "temperature": 0.05},
        {"label": "static, noisy", "panel": "b", "temperature": 0.05},
    ]
    _, figure = result_and_figure(conditions=conditions)
    left, right = (
        [(one.get_marker(), one.get_color()) for one in drawn.legend(axes).values()]
        for axes in figure.axes
    )
    assert left == right[::-1]
    assert left[0] != left[1]


def test_a_gain_has_the_look_of_its_condition():
    conditions = [{"label": "plain"}, {"label": "mine", "g": [1, 2], "versus": "plain"}]
    _, figure = result_and_figure(conditions=conditions)
    basins, gains = (
        [(one.get_marker(), one.get_color()) for one in drawn.legend(axes).values()]
        for axes in figure.axes
    )
    assert gains == basins[1:]


@pytest.mark.parametrize(
    "settings",
    [
        {
            "conditions": [
                {"panel": "a", "alpha": [0.02, 0.15]},
                {"panel": "b", "alpha": [0.2, 0.3]},
            ]
        },
        {
            "conditions": [{"panel": "a", "theta": 0.4}, {"panel": "b", "theta": 0.7}],
            "g": [0, 1],
            "alpha": [0.02, 0.05],
            "figure": {"x": "g", "value": "area"},
        },
        {"measure": "trajectory", "m0": 1, "theta": [0.2, 0.8], "panels": {"a": {"show": "rate"}}},
        {"measure": "inputs", "m0": 1, "times": 0, "alpha": [0.1, 0.3]},
    ],
    ids=["loads", "areas", "trajectory", "inputs"],
)
def test_panels_of_one_quantity_share_both_ranges(settings):
    first, second = result_and_figure(**settings)[1].axes
    assert (first.get_xlim(), first.get_ylim()) == (second.get_xlim(), second.get_ylim())


def test_loads_that_a_shared_axis_would_squeeze_get_their_own():
    conditions = [{"panel": "a", "alpha": [0.02, 0.05]}, {"panel": "b", "alpha": [0.1, 0.3]}]
    small, large = result_and_figure(conditions=conditions)[1].axes
    assert 0.05 < small.get_xlim()[1] < 0.06 < 0.3 < large.get_xlim()[1]


def test_a_shared_theta_is_not_taken_for_a_shared_threshold():
    scaling = r"$\hat\theta = \theta / (1 + \gamma)$"
    assert scaling in drawn.texts(result_and_figure(gamma=[0, 0.5])[1])
    assert scaling not in drawn.texts(result_and_figure(gamma=[0, 0.5], theta_hat=0.4)[1])
    assert scaling not in drawn.texts(result_and_figure(g=[0, 1])[1])


@pytest.mark.parametrize("dwell", [[20, NAN, 30], [2, NAN, 3000]], ids=["linear", "log"])
def test_a_point_without_a_value_stands_in_a_strip_above_all_values(dwell):
    keys = {"x": "g", "value": "dwell"}
    result, _ = result_and_figure(measure="itinerary", g=[0, 1, 2], figure=keys)
    table = result.table.assign(dwell=dwell, dwell_q1=dwell, dwell_q3=dwell)
    figure = replace(result, table=table).plot()
    (axes,) = figure.axes
    (mark,) = [line for line in axes.lines if list(line.get_xdata()) == [1]]
    on_page = mark.get_transform().transform(mark.get_xydata())
    height = axes.transData.inverted().transform(on_page)[0, 1]
    assert axes.get_yticklabels()[-1].get_text() == "no\nvalue"
    assert height == pytest.approx(axes.get_yticks()[-1])
    assert axes.patches[0].get_y() > max(dwell[0], dwell[2])
    assert "of up to 2 trials" in drawn.texts(figure)


def test_what_all_panels_share_is_said_once():
    conditions = [{"panel": "a", "g": 1}, {"panel": "b", "g": 2}]
    _, figure = result_and_figure(conditions=conditions)
    assert [drawn.settings_in(drawn.title(axes)) for axes in figure.axes] == [{"g": 1}, {"g": 2}]
    assert drawn.settings_in(drawn.foot(figure)) == {"N": 300, "f": 0.1, "theta": 0.51}


@pytest.mark.parametrize(("gs", "is_said"), [([0, 1, 2], False), ([0, 1, 5], True)])
def test_a_map_says_if_its_equal_cells_are_not_to_scale(gs, is_said):
    _, figure = result_and_figure(g=gs, x0=[0.9, 1], figure={"x": "g", "y": "x0"}, trials=1)
    assert ("not to scale" in figure.axes[0].get_xlabel()) == is_said
