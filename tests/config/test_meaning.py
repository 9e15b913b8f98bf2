"""What a config means, however it is typed and saved."""

import json
from itertools import permutations

import jsonschema
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from project import CONFIG, ROOT, SMALL, experiment
from synbasin import Model, capacity
from synbasin.config import reference
from synbasin.config.resolve import base_config, load_study

PLAIN = """experiments:
  run:
    measure: basin
    N: 5000
    alpha: [0.001, 0.1]
    conditions:
      - {tau: 2, U_SE: 0.25, label: café}
      - {gamma: 1, theta: -0.05}
"""


def load(tmp_path, content):
    path = tmp_path / "my.yaml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_study([CONFIG, path]).experiments


@pytest.mark.parametrize(
    "saved",
    [
        PLAIN.replace("0.001", "1e-3"),
        PLAIN.replace("5000", "'5000'").replace("0.25", '" 0.25 "'),
        PLAIN.replace("5000", "5000.0"),
        PLAIN.replace("5000", "5e3"),
        PLAIN.replace("5000", "5_000"),
        PLAIN.replace("5000", "05000"),
        PLAIN.replace("-0.05", "−.05"),
        PLAIN.replace("U_SE", "u_se").replace("gamma", "Gamma").replace("basin", "Basin"),
        PLAIN.replace("0.001, 0.1", "0.1,0.001,0.1"),
        PLAIN.replace("é", "e\u0301"),
        PLAIN.replace("\n", "  \r\n"),
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        json.dumps(yaml.safe_load(PLAIN), indent="\t"),
        json.dumps(yaml.safe_load(PLAIN), separators=(",", ":")),
        "x-slow: &slow {tau: 2, U_SE: 1}\n" + PLAIN.replace("tau: 2", "<<: *slow"),
        "defaults:\n" + PLAIN,
    ],
)
def test_other_ways_to_say_the_same(tmp_path, saved):
    assert load(tmp_path, saved) == load(tmp_path, PLAIN)


@pytest.mark.parametrize("label", ["no", "1.50", "010", "2026-01-01"])
def test_a_label_is_what_was_typed(tmp_path, label):
    assert load(tmp_path, PLAIN.replace("café", label))["run"].labels[0] == label


def test_the_nearest_setting_wins_and_groups_never_mix(tmp_path):
    text = """
defaults: {tau: 2, U_SE: 0.5, theta_hat: 0.3, g: 1, p: 7}
experiments:
  run:
    measure: basin
    g: 2
    conditions: [{}, {gamma: 0.2, g: 3}, {theta: 0.6, alpha: 0.1, N: 100, f: 0.2}]
"""
    conditions = load(tmp_path, text)["run"].conditions
    assert [condition.model for condition in conditions] == [
        Model(tau=2, U_SE=0.5, theta_hat=0.3, g=2),
        Model(tau=1.2, gamma=0.2, theta_hat=0.3, g=3),
        Model(tau=2, U_SE=0.5, theta=0.6, g=2, f=0.2),
    ]
    assert [(c.N, c.p(c.loads[0])) for c in conditions] == [(5000, 7), (5000, 7), (100, 10)]


def test_a_later_file_changes_only_what_it_names(tmp_path):
    ours = load(tmp_path, "experiments: {fig6: {trials: 3}}")["fig6"]
    assert ours.trials == 3
    assert ours.conditions == load_study([CONFIG]).experiments["fig6"].conditions


def test_a_folder_with_its_own_config_uses_that_alone(tmp_path):
    assert base_config(tmp_path) == CONFIG
    (tmp_path / "config").mkdir()
    (tmp_path / "config" / "config.yaml").write_text(PLAIN, "utf-8")
    assert list(load_study([base_config(tmp_path)]).experiments) == ["run"]


def test_lists_multiply_out():
    run = experiment(conditions=[{"gamma": [0.2, 1.0], "g": [0, 4.5], "label": "x"}])
    assert run.labels == [f"x, gamma = {a}, g = {b}" for a in (0.2, 1) for b in (0, 4.5)]


def test_the_optimal_threshold_follows_f():
    models = [
        c.model for c in experiment(theta="optimal", f=[0.1, 0.5], conditions=[{}]).conditions
    ]
    assert models[0].theta == pytest.approx(0.51, abs=0.005)
    for model in models:
        thetas = [model.theta + change for change in (-0.005, 0, 0.005)]
        below, at, above = (capacity(Model(f=model.f, theta=t), False) for t in thetas)
        assert below < at > above


@settings(derandomize=True, max_examples=25, deadline=None, database=None)
@given(st.integers(1, 500), st.integers(1, 70), st.integers(0, 30))
def test_a_grid_is_the_list_one_would_type(start, step, count):
    values = [(start + k * step) / 100 for k in range(count + 1)]
    grid = {"start": values[0], "stop": values[-1], "step": step / 100}
    assert experiment(alpha=grid).conditions[0].loads == tuple(values)


def test_the_schema_and_the_key_tables_are_current():
    assert reference.SCHEMA_FILE.read_text("utf-8") == reference.json_schema(), "run: make docs"
    assert reference.README.read_text("utf-8") == reference.readme(), "run: make docs"


def test_the_schema_accepts_our_configs_and_refuses_mistakes():
    validator = jsonschema.Draft202012Validator(json.loads(reference.json_schema()))
    for path in (ROOT / "config").rglob("*.yaml"):
        validator.validate(yaml.safe_load(path.read_text("utf-8")))
    for defaults in ({"gama": 1}, {"f": 2}, {"alpha": {"start": 1}}, {"measure": "x"}):
        assert not validator.is_valid({"defaults": defaults})


def test_new_conditions_without_panels_drop_the_old_titles():
    def panels(condition):
        changed = {"experiments": {"fig6": {"conditions": [condition]}}}
        return load_study([CONFIG], changed).experiments["fig6"].panels

    assert not panels({"g": 1})
    assert panels({"g": 1, "panel": "a"})["a"].title == "Without depression"


def test_only_the_papers_figures_get_wider_loads_and_only_if_none_are_given():
    def last_loads(**config):
        config["experiments"] = config.get("experiments", {}) | {"mine": {"measure": "basin"}}
        experiments = load_study([CONFIG], config).experiments
        return [
            experiments[name].conditions[0].loads[-1] for name in ("fig2", "fig6", "fig10", "mine")
        ]

    assert last_loads() == [0.6, 0.6, 0.66, 0.5]
    assert last_loads(defaults={"alpha": [0.1, 0.5]}) == [0.5] * 4
    assert last_loads(defaults={"p": 50}) == [0.01] * 4
    assert last_loads(experiments={"fig6": {"alpha": 0.2}}) == [0.6, 0.2, 0.66, 0.5]


@pytest.mark.parametrize(
    ("settings", "warning"),
    [
        ({"times": 3}, "`times` has no effect on the measure `basin`"),
        ({"conditions": [{"m0": 0.5}]}, "`m0` has no effect"),
        ({"measure": "capacity", "m0_step": 0.1}, "`m0_step` has no effect"),
        ({"measure": "inputs", "m0": 1, "predict": True}, "`predict` has no effect"),
        ({"measure": "recall", "against": "gamma"}, "Write `figure: {x: ...}`"),
        ({"figure": {"kind": "map"}, "panels": {"a": {}}}, "`panels` has no effect on a map"),
        (
            {"U_SE": [0.1, 0.2], "gamma": 1, "conditions": [{}, {"gamma": 0.5}]},
            "U_SE = 0.1, 0.2 (--config) is dropped where `gamma` is given alone",
        ),
        ({"invert": True}, "`invert` is for reading `patterns`"),
        ({"f": 0.5, "conditions": [{}]}, 'theta="optimal"'),
        ({"conditions": [{"tau_F": 3}]}, "tau_F = 3 has no effect"),
        (
            {"conditions": [{"tau": 1, "U_SE": 0.05, "tau_F": 10}]},
            "Facilitation has scaled theta up",
        ),
    ],
)
def test_what_is_surely_not_meant_earns_a_warning(settings, warning):
    (found,) = experiment(**settings).warnings
    assert warning in found


def test_a_dropped_tau_changes_no_result_and_is_named_only_where_it_is_missed():
    assert experiment(tau=5).conditions == experiment().conditions
    overridden = [{"gamma": 0}, {"gamma": 1, "tau": 2}, {"gamma": 1, "U_SE": 0.5}, {}]
    assert not experiment(tau=5, U_SE=0.1, conditions=overridden).warnings
    run = SMALL | {"conditions": [{}, {"gamma": 0.5}]}
    mine = {"defaults": {"gamma": 1, "tau": 5}, "experiments": {"run": run}}
    experiments = load_study([CONFIG], mine).experiments
    assert [name for name, one in experiments.items() if one.warnings] == ["run"]


def test_a_later_source_may_name_the_horizontal_axis_in_either_way(tmp_path):
    sweep = SMALL | {"g": [0, 1]}
    for first, second in permutations([{"against": "g"}, {"figure": {"x": "gamma"}}]):
        (tmp_path / "my.json").write_text(json.dumps({"experiments": {"run": sweep | first}}))
        study = load_study([CONFIG, tmp_path / "my.json"], {"experiments": {"run": second}})
        assert study.experiments["run"].figure.x == second.get("against", "gamma")


def test_the_shipped_configs_earn_none(monkeypatch):
    monkeypatch.chdir(ROOT)
    for example in (ROOT / "config" / "examples").glob("*.yaml"):
        experiments = load_study([CONFIG, example]).experiments.values()
        assert [d for one in experiments for d in one.warnings] == [], example


def test_noise_in_the_defaults_spares_the_conditions_under_activity_control():
    fig7 = load_study([CONFIG], {"defaults": {"temperature": 0.05}}).experiments["fig7"]
    assert [condition.model.temperature for condition in fig7.conditions] == [0.05, 0]
