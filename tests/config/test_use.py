"""`use` and `damage` in an experiment: tables, figures, methods, mistakes and reruns."""

import hashlib
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import drawn
import synbasin as sb
from own_laws import FILE, Depression, examples
from project import BATCH, CONFIG, SMALL
from synbasin.config.reading import ConfigError
from synbasin.config.resolve import load_study
from synbasin.experiment import costs
from synbasin.experiment.experiment import trials_of
from synbasin.measures import all_measures

ADAPTATION = {"use": "laws.py:Adaptation", "b": [0.1, 0.7]}
RIVALS = [
    {"label": "depression", "gamma": 0.5},
    {"label": "adaptation", "synapse": ADAPTATION, "versus": "depression"},
    {"label": "clipped", "learning": {"use": "laws.py:clipped"}},
    {
        "label": "families",
        "patterns": {"use": "laws.py:children", "parents": 2, "copied": [0, 0.9]},
    },
]
MINE = """\
import numpy as np

class Law:
    def __init__(self, a=0, **more):
        self.a = a
    def start(self, N):
        return {"x": np.ones(N)}
    def efficacy(self, state):
        return state["x"]
    def advance(self, state, s):
        return {"x": 1 - self.a * s}

def rule(patterns, f):
    return patterns.T @ patterns

def draw(N, p, f, rng):
    return rng.random((p, N)) < f
"""


@pytest.fixture(autouse=True)
def _beside_the_laws(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(FILE, "laws.py")
    Path("mine.py").write_text(MINE)


def run(**settings):
    return sb.run_experiment(SMALL | {"theta_hat": 0.34, "conditions": [{}]} | settings)


def resolved(condition, more=""):
    text = f"experiments:\n  run:\n    measure: basin\n    N: 300\n    p: [6, 7]\n{more}"
    Path("my.yaml").write_text(f"{text}    conditions:\n      - {condition}\n")
    return load_study([CONFIG, Path("my.yaml")]).experiments["run"]


def test_each_condition_has_the_librarys_own_basin():
    trials = run(conditions=RIVALS, damage=["missing", "extra"]).trials
    assert len(trials) == 24
    for row in trials.itertuples():
        patterns, options = sb.random_patterns(N=300, p=15, trial=row.trial), {}
        if row.patterns != "random":
            continue
        if row.synapse == "laws.py:Adaptation":
            options["synapse"] = examples.Adaptation(row.synapse_b)
        if row.learning == "laws.py:clipped":
            options["learning"] = examples.clipped
        model = sb.Model(theta_hat=0.34, gamma=np.nan_to_num(row.gamma))
        m_C = sb.critical_overlap(model, patterns, steps=20, damage=row.damage, **options)
        assert m_C == row.m_C
    by_family = trials.groupby("patterns_copied")["m_C"]
    assert by_family.max()[0] < 1 < by_family.min()[0.9]


def test_a_function_of_patterns_is_called_once_for_each_trial_and_load_and_keeps_its_order():
    calls = []

    def stripes(N, p, f):
        calls.append((N, p, f))
        return np.arange(N) // 30 == np.arange(p)[:, np.newaxis]

    conditions = [{"gamma": 0}, {"gamma": 0.5}]
    settings = {"measure": "recall", "alpha": [0.01, 0.02], "m0": 1, "conditions": conditions}
    result = run(**settings, patterns={"use": stripes}, f=0.11)
    assert calls[-4:] == [(300, 3, 0.11), (300, 6, 0.11)] * 2
    assert calls.count((300, 6, 0.11)) == 2
    assert set(result.trials.query("xi == 1")["neuron"]) == set(range(30))
    assert set(result.table.query("t == 0")["overlap"]) == {1}  # the match, though f is not theirs
    assert set(result.table["baseline"]) == {0}


@pytest.mark.package
@pytest.mark.parametrize("measure", all_measures())
def test_every_measure_runs_draws_and_saves_them(measure):
    conditions = [{k: v for k, v in one.items() if k != "versus"} for one in RIVALS]
    cues = {"m0": 0.8} if all_measures()[measure].cued else {}
    result = run(measure=measure, conditions=conditions, steps=4, trials=1, predict=True, **cues)
    assert result.table["condition"].nunique() == 6
    assert result.plot().axes
    if measure in ("basin", "capacity", "trajectory"):
        assert set(result.prediction["condition"]) == {1, 2, 3}
    result.save()
    Path("laws.py").unlink()
    loaded = sb.load_results("experiment")
    assert_frame_equal(loaded.table, result.table)
    assert loaded.methods() == result.methods()


def test_the_theory_is_drawn_beside_a_law_and_an_argument_is_an_axis():
    result = run(conditions=RIVALS[:2], predict=True, alpha=[0.03, 0.06])
    axes = result.plot().axes[0]
    symbol = drawn.legend(axes)["adaptation, synapse b = 0.1"]
    (line,) = drawn.predictions(axes, symbol.get_color())
    expected = result.prediction.query("synapse_b == 0.1")[["alpha", "m_C"]]
    np.testing.assert_array_equal(line, expected)

    axes = result.plot(x="synapse_b", value="area").axes[0]
    assert axes.get_xlabel() == "Synapse b"
    (points,) = drawn.marked(axes, drawn.legend(axes)["adaptation"])
    np.testing.assert_array_equal(points, result.summary[["synapse_b", "area"]][1:])


def test_an_axis_that_the_compared_condition_lacks_gets_no_gains():
    conditions = [{"gamma": 0.5, "versus": "law"}, {"label": "law", "synapse": ADAPTATION}]
    result = run(conditions=conditions, g=[0, 1], alpha=[0.03, 0.06], steps=3)
    assert len(drawn.cells(result.plot(x="synapse_b", y="g").axes[0])) == 4
    with pytest.raises(ConfigError, match="no condition with a `versus` has synapse_b"):
        result.plot(x="synapse_b", value="area_gain")


def test_a_law_that_the_probe_refuses_gets_the_reason_and_no_curve():
    Path("mine.py").write_text(MINE.replace("self.a * s", "self.a * s * s.mean()"))
    result = run(synapse={"use": "mine.py:Law", "a": [0, 1]}, predict=True)
    assert set(result.prediction["synapse_a"]) == {0}
    assert "left out where it does not apply: the law looks at other neurons" in result.methods()


def test_the_methods_name_the_file_its_hash_and_the_arguments_and_nothing_untrue():
    methods = run(conditions=RIVALS).methods()
    assert f"laws.py (SHA-256 {hashlib.sha256(FILE.read_bytes()).hexdigest()})" in methods
    assert "the synapse “laws.py:Adaptation” with b = 0.1, 0.7" in methods
    assert "the patterns “laws.py:children” with copied = 0, 0.9 and parents = 2" in methods
    laws = {key: value for one in RIVALS[1:] for key, value in one.items() if type(value) is dict}
    alone = run(**laws, damage="missing").methods()
    for untrue in (
        "static",
        "covariance",
        "random patterns ξ",
        "connected to itself",
        "as many si",
    ):
        assert untrue in run().methods()
        assert untrue not in alone
    assert "the share 1 − m(0) of its active neurons silenced" in alone


@pytest.mark.package
def test_two_classes_of_one_name_stay_apart_on_any_number_of_cores():
    def made(U_SE):
        return type(
            "Law", (Depression,), {"__init__": lambda self: Depression.__init__(self, 2, U_SE)}
        )

    conditions = [{"synapse": {"use": made(U_SE)}} for U_SE in (0.1, 0.9)]
    settings = SMALL | {"theta_hat": 0.34, "conditions": conditions}
    one, two = (sb.run_experiment(settings, cores=cores).table for cores in (1, 2))
    assert_frame_equal(one, two)
    assert list(one["retrieved"]) == [2, 0]


def test_arguments_keep_their_case_and_kind():
    law = "{Use: mine.py:Law, B: 1e-3, b: [2, 010], n: {start: 1, stop: 2, step: 1}, "
    experiment = resolved(f"synapse: {law}on: True, word: Fast, off: 'no', code: '0.5', steps: 3}}")
    arguments = dict(experiment.conditions[-1].synapse.arguments)
    expected = {"B": 0.001, "b": 10, "code": 0.5, "n": 2, "off": False, "on": True}
    expected |= {"steps": 3, "word": "Fast"}
    assert (len(experiment.conditions), repr(arguments)) == (4, repr(expected))
    assert experiment.conditions[0].parameters["synapse_steps"] == 3


@pytest.mark.package
def test_arguments_of_any_kind_beside_other_conditions_can_be_stored_and_drawn():
    odd = {"use": "mine.py:Law", "on": [True, False], "mixed": [1, "=$a_b$"], "strength": 0.5}
    result = run(conditions=[{"gamma": 0.5}, {"synapse": odd}])
    result.save()
    table = pd.read_csv("results/tables/experiment.csv")
    assert table["synapse_mixed"].tolist()[1:3] == ["1", "'=$a_b$"]
    assert table["label"][0] == "gamma = 0.5"
    for keys in (
        {},
        {"x": "synapse_on"},
        {"x": "synapse"},
        {"x": "synapse_on", "y": "synapse_mixed"},
    ):
        assert drawn.faults(result.plot(**keys)) == []


def test_the_nearer_of_a_law_and_gamma_wins():
    on_the_experiment = "    synapse: {use: mine.py:Law}\n"
    (built_in,) = resolved("gamma: 0.5", on_the_experiment).conditions
    (own,) = resolved("synapse: {use: mine.py:Law}", "    gamma: 0.5\n").conditions
    assert (built_in.synapse, built_in.model.gamma, own.model.gamma) == (None, 0.5, 0)


@pytest.mark.parametrize(
    ("condition", "edit", "expected"),
    [
        ("synapse: {use: none.py:Law}", (), "none.py cannot be read .*the working folder"),
        ("synapse: {use: mine.py:Lwa}", (), "no class or function `Lwa`. Did you mean `Law`"),
        ("synapse: {use: mine.py}", (), "is not FILE:NAME"),
        ("synapse: mine.py:Law", (), r"Write `synapse: \{use: FILE:NAME\}`"),
        ("learning: mine.py:rule", (), "lacks `use`"),
        ("learning: [covariance, {use: mine.py:rule}]", (), "each on a condition of its own"),
        ("synapse: {a: 1}", (), "names no law, and inherits none"),
        ("patterns: shapes.txt", (), "give a file on the experiment"),
        ("synapse: {use: laws.py:Adaptation}", (), "argument `b` has no value"),
        ("synapse: {use: laws.py:Adaptation, b: 1, tau_a: 2}", (), "tau_a = 2 .* mean `tau_A`"),
        ("synapse: {use: mine.py:Law, rng: 1}", (), "rng = 1 is no argument"),
        ("synapse: {use: mine.py:Law, a: [[1]]}", (), r"a = \['1'\]. Give a finite number"),
        ("synapse: {use: mine.py:Law, a: }", (), "a = None. Give a finite number"),
        ("synapse: {use: mine.py:Law, a: 0,5}", (), "a = 0,5 is ambiguous"),
        ("synapse: {use: mine.py:Law, update: [1, 2]}", (), "the column synapse_update"),
        (
            "{synapse: {use: mine.py:Law, steps: 1}, stimulus: [{name: synapse, steps: 1}]}",
            (),
            "the column synapse_steps",
        ),
        ("{synapse: {use: mine.py:Law}, gamma: 0.5}", (), "replaces the model's own"),
        ("{learning: {use: mine.py:rule}, sequence: 1}", (), "not to learning = mine.py:rule"),
        ("synapse: {use: mine.py:Law}", ("Law:", "Law"), r"SyntaxError: .*\(mine.py, line 3\)"),
        ("synapse: {use: mine.py:Law}", ("numpy", "nmupy"), "Error in mine.py, line 1: No module"),
        ("synapse: {use: mine.py:Law}", ("def rule", "exit(3)\ndef rule"), "SystemExit: 3"),
        ("synapse: {use: mine.py:Law}", ("self.a * s", "b"), "NameError in mine.py, line 11: "),
        ("synapse: {use: mine.py:Law}", ("ones(N)", "ones(-1)"), "ValueError in mine.py, line 7"),
        ("synapse: {use: mine.py:Law}", ("state, s)", "state)"), "TypeError in mine.py, line 10"),
        ("synapse: {use: mine.py:Law}", ("ones(N)", "ones(9)"), r"shape \(9,\).*shape \(300,\)"),
        ("synapse: {use: mine.py:Law}", ("def adv", "def _adv"), "has no method advance"),
        ("learning: {use: mine.py:rule}", (".T @ patterns", ""), r"shape \(6, 300\).*\(300, 300\)"),
        ("learning: {use: mine.py:rule, f: 0.2}", (), "f = 0.2 is no argument"),
        ("patterns: {use: mine.py:draw}", ("(p, N)", "(p // 2 * 2, N)"), r"\(p, N\) = \(7, 300\)"),
        ("patterns: {use: mine.py:draw}", (" < f", ""), "holds the value 0.* Give only 0 and 1"),
        ("synapse: {use: mine.py:rule}", (), "It is a function: name a class"),
        ("{synapse: {use: mine.py:Law}, tau_F: 2}", (), "tau_F = 2 belongs to the built-in"),
        ("synapse: {use: laws.py:Adaptation, b: 1}", ("_shift", "_shfit"), "threshold_shift[?]"),
        ("damage: mising", (), "Did you mean `missing`"),
    ],
)
def test_a_mistake_is_one_error_with_its_place(condition, edit, expected):
    for path in map(Path, ("mine.py", "laws.py") if edit else ()):
        path.write_text(path.read_text("utf-8").replace(*edit), "utf-8")
    with pytest.raises(ConfigError, match=f"^my.yaml, line 7: .*{expected}") as raised:
        resolved(condition)
    assert "\n" not in str(raised.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_as_windows_saves_it_runs_or_is_told_why_not(encoding):
    dataclass = "from __future__ import annotations\nfrom dataclasses import dataclass\n"
    text = dataclass + MINE.replace("class Law:", "@dataclass\nclass Law:\n    a: float = 0  # é")
    Path("my laws.py").write_text(text, encoding, newline="\r\n")
    if encoding == "utf-16":
        with pytest.raises(ConfigError, match="not Python source in UTF-8"):
            resolved("synapse: {use: my laws.py:Law}")
    else:
        assert resolved("synapse: {use: my laws.py:Law}").predicted == [1]


def test_a_law_that_is_written_for_one_size_runs_at_that_size():
    Path("mine.py").write_text(MINE.replace("(N)}", "(300)}").replace("(p, N)", "(p, 300)"))
    assert resolved("patterns: {use: mine.py:draw}").conditions[0].pattern_law
    (note,) = resolved("synapse: {use: mine.py:Law}").theory_notes[1:]
    assert "the law fails in a probe of 4001 neurons" in note


def test_a_slow_law_asks_for_more_time():
    plain = costs.minutes(trials_of(resolved("synapse: {use: mine.py:Law}")))
    slow = MINE.replace(
        "def advance(self, state, s):", "def advance(self, state, s):\n        nap(s)"
    )
    nap = "import time\ndef nap(s):\n    time.sleep(0.02 * (len(s) == 300))\n"
    Path("mine.py").write_text(nap + slow)
    needed = 22 * 101 * 100 * 0.02 / 60
    assert costs.minutes(trials_of(resolved("synapse: {use: mine.py:Law}"))) > max(needed, plain)


@pytest.mark.parametrize(("damage", "off", "on"), [("missing", 12, 0), ("extra", 0, 108)])
def test_each_damage_has_the_overlap_m0_and_nested_cues(damage, off, on):
    pattern = sb.random_patterns(N=300, p=1, exact_activity=True)[0].astype(int)
    cleaner, cue = sb.make_cue(pattern, [0.8, 0.6], damage=damage)
    assert ((cue < pattern).sum(), (cue > pattern).sum()) == (off, on)
    assert (pattern - 0.1) @ cue / 27 == pytest.approx(0.6)
    assert (cue != pattern)[cleaner != pattern].all()
    with pytest.raises(ValueError, match="Give m0 in place of hide"):
        sb.make_cue(pattern, hide="top", damage=damage)


def test_the_theory_of_the_first_inputs_follows_the_damage():
    settings = {"measure": "inputs", "N": 2000, "alpha": 0.2, "m0": 0.5, "times": 0, "steps": 1}
    result = run(**settings, damage=["missing", "extra"])
    simulated = result.trials.query("xi == 0").groupby("damage")["h"].std()
    theory = result.theory.query("xi == 0").set_index("damage")["sd"]
    np.testing.assert_allclose(theory[simulated.index], simulated, rtol=0.12)


@pytest.mark.parametrize(
    "settings", [{"measure": "capacity"}, {"measure": "recall", "cue": "silence"}]
)
def test_damage_without_noisy_cues_gets_a_warning_and_no_sweep(settings):
    with pytest.warns(UserWarning, match="`damage` has no effect on"):
        assert run(**settings, damage=["swap", "extra"]).table["condition"].max() == 1


# The workflow.


@pytest.mark.package
@pytest.mark.parametrize("mode", [(), BATCH])
def test_an_edit_reruns_what_uses_the_file_and_nothing_else(project, mode):
    counting = MINE + "\nclass Counted(Law):\n    def advance(self, state, s):\n"
    counting += "        if __import__('sys').argv[0].endswith('run_job.py'):\n"
    counting += "            open('calls', 'a').write('.')\n        return state\n"
    (project.folder / "laws.py").write_bytes(FILE.read_bytes())
    (project.folder / "other.py").write_text(counting)
    conditions = [*RIVALS, {"label": "counted", "synapse": {"use": "other.py:Counted"}}]
    project.configure({"plain": SMALL | {"seed": 2}}, theta_hat=0.34, conditions=conditions)
    project.run("run", "plain", *mode)
    before, dates, calls = project.table(), project.dates(), (project.folder / "calls").read_text()
    assert_frame_equal(before[:6], run(conditions=RIVALS).table.reindex(columns=before.columns))
    project.run("run", "plain", *mode)
    assert project.dates() == dates

    edited = FILE.read_text("utf-8").replace('self.b * state["a"]', '0 * state["a"]')
    (project.folder / "laws.py").write_text(edited, "utf-8")
    project.run("run", "plain", *mode)
    assert (before["retrieved"][2], project.table()["retrieved"][2]) == (0, 2)
    assert (project.folder / "calls").read_text() == calls
    new = project.dates().items() - dates.items()
    assert sorted(path.name[:5] for path, _ in new) == ["seed1"] * 6
    assert not list(project.folder.glob("__pycache__"))


@pytest.mark.package
def test_an_exception_in_a_job_names_the_users_file_and_line(project):
    late = MINE.replace("1 - self.a * s}", 'state["x"] + 1 + 0 // int(9 - state["x"][0])}')
    (project.folder / "mine.py").write_text(late)
    project.configure(conditions=[{"synapse": {"use": "mine.py:Law"}}])
    output = project.run("run", *BATCH, succeeds=False).output  # its steady efficacy is needed
    assert "mine.py:Law: ZeroDivisionError in mine.py, line 11: " in output
    project.configure(conditions=[{"synapse": {"use": "mine.py:Law"}}], theta_hat=0.3)
    output = project.run("run", *BATCH, succeeds=False).output
    assert "failed. ZeroDivisionError in mine.py, line 11: " in output
    assert "Traceback" not in output
