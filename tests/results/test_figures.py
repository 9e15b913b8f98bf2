"""What figures hold, for the shapes of experiment that users write."""

import matplotlib as mpl
import numpy as np
import pytest

from in_memory import tables_of
from project import experiment
from synbasin.plots.figure import draw
from synbasin.plots.style import save

pytestmark = pytest.mark.filterwarnings("error")  # a collapsed layout or a missing glyph warns
GRID = {"gamma": [0, 0.2, 0.4, 0.6, 0.8, 1], "g": [0, 1, 2, 3, 4]}


def figure_of(tmp_path, **settings):
    run = experiment(**{"trials": 1, "N": 200} | settings)
    figure = draw(run, tables_of(run, tmp_path))
    figure.draw_without_rendering()
    return figure


def legend(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def test_a_sweep_over_two_parameters_becomes_small_multiples(tmp_path):
    figure = figure_of(tmp_path, conditions=[GRID])
    assert len(figure.axes) == 5
    for g, axes in enumerate(figure.axes):
        assert sum(text.startswith(r"$\gamma$") for text in legend(axes)) == 6
        assert g == 0 or f"$g$ = {g}" in axes.get_title("left")


@pytest.mark.parametrize("measure", ["basin", "capacity"])
def test_a_larger_sweep_becomes_heat_maps(tmp_path, measure):
    figure = figure_of(tmp_path, measure=measure, alpha=[0.05, 0.9], conditions=[GRID], x0=[0.9, 1])
    *maps, _colour_bar = figure.axes
    assert [axes.collections[0].get_array().shape for axes in maps] == [(5, 6)] * 2


def test_a_long_sweep_of_one_parameter_is_mapped_against_the_load(tmp_path):
    sweep = {"theta": {"start": 0.2, "stop": 0.6, "step": 0.01}}
    axes, _ = figure_of(tmp_path, alpha=[0.05, 0.2], conditions=[sweep]).axes
    assert axes.collections[0].get_array().shape == (41, 2)


def test_a_map_at_one_load_shows_the_critical_overlap(tmp_path):
    axes, bar = figure_of(tmp_path, conditions=[GRID | {"gamma": np.arange(8.0).tolist()}]).axes
    assert "m_C" in bar.get_ylabel()
    assert np.ptp(axes.collections[0].get_array()) > 0.1
    assert r"$\alpha$ = 0.05" in axes.get_title("left")


def test_a_map_of_one_column_has_a_width(tmp_path):
    sweep = {"theta": {"start": 0.2, "stop": 0.6, "step": 0.01}}
    axes, _ = figure_of(tmp_path, conditions=[sweep]).axes
    assert np.ptp(axes.collections[0].get_coordinates()[..., 0]) == 1


def test_a_map_tells_no_capacity_from_more_than_was_tried(tmp_path):
    sweep = {"theta": [0.4, 5], "g": {"start": 0, "stop": 0.2, "step": 0.01}}
    figure = figure_of(tmp_path, measure="capacity", alpha=[0.01, 0.02], conditions=[sweep])
    mesh = figure.axes[0].collections[0]
    recalled, lost = mesh.to_rgba(mesh.get_array())[:, 0]
    key = dict(
        zip(
            (text.get_text() for text in figure.legends[0].get_texts()),
            figure.legends[0].get_patches(),
            strict=True,
        )
    )
    assert tuple(recalled) == key["recalled at every load"].get_facecolor()
    assert tuple(lost) == key["lost at the smallest load"].get_facecolor() != tuple(recalled)


def test_panels_apply_to_conditions_that_name_none(tmp_path):
    panels = {"a": {"title": "Mine", "show": "rate"}}
    axes, _ = figure_of(tmp_path, measure="trajectory", panels=panels, conditions=[{}]).axes
    assert "Mine" in axes.get_title("left")
    assert "rate" in axes.get_ylabel()


def test_histograms_name_the_sizes_that_differ(tmp_path):
    figure = figure_of(tmp_path, measure="inputs", N=[200, 300], m0=1, times=0, conditions=[{}])
    for axes, N in zip(figure.axes, (200, 300), strict=True):
        assert f"$N$ = {N}" in axes.get_title("left")


def test_a_load_without_a_basin_is_marked_above_one(tmp_path):
    (axes,) = figure_of(tmp_path, alpha=[0.05, 2], theta=0.3, conditions=[{}]).axes
    above = [line.get_xydata() for line in axes.lines if np.any(np.array(line.get_ydata()) > 1.04)]
    assert [list(points[:, 0]) for points in above] == [[2]]
    assert axes.get_yticklabels()[-1].get_text() == "no\nbasin"


@pytest.mark.parametrize("measure", ["basin", "capacity", "trajectory", "inputs"])
@pytest.mark.parametrize(
    "settings",
    [{"theta": 5, "predict": True}, {"steps": 0, "x0": 0}, {"activity_control": True, "f": 0.001}],
    ids=["silent", "no steps", "no winners"],
)
def test_degenerate_networks_still_get_a_figure(tmp_path, measure, settings):
    figure = figure_of(tmp_path, measure=measure, m0=1, conditions=[{}], **settings)
    assert np.isfinite([figure.axes[0].get_xlim(), figure.axes[0].get_ylim()]).all()


@pytest.mark.parametrize("measure", ["basin", "trajectory", "inputs"])
def test_labels_are_drawn_as_typed(tmp_path, measure):
    label = r"_a $5 <b> \bad{ $ 9% é"
    figure = figure_of(tmp_path, measure=measure, m0=1, conditions=[{"label": label}])
    with mpl.rc_context({"svg.fonttype": "none"}):
        save(figure, [tmp_path / "figure.svg"])
    svg = (tmp_path / "figure.svg").read_text("utf-8")
    text = "".join(part.partition(">")[2] for part in svg.split("<")).replace("\n", "")
    assert label.replace(" ", "") in "".join(text.split()).replace("&lt;", "<").replace("&gt;", ">")
