"""What figures hold, for the shapes of experiment that users write."""

import matplotlib as mpl
import numpy as np
import pytest

from drawn import texts
from project import experiment
from synbasin.measures import all_measures
from synbasin.notebook.experiments import result_of

pytestmark = pytest.mark.filterwarnings("error")  # a collapsed layout or a missing glyph warns


def figure_of(**settings):
    run = experiment(**{"trials": 1, "N": 200} | settings)
    figure = result_of(run).plot()
    figure.draw_without_rendering()
    return figure


def test_panels_apply_to_conditions_that_name_none():
    panels = {"a": {"title": "Mine", "show": "rate"}}
    axes, _ = figure_of(measure="trajectory", panels=panels, conditions=[{}]).axes
    assert "Mine" in axes.get_title("left")
    assert "rate" in axes.get_ylabel()


def test_histograms_name_the_sizes_that_differ():
    figure = figure_of(measure="inputs", N=[200, 300], m0=1, times=0, conditions=[{}])
    for axes, N in zip(figure.axes, (200, 300), strict=True):
        assert f"$N$ = {N}" in axes.get_title("left")


@pytest.mark.parametrize("measure", all_measures())
@pytest.mark.parametrize(
    "settings",
    [{"theta": 5, "predict": True}, {"steps": 0, "x0": 0}, {"activity_control": True, "f": 0.001}],
    ids=["silent", "no steps", "no winners"],
)
def test_degenerate_networks_still_get_a_figure(measure, settings):
    figure = figure_of(measure=measure, m0=1, conditions=[{}], **settings)
    assert np.isfinite([figure.axes[0].get_xlim(), figure.axes[0].get_ylim()]).all()


@pytest.mark.parametrize("measure", all_measures())
def test_labels_are_drawn_as_typed(tmp_path, measure):
    label = r"_a $5 <b> \bad{ $ 9% é"
    figure = figure_of(measure=measure, m0=1, conditions=[{"label": label}])
    with mpl.rc_context({"svg.fonttype": "none"}):
        figure.savefig(tmp_path / "figure.svg")
    svg = (tmp_path / "figure.svg").read_text("utf-8")
    text = "".join(part.partition(">")[2] for part in svg.split("<")).replace("\n", "")
    assert label.replace(" ", "") in "".join(text.split()).replace("&lt;", "<").replace("&gt;", ">")


@pytest.mark.parametrize(
    ("settings", "note"),
    [
        (
            {"temperature": 0.02},
            "The steady-state theory is left out where it does not apply: it assumes temperature",
        ),
        (
            {"update": "sequential"},
            "dynamical theory is left out where it does not apply: it assumes par",
        ),
        ({"learning": "projection"}, "it assumes the covariance rule"),
    ],
)
def test_the_methods_and_not_the_figure_say_which_theory_is_left_out(settings, note):
    run = experiment(N=200, trials=1, steps=5, predict=True, conditions=[{}, settings])
    result = result_of(run)
    assert note in result.methods()
    assert note in repr(result)
    assert "left out" not in texts(result.plot())
    assert set(result.theory["condition"]) == {1, 2 if "update" in settings else 1}
    assert set(result.prediction["condition"]) == {1, 2 if "temperature" in settings else 1}


def test_trajectories_show_u_and_the_efficacy_only_with_facilitation():
    for tau_F in (0, 2):
        figure = figure_of(measure="trajectory", m0=1, conditions=[{"gamma": 0.5, "tau_F": tau_F}])
        assert ("$u(t)$" in texts(figure)) == ("efficacy" in texts(figure)) == bool(tau_F)
