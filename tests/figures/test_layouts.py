"""What figures hold, for the shapes of experiment that users write."""

import matplotlib as mpl
import numpy as np
import pytest

from project import experiment
from synbasin.measures.registry import MEASURES
from synbasin.notebook.experiments import result_of

pytestmark = pytest.mark.filterwarnings("error")  # a collapsed layout or a missing glyph warns
GRID = {"gamma": [0, 0.2, 0.4, 0.6, 0.8, 1], "g": [0, 1, 2, 3, 4]}


def figure_of(**settings):
    run = experiment(**{"trials": 1, "N": 200} | settings)
    figure = result_of(run).plot()
    figure.draw_without_rendering()
    return figure


def legend(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def test_a_sweep_over_two_parameters_becomes_small_multiples():
    figure = figure_of(conditions=[GRID])
    assert len(figure.axes) == 5
    for g, axes in enumerate(figure.axes):
        assert sum(text.startswith(r"$\gamma$") for text in legend(axes)) == 6
        assert g == 0 or f"$g$ = {g}" in axes.get_title("left")


@pytest.mark.parametrize("measure", ["basin", "capacity"])
def test_a_larger_sweep_becomes_heat_maps(measure):
    figure = figure_of(measure=measure, alpha=[0.05, 0.9], conditions=[GRID], x0=[0.9, 1])
    *maps, _colour_bar = figure.axes
    assert [axes.collections[0].get_array().shape for axes in maps] == [(5, 6)] * 2


def test_a_long_sweep_of_one_parameter_is_mapped_against_the_load():
    sweep = {"theta": {"start": 0.2, "stop": 0.6, "step": 0.01}}
    axes, _ = figure_of(alpha=[0.05, 0.2], conditions=[sweep]).axes
    assert axes.collections[0].get_array().shape == (41, 2)


def test_a_map_at_one_load_shows_the_critical_overlap():
    axes, bar = figure_of(conditions=[GRID | {"gamma": np.arange(8.0).tolist()}]).axes
    assert "m_C" in bar.get_ylabel()
    assert np.ptp(axes.collections[0].get_array()) > 0.1
    assert r"$\alpha$ = 0.05" in axes.get_title("left")


def test_a_map_of_one_column_has_a_width():
    sweep = {"theta": {"start": 0.2, "stop": 0.6, "step": 0.01}}
    axes, _ = figure_of(conditions=[sweep]).axes
    assert np.ptp(axes.collections[0].get_coordinates()[..., 0]) == 1


def test_a_map_tells_no_capacity_from_more_than_was_tried():
    sweep = {"theta": [0.4, 5], "g": {"start": 0, "stop": 0.2, "step": 0.01}}
    figure = figure_of(measure="capacity", alpha=[0.01, 0.02], conditions=[sweep])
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


def test_panels_apply_to_conditions_that_name_none():
    panels = {"a": {"title": "Mine", "show": "rate"}}
    axes, _ = figure_of(measure="trajectory", panels=panels, conditions=[{}]).axes
    assert "Mine" in axes.get_title("left")
    assert "rate" in axes.get_ylabel()


def test_histograms_name_the_sizes_that_differ():
    figure = figure_of(measure="inputs", N=[200, 300], m0=1, times=0, conditions=[{}])
    for axes, N in zip(figure.axes, (200, 300), strict=True):
        assert f"$N$ = {N}" in axes.get_title("left")


def test_a_load_without_a_basin_is_marked_above_one():
    (axes,) = figure_of(alpha=[0.05, 2], theta=0.3, conditions=[{}]).axes
    above = [line.get_xydata() for line in axes.lines if np.any(np.array(line.get_ydata()) > 1.04)]
    assert [list(points[:, 0]) for points in above] == [[2]]
    assert axes.get_yticklabels()[-1].get_text() == "no\nbasin"


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize(
    "settings",
    [{"theta": 5, "predict": True}, {"steps": 0, "x0": 0}, {"activity_control": True, "f": 0.001}],
    ids=["silent", "no steps", "no winners"],
)
def test_degenerate_networks_still_get_a_figure(measure, settings):
    figure = figure_of(measure=measure, m0=1, conditions=[{}], **settings)
    assert np.isfinite([figure.axes[0].get_xlim(), figure.axes[0].get_ylim()]).all()


@pytest.mark.parametrize("measure", MEASURES)
def test_labels_are_drawn_as_typed(tmp_path, measure):
    label = r"_a $5 <b> \bad{ $ 9% é"
    figure = figure_of(measure=measure, m0=1, conditions=[{"label": label}])
    with mpl.rc_context({"svg.fonttype": "none"}):
        figure.savefig(tmp_path / "figure.svg")
    svg = (tmp_path / "figure.svg").read_text("utf-8")
    text = "".join(part.partition(">")[2] for part in svg.split("<")).replace("\n", "")
    assert label.replace(" ", "") in "".join(text.split()).replace("&lt;", "<").replace("&gt;", ">")


def texts(figure):
    return " | ".join(text.get_text() for text in figure.findobj(mpl.text.Text))


@pytest.mark.parametrize(
    ("settings", "note"),
    [
        (
            {"temperature": 0.02},
            "steady-state theory is left out where it does not apply: it assumes temp",
        ),
        (
            {"update": "sequential"},
            "dynamical theory is left out where it does not apply: it assumes par",
        ),
        ({"learning": "projection"}, "it assumes the covariance rule"),
    ],
)
def test_a_figure_says_which_theory_it_leaves_out(settings, note):
    run = experiment(N=200, trials=1, steps=5, predict=True, conditions=[{}, settings])
    result = result_of(run)
    assert note in texts(result.plot())
    assert set(result.theory["condition"]) == {1, 2 if "update" in settings else 1}
    assert set(result.prediction["condition"]) == {1, 2 if "temperature" in settings else 1}


def test_trajectories_show_u_and_the_efficacy_only_with_facilitation():
    for tau_F in (0, 2):
        figure = figure_of(measure="trajectory", m0=1, conditions=[{"gamma": 0.5, "tau_F": tau_F}])
        assert ("$u(t)$" in texts(figure)) == ("efficacy" in texts(figure)) == bool(tau_F)


def test_against_puts_a_parameter_on_the_axis():
    sweep = {"measure": "capacity", "against": "g", "conditions": [{"g": [0, 1, 3]}]}
    for alpha, index, label in ([0.05], 0, "Final overlap"), ([0.05, 2], -1, "first failure"):
        axes = figure_of(alpha=alpha, **sweep).axes[index]
        assert ("$g$" in axes.get_xlabel(), label in axes.get_ylabel()) == (True, True)
        assert list(axes.lines[0].get_xdata()) == [0, 1, 3]


def test_a_sweep_that_is_compared_with_is_drawn_as_its_best():
    conditions = [
        {"label": "fixed", "theta": [0.3, 0.4, 0.51]},
        {"label": "mine", "versus": "fixed"},
    ]
    basins, gains = figure_of(conditions=conditions, trials=2, alpha=[0.02, 0.2]).axes
    assert (legend(basins), legend(gains)) == (["fixed", "mine"], ["mine"])
    assert "Gain over fixed" in gains.get_title("left")


def test_a_filmstrip_marks_the_wrong_neurons():
    figure = figure_of(measure="recall", N=400, m0=0.7, times=[5], conditions=[{}], alpha=0.01)
    target, cue, end = (axes.images[0].get_array() for axes in figure.axes)
    off = round(0.3 * 0.9 * target.sum())
    assert target.shape == (20, 20)
    assert [(cue == 2).sum(), (cue == 3).sum()] == [off, off]
    assert (target[cue == 2] == 1).all()
    np.testing.assert_array_equal(end, target)


def test_drawing_neither_reads_nor_changes_the_users_settings():
    with mpl.rc_context({"font.size": 31, "axes.facecolor": "red"}):
        axes = figure_of().axes[0]
        assert (axes.xaxis.label.get_size(), axes.get_facecolor()) == (8, (1, 1, 1, 1))
        assert mpl.rcParams["font.size"] == 31
