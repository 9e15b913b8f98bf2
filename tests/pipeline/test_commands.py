"""A job's command can be read, and pasted to repeat the job."""

import json
import re
import shlex
import shutil
import sys
import threading
import time

import pytest

from project import BATCH, TABLE, execute
from synbasin.support import disk


def commands(output):
    return re.findall(r"^(?:Shell command:)? *(\S+ \S+run_job\.py .*)$", output, re.M)


def paste(project, command, succeeds=True):
    return execute(["bash", "-c", command], project.folder, succeeds)


def contents(project):
    files = project.files("**/*")
    return {path: path.read_bytes() for path in files if path.is_file() and path.suffix != ".log"}


@pytest.mark.parametrize("mode", [(), BATCH], ids=["single", "batched"])
def test_the_printed_commands_alone_make_every_result_again(project, mode):
    project.configure(trials=1, predict=True, steps=3, conditions=[{"gamma": 0.5}])
    outcome = project.run("run", "-p", *mode)
    printed, made = commands(outcome.output), contents(project)
    assert len(printed) == outcome.jobs.total() - 1  # the target itself has none
    for words in map(shlex.split, printed):
        assert words[1] == str(disk.RUN_JOB)
        assert json.loads((project.folder / words[words.index("--settings") + 1]).read_text())

    shutil.rmtree(project.folder / "results")
    for command in printed:
        paste(project, command)
    assert contents(project) == made
    assert "Nothing to be done" in project.run("run", *mode).output


def test_a_trials_command_says_what_it_does(project):
    printed = commands(project.configure(seed=7).run(TABLE, "--dry-run", "-p").output)
    (words,) = [shlex.split(one) for one in printed if "--trial 1 --p" in one]
    assert words[2:4] + words[5:11] == shlex.split(
        "simulate_trial --settings --seed 7 --trial 1 --p 15"
    )
    (setup,) = json.loads((project.folder / words[4]).read_text())["setups"]
    assert sorted(case["model"]["gamma"] for case in setup["cases"]) == [0, 0.5]


def test_a_failed_job_can_be_pasted_until_its_cause_is_gone(project):
    project.configure(trials=1).run(TABLE)
    (trial,) = project.files("trials/*/*")
    whole = trial.read_bytes()
    trial.write_bytes(whole[:99])
    (project.folder / TABLE).unlink()
    command = commands(project.run(TABLE, succeeds=False).output)[-1]
    assert "aggregate_trials failed" in paste(project, command, succeeds=False).output
    trial.write_bytes(whole)
    paste(project, command)
    assert not project.files("logs/*")
    assert "Nothing to be done" in project.run(TABLE).output

    project.forget()
    assert "Run Snakemake again" in paste(project, command, succeeds=False).output


def test_a_table_waits_for_trials_that_show_late(project, tmp_path):
    *_, command = commands(
        project.configure().run(TABLE, "-p", "--latency-wait", 30, *BATCH).output
    )
    table, trial = project.table(), project.files("trials/*/*")[0]
    (project.folder / TABLE).unlink()
    trial.rename(tmp_path / "late")

    impatient = command.replace("--latency-wait 30", "--latency-wait 0")
    output = paste(project, impatient, succeeds=False).output
    assert f"{trial.name} is still missing after 0 s" in output
    assert "raise --latency-wait" in output
    assert "damaged" not in output

    threading.Timer(2.5, (tmp_path / "late").rename, [trial]).start()
    paste(project, command)
    assert project.table().equals(table)


DYING = """
import os, sys
def die(event, arguments):
    if event == "os.rename" and str(arguments[1]).endswith({name!r}):
        os._exit(9)
sys.addaudithook(die)
"""


def test_a_forced_batch_that_is_retried_keeps_what_it_has_redone(project):
    project.configure(trials=3).run(TABLE, *BATCH)
    first = project.dates()
    command, _ = commands(project.run(TABLE, "--forceall", "--dry-run", "-p", *BATCH).output)
    # The first attempt ends after one trial, as the second cannot be written.
    blocked = sorted(first)[1]
    (project.folder / "spy").mkdir()
    (project.folder / "spy" / "sitecustomize.py").write_text(DYING.format(name=blocked.name))
    arguments = shlex.join([sys.executable, *shlex.split(command)[1:]])
    paste(project, f"PYTHONPATH=spy {arguments}", succeeds=False)
    second = project.dates()
    time.sleep(0.01)
    paste(project, command)
    third = project.dates()
    assert [second[path] != first[path] for path in sorted(first)] == [True, False, False]
    assert [third[path] != second[path] for path in sorted(first)] == [False, True, True]
