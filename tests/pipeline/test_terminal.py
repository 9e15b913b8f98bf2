"""What a run prints."""

import os
import pty
import re
import subprocess
import sys
import time

import pytest

from project import BATCH, SMALL, TABLE, execute
from synbasin.support import progress
from synbasin.support.progress import Progress

RESULTS = [
    "Figure:    results/figures/run.png",
    "Table:     results/tables/run.csv",
    "Report:    results/reports/run.html",
]


def said(outcome):
    """Without what Snakemake prints before it reads the workflow, and what depends on the time."""
    others = re.compile(r"Using workflow specific|synbasin: compiling|\d+ of \d+ \w+ done")
    return [line for line in outcome.output.splitlines() if not others.match(line)]


def changed(project, change):
    """The command for the small experiment, in a Python that first runs this line."""
    script = f"import os, sys, snakemake.cli\n{change}\nsnakemake.cli.main(sys.argv[1:])"
    (project.folder / "machine.py").write_text(script)
    return [project.python, "machine.py", *project.configure().command("run")[3:]]


def test_a_run_says_what_it_computes_and_where_it_is_and_why_an_edit_did_nothing(project):
    project.configure(others={"other": SMALL | {"times": 3}})  # whose warning is not wanted
    assert said(project.run("run")) == ["Computing run: 2 trials, in 9 jobs.", *RESULTS]

    warning, *rest = said(project.run("run", "--config", "defaults={gamma: 0.7}"))
    assert warning.startswith("Warning: gamma = 0.7 (--config) has no effect on run")
    assert "my.yaml, lines" in warning
    assert rest == ["Nothing to be done: the results are current.", *RESULTS]


def test_a_dry_run_counts_the_jobs_and_offers_batches_where_they_save_much(project):
    project.write({"defaults": {}})
    first, *table = said(project.run("fig6", "-n"))
    assert first.startswith("Would compute fig6: 341 trials and 7 predictions, in 375 jobs.")
    assert first.endswith("--config batch=true")
    assert len(table) < 15
    assert project.run("fig6", "-n").jobs["simulate_trial"] == 341
    (line,) = said(project.run("fig6", "-n", *BATCH, "--quiet"))
    assert re.fullmatch(r"Would compute fig6: 341 trials and 7 predictions, in \d+ jobs\.", line)


def test_flags_bring_back_the_commands_and_the_whole_account(project):
    project.configure(trials=1)
    commands = project.run(TABLE, "-n", "-p").output
    assert "run_job.py simulate_trial" in commands
    assert "Reason:" not in commands
    assert "Reason:" in project.run(TABLE, "-n", "--verbose").output


def test_a_failure_is_printed_in_full(project):
    project.configure(trials=1).run(TABLE)
    project.files("trials/*/*.parquet")[0].write_text("damaged")
    output = project.run("run", "--forcerun", "aggregate_trials", succeeds=False).output
    for part in "aggregate_trials failed", "Error in rule aggregate_trials", "Complete log":
        assert part in output
    assert "Figure:" not in output


def test_a_terminal_gets_a_bar_that_is_gone_at_the_end(project):
    command = changed(project, "import synbasin.support.progress as p; p.SECONDS_BEFORE_BAR = 0")
    command[0] = sys.executable
    screen, device = pty.openpty()
    with subprocess.Popen(command, cwd=project.folder, stdout=device, stderr=device) as run:
        os.close(device)
        shown = b""
        with pytest.raises((OSError, EOFError)):  # noqa: PT012, as the run closes its terminal
            while part := os.read(screen, 4096):
                shown += part
            raise EOFError
    os.close(screen)
    assert run.returncode == 0
    assert re.search(r"\d+%\|.*\| [012] of 2 trials done", shown.decode())
    assert re.search(r"\r +\r\S*Figure: [^%]*$", shown.decode())


def test_the_time_left_goes_by_the_cost_and_leaves_out_the_start(monkeypatch):
    clock, lines = iter([0, 30, 35, 40, 900]), []
    monkeypatch.setattr(time, "monotonic", lambda: next(clock))
    shown = Progress(10, "trials", 100, lines.append, may_draw=False)
    for done, cost in (1, 2), (2, 3), (5, 22), (10, 100):
        shown.show(done, cost)
    assert lines == [
        "1 of 10 trials done",
        "5 of 10 trials done, about 39 s left",
        "10 of 10 trials done",
    ]


def test_a_notebook_gets_the_bar_too(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "ipykernel", None)
    monkeypatch.setattr(progress, "SECONDS_BEFORE_BAR", 0)
    shown = Progress(4, "trials", 8, print)
    time.sleep(0.11)  # the bar is drawn ten times a second at most
    shown.show(1, 4)
    shown.close()
    assert re.search(r"50%\|.*\| 1 of 4 trials done", capsys.readouterr().err)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("sys.modules['scipy'] = None", "The jobs need scipy, which"),
        ("del os.fork", "On Windows, run it in WSL"),
        ("open('results', 'w').close()", "results. Make it a folder that you may write in"),
        ("os.symlink('unmounted/disk', 'results')", "Cannot write in"),
    ],
    ids=["a library", "Windows", "a file for a folder", "a dead link"],
)
def test_what_would_fail_every_job_gets_one_line_before_any(project, change, message):
    (line,) = said(execute(changed(project, change), project.folder, False))
    assert message in line
