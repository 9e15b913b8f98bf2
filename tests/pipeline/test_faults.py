"""Interruptions, damaged files and awkward paths lose nothing."""

import os
import re
import shutil
import signal
import subprocess
import time

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from project import TABLE, Project, copy_of_source
from synbasin.support.disk import atomic_path

LOADS = [0.05, 0.1, 0.2]
pytestmark = pytest.mark.xdist_group("faults")  # they share one finished run


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("finished")).configure(alpha=LOADS)
    project.run(TABLE)
    return project


def interrupt(project, how):
    """Send a signal to Snakemake and its jobs, as a terminal does, once a trial is done."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    command = project.configure(alpha=LOADS).command(TABLE, cores=1)
    with subprocess.Popen(command, cwd=project.folder, start_new_session=True, **quiet) as process:
        while len(project.files("trials/*/*.parquet")) < 2:
            assert process.poll() is None
            time.sleep(0.02)
        os.killpg(process.pid, how)
    assert not project.files("tables/run.parquet")


@pytest.mark.package
def test_after_ctrl_c_the_same_command_completes(project, finished):
    interrupt(project, signal.SIGINT)
    assert 0 < project.run(TABLE).jobs["simulate_trial"] < 6
    assert_frame_equal(project.table("run.trials"), finished.table("run.trials"))


@pytest.mark.package
def test_after_a_kill_and_an_unlock_the_same_command_completes(project, finished):
    interrupt(project, signal.SIGKILL)
    assert "--unlock" in project.run(TABLE, succeeds=False).output
    project.run("--unlock")
    assert 0 < project.run(TABLE).jobs["simulate_trial"] < 6
    assert_frame_equal(project.table("run.trials"), finished.table("run.trials"))


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("old")

    def write_half():
        with atomic_path(path) as partial:
            partial.write_text("half")
            assert path.read_text() == "old"
            raise OSError("disk full")

    with pytest.raises(OSError, match="disk full"):
        write_half()
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("table.csv", "old")]


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:200]), "truncated"),
        (lambda path: pd.DataFrame({"m": [1.0]}).to_parquet(path), "not written by synbasin"),
    ],
    ids=["truncated", "foreign"],
)
def test_a_bad_file_is_named_with_its_cure(project, finished, damage, cause):
    shutil.copytree(finished.folder / "results", project.folder / "results")
    bad = project.configure(alpha=LOADS).files("trials/*/*.parquet")[0]
    damage(bad)
    (project.folder / TABLE).unlink()  # a current table would not need its trials

    output = project.run(TABLE, succeeds=False).output
    (log,) = project.files("logs/*.log")
    for text in (output, log.read_text()):
        (line,) = [line for line in text.splitlines() if cause in line]
        assert str(bad.relative_to(project.folder)) in line
        assert "Delete it" in line
    assert "Traceback" not in output
    assert f"results/logs/{log.name}" in output

    bad.unlink()
    assert project.run(TABLE).jobs["simulate_trial"] == 1
    assert_frame_equal(project.table(), finished.table())
    assert not project.files("logs/*.log")


@pytest.mark.parametrize(
    ("death", "said", "logged"),
    [
        ("os.abort()", "died of the signal SIGABRT", "please report"),
        ("os.kill(os.getpid(), 9)", "died of the signal SIGKILL", "out of memory"),
        # As from a scheduler, which leaves no process of the job to tell.
        ("os.kill(os.getppid(), 9); os._exit(0)", "killed by a signal", "without a message"),
    ],
    ids=["crash", "killed", "all killed"],
)
def test_a_job_that_dies_of_a_signal_says_so_in_a_log_that_is_there(tmp_path, death, said, logged):
    source = copy_of_source(tmp_path / "source")
    job = source / "workflow" / "scripts" / "synbasin" / "pipeline" / "jobs" / "work.py"
    job.write_text(f"{job.read_text()}\ndef simulate(job):\n    import os; {death}")
    project = Project(tmp_path / "work", source).configure(trials=1)
    output = project.run(TABLE, succeeds=False).output
    (line,) = [line for line in output.splitlines() if line.startswith("synbasin:")]
    assert said in line
    (log,) = project.files("logs/*")
    assert logged in log.read_text()
    assert set(re.findall(r"results/logs/\S+\.log", output)) == {f"results/logs/{log.name}"}


@pytest.mark.package
def test_paths_with_spaces_and_another_directory(tmp_path, finished):
    source = copy_of_source(tmp_path / "my {checkout} (é)")
    caller, work = Project(tmp_path / "a folder", source), Project(tmp_path / "Bob's results")
    caller.configure(alpha=LOADS)
    caller.run("run", "--directory", work.folder)
    assert_frame_equal(work.table(), finished.table())
    assert work.files("figures/run.pdf")
    assert not (source / "results").exists()


def test_bad_config_stops_before_any_job_without_a_traceback(project):
    outcome = project.configure(gama=0.5).run("run", succeeds=False)
    assert "my.yaml, line" in outcome.output
    assert "Did you mean `gamma`?" in outcome.output
    assert "Traceback" not in outcome.output
    assert not (project.folder / "results").exists()


def test_numbers_from_the_command_line(project):
    project.configure()
    arguments = ["--config", "experiments={run: {trials: 3.0, alpha: [1e-1]}}"]
    assert "p = 30, trial 2" in project.run("run", "--dry-run", "--verbose", *arguments).output
    arguments = ["--config", "experiments={run: {g: [0,51]}}"]
    assert "g = 0,51 is ambiguous" in project.run("run", *arguments, succeeds=False).output
