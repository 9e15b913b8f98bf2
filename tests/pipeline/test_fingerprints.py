"""An edit makes stale every result that it could change, and a figure's code reruns no trial."""

import json
import sys
from pathlib import Path

import pytest

from project import Project, copy_of_source, execute, experiment
from synbasin.experiment.experiment import predictions_of, trials_of
from synbasin.measures import all_measures
from synbasin.measures.capacity import Capacity
from synbasin.pipeline import staleness
from synbasin.pipeline.jobs import work
from synbasin.support import disk
from synbasin.support.versions import source_files

# Edits each file in turn, and prints the kinds of result whose code is then another.
EACH_EDIT = """
import json, sys
sys.path.insert(0, "workflow/scripts")
from synbasin.measures import measure_named
from synbasin.pipeline.staleness import *
from synbasin.support.disk import LIBRARY

basin = measure_named("basin")
codes = {"trials": trial_code(basin), "predictions": prediction_code(basin)}
codes |= {"patterns": WORK_CODE, "confirmation": CONFIRMATION_CODE, "figure": ALL_CODE}
before, found = {kind: code_hash(*code) for kind, code in codes.items()}, {}
for path in (*LIBRARY.rglob("*.py"), *LIBRARY.rglob("*.html")):
    text = path.read_bytes()
    path.write_bytes(text + b"EDITED = 1")
    code_hash.cache_clear()
    stale = [kind for kind, code in codes.items() if code_hash(*code) != before[kind]]
    found[path.relative_to(LIBRARY).as_posix()] = stale
    path.write_bytes(text)
print(json.dumps(found))
"""
EVERYTHING = {"trials", "confirmation", "predictions", "patterns", "figure"}


def test_what_an_edit_of_each_file_makes_stale(tmp_path):
    output = execute([sys.executable, "-c", EACH_EDIT], copy_of_source(tmp_path)).output
    stale = {name: set(kinds) for name, kinds in json.loads(output).items()}

    def of(*starts, end=""):
        found = {frozenset(v) for k, v in stale.items() if k.startswith(starts) and k.endswith(end)}
        (kinds,) = found
        return kinds

    assert all("figure" in kinds for kinds in stale.values())
    assert of("support/", "model/", "simulation/") == EVERYTHING
    assert of("theory/") == {"predictions", "figure"}
    assert of("measures/basin.py") == EVERYTHING - {"patterns"}
    assert of("paper/design.py") == {"confirmation", "figure"}
    assert of("figures/", "experiment/views.py", "pipeline/jobs/figures.py") == {"figure"}
    assert of("measures/", "paper/", end="_figure.py") == {"figure"}


@pytest.mark.parametrize("measure", all_measures())
def test_a_trial_or_prediction_executes_no_code_that_its_fingerprint_misses(tmp_path, measure):
    one = experiment(
        measure=measure, N=60, steps=2, times=0, trials=1, predict=True, conditions=[{}]
    )

    def missed(action, code):
        files = set()
        sys.setprofile(lambda frame, *_: files.add(frame.f_code.co_filename))
        try:
            action()
        finally:
            sys.setprofile(None)
        executed = {Path(name) for name in files if Path(name).is_relative_to(disk.LIBRARY)}
        assert disk.LIBRARY / "measures" / f"{measure}.py" in executed
        return executed - {path for part in code for path in source_files(disk.LIBRARY / part)}

    trials = [(trial, tmp_path / "a" / "b.parquet") for trial in trials_of(one)]
    assert not missed(lambda: work.write_trials(trials, True), staleness.trial_code(one.measure))
    for task in predictions_of(one):
        code = staleness.prediction_code(one.measure)
        assert not missed(lambda task=task: work.run_prediction(task), code)


def test_a_measure_that_extends_another_is_stale_with_it():
    heir = type("Heir", (Capacity,), {"__module__": "synbasin.measures.heir"})
    assert {"measures/heir.py", "measures/capacity.py"} < set(staleness.trial_code(heir()))


@pytest.mark.package
def test_an_edit_of_a_measure_or_its_figure_shows_in_the_figure(tmp_path):
    source = copy_of_source(tmp_path / "source")
    project = Project(tmp_path / "work", source).configure(measure="trajectory", trials=1, m0=1)
    project.run("run")
    for name, old, new, trials in (
        ("trajectory_figure.py", '"single trials"', '"each network"', 0),
        ("trajectory.py", '"Overlap $m(t)$"', '"Likeness"', 1),
    ):
        path = source / "workflow" / "scripts" / "synbasin" / "measures" / name
        path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
        assert project.run("run").jobs["simulate_trial"] == trials
        assert new.strip('"') in project.files("figures/run.svg")[0].read_text("utf-8")


def test_code_that_is_edited_during_a_run_writes_nothing_under_the_old_name(tmp_path):
    source_ = copy_of_source(tmp_path / "source")
    cues = source_ / "workflow" / "scripts" / "synbasin" / "model" / "cue.py"
    with (source_ / "Snakefile").open("a") as snakefile:
        snakefile.write(f"\nonstart:\n    open({str(cues)!r}, 'a').write('EDITED = 1')\n")
    project = Project(tmp_path / "work", source_).configure()
    assert "edited during the run" in project.run("run", succeeds=False).output
    assert not project.files("trials/*/*")
