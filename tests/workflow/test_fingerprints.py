"""A fingerprint covers the code that a job executes, and no other."""

import ast
import itertools
import json
import re

import pytest

from project import Project, copy_of_source, execute
from synbasin import layout, syntax
from synbasin.measures.registry import MEASURES
from synbasin.pipeline.dag.fingerprints import trial_code

HASHES = """
import json
from synbasin.pipeline.dag.fingerprints import *
codes = {"trials": trial_code("basin"), "predictions": prediction_code("basin")}
codes |= {"patterns": PATTERNS_CODE, "confirmation": CONFIRMATION_CODE}
codes["figure"] = code_of("plot_figure", measures=["basin"], parts=["figure"])
print(json.dumps({name: code.hash() for name, code in codes.items()}))
"""
TRIALS = {"trials", "confirmation"}
EVERYTHING = {*TRIALS, "predictions", "patterns", "figure"}


def python(project_folder, scripts, text):
    (project_folder / "probe.py").write_text(
        f"import sys; sys.path.insert(0, {str(scripts)!r})\n{text}"
    )
    return execute([Project.python, "probe.py"], project_folder).output


@pytest.fixture(scope="module")
def hashes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    scripts = copy_of_source(folder) / "workflow" / "scripts"

    def after(name, edit):
        path = scripts / "synbasin" / name
        before = path.read_text("utf-8")
        path.write_text(edit(before), "utf-8")
        try:
            return json.loads(python(folder, scripts, HASHES))
        finally:
            path.write_text(before, "utf-8")

    return after, after("model.py", str)


def code(text):
    return f"{text}\nEDITED = 1\n"


def reworded(old, new):
    def edit(text):
        assert old in text
        return text.replace(old, new)

    return edit


@pytest.mark.xdist_group("hashes")
@pytest.mark.parametrize(
    ("name", "edit", "changed"),
    [
        ("simulation/kernel/plain.py", lambda text: text.replace("  # ", "  # Note: "), set()),
        (
            "model.py",
            lambda text: text.replace("Binary neurons", "Neurons").replace("\n", "\r\n"),
            set(),
        ),
        (
            "__init__.py",
            lambda text: re.sub(r'__version__ = ".*"', '__version__ = "9"', text),
            set(),
        ),
        ("parameters.py", reworded("Strength of global", "The strength of global"), {"figure"}),
        ("ranges.py", reworded("{value} is out of range", "{value!r} is no good"), {"figure"}),
        ("model.py", reworded("Give a lower threshold", "Lower the threshold"), {"figure"}),
        ("simulation/kernel/cache.py", reworded("far slower", "slow"), set()),
        ("parameters.py", reworded('"parallel", "sequential"', '"sequential", "x"'), EVERYTHING),
        ("simulation/reference/weights.py", reworded("im,im->i", "im, mi -> i"), TRIALS),
        ("simulation/kernel/slots.py", code, TRIALS),
        ("simulation/self_check/cases.py", code, set()),
        ("measures/basin/trial.py", code, TRIALS),
        ("sizing.py", code, {*TRIALS, "patterns"}),
        ("synapse.py", code, EVERYTHING),
        ("theory/dynamics.py", code, {"predictions"}),
        ("theory/equations.py", code, set()),
        ("measures/capacity/trial.py", code, set()),
        ("measures/capacity/record.py", code, set()),
        ("plots/lines.py", code, {"figure"}),
        ("work/costs.py", code, set()),
        ("pipeline/dag/settings.py", code, set()),
    ],
)
def test_what_an_edit_reruns(hashes, name, edit, changed):
    after, before = hashes
    assert {kind for kind, value in after(name, edit).items() if value != before[kind]} == changed


@pytest.mark.parametrize("measure", MEASURES)
def test_a_trial_loads_no_module_that_its_fingerprint_misses(tmp_path, measure):
    options = {"steps": 2, "success": 0.7, "m0_step": 0.5, "times": (0,)}
    options = tuple((key, options[key]) for key in MEASURES[measure].options)
    job = f"""
from pathlib import Path
from synbasin.model import Model
from synbasin.pipeline.jobs import simulate_batch
from synbasin.pipeline.outputs import trial_files
from synbasin.work import pieces as work
case = work.Case(Model(), {(1,) if MEASURES[measure].cued else ()})
setup = work.Setup({measure!r}, work.Ensemble(20, 0.1), {options}, (case,))
trial_files.write_trials([(work.Trial(setup, 3, 1, 0), Path("a/b/t.parquet"))], reuse=True)
print(*(module.__file__ for name, module in sys.modules.items() if name.startswith("synbasin")), sep="\\n")
"""  # noqa: E501
    loaded = set(python(tmp_path, layout.LIBRARY.parent, job).splitlines())
    covered = set(map(str, trial_code(measure).files()))
    assert len(loaded) > 20
    assert loaded <= covered
    assert all("kernel" in path for path in covered - loaded)


def test_a_nested_format_has_one_digest_in_every_python(monkeypatch, tmp_path):
    """Python 3.12.1 ends the inner part of f"{x:{spec}}" with an empty string."""
    text = b'f"{x:{spec}}"'
    usual, tree = syntax.summarise(text, tmp_path), ast.parse(text)
    tree.body[0].value.values[0].format_spec.values.append(ast.Constant(""))
    monkeypatch.setattr(ast, "parse", lambda *_: tree)
    assert syntax.summarise(text, tmp_path) == usual


NUMBERS = """
import hashlib
from synbasin import Model
from synbasin.measures.registry import MEASURES
from synbasin.work.pieces import *
from synbasin.work.predictions import run_prediction
from synbasin.work.trials import run_trials
for measure, options, m0 in {}:
    models = Model(gamma=0.5, temperature=0.05), Model(update="sequential", baseline="mean")
    cases = Case(models[0], m0), Case(models[1], m0, "projection")
    results = [*dict(run_trials([Trial(Setup(measure, Ensemble(99, 0.1), options, cases), 5, 1, 0)])).values()]
    if measure in ("basin", "capacity", "trajectory"):
        taken = tuple(pair for pair in options if pair[0] in MEASURES[measure].predicted_from)
        results.append(run_prediction(PredictionTask(measure, cases[0], (0.1,), taken)))
    print(hashlib.sha256(repr([{{k: list(v) for k, v in r.items()}} for r in results]).encode()).hexdigest())
"""  # noqa: E501


def test_no_number_depends_on_what_counts_as_wording(tmp_path, monkeypatch):
    """All of it is replaced at once, each string by another. Compiled code holds no strings."""
    scripts, numbers = copy_of_source(tmp_path) / "workflow" / "scripts", itertools.count()
    for path in scripts.rglob("*.py"):
        tree = syntax.WithoutWording().visit(ast.parse(path.read_bytes()))
        text = re.sub("some words", lambda _: f"words {next(numbers)}", ast.unparse(tree))
        path.write_text(text, "utf-8")
    assert "Strength" not in (scripts / "synbasin" / "parameters.py").read_text("utf-8")
    options = {"steps": 3, "success": 0.7, "m0_step": 0.25, "times": (1,)}
    work = [
        (name, tuple((key, options[key]) for key in one.options), (0.8,) if one.cued else ())
        for name, one in MEASURES.items()
    ]
    monkeypatch.setenv("SYNBASIN_KERNEL", "none")
    expected = python(tmp_path, layout.LIBRARY.parent, NUMBERS.format(work))
    assert len(expected.split()) == len(MEASURES)
    assert python(tmp_path, scripts, NUMBERS.format(work)) == expected


def test_code_that_is_edited_during_a_run_writes_nothing_under_the_old_name(tmp_path):
    source_ = copy_of_source(tmp_path / "source")
    cues = source_ / "workflow" / "scripts" / "synbasin" / "simulation" / "cues.py"
    with (source_ / "Snakefile").open("a") as snakefile:
        snakefile.write(f"\nonstart:\n    open({str(cues)!r}, 'a').write('EDITED = 1')\n")
    project = Project(tmp_path / "work", source_).configure()
    assert "edited during the run" in project.run("run", succeeds=False).output
    assert not project.files("trials/*/*")
