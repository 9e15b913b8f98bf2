"""What runs again, and what does not."""

import os
import signal
import subprocess
import time

import pytest
from pandas.testing import assert_frame_equal

import drawn
from project import BATCH, SMALL, TABLE, Project, copy_of_source
from synbasin import load_results


def test_a_second_run_does_nothing_and_labels_rerun_no_simulation(project):
    assert project.configure().run("run").jobs["simulate_trial"] == 2
    assert "Nothing to be done" in project.run("run").output

    relabelled = [{"gamma": 0.5, "label": "depressed"}, {"gamma": 0}]  # and in another order
    other = {"other": SMALL | {"g": 2}}
    jobs = project.configure(other, conditions=relabelled).run("run").jobs
    assert (jobs["simulate_trial"], jobs["plot_figure"]) == (0, 1)
    assert project.table()["label"][0] == "depressed"

    project.configure({"other": SMALL | {"g": 3}}, conditions=relabelled)
    assert "Nothing to be done" in project.run("run").output


@pytest.mark.parametrize("forgetful", [False, True], ids=["kept", "snakemake folder deleted"])
@pytest.mark.package
def test_from_a_to_b_and_back(project, forgetful):
    def figure_with(theta):
        jobs = project.configure(theta=theta).run("results/figures/run.svg").jobs
        if forgetful:
            project.forget()
        assert set(project.table()["theta"]) == {theta}
        return jobs["simulate_trial"], project.files("figures/run.svg")[0].read_text()

    (first, a), (second, b), (third, a_again) = map(figure_with, (0.51, 0.4, 0.51))
    assert (first, second, third) == (2, 2, 0)
    assert a == a_again != b


@pytest.mark.package
def test_an_edit_during_a_run_leaves_nothing_stale(project):
    command = project.configure(theta=0.51, trials=3).command(TABLE, cores=1)
    with subprocess.Popen(command, cwd=project.folder, stderr=subprocess.DEVNULL) as first:
        while not project.files("patterns/*/*.parquet"):
            assert first.poll() is None
            time.sleep(0.02)
        first.send_signal(signal.SIGSTOP)
        try:
            project.configure(theta=0.4, trials=3).run(TABLE, "--dry-run")
        finally:
            first.send_signal(signal.SIGCONT)
    assert set(project.table()["theta"]) == {0.51}
    assert project.run(TABLE, "--dry-run").jobs["aggregate_trials"] == 1


def test_more_trials_and_loads_run_only_the_new_ones(project):
    project.configure().run(TABLE)
    before = project.table("run.trials")
    assert project.configure(trials=3).run(TABLE).jobs["simulate_trial"] == 1
    project.forget()
    jobs = project.configure(trials=3, alpha=[0.05, 0.9]).run(TABLE).jobs  # needs a second block
    assert (jobs["simulate_trial"], jobs["draw_patterns"]) == (3, 3)
    after = project.table("run.trials").query("trial < 2 and alpha == 0.05")
    assert_frame_equal(after.reset_index(drop=True), before)


def test_cores_and_company_do_not_change_the_numbers(tmp_path):
    alone, together = Project(tmp_path / "alone"), Project(tmp_path / "together")
    alone.configure(alpha=[0.05, 0.2]).run(TABLE, cores=1)
    together.configure({"other": SMALL | {"alpha": 0.4}}, alpha=[0.05, 0.2])
    together.run("results/tables/other.parquet", TABLE, cores=2)
    for name in ("run.parquet", "run.csv", "run.trials.parquet"):
        first, second = (p.files(f"tables/{name}")[0].read_bytes() for p in (alone, together))
        assert first == second


@pytest.mark.package
def test_a_checkout_reruns_nothing_plot_code_no_trial_and_a_trials_code_the_trials(tmp_path):
    source = copy_of_source(tmp_path / "source")
    library = source / "workflow" / "scripts" / "synbasin"
    project = Project(tmp_path / "work", source).configure()
    project.run("run")
    before = project.table()

    for path in source.rglob("*.py"):  # as after a checkout
        os.utime(path)
    cues = library / "model" / "cue.py"
    cues.write_bytes(cues.read_bytes().replace(b"\n", b"\r\n"))
    (library / "simulation" / ".ipynb_checkpoints").mkdir()
    for stray in (".ipynb_checkpoints/cues-checkpoint.py", "kernel/slots copy.py", ".#old.py"):
        (library / "simulation" / stray).write_text("def (")
    assert "Nothing to be done" in project.run("run").output

    with (library / "figures" / "style.py").open("a") as file:
        file.write("DRAWING['font.size'] = 9\n")
    jobs = project.run("run").jobs
    assert (jobs["plot_figure"], jobs["simulate_trial"], jobs["draw_patterns"]) == (1, 0, 0)

    cues.write_text(cues.read_text().replace("lost = 1 - m0", "lost = (1 - m0) / 2"))
    assert project.run(TABLE).jobs["simulate_trial"] == 2
    assert (project.table()["median"] < before["median"]).all()


@pytest.mark.package
def test_kernel_code_is_compiled_once_beside_other_jobs_and_reruns_the_trials(
    tmp_path, monkeypatch
):
    source = copy_of_source(tmp_path / "source")
    project = Project(tmp_path / "work", source).configure()
    project.run(TABLE)
    before = project.table()

    kernel = source / "workflow" / "scripts" / "synbasin" / "simulation" / "kernel" / "__init__.py"
    kernel.write_text(kernel.read_text().replace("TIE = 1e-9", "TIE = 0.1"))
    monkeypatch.setenv("SYNBASIN_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    outcome = project.run(TABLE)
    assert outcome.jobs["simulate_trial"] == 2
    assert outcome.output.count("compiling the kernel") == 1
    assert (project.table()["median"] < before["median"]).all()
    assert len(list((tmp_path / "cache").glob("*.o"))) == 1  # for two jobs that started together


@pytest.mark.package
def test_prune_removes_only_what_no_experiment_uses(project):
    old = {"old": SMALL | {"seed": 7}}
    project.configure(old, theta=0.4).run(TABLE, "results/tables/old.parquet")
    project.configure().run(TABLE)
    notes = [project.folder / "results" / name for name in ("tables/mine.csv", "trials/x.parquet")]
    for path in notes:
        path.write_text("mine")

    everything = project.files("**/*.*")
    assert "old.csv" in project.run("unused").output
    assert project.files("**/*.*") == everything

    project.run("prune")
    assert len(project.files("trials/*/*")) == len(project.files("patterns/*/*")) == 2
    assert not project.files("tables/old*")
    assert all(path.exists() for path in notes)
    assert "Nothing to be done" in project.run(TABLE).output


@pytest.mark.package
def test_another_figure_repeats_no_trial_and_is_drawn_again_from_the_stored_tables(project):
    sweep = {"measure": "capacity", "conditions": [{"f": [0.1, 0.2], "theta": "optimal"}]}
    project.configure(**sweep, g=[0, 1], figure={"x": "f", "y": "g"}).run("run", *BATCH)
    trials, pictures = project.dates(), project.dates("figures/*")
    project.configure(**sweep, g=[0, 1], figure={"x": "f"}).run("run", *BATCH)
    assert project.dates() == trials
    assert project.dates("figures/*") != pictures
    stored = load_results("run", project.folder)
    (axes,) = stored.plot().axes
    for g, symbol in zip((0, 1), drawn.legend(axes).values(), strict=True):
        rows = stored.table.query(f"g == {g}")
        assert drawn.marked(axes, symbol)[0].tolist() == rows[["f", "median"]].to_numpy().tolist()
