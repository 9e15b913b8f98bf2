"""`xscale` and `yscale`."""

import numpy as np
import pytest

import drawn
from drawn import result_and_figure

SPEED = {"measure": "trajectory", "alpha": [0.01, 0.03, 0.1], "m0": 0.7, "theta": 0.4, "trials": 3}


def test_the_recall_time_over_a_logarithmic_load():
    keys = {"x": "alpha", "value": "recall_time", "xscale": "log"}
    result, figure = result_and_figure(**SPEED, success=0.9, figure=keys)
    (axes,) = figure.axes
    (points,) = drawn.lines(axes, marker="o")
    np.testing.assert_array_equal(points, result.summary[["alpha", "recall_time"]])
    assert (axes.get_xscale(), axes.get_yscale()) == ("log", "linear")
    assert drawn.is_in_view(axes, points)
    assert not drawn.faults(figure)


@pytest.mark.parametrize(
    "settings",
    [
        {"gamma": [0, 0.1, 10], "figure": {"x": "gamma", "xscale": "log", "yscale": "log"}},
        {"measure": "trajectory", "m0": [0.1, 1], "figure": {"xscale": "log", "yscale": "log"}},
        {"measure": "itinerary", "figure": {"xscale": "log"}},
    ],
    ids=["basin", "trajectory", "itinerary"],
)
def test_a_logarithmic_axis_hides_no_zero(settings):
    _, figure = result_and_figure(**settings)
    axes = figure.axes[0]
    assert axes.get_xscale() == "symlog"
    for line in axes.lines:
        if line.get_transform() == axes.transData:
            assert drawn.is_in_view(axes, line.get_xydata())
    assert not drawn.faults(figure)


def test_linear_overrules_the_usual_choice():
    result, figure = result_and_figure(N=[100, 200, 400], figure={"x": "N"})
    assert figure.axes[0].get_xscale() == "log"
    (axes,) = result.plot(xscale="linear").axes
    assert axes.get_xscale() == "linear"
    assert drawn.is_in_view(axes, result.table[["N", "median"]].to_numpy())


@pytest.mark.parametrize(
    ("settings", "keys", "reason"),
    [
        ({"gamma": [0, 1], "g": [0, 1]}, {"kind": "map", "xscale": "log"}, "a map has equal cells"),
        ({"update": ["parallel", "sequential"]}, {"x": "update", "xscale": "log"}, "is no number"),
        ({"measure": "capacity"}, {"value": "outcome", "yscale": "log"}, "the values are words"),
        ({"measure": "recall"}, {"yscale": "log"}, "a filmstrip has no axes"),
        ({}, {"xscale": "logarithmic"}, "Did you mean `log`|Use one of: linear, log"),
    ],
)
def test_an_axis_without_numbers_is_refused(settings, keys, reason):
    with pytest.raises(ValueError, match=reason):
        result_and_figure(**settings, figure=keys)
