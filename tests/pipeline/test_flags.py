"""Snakemake's flags do what its help says, in batches too, or refuse with the cause."""

import os
import shutil
import tarfile
import threading
import time

import numpy as np
import pytest

from project import BATCH, ROOT, SMALL, TABLE, Project, copy_of_source, dry_run_on_a_cluster

SETTINGS = {"predict": True, "steps": 3, "conditions": [{"gamma": 0.5}]}
TABLES = {"aggregate_trials": 1, "plot_figure": 1, "run": 1}
pytestmark = pytest.mark.xdist_group("flags")  # they share one finished run


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("flags")).configure(**SETTINGS)
    project.run("run", *BATCH)
    return project


@pytest.fixture
def finished(project, original):
    """After a run in batches."""
    shutil.copytree(original.folder, project.folder, dirs_exist_ok=True)
    return project


def planned(project, *flags):
    return project.run("run", "--dry-run", *flags).jobs


def test_delete_all_output_takes_the_trials_and_predictions_too(finished):
    finished.run("run", "--delete-all-output", *BATCH)
    assert not [path for path in finished.files("**/[!.]*") if path.is_file()]


def test_the_summary_lists_the_trials_of_batches(finished):
    assert finished.run("run", "--summary", *BATCH).output.count("\nresults/trials/") == 2


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--until", "simulate_trial"], {"_simulate_batch": 1}),
        (["--until", "predict_condition"], {"_predict_batch": 1}),
        (["--until", "draw_patterns"], {"draw_patterns": 2}),
        (
            ["--omit-from", "simulate_trial"],
            {"_predict_batch": 1, "collect_predictions": 1, "solve_mean_field": 1},
        ),
    ],
    ids=lambda value: " ".join(value),
)
def test_until_and_omit_from_in_batches(project, flags, expected):
    assert planned(project.configure(**SETTINGS), *flags, *BATCH) == expected


def test_omitting_finished_trials_omits_their_table(finished):
    (finished.folder / TABLE).unlink()
    assert planned(finished, "--omit-from", "simulate_trial", *BATCH) == {}


@pytest.mark.parametrize("rule", ["simulate_trial", "_simulate_batch"])
def test_either_name_forces_the_trials_in_either_mode(finished, rule):
    assert planned(finished, "-R", rule) == {"draw_patterns": 2, "simulate_trial": 2, **TABLES}
    before = finished.dates()
    assert finished.run(TABLE, "-R", rule, *BATCH).jobs["_simulate_batch"] == 1
    assert not before.items() & finished.dates().items()


def test_forcing_one_trials_file_in_batches_redoes_it_and_what_follows(finished):
    trial = finished.files("trials/*/*")[0].relative_to(finished.folder)
    outcome = finished.run("run", "--dry-run", "-p", "-R", trial, *BATCH)
    assert outcome.jobs == {"simulate_trial": 1, **TABLES}
    assert "single jobs in place of batches" in outcome.output
    assert "--no-reuse" in outcome.output


def test_a_new_load_after_batches_redoes_no_trial_for_want_of_pattern_files(finished):
    jobs = planned(finished.configure(**SETTINGS, alpha=[0.05, 0.1]))
    assert (jobs["draw_patterns"], jobs["simulate_trial"]) == (2, 2)


def test_touched_tables_are_not_plotted_again(finished):
    finished.forget()
    for path in finished.files("tables/*"):
        os.utime(path, (time.time() + 60,) * 2)
    assert "Nothing to be done" in finished.run("run").output


def test_touch_refuses_what_it_cannot_make_current_and_touches_the_rest(finished):
    before = finished.dates("figures/run.png")
    finished.run("run", "--touch", "-R", "plot_figure")
    assert finished.dates("figures/run.png") != before
    output = (
        finished.configure(**SETTINGS, title="new").run("run", "--touch", succeeds=False).output
    )
    assert output.splitlines()[-1].startswith("--touch cannot make results/")


@pytest.mark.parametrize(
    ("flags", "rule"),
    [
        (["-j", "1"], "simulate_trial"),
        pytest.param(
            ["-j", "1", "--executor", "slurm"], "_simulate_batch", marks=dry_run_on_a_cluster
        ),
    ],
)
def test_a_dry_run_plans_what_the_real_run_would(project, flags, rule):
    arguments = "-s", ROOT / "Snakefile", "--configfile", "my.yaml"
    jobs = project.configure().snakemake("run", "-n", *flags, *arguments).jobs
    assert jobs.keys() & {"simulate_trial", "_simulate_batch"} == {rule}


def test_an_archive_holds_the_pattern_file(tmp_path):
    project = Project(copy_of_source(tmp_path), tmp_path)
    np.save(tmp_path / "mine.npy", np.eye(16)[:3])
    project.write({"experiments": {"run": {"measure": "capacity", "patterns": "mine.npy"}}})
    project.run("run", "--archive", "all.tar", *BATCH)
    with tarfile.open(tmp_path / "all.tar") as archive:
        assert "mine.npy" in archive.getnames()


@pytest.mark.parametrize("name", ["my {own}.npy", "a <b>.npy", "./sub/../mine.npy"])
def test_a_pattern_files_name_stays_text(project, name):
    (project.folder / "sub").mkdir()
    np.save(project.folder / name, np.eye(16)[:3])
    project.write({"experiments": {"run": {"measure": "capacity", "patterns": name, "trials": 1}}})
    assert project.run(TABLE, "--dry-run").jobs["simulate_trial"] == 1


def test_a_pattern_file_that_nothing_makes_stops_any_target(project):
    project.configure({"other": {"measure": "capacity", "patterns": "nowhere.csv"}})
    line = project.run("run", succeeds=False).output.splitlines()[-1]
    assert line.startswith("Config error: ")
    assert "my.yaml, line 4: experiment `other`: nowhere.csv: No such file" in line
    assert not (project.folder / "results").exists()


def test_prune_takes_an_abandoned_partial_file_but_not_one_that_is_being_written(finished):
    (setup,) = finished.files("trials/*")
    abandoned, growing, done = setup / ".a.partial", setup / ".b.partial", threading.Event()
    abandoned.write_text("half")

    def write():
        with growing.open("w") as file:
            while not done.wait(0.1):
                print("more", file=file, flush=True)

    threading.Thread(target=write, daemon=True).start()
    finished.run("prune")
    done.set()
    assert (abandoned.exists(), growing.exists()) == (False, True)


def test_prune_follows_no_link_and_keeps_a_users_copy(finished, tmp_path_factory):
    elsewhere = tmp_path_factory.mktemp("colleague")
    (setup,) = finished.files("trials/*")
    shutil.copytree(setup, elsewhere, dirs_exist_ok=True)
    setup.with_name(f"theirs-{'0' * 16}").symlink_to(elsewhere)
    (trials,) = finished.files("tables/run.trials.parquet")
    copy = shutil.copy(trials, trials.with_name("kept.trials.parquet"))
    finished.write({"experiments": {"other": SMALL | {"seed": 9}}}).run("prune")
    assert not setup.exists()
    assert finished.files("tables/[!.]*") == [copy]
    assert len(list(elsewhere.iterdir())) == 2
