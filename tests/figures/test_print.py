"""Figures as they are printed: of the width asked for, legible, and with text that stays text."""

import re
from functools import cache
from xml.etree import ElementTree

import pytest
from PIL import Image

import drawn
from project import ROOT, SMALL, experiment
from synbasin import run_experiment

pytestmark = [pytest.mark.filterwarnings("error"), pytest.mark.xdist_group("print")]
LONG = "depressing synapses with a label of many words"
COMPARED = [{"label": "static"}, {"label": LONG, "gamma": 0.5, "versus": "static"}]
PHASES = [{"steps": 5}, {"steps": 5, "pattern": 1, "strength": 0.5}]
GRID = {"measure": "capacity", "g": [0, 1, 2.5], "temperature": [0.001 * k for k in range(14)]}
KINDS = {
    "basins and gains": {"alpha": [0.02, 0.1, 0.8, 0.9, 1], "conditions": COMPARED},
    "small multiples": {"gamma": [0, 0.2, 0.4, 0.6], "g": [0, 1], "measure": "capacity"},
    "axis of words": {"learning": ["covariance", "least_squares"], "figure": {"x": "learning"}},
    "maps": GRID | {"gamma": [0, 0.5], "figure": {"x": "temperature", "y": "g"}},
    "outcomes": GRID | {"figure": {"x": "temperature", "y": "g", "value": "outcome"}},
    "trajectory": {"measure": "trajectory", "m0": [0.5, 1], "gamma": 0.5, "stimulus": PHASES},
    "inputs": {"measure": "inputs", "m0": [0.5, 1], "times": [0, 1, 5]},
    "itinerary": {"measure": "itinerary", "stimulus": PHASES, "conditions": COMPARED[:1]},
    "filmstrip": {"measure": "recall", "conditions": [{"label": LONG}]},
}


@cache
def result_of_kind(kind):
    return run_experiment(SMALL | {"conditions": [{}]} | KINDS[kind])


@pytest.mark.parametrize("width", [85, pytest.param(180, marks=pytest.mark.package)])
@pytest.mark.parametrize("kind", KINDS)
def test_nothing_is_tiny_clipped_or_overlapping(kind, width):
    figure = result_of_kind(kind).plot(width_mm=width)
    assert figure.get_figwidth() * 25.4 == pytest.approx(width)
    assert drawn.faults(figure) == []


def test_the_check_finds_each_kind_of_fault():
    figure = result_of_kind("axis of words").plot()
    figure.text(0.99, 0.5, "off the page")
    figure.text(0.5, 0.6, "first", size=5)
    figure.text(0.5, 0.6, "second")
    found = {"clipped: off the page", "tiny: first", "overlap: first | second"}
    assert set(drawn.faults(figure)) >= found | {"over a panel: second"}


def test_each_format_has_that_width_and_keeps_its_text(tmp_path):
    figure = result_of_kind("axis of words").plot(width_mm=85, xlabel="The rule of mine", dpi=200)
    for ending in ("png", "pdf", "svg"):
        figure.savefig(tmp_path / f"a.{ending}")
    with Image.open(tmp_path / "a.png") as png:
        assert png.width == int(85 / 25.4 * 200)

    svg = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert float(svg.get("width").removesuffix("pt")) == pytest.approx(85 / 25.4 * 72)
    assert "The rule of mine" in [one.text for one in svg.findall(".//{*}text")]

    pdf = (tmp_path / "a.pdf").read_bytes()
    assert float(re.search(rb"MediaBox \[ 0 0 ([\d.]+)", pdf)[1]) == pytest.approx(85 / 25.4 * 72)
    assert b"/FontFile2" in pdf  # a TrueType font, which an editor can set
    assert b"/Type3" not in pdf


def test_labels_rename_the_axes_of_their_own_quantity():
    figure = result_of_kind("basins and gains").plot(xlabel="Mine", ylabel="Yours")
    assert [axes.get_xlabel() for axes in figure.axes] == ["Mine", "Mine"]
    basins, gains = (drawn.ylabel(axes) for axes in figure.axes)
    assert (basins, gains.startswith("Gain")) == ("Yours", True)


@pytest.mark.parametrize("math", [False, True])
def test_only_math_typesets_the_users_labels(tmp_path, math):
    conditions = [{"label": r"$\beta$ cells"}, {"g": 1}]
    keys = {"xlabel": r"$\rho$ load", "math": math}
    result = run_experiment(SMALL | {"conditions": conditions, "figure": keys})
    result.plot().savefig(tmp_path / "a.svg")
    printed = "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    assert ("β" in printed, "ρ" in printed) == (math, math)
    assert (r"$\beta$ cells" in printed, r"$\rho$ load" in printed) == (not math, not math)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"width_mm": 8.5}, "width_mm = 8.5 is out of range"),
        ({"width": 85}, "Did you mean `width_mm`"),
        ({"dpi": 5000}, "dpi = 5000 is out of range"),
        ({"width_mm": 1000, "dpi": 600}, "Lower width_mm = 1000 or dpi = 600"),
        ({"xlabel": r"$\nosuch$", "math": True}, r"xlabel = \$\\nosuch\$ cannot be typeset"),
    ],
)
def test_a_mistake_gets_the_same_message_in_a_config_and_a_notebook(keys, message):
    with pytest.raises(ValueError, match=message):
        experiment(figure=keys)
    with pytest.raises(ValueError, match=message):
        result_of_kind("axis of words").plot(**keys)


def test_a_filmstrip_has_no_axes_to_name():
    with pytest.warns(UserWarning, match="no effect on a filmstrip"):
        result_of_kind("filmstrip").plot(xlabel="time")


def test_a_pictures_pixels_are_square():
    settings = {"measure": "recall", "patterns": ROOT / "config" / "examples" / "shapes.txt"}
    figure = run_experiment(settings | {"learning": "least_squares", "trials": 1}).plot(width_mm=85)
    assert drawn.faults(figure) == []
    for axes in figure.axes:
        assert axes.bbox.width == pytest.approx(axes.bbox.height)
