"""Each mistake gets one error that names the place, the key, the value and the cure."""

import pytest

from project import CONFIG
from synbasin.config.reading import ConfigError, parse
from synbasin.config.resolve import load_study

START = "experiments:\n  run:\n    measure: basin\n"


def message(tmp_path, content):
    path = tmp_path / "my.yaml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    with pytest.raises(ConfigError) as error:
        load_study([CONFIG, path])
    return str(error.value)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("gama: 0.5", ["`gama` = 0.5", "Did you mean `gamma`?"]),
        ("trails: 3", ["Did you mean `trials`?"]),
        ("tua: 3", ["Did you mean `tau`?"]),
        ("temp: 3", ["Did you mean `temperature`?"]),
        ("lesion: 3", ["`lesion` = 3. Use one of"]),
        ("dilution: 3", ["`dilution` = 3. Use one of"]),
        ("dendrites: 3", ["`dendrites` = 3. Use one of"]),
        ("kind: map", ["put it under `figure:`"]),
        ("figure: map", ["'map' is not a section"]),
        ("figure: {kind: maps}", ["figure: kind = 'maps'", "Did you mean `map`?"]),
        ("figure: {gamma: 1}", ["`gamma` = 1", "Use one of: kind, x, y, value"]),
        ("figure: {x: gama}", ["x = 'gama'", "Use one of: alpha."]),
        ("figure: {x: g}", ["x = g", "has one value of g", "Give g a list"]),
        ("figure: {x: alpha, y: p}", ["x = alpha and y = p are one axis"]),
        ("figure: {kind: lines, y: g}", ["y = g is a map's second axis", "`value`"]),
        ("figure: {x: m0}", ["x = m0 is no axis of the value `median`"]),
        ("against: t", ["against = t is no axis of the value `median`"]),
        ("figure: {x: alpha, value: area}", ["x = alpha is no axis of the value `area`"]),
        ("figure: {value: medain}", ["Did you mean `median`?"]),
        ("figure: {value: rate}", ["value = rate is not measured by `basin`", "median, q1"]),
        ("figure: {value: gain}", ["value = gain comes from a comparison", "`versus`"]),
        ("figure: {value: area_mean_margin}", ["comes from a comparison"]),
        ("zzz: 3", ["Use one of", "U_SE"]),
        ("measure: basin", ["duplicate key `measure`", "line 3", "Keep one"]),
        ("Measure: basin", ["duplicate key", "Keep one"]),
        ("f: 1.5", ["f = 1.5", "above 0 and below 1"]),
        ("g: -1", ["g = -1", "from 0"]),
        ("N: 50.5", ["N = 50.5", "whole number"]),
        ("N: 2e6", ["N = 2000000", "1000000"]),
        ("theta: .nan", ["theta = '.nan'", "not a number"]),
        ("theta: 1e999", ["theta = inf", "out of range"]),
        ("trials: true", ["trials = 'true'", "not a number"]),
        ("g: no", ["g = 'no'", "not a number"]),
        ("steps: 1:30", ["steps = '1:30'", "not a number"]),
        ("theta:", ["theta has no value", "delete the line"]),
        ("predict: maybe", ["predict = 'maybe'", "true nor false"]),
        ("tau_F: 0.5", ["tau_F = 0.5", "at least 1, or 0"]),
        ("update: async", ["update = 'async'", "parallel, sequential"]),
        ("learning: hebb", ["learning = 'hebb'", "covariance, projection"]),
        (
            "conditions: [{activity_control: true, temperature: 1}]",
            ["temperature = 1", "no control"],
        ),
        ("conditions: [{versus: other}]", ["versus = other", "no other condition's label"]),
        ("shape: [10, 10]", ["shape = [10, 10]", "N = 5000"]),
        ("batch: true", ["top level"]),
        ("label: x", ["put it on a condition"]),
        ("tau: 2", ["tau = 2 alone", "Give two of"]),
        ("conditions: [{gamma: 0.5, tau: 2, U_SE: 0.5}]", ["gamma = 0.5 contradicts", "only two"]),
        ("conditions: [{gamma: 3, tau: 2}]", ["U_SE = 1.5", "no smaller than gamma"]),
        ("conditions: [{theta: 0.5, theta_hat: 0.3}]", ["theta_hat = 0.3", "Keep one"]),
        ("conditions: [{}, {trials: 3}]", ["condition 2", "on an experiment"]),
        ("conditions: []", ["conditions = []", "Give a list"]),
        ("conditions: [3]", ["'3' is not a section"]),
        ("conditions: [{marker: sqare}]", ["Did you mean `square`?"]),
        ("alpha: []", ["alpha = []", "at least one"]),
        ("alpha: {start: 0.5, stop: 0.1, step: 0.1}", ["start: 0.5", "backward"]),
        ("alpha: {start: 0.1, stop: 0.5, step: 0}", ["step: 0", "above 0"]),
        ("alpha: {start: 0.1, stop: 0.5}", ["start, stop and step"]),
        ("alpha: {start: 0.1, stop: 0.5, steps: 1}", ["Did you mean `step`?"]),
        ("alpha: {start: 0.1, stop: 0.5, step: 1e-30}", ["over 10,000", "wider step"]),
        ("alpha: 0.00001", ["alpha = 1e-05 rounds to no pattern at N = 5000", "0.0002 or more"]),
        ("theta: 0,51", ["theta = 0,51", "0.51"]),
        ("theta: '0,51'", ["theta = 0,51", "0.51"]),
        ("g: [0,51]", ["g = 0,51", "(0.51)", "(0, 51)"]),
        ("alpha: [0,1, 0,2]", ["alpha = 0,1"]),
        ("conditions: [{theta: 0,51}]", ["theta = 0,51", "0.51"]),
        ("conditions: [{theta: 0, 51}]", ["`51`", "decimal comma"]),
        ("N: [5,000]", ["N = 5,000", "without a comma"]),
        ("times: [1,000]", ["times = 1,000", "without a comma"]),
        ("figure: {value: area_size}", ["Did you mean `area`?"]),
        ("conditions: [{gamma:0.5}]", ["gamma:0.5", "a colon and a space"]),
    ],
)
def test_mistakes_on_one_line(tmp_path, line, expected):
    text = message(tmp_path, f"{START}    {line}\n")
    for part in ["my.yaml, line 4", *expected]:
        assert part in text


@pytest.mark.parametrize(
    "line", ["p: [5,10]", "N: [500,1000]", "steps: [1,2]", "times: [0,100]", "columns: [2,785]"]
)
def test_whole_numbers_that_have_one_reading(line):
    assert parse(line, "my.yaml") == parse(line.replace(",", ", "), "my.yaml")


@pytest.mark.parametrize(("line", "cure"), [("p: [5,100]", "(5, 100)"), ("N: [1,000]", "(1, 000)")])
def test_whole_numbers_that_have_two_are_not_advised_a_decimal(tmp_path, line, cure):
    text = message(tmp_path, f"{START}    {line}\n")
    assert (cure in text, "decimal" in text) == (True, False)


def test_a_list_that_cannot_hold_decimals_needs_no_spaces():
    assert parse("{target: [0,1,2], shape: [48,64]}", "my.yaml") == {
        "target": ["0", "1", "2"],
        "shape": ["48", "64"],
    }


@pytest.mark.parametrize("name", ["all", "Design", "simulate_trial", "../up", "a b", "a.b", "-x"])
def test_reserved_and_unsafe_names(tmp_path, name):
    text = message(tmp_path, f"experiments:\n  '{name}': {{measure: basin}}")
    assert "my.yaml, line 2" in text
    assert name in text
    assert "reserved" in text or "unsafe" in text


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("experiments: {Fig6: {trials: 3}}", "differ only in case"),
        ("experiments: {run: {trials: 3}}", "experiment `run` has no measure"),
        ("experiments: {fig7: {m0: [0.5, 1]}}", "panel d shows m0 = 0.2, which is not run"),
        ("experiments: {fig6: {against: g, figure: {x: g}}}", "both given, and mean the same"),
        ("experiments: {fig6: {p: 5, figure: {value: area}}}", "area needs more than one load"),
        ("design: {alpha: 0.1}", "alpha = 0.1 spans no area"),
        ("trials: 3", "under `defaults:`"),
        ("experiment: {}", "Did you mean `experiments`?"),
        ("- 1", "is not a section"),
        ("", "the file is empty"),
        ("defaults:\n\tN: 5", "line 2"),
        ("defaults: {N: 5\nx: 3", "line 2"),
        ("defaults: {}\n---\ndefaults: {}", "line 2"),
        ("defaults:\n  N:\xa0500\n  f: 0.2", "line 2: a no-break space"),
        ("defaults: *nowhere", "undefined alias"),
        ("x-a: &a [*a]", "circular"),
        ("defaults: {}\n# café".encode("latin-1"), "line 2: byte 0xe9"),
        ("defaults: {}".encode("utf-16-le"), "Save the file as UTF-8"),
        ('{"defaults": {"N": 5, "N": 6}}', "duplicate key `N`"),
    ],
)
def test_mistakes_in_the_whole(tmp_path, content, expected):
    assert expected in message(tmp_path, content)


WIDE = "{start: 0, stop: 1, step: 0.001}"


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        (f"g: {WIDE}, x0: {WIDE}, theta: {WIDE}", "1,003,003,001 conditions; the limit is 2,000"),
        (f"g: {WIDE}, alpha: {{start: 0.001, stop: 1, step: 0.001}}", "conditions x loads"),
        ("trials: 10000", "260,000 simulation jobs; the limit is 200,000. Lower trials"),
        ("N: 1000000, alpha: 2", "MB of memory in one job; the limit is 128,000. Lower N"),
        ("measure: trajectory, steps: 100000", "rows of results"),
        ("measure: inputs, trials: 1", "520 panels; the limit is 120"),
        ("measure: trajectory, g: [0, 1, 2, 3, 4]", "130 panels"),
        (
            "measure: recall, N: 99, alpha: [0.1, 0.2], m0: {start: 0, stop: 1, step: 0.01}",
            "202 panels",
        ),
        ("measure: trajectory, g: [0, 1], x0: [0, 1], figure: {kind: map}", "260 maps; the limit"),
        (f"g: {WIDE}, alpha: 0.1, figure: {{kind: lines}}", "1,001 lines; the limit is 600"),
    ],
)
def test_limits(tmp_path, settings, expected):
    measure = "" if "measure" in settings else "measure: basin, "
    assert expected in message(tmp_path, f"experiments: {{run: {{{measure}{settings}}}}}")


def test_aliases_cannot_blow_up(tmp_path):
    lines = [f"x-{k}: &a{k} [{', '.join([f'*a{k - 1}'] * 10)}]" for k in range(1, 12)]
    assert "fewer aliases" in message(tmp_path, "\n".join(["x-0: &a0 1", *lines]))
