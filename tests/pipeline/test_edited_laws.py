"""After any edit, a law gives one table: on one core, on two, and in the workflow."""

import importlib
import os
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import synbasin as sb
from project import BATCH, SMALL, experiment
from synbasin.config.reading import ConfigError
from synbasin.experiment.experiment import trials_of
from synbasin.experiment.trials import run_trials
from synbasin.figures.methods import paragraph

LAW = """\
import numpy as np
{top}

class Law:
    def start(self, N):
        {inside}
        self.spent = float({spent})
        return {{"x": np.ones(N)}}
    def efficacy(self, state):
        return state["x"]
    def advance(self, state, s):
        return {{"x": 1 - self.spent * s}}
"""
SETTINGS = SMALL | {"theta_hat": 0.34, "conditions": [{}], "m0_step": 0.1, "steps": 5}
RECALLS = {0.1: 2, 0.9: 0}  # by the share that a spike spends


def write(path, text):
    """Within one second, and at one size, an edit escapes Python's bytecode."""
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)
    os.utime(path, (1e9, 1e9))


def write_law(spent, top="", inside=""):
    write("laws/mine.py", LAW.format(spent=spent, top=top, inside=inside))


def in_itself(spent):
    write_law(spent)


def in_a_file_that_it_reads(spent):
    write("spent.txt", str(spent))
    write_law("np.loadtxt('spent.txt')")


def in_a_file_that_a_compiled_library_reads(spent):
    with h5py.File("spent.h5", "w") as file:
        file["spent"] = spent
    write_law("SPENT", top="import h5py\nwith h5py.File('spent.h5') as f: SPENT = f['spent'][()]")


def in_a_module_beside_it(spent):
    write("laws/helper.py", f"SPENT = {spent}")
    write_law("helper.SPENT", top="import helper")


def in_a_module_that_a_method_imports(spent):
    write("helper.py", f"SPENT = {spent}")
    write_law("SPENT", inside="from helper import SPENT")


def deep_in_a_package(spent):
    write("laws/lab/__init__.py", "from .synapses import SPENT")
    write("laws/lab/synapses.py", "import lab.data.values\nSPENT = lab.data.values.read()")
    write("laws/lab/data/values.py", f"def read():\n    return {spent}")
    write_law("lab.SPENT", top="import lab")


EDITS = [
    in_itself,
    in_a_file_that_it_reads,
    in_a_file_that_a_compiled_library_reads,
    in_a_module_beside_it,
    in_a_module_that_a_method_imports,
    deep_in_a_package,
]
USE = {"synapse": {"use": "laws/mine.py:Law"}}


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    for name in ("mine", "helper"):
        sys.modules.pop(name, None)


def on_any_cores(settings):
    one, two = (sb.run_experiment(SETTINGS | settings, name="run", cores=k).table for k in (1, 2))
    assert_frame_equal(one, two)
    return one


@pytest.mark.parametrize("edit", EDITS)
@pytest.mark.package
def test_an_edit_takes_effect_in_a_notebook_and_renames_the_trials(edit):
    names = []
    for spent in (0.1, 0.9, 0.1):
        edit(spent)
        assert on_any_cores(USE)["retrieved"][0] == RECALLS[spent]
        names.append(trials_of(experiment(**SETTINGS | USE))[0].file_name)
    assert names[0] == names[2] != names[1]
    assert not list(Path().rglob("__pycache__"))


@pytest.mark.package
@pytest.mark.parametrize("mode", [(), BATCH])
@pytest.mark.parametrize("edit", EDITS)
def test_the_workflow_gives_the_notebooks_table_after_an_edit(project, edit, mode):
    project.configure(**SETTINGS | USE)
    for spent, recalls in RECALLS.items():
        edit(spent)
        project.run("run", *mode)
        assert_frame_equal(project.table(), on_any_cores(USE))
        assert project.table()["retrieved"][0] == recalls
    assert "Nothing to be done" in project.run("run", *mode).output


def test_a_module_that_the_notebook_has_imported_is_read_again_and_left_alone(monkeypatch):
    in_a_module_beside_it(0.1)
    monkeypatch.syspath_prepend("laws")
    helper = importlib.import_module("helper")
    in_a_module_beside_it(0.9)
    assert on_any_cores(USE)["retrieved"][0] == 0
    assert (sys.modules["helper"], helper.SPENT) == (helper, 0.1)


def test_two_laws_keep_their_own_helpers_of_one_name():
    for folder, spent in ("weak", 0.1), ("strong", 0.9):
        write(f"{folder}/helper.py", f"SPENT = {spent}")
        write(f"{folder}/mine.py", LAW.format(spent="helper.SPENT", top="", inside="import helper"))
    conditions = [{"synapse": {"use": f"{folder}/mine.py:Law"}} for folder in ("weak", "strong")]
    assert list(on_any_cores({"conditions": conditions})["retrieved"]) == [2, 0]


@pytest.mark.package
def test_two_cores_run_an_imported_law_as_the_notebook_has_it(monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    in_itself(0.1)
    on_any_cores(USE)  # any workers start before the path and the folder change
    monkeypatch.syspath_prepend("laws")
    mine = importlib.import_module("mine")

    def recalls():
        return on_any_cores({"synapse": {"use": mine.Law}})["retrieved"][0]

    assert recalls() == 2
    write_law("SPENT", top="SPENT = 0.9")
    assert recalls() == 2  # it is not reloaded yet
    importlib.reload(mine)
    assert recalls() == 0
    mine.SPENT = 0.1
    assert recalls() == 2

    in_a_file_that_it_reads(0.1)
    importlib.reload(mine)
    write("elsewhere/spent.txt", "0.9")
    monkeypatch.chdir("elsewhere")
    assert recalls() == 0


def test_an_error_in_a_law_on_two_cores_is_raised_and_leaves_no_process():
    import psutil

    def late(N, p, f, rng):
        if os.getpid() != first_process:
            raise ZeroDivisionError("only in a worker")
        return rng.random((p, N)) < f

    first_process, before = os.getpid(), set(psutil.Process().children())
    with pytest.raises(ZeroDivisionError, match="only in a worker"):
        sb.run_experiment(SETTINGS | {"patterns": {"use": late}}, cores=2)
    assert set(psutil.Process().children()) <= before


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_during_a_run_stops_it(edit):
    edit(0.1)
    work = trials_of(experiment(**SETTINGS | USE))
    edit(0.9)
    with pytest.raises(ValueError, match=r"\.(py|txt|h5) was edited during the run"):
        list(run_trials(work))


def test_so_does_an_edit_of_a_file_between_two_trials():
    in_a_file_that_it_reads(0.1)
    results = run_trials(trials_of(experiment(**SETTINGS | USE)))
    next(results)
    write("spent.txt", "0.9")
    with pytest.raises(ValueError, match=r"spent\.txt was edited during the run"):
        next(results)


def test_a_function_may_read_another_file_at_each_load():
    for p in (3, 6):
        np.save(f"{p}.npy", sb.random_patterns(N=300, p=p))
    write("mine.py", "import numpy as np\ndraw = lambda N, p: np.load(f'{p}.npy')[:, :N]")
    result = sb.run_experiment(
        SETTINGS | {"patterns": {"use": "mine.py:draw"}, "alpha": [0.01, 0.02]}
    )
    assert all(f"also read {p}.npy (SHA-256 " in result.methods() for p in (3, 6))


def test_a_file_that_only_a_later_trial_reads_is_refused():
    for number in range(1000):
        write(f"data/{number}.txt", "0.1")
    draw = "def draw(N, p, rng):\n    f = np.loadtxt(f'data/{rng.integers(1000)}.txt')\n"
    write("mine.py", f"import numpy as np\n{draw}    return rng.random((p, N)) < f")
    with pytest.raises(ValueError, match=r"reads data/\d+\.txt only in some runs.* at the top"):
        sb.run_experiment(SETTINGS | {"patterns": {"use": "mine.py:draw"}, "seed": 2})


def test_a_module_that_is_imported_indirectly_is_refused(monkeypatch):
    in_a_module_beside_it(0.1)
    monkeypatch.syspath_prepend("laws")
    write_law("helper.SPENT", top="import importlib\nhelper = importlib.import_module('helper')")
    with pytest.raises(ConfigError, match=r"loads the module helper indirectly.* `import`"):
        experiment(**SETTINGS | USE)


def test_a_file_that_the_law_writes_is_no_part_of_it():
    write_law(0.1, inside="open('log.txt', 'a').write('.'); open('log.txt').read()")
    assert on_any_cores(USE)["retrieved"][0] == 2


def test_a_law_runs_again_on_another_numpy_and_the_built_in_synapse_does_not(monkeypatch):
    def names():
        both = experiment(**SETTINGS | USE), experiment(**SETTINGS)
        return [trials_of(one)[0].file_name for one in both]

    in_itself(0.1)
    before = names()
    monkeypatch.setattr("synbasin.config.own_laws.version_of", lambda _: "99.0")
    assert [old == new for old, new in zip(before, names(), strict=True)] == [False, True]


def test_the_methods_name_the_versions_that_ran_the_trials():
    about = {"format": 5, "versions": {"synbasin": "9.9", "numpy": "3.0", "python": "3.20"}}
    about["simulated_by"] = [{"numpy": version, "python": "3.11"} for version in ("2.2", "2.3")]
    assert "synbasin 9.9 (Python 3.11, NumPy 2.2 and 2.3)." in paragraph(experiment(), about)
