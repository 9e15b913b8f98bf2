"""The methods paragraph states what was run, and only that."""

import json
import shutil

import numpy as np
import pytest

import synbasin as sb
from project import ROOT, SMALL, experiment
from synbasin.figures.methods import as_markdown, paragraph
from synbasin.figures.stated_settings import listed
from synbasin.model.parameters import PARAMETERS

ABOUT = {"format": 5, "versions": {"synbasin": "9.9", "numpy": "2.0"}}
STORED = ROOT / "tests" / "results"
# For each setting: a value that is not its default, and what the methods must then say.
CHANGES = {
    "f": (0.2, "f = 0.2"),
    "theta": (0.4, "θ = 0.4"),
    "theta_hat": (0.4, "θ̂ = 0.4"),
    "gamma": (0.5, "γ = 0.5"),
    "tau": (3, "τ = 3"),
    "U_SE": (0.3, "U_SE = 0.3"),
    "g": (2, "g = 2"),
    "x0": (0.7, "x(0) = 0.7"),
    "activity_control": (True, "Under activity control"),
    "tau_F": (4, "τ_F = 4"),
    "temperature": (0.05, "T = 0.05"),
    "baseline": (0.1, "b = 0.1"),
    "update": ("sequential", "sequential updates"),
    "sequence": (0.3, "λ = 0.3"),
    "connectivity": (0.5, "c = 0.5"),
    "reciprocal": (True, "reciprocal connections"),
    "synapse_update": ("new_state", "the new-state order of update"),
    "exact_activity": (True, "round(fN) active neurons"),
    "learning": ("least_squares", "the least-squares rule"),
    "N": (412, "N = 412"),
    "trials": (7, "7 trials"),
    "seed": (42, "seed 42"),
    "steps": (33, "33 steps"),
    "success": (0.85, "at least 0.85"),
    "m0_step": (0.025, "0.025"),
}
NEEDS = {"tau": {"U_SE": 0.2}, "U_SE": {"tau": 4}, "tau_F": {"gamma": 0.2}}


def methods(**settings):
    return paragraph(experiment(**{"conditions": [{}]} | settings), ABOUT)


def test_every_parameter_is_tried_here():
    assert set(PARAMETERS) <= set(CHANGES)


@pytest.mark.parametrize("key", CHANGES)
def test_a_setting_is_stated_if_and_only_if_it_is_used(key):
    value, words = CHANGES[key]
    assert words in methods(**NEEDS.get(key, {}), **{key: value})
    assert words not in methods()


def test_only_the_mechanisms_in_use_are_described():
    plain, full = methods(), methods(gamma=0.5, tau_F=3, g=1, temperature=0.1)
    for words in ("(1 − x) / τ", "(U_SE − u) / τ_F", "− g (r − f)", "exp(−d_i / T)"):
        assert (words in plain, words in full) == (False, True)
    assert "The synapses were static" in plain


def test_conditions_are_told_apart():
    conditions = [{"label": "static"}, {"label": "mine", "gamma": [0.5, 1], "versus": "static"}]
    text = methods(conditions=conditions, alpha=[0.05, 0.1])
    assert "All conditions had N = 300; f = 0.1; θ = 0.51; x(0) = 1; α = 0.05, 0.1." in text
    assert "Condition “static” had γ = 0. Condition “mine” had γ = 0.5, 1." in text
    assert "Gains (“mine” over “static”)" in text


@pytest.mark.parametrize(
    ("words", "settings", "others"),
    [
        ("τ = 1 + γ", {"gamma": 0.5}, {"tau": 4, "U_SE": 0.2}),
        ("θ = 0.51", {"gamma": 0.5}, {"gamma": 0.5, "theta_hat": 0.34}),
        ("1 / (1 + γ)", {"gamma": 0.5}, {"gamma": 0.5, "tau_F": 3}),
        (
            "set directly",
            {"conditions": [{"gamma": 0.5, "activity_control": True}, {"theta_hat": 0.3}]},
            {"conditions": [{"gamma": 0.5}, {"theta_hat": 0.3}]},
        ),
        ("silenced at random", {"measure": "recall"}, {"measure": "itinerary"}),
        ("first pattern stored", {}, {"target": 2}),
        (
            "otherwise spurious",
            {"measure": "capacity", "g": [0, 1], "figure": {"x": "g", "value": "outcome"}},
            {"measure": "capacity"},
        ),
    ],
)
def test_a_sentence_stands_only_where_it_applies(words, settings, others):
    assert words in methods(**settings)
    assert words not in methods(**others)


@pytest.mark.parametrize(
    ("label", "plain"),
    [
        (r"$\gamma = 0.5$, $\Lambda$", "γ = 0.5, Λ"),
        (r"$U_\mathrm{SE}$ for \$5", "U_SE for $5"),
        (r"$\frac{1}{\tau}$", r"$\frac{1}{\tau}$"),
    ],
)
def test_a_typeset_label_is_spelled_out(label, plain):
    conditions = [{"label": label}, {"g": 1, "versus": label}]
    assert methods(conditions=conditions, figure={"math": True}).count(f"“{plain}”") == 2
    assert f"“{label}”" in methods(conditions=conditions)


def test_a_protocol_on_the_users_patterns():
    shapes = {"patterns": ROOT / "config" / "examples" / "shapes.txt", "learning": "least_squares"}
    phases = [{"steps": [2, 4]}, {"steps": 3, "pattern": "moon", "strength": 0.5}]
    protocol = {"target": "heart", "cue": {"hide": "left"}, "stimulus": phases}
    text = sb.run_experiment({"measure": "recall", "trials": 1} | shapes | protocol).methods()
    for words in ("6 given patterns", "24 x 24", "the target “heart”", "started silent"):
        assert words in text
    assert "2, 4 steps without input, then 3 steps of “moon” at strength 0.5" in text
    assert "All of them were stored." in text
    assert "random patterns" not in text


def test_an_even_run_of_values_is_a_range():
    values = [0.01, *np.round(np.arange(1, 6) * 0.02, 2), 0.5]
    assert listed(values) == "0.01, 0.02 to 0.1 in steps of 0.02, 0.5"
    assert listed([1, 2, 3, 4]) == "1, 2, 3, 4"


def test_a_label_stays_text_in_markdown():
    assert as_markdown("<b>*a* [b](c) _d_ U_SE") == r"\<b\>\*a\* \[b\](c) \_d\_ U_SE" + "\n"


def test_settings_and_versions():
    result = sb.run_experiment(SMALL)
    settings = json.loads(json.dumps(result.settings))
    assert (settings["trials"], settings["seed"], settings["success"]) == (2, 1, 0.7)
    assert [one["model"]["theta_hat"] for one in settings["conditions"]] == [0.51, 0.34]
    assert result.versions.items() >= {"synbasin": sb.__version__, "numpy": np.__version__}.items()
    assert f"synbasin {sb.__version__} (" in result.methods()


@pytest.mark.filterwarnings("ignore:The results of `basin` may be wrong")
@pytest.mark.parametrize("folder", ["format1", "format2"])
def test_stored_results_name_the_version_that_made_them(tmp_path, folder):
    shutil.copytree(STORED / folder, tmp_path / "old")
    result = sb.load_results("basin", tmp_path / "old")
    assert result.versions["synbasin"] != sb.__version__
    assert f"synbasin {result.versions['synbasin']} (" in result.methods()
    assert result.settings["trials"] == result.table["trials"].max()
    assert result.plot(width_mm=85).axes
