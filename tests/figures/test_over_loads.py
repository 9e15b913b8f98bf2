"""Figures against the load draw their tables."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from matplotlib.collections import PolyCollection
from numpy.testing import assert_allclose, assert_array_equal

import drawn
from drawn import result_and_figure
from project import CONFIG
from synbasin.config.resolve import load_study
from synbasin.figures import style
from synbasin.notebook.experiments import result_of

LOADS = [0.02, 0.1, 0.2, 0.3, 0.4, 1.5]
CONDITIONS = [
    {"label": "low", "theta": 0.35},
    {"label": "static"},
    {"label": "depressing", "gamma": 0.5, "versus": "static"},
]
COLUMN = {"basin": "m_C", "capacity": "m"}
each_measure = pytest.mark.parametrize("measure", COLUMN)
pytestmark = pytest.mark.xdist_group("over loads")


@cache
def example(measure):
    settings = {"alpha": LOADS, "trials": 5, "steps": 6, "predict": True, "m0_step": 0.05}
    if measure == "capacity":
        del settings["m0_step"]
    return result_and_figure(
        measure=measure, conditions=CONDITIONS, self_coupling=[False, True], **settings
    )


def series_of(measure):
    """For each condition: the first panel, its symbol in the legend, and its rows of each table."""
    result, figure = example(measure)
    symbols = drawn.legend(figure.axes[0])
    assert list(symbols) == [condition["label"] for condition in CONDITIONS]
    for label, symbol in symbols.items():
        tables = (result.table, result.prediction, result.theory)
        yield figure.axes[0], symbol, *(table[table["label"] == label] for table in tables)


@each_measure
def test_points_are_the_medians_and_bars_the_quartiles(measure):
    for axes, symbol, rows, *_ in series_of(measure):
        points = drawn.marked(axes, symbol)[0]
        assert_array_equal(points[:, 1], rows["median"])
        assert_array_equal(points[:, 0], rows["alpha"])
        shown = rows["median"].notna().to_numpy()
        bars = drawn.bars(axes, symbol.get_color())
        top = rows["q3"].fillna(axes.get_ylim()[1])
        assert_array_equal(bars, np.column_stack([points[:, 0], rows["q1"], top])[shown])
        assert (bars[:, 1] < bars[:, 2]).any()
        assert drawn.is_in_view(axes, np.vstack([points, bars[:, :2], bars[:, ::2]]))


@pytest.mark.parametrize("loads", [[0.1, 0.11, 0.4], [0.3, 0.4], [0.004, 0.01, 0.03, 0.1, 1]])
def test_series_stand_at_their_true_loads_in_hollow_markers_that_differ(loads):
    _, figure = result_and_figure(alpha=loads, trials=1, gamma=[0, 0.2, 0.5], measure="capacity")
    (axes,) = figure.axes
    assert (axes.get_xscale() == "log") == (len(loads) == 5)
    series = [line for line in axes.lines if line.get_markerfacecolor() == "none"]
    assert len({line.get_marker() for line in series}) == 3
    for line in series:
        assert_array_equal(line.get_xdata(), loads)
        assert line.get_transform() == axes.transData
        assert drawn.is_in_view(axes, line.get_xydata())


def test_the_first_series_basin_is_shaded_above_its_points():
    axes, _, rows, *_ = next(series_of("basin"))
    (shade,) = (one for one in axes.collections if isinstance(one, PolyCollection))
    (outline,) = shade.get_paths()
    inside = rows.dropna(subset="median")
    assert 2 <= len(inside) < len(rows)
    corners = {
        (alpha, m) for alpha, m_C in inside[["alpha", "median"]].to_numpy() for m in (m_C, 1)
    }
    assert set(map(tuple, outline.vertices)) == corners
    assert axes.get_ylim() == (0, 1.05)
    assert "cues above a point are recalled" in drawn.texts(axes.figure)


def test_a_series_that_never_has_a_basin_is_marked_in_a_strip():
    _, figure = result_and_figure(alpha=[0.02, 0.1], theta=[0.4, 0.89])
    (axes,) = figure.axes
    some, none = (drawn.marked(axes, symbol)[1] for symbol in drawn.legend(axes).values())
    assert (list(some[:, 0]), list(none[:, 0])) == ([], [0.02, 0.1])
    assert axes.get_yticklabels()[-1].get_text() == "no\nbasin"


@pytest.mark.parametrize(
    ("q1", "q3", "limits"), [(0.4, 0.6, (-0.03, 1.05)), (-0.2, 1.2, (-0.23, 1.23))]
)
def test_an_overlap_has_its_whole_range_and_more_if_it_needs_it(q1, q3, limits):
    result, _ = result_and_figure(measure="capacity")
    figure = replace(result, table=result.table.assign(q1=q1, median=0.5, q3=q3)).plot()
    assert figure.axes[0].get_ylim() == pytest.approx(limits)


def test_an_upper_quartile_without_a_basin_leaves_the_panel_at_its_top():
    result, _ = result_and_figure(alpha=[0.02, 0.1, 0.2])
    table = result.table.assign(q1=0.3, median=[0.4, 0.5, np.nan], q3=[0.45, np.nan, np.nan])
    (axes,) = replace(result, table=table).plot().axes
    assert_array_equal(
        drawn.bars(axes, "black"), [[0.02, 0.3, 0.45], [0.1, 0.3, axes.get_ylim()[1]]]
    )


@each_measure
def test_the_prediction_is_a_pale_line_of_the_series_colour(measure):
    for axes, symbol, _, predicted, _ in series_of(measure):
        (line,) = drawn.predictions(axes, symbol.get_color())
        assert np.isfinite(line[:, 1]).sum() > 2
        assert_array_equal(line, predicted[["alpha", COLUMN[measure]]].replace(np.inf, np.nan))
    assert f"${COLUMN[measure]}$ by the dynamical theory" in drawn.texts(axes.figure)


def test_a_prediction_without_neighbours_is_a_dot():
    result, _ = example("basin")
    m_C = [0.5, np.inf, 0.5, 0.6, np.inf, 0.7]
    predicted = result.table.query("condition == 1").assign(m_C=m_C)
    axes = replace(result, prediction=predicted).plot().axes[0]
    (line,) = (line for line in axes.lines if line.get_markevery())
    assert line.get_markevery() == [True, False, False, False, False, True]


@each_measure
def test_the_steady_overlap_falls_to_zero_at_its_capacity(measure):
    key = drawn.entries(example(measure)[1].legends[0])
    for axes, symbol, _, _, theory in series_of(measure):
        colour = style.pale(symbol.get_color(), 0.55) if measure == "basin" else symbol.get_color()
        for word, curve in zip(("without", "with"), theory.groupby("self_coupling"), strict=True):
            dashes = key[
                rf"mean field {word} self-coupling: steady overlap $m$, up to $\alpha_C$"
            ]._unscaled_dash_pattern
            (line,) = (
                line
                for line in axes.lines
                if (line.get_color(), line._unscaled_dash_pattern) == (colour, dashes)
            )
            end = [curve[1]["alpha_C"].iloc[0], 0]
            assert_array_equal(line.get_xydata(), np.vstack([curve[1][["alpha", "m"]], end]))


def test_a_theory_that_all_series_share_is_drawn_once_and_its_capacity_given():
    result, figure = result_and_figure(gamma=[0, 0.5, 1], alpha=[0.05, 0.5])
    (line,) = drawn.lines(figure.axes[0], linestyle="--")
    assert line[-1, 0] == result.theory["alpha_C"][0] == pytest.approx(0.441, abs=5e-4)
    assert r"$\alpha_C$ = 0.441" in drawn.texts(figure)
    assert "median and quartiles of 2 trials" in drawn.texts(figure)


@each_measure
def test_gains_are_drawn_with_their_intervals(measure):
    result, figure = example(measure)
    axes, rows = figure.axes[1], result.table.query("label == 'depressing'")
    assert "Gain over static" in drawn.title(axes)
    ((label, symbol),) = drawn.legend(axes).items()
    assert symbol.get_color() == drawn.legend(figure.axes[0])[label].get_color()
    assert_array_equal(drawn.marked(axes, symbol)[0], rows[["alpha", "gain"]])
    gain, margin = rows["gain"], rows["gain_margin"]
    ends = np.column_stack([rows["alpha"], gain - margin, gain + margin])
    assert_allclose(drawn.bars(axes, symbol.get_color()), ends[margin.notna()])
    assert (margin > 0).any()
    assert [list(line[:, 1]) for line in drawn.lines(axes, zorder=0)] == [[0, 0]]


def test_a_sweep_that_is_compared_with_is_drawn_as_its_best_at_each_load():
    conditions = [
        {"label": "fixed", "theta": [0.51, 0.3, 0.4]},
        {"label": "mine", "gamma": 0.5, "versus": "fixed"},
        {"label": "other", "g": 2, "versus": "mine"},
    ]
    result, figure = result_and_figure(conditions=conditions, N=500, trials=3, alpha=[0.02, 0.3])
    basins, gains = figure.axes
    assert list(drawn.legend(basins)) == ["fixed", "mine", "other"]
    assert list(drawn.legend(gains)) == ["mine (over fixed)", "other (over mine)"]
    best = result.table.query("label == 'mine'")["versus"]
    assert best.nunique() == 2
    medians = result.table.set_index(["condition", "alpha"])["median"]
    points = drawn.marked(basins, drawn.legend(basins)["fixed"])[0]
    assert list(points[:, 1]) == [medians[key] for key in zip(best, [0.02, 0.3], strict=True)]
    assert len(drawn.lines(basins, linestyle="--")) == 2  # the best of several has no mean field


def test_lettered_panels_hold_their_own_conditions():
    conditions = [
        {"label": "both", "marker": "plus"},
        {"label": "left", "panel": "a", "theta": 0.4},
        {"label": "right", "panel": "b", "gamma": 0.5},
    ]
    panels = {"a": {"title": "First"}, "b": {"title": "Second"}}
    result, figure = result_and_figure(conditions=conditions, panels=panels, alpha=[0.02, 0.1])
    expected = [("(a)", "First", "left"), ("(b)", "Second", "right")]
    for axes, (letter, heading, own) in zip(figure.axes, expected, strict=True):
        assert letter in drawn.title(axes)
        assert heading in drawn.title(axes)
        symbols = drawn.legend(axes)
        assert (list(symbols), symbols["both"].get_marker()) == (["both", own], "+")
        for label, symbol in symbols.items():
            rows = result.table[result.table["label"] == label]
            assert_array_equal(drawn.marked(axes, symbol)[0][:, 1], rows["median"])


@pytest.mark.parametrize(
    ("gammas", "gs", "sizes"), [(6, 2, [6, 6]), (7, 2, [2] * 7), (13, 1, [5, 5, 3])]
)
def test_small_multiples_draw_each_condition_once_under_its_own_name(gammas, gs, sizes):
    result, figure = result_and_figure(gamma=np.arange(gammas) / 10, g=range(gs), trials=1)
    found = []
    assert [len(drawn.legend(axes)) for axes in figure.axes] == sizes
    for axes in figure.axes:
        for label, symbol in drawn.legend(axes).items():
            named = {"g": 0} if gs == 1 else {}
            named |= drawn.settings_of(axes) | drawn.settings_in(label)
            found.append((named["gamma"], named["g"], drawn.marked(axes, symbol)[0][0, 1]))
    assert_array_equal(sorted(found), result.table[["gamma", "g", "median"]])


@pytest.mark.parametrize("name", ["fig6", "fig10"])
def test_the_papers_basins_need_four_keys_beside_those_of_their_conditions(name):
    small = {"N": 400, "trials": 3, "steps": 4, "alpha": [0.02, 0.1, 0.9], "m0_step": 0.1}
    figure = result_of(load_study([CONFIG], {"defaults": small}).experiments[name]).plot()
    assert len(drawn.entries(figure.legends[0])) == 4
    assert not drawn.faults(figure)
