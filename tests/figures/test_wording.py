"""Headings and legends state the settings that were run."""

import pytest
from matplotlib.figure import Figure

import drawn
from drawn import result_and_figure
from project import ROOT, experiment
from synbasin import run_experiment
from synbasin.figures import lettering, wording

THETA, HAT, GAMMA, TAU = (
    rf"${symbol}$" for symbol in (r"\theta", r"\hat\theta", r"\gamma", r"\tau")
)
SCALED = r"$\hat\theta = \theta / (1 + \gamma)$"


@pytest.mark.parametrize(
    ("conditions", "heading", "names"),
    [
        ([{"x0": 0.5, "gamma": 0, "tau": 3}], [f"{THETA} = 0.51", "$x(0)$ = 0.5"], [""]),
        ([{"gamma": 0.5}], [f"{HAT} = 0.34", f"{GAMMA} = 0.5"], [""]),
        (
            [{"gamma": 0.7, "tau": 3, "x0": 0.9, "g": 2}],
            [
                f"{HAT} = 0.3",
                "$g$ = 2",
                f"{GAMMA} = 0.7",
                f"{TAU} = 3",
                r"$U_\mathrm{SE}$ = 0.233",
                "$x(0)$ = 0.9",
            ],
            [""],
        ),
        ([{"gamma": [0.5, 1]}], [f"{THETA} = 0.51", SCALED], [f"{GAMMA} = 0.5", f"{GAMMA} = 1"]),
        ([{"g": [0, 1]}], [f"{THETA} = 0.51"], ["$g$ = 0", "$g$ = 1"]),
        ([{"theta": [-0.0125, 0.51]}], [], [f"{THETA} = −0.0125", f"{THETA} = 0.51"]),
        (
            [{}, {"activity_control": True}],
            [f"{THETA} = 0.51"],
            ["fixed threshold", "activity control"],
        ),
        ([{"activity_control": True, "g": 2}], ["activity control"], [""]),
        (
            [{"label": "a", "g": [1, 2], "x0": 0.9}, {"label": "b", "g": 3}],
            [f"{THETA} = 0.51"],
            ["a, $g$ = 1", "a, $g$ = 2", "b"],
        ),
        (
            [{"update": "sequential", "temperature": 0.1, "exact_activity": [False, True]}],
            [f"{THETA} = 0.51", "$T$ = 0.1", "sequential updates"],
            ["patterns of about $fN$ neurons", "patterns of exactly $fN$ neurons"],
        ),
        (
            [{"learning": "projection", "baseline": "mean", "gamma": [0, 1]}],
            [f"{THETA} = 0.51", "baseline at the mean output", "projection rule", SCALED],
            [f"{GAMMA} = 0, baseline = 0.1", f"{GAMMA} = 1, baseline = 0.05"],
        ),
    ],
)
def test_what_conditions_share_and_what_sets_them_apart(conditions, heading, names):
    resolved = experiment(conditions=conditions).conditions
    assert wording.shared(resolved) == heading
    assert [wording.name(condition, resolved) for condition in resolved] == names


def test_a_setting_that_names_usually_leave_out_still_tells_two_series_apart():
    conditions = [{"label": "first"}, {"x0": [0.5, 1]}]
    _, figure = result_and_figure(conditions=conditions, alpha=[0.05, 0.1], trials=1)
    assert list(drawn.legend(figure.axes[0])) == ["first", "$x(0)$ = 0.5", "$x(0)$ = 1"]


@pytest.mark.parametrize(
    ("key", "value", "shown"),
    [
        ("g", 0.12345, "0.12345"),
        ("g", 0.123456, "0.123"),
        ("tau", 12345.6, "12345.6"),
        ("U_SE", 1 / 6, "0.167"),
        ("N", 1_000_000, "1000000"),
        ("p", 9_999_999, "9999999"),
    ],
)
def test_a_typed_number_is_shown_whole_and_a_derived_one_to_three_digits(key, value, shown):
    assert wording.equation(key, value).endswith(f" = {shown}")


@pytest.mark.parametrize(
    ("trials", "bars", "interval"),
    [
        (1, "a single trial", "a single trial"),
        (2, "median and quartiles of 2 trials", "mean and 95% interval of 2 trials"),
    ],
)
def test_the_key_counts_the_trials(trials, bars, interval):
    assert (wording.spread(experiment(trials=trials)), wording.interval(trials)) == (bars, interval)
    assert wording.count(trials, "trial") == {1: "1 trial", 2: "2 trials"}[trials]


@pytest.mark.parametrize(("count", "last"), [(1, ""), (2, "(b)"), (26, "(z)"), (27, "")])
def test_panels_have_letters_unless_there_is_one_or_the_alphabet_ends(count, last):
    all_axes = Figure().subplots(1, count, squeeze=False)[0]
    lettering.write(
        [lettering.Heading(one, one, "", [], "", True) for one in all_axes], left_out=()
    )
    assert drawn.title(all_axes[-1]) == (last and rf"$\bf{{{last}}}$")


@pytest.mark.parametrize(
    ("measure", "label"),
    [
        ("capacity", "Final match $m(20)$"),
        ("trajectory", "Match $m(t)$"),
        ("recall", "its match with the"),
    ],
)
def test_overlaps_with_the_users_own_patterns_are_called_matches(measure, label):
    own = {"patterns": ROOT / "config" / "examples" / "shapes.txt", "learning": "projection"}
    settings = {"measure": measure, "steps": 20, "trials": 1} | own
    assert label in drawn.texts(run_experiment(settings).plot())
    assert "atch" not in drawn.texts(result_and_figure(measure=measure, trials=1)[1])


@pytest.mark.parametrize("gamma", [0.13, 0.14, 0.57])
def test_gamma_alone_is_named_alone_however_tau_is_rounded(gamma):
    _, figure = result_and_figure(gamma=gamma, trials=1)
    assert drawn.settings_of(figure.axes[0]).keys() & {"gamma", "tau", "U_SE"} == {"gamma"}
