"""An experiment on several cores, and a result that is saved and opened again."""

import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest
from pandas.testing import assert_frame_equal

import synbasin as sb
from project import BATCH, ROOT, SMALL

KINDS = ("table", "summary", "trials", "theory", "prediction", "course")
STORED = ROOT / "tests" / "results"
SHAPES = {"patterns": ROOT / "config" / "examples" / "shapes.txt", "learning": "least_squares"}
EXPERIMENTS = [
    SMALL | {"alpha": [0.02, 0.05, 0.1], "predict": True, "steps": 5, "m0_step": 0.1},
    SMALL | {"measure": "itinerary", "conditions": [{}], "temperature": 0.05, "predict": True},
    {"measure": "recall", "trials": 1, "p": [2, 4, 6], "target": "heart"} | SHAPES,
]


def assert_same(one, other):
    for kind in KINDS:
        assert_frame_equal(getattr(one, kind), getattr(other, kind), check_exact=True)
    assert (one.methods(), one.settings) == (other.methods(), other.settings)


@pytest.mark.xdist_group("cores")
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("settings", EXPERIMENTS)
def test_two_cores_and_a_saved_copy_give_the_same_result(tmp_path, settings):
    result = sb.run_experiment(settings, name="mine")
    assert_same(sb.run_experiment(settings, name="mine", cores=2), result)
    result.save(tmp_path / "new folder")
    assert_same(sb.load_results("mine", tmp_path / "new folder"), result)


@pytest.mark.xdist_group("cores")
def test_threads_may_ask_for_different_numbers_of_cores():
    with ThreadPoolExecutor(2) as threads:
        assert_same(*threads.map(lambda n: sb.run_experiment(SMALL, cores=n), [2, 3], timeout=60))


def test_a_save_that_fails_leaves_the_earlier_result_whole(tmp_path):
    (earlier := sb.run_experiment(SMALL)).save(tmp_path)
    files, later = set(tmp_path.rglob("*")), sb.run_experiment(SMALL | {"seed": 2})
    later.trials["note"] = [1, "a", 2, 3]
    with pytest.raises(ValueError, match="column note"):
        later.save(tmp_path)
    assert set(tmp_path.rglob("*")) == files
    assert_same(sb.load_results("experiment", tmp_path), earlier)


@pytest.mark.parametrize("cores", [0, -1, 1.5, "all"])
def test_cores_are_counted(cores):
    with pytest.raises(ValueError, match=r"cores = .*a whole number from 1"):
        sb.run_experiment(SMALL, cores=cores)


def test_ctrl_c_ends_every_process_of_a_script_that_has_no_guard(tmp_path):
    endless = SMALL | {"N": 3000, "temperature": 0.05, "steps": 10**6, "m0_step": 0.001}
    script = f"import sys; sys.path.append({str(ROOT / 'workflow' / 'scripts')!r})\n"
    script += f"import synbasin; synbasin.run_experiment({endless}, cores=2)"
    (tmp_path / "mine.py").write_text(script)
    with subprocess.Popen(
        [sys.executable, tmp_path / "mine.py"], stderr=subprocess.PIPE
    ) as process:
        try:
            busy = []
            while len(busy) < 2 and process.poll() is None:
                time.sleep(0.1)
                children = psutil.Process(process.pid).children()
                busy = [one for one in children if one.cpu_times().user > 1.5]
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=60)[1].endswith(b"KeyboardInterrupt\n")
        finally:
            process.kill()
    assert [one.is_running() for one in busy] == [False, False]


def test_the_saved_files_are_the_workflows_and_are_not_pruned(project):
    project.configure().run("run", *BATCH)
    sb.run_experiment(SMALL, name="mine").save(project.folder)
    project.run("prune")
    saved = project.files("tables/mine.*")
    assert [path.name.replace("mine", "run") for path in saved] == [
        path.name for path in project.files("tables/run.*")
    ]
    for path in saved:
        if path.suffix != ".parquet":
            assert path.read_bytes() == Path(str(path).replace("mine.", "run.")).read_bytes()


@pytest.mark.parametrize(
    ("folder", "name", "doubt"), [("format2", "own", "overstate"), ("format2", "basin", "be wrong")]
)
def test_an_old_result_that_is_saved_again_keeps_its_versions_and_warning(
    tmp_path, folder, name, doubt
):
    with pytest.warns(UserWarning, match=doubt):
        old = sb.load_results(name, STORED / folder)
    old.save(tmp_path)
    with pytest.warns(UserWarning, match=doubt):
        assert_same(sb.load_results(name, tmp_path), old)


def test_own_patterns_of_format_3_may_hold_blends(tmp_path):
    result = sb.run_experiment(EXPERIMENTS[2])
    result._origin["format"] = 3
    result.save(tmp_path)
    with pytest.warns(UserWarning, match="may overstate recall"):
        sb.load_results("experiment", tmp_path)
