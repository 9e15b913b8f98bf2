"""An edit of the config takes effect, or one line says why not and what to edit."""

import re
import shutil
from pathlib import Path

import pytest

import synbasin as sb
from project import CONFIG, ROOT, SMALL
from synbasin.config.oversights import override_lines
from synbasin.config.resolve import load_study

OWN = Path("config", "config.yaml")
EDITS = {"theta": 0.4, "gamma": 0.7, "tau": 3, "U_SE": 0.15, "g": 2}
DEPRESSION = ("gamma", "tau", "U_SE")


@pytest.fixture(autouse=True)
def _in_a_clone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    OWN.parent.mkdir()
    shutil.copy(CONFIG, OWN)


def models(experiment):
    return [condition.model for condition in experiment.conditions]


def edit_defaults(key, value):
    """Change the key's line, or add one below gamma's."""
    text, found = re.subn(rf"(?m)^  {key}: [\d.]+", f"  {key}: {value}", OWN.read_text(), count=1)
    if not found:
        text = re.sub(r"(?m)^(  gamma: .*)", rf"\1\n  {key}: {value}", text, count=1)
    OWN.write_text(text)


def lines_for(*names, files=(OWN,), **config):
    experiments = load_study(files, config).experiments
    return override_lines(experiments[name] for name in names)


@pytest.mark.parametrize("way", ["file", "--config"])
@pytest.mark.parametrize("key", EDITS)
@pytest.mark.parametrize("figure", ["fig2", "fig6", "fig10"])
def test_each_of_the_five_changes_a_figure_or_says_what_to_edit(figure, key, way):
    shipped, value = load_study([OWN]).experiments[figure], EDITS[key]
    if way == "file":
        edit_defaults(key, value)
    config = {"defaults": {key: value}} if way == "--config" else {}
    edited = load_study([OWN], config).experiments[figure]
    lines = override_lines([edited])
    assert not edited.warnings
    if key not in DEPRESSION:
        assert not lines
        assert models(edited) != models(shipped)
        assert value in [getattr(model, key) for model in models(edited)]
        return

    assert models(edited) == models(shipped)
    (line,) = lines
    assert line.startswith(f"{key} = {value} ({'--config' if config else OWN}")
    assert f"has no effect on {figure}:" in line
    # Follow its advice, on the last line that it names.
    last = int(re.search(rf"in {OWN}, lines \d+-(\d+)\. Edit it there, as two of", line)[1])
    text = OWN.read_text().splitlines()
    pair = r"(gamma: [\d.]+, tau|tau: [\d.]+, U_SE): [\d.]+"
    other = "U_SE: 0.25" if key == "tau" else "tau: 2"
    text[last - 1] = re.sub(pair, f"{key}: {value}, {other}", text[last - 1])
    OWN.write_text("\n".join(text))
    assert getattr(models(load_study([OWN]).experiments[figure])[-1], key) == value


@pytest.mark.package
def test_the_shipped_configs_override_nothing(monkeypatch):
    monkeypatch.chdir(ROOT)
    for files in [], *([path] for path in sorted(Path("config", "examples").glob("*.yaml"))):
        study = load_study([CONFIG, *files])
        own = [one for name, one in study.experiments.items() if not files or name[:3] != "fig"]
        assert not override_lines(own), files


def test_theta_on_the_experiment_reaches_the_conditions_that_do_not_vary_it():
    fig6 = load_study([OWN], {"experiments": {"fig6": {"theta": 0.4}}}).experiments["fig6"]
    assert [model.theta for model in models(fig6)] == [0.4, 0.425, 0.365, 0.255, 0.4, 0.4, 0.4]


def test_a_value_gets_one_line_however_many_figures_it_misses():
    (line,) = lines_for("fig2", "fig6", "fig8", defaults={"gamma": 0.5})
    assert "has no effect on fig2, fig6, fig8:" in line
    assert re.search(r"lines \d+-\d+, \d+-\d+, \d+\. ", line)


@pytest.mark.parametrize(
    ("defaults", "run", "expected"),
    [
        (
            {"trials": 5},
            {},
            "trials = 5 (--config) has no effect on run",
        ),
        ({"p": 5}, {}, "overridden by alpha in"),
        ({"theta": 0.3}, {"theta_hat": 0.3}, "overridden by theta_hat in"),
        ({"theta": 0.3}, {"activity_control": True}, "overridden by activity_control in"),
        ({"temperature": 0.1}, {"activity_control": True}, "overridden by activity_control in"),
        ({"gamma": 0, "tau": 3}, {"conditions": [{}]}, "tau = 3 (--config) has no effect on run"),
        ({}, {"tau": 5}, "tau = 5 (--config) has no effect on run: it is overridden by gamma"),
        ({}, {"g": [1, 2], "conditions": [{"g": 3}]}, "g = 1, 2 (--config) has no effect"),
    ],
)
def test_any_overridden_value_is_named(defaults, run, expected):
    (line,) = lines_for("run", defaults=defaults, experiments={"run": SMALL | run})
    assert expected in line


def test_so_is_one_that_a_later_source_or_a_pattern_file_overrides():
    edit_defaults("theta", 0.4)
    (line,) = lines_for("fig6", defaults={"theta": 0.45})
    assert re.fullmatch(r"theta = 0.4 \(.*, line \d+\) .* by theta in --config .*", line)
    Path("bits.csv").write_text("1,0,0,0\n0,1,0,0\n")
    (line,) = lines_for("run", experiments={"run": {"measure": "capacity", "patterns": "bits.csv"}})
    assert line.endswith("overridden by patterns in --config. Give it on the experiment.")


def test_what_the_user_did_not_change_or_said_twice_is_not_named():
    assert not lines_for("fig9", experiments={"fig9": {"conditions": [{"g": 1}, {"g": 2}]}})
    assert not lines_for("fig8", defaults={"g": 4.5})


def test_the_packaged_config_is_not_offered_for_editing():
    (line,) = lines_for("fig6", files=[CONFIG], defaults={"gamma": 1})
    assert "Get a copy of that file with `synbasin init`" in line


def test_a_notebook_is_warned_too():
    with pytest.warns(UserWarning, match=r"gamma = 1 \(run_experiment\) has no effect"):
        sb.run_experiment(SMALL | {"gamma": 1, "trials": 1})


def test_a_figure_names_tau_only_once_it_is_edited():
    assert load_study([OWN]).experiments["fig6"].labels[-1] == "theta = 0.51, gamma = 1"
    OWN.write_text(OWN.read_text().replace("gamma: 1, tau: 2}", "gamma: 1, tau: 4}"))
    assert "tau = 4" in load_study([OWN]).experiments["fig6"].labels[-1]
