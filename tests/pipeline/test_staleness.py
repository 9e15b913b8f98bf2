"""However results are moved about, a build ends with the tables and figure of its config."""

import os
import random
import shutil
import time
from functools import cache

import pytest

from project import SMALL, TABLE, Project

DAY = 86_400
CONFIGS = [
    {},
    {"conditions": [{"gamma": 0}, {"gamma": 1}]},
    {"conditions": [{"gamma": 0.5, "label": "other"}, {"gamma": 0}]},
    {"trials": 1, "success": 0.9},
]
pytestmark = pytest.mark.xdist_group("staleness")  # they share their clean builds


def contents(project):
    return {
        path.name: path.read_bytes() for path in project.files("*/run.*") if path.suffix != ".log"
    }


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    @cache
    def built(which):
        project = Project(tmp_path_factory.mktemp("clean")).configure(**CONFIGS[which])
        project.run("run")
        return project

    return built


def shift_dates(folder, seconds):
    for path in folder.rglob("*"):
        os.utime(path, (time.time() + seconds(),) * 2)


@pytest.mark.package
def test_results_that_are_dated_ahead(project, clean):
    shutil.copytree(clean(0).folder, project.folder, dirs_exist_ok=True)
    shift_dates(project.folder / "results", lambda: DAY)
    assert "Nothing to be done" in project.run("run").output
    assert project.configure(**CONFIGS[1]).run("run").jobs["draw_patterns"] == 0
    assert contents(project) == contents(clean(1))


@pytest.mark.parametrize("name", ["tables/run.csv", "figures/run.pdf"])
def test_one_file_from_a_backup(project, clean, name):
    shutil.copytree(clean(0).folder, project.folder, dirs_exist_ok=True)
    shutil.copy(clean(1).folder / "results" / name, project.folder / "results" / name)
    assert project.run("run").jobs["simulate_trial"] == 0
    assert contents(project) == contents(clean(0))


def test_a_colleagues_tables_without_their_trials_need_no_work(project, clean):
    for name in ("tables", "figures"):
        shutil.copytree(clean(0).folder / "results" / name, project.folder / "results" / name)
    assert set(project.configure().run("run", "-n").jobs) == {"plot_figure", "run"}  # its report
    shutil.copytree(clean(0).folder / "results" / "reports", project.folder / "results" / "reports")
    assert "Nothing to be done" in project.run("run").output


@pytest.mark.package
def test_touch_does_not_make_an_old_table_current(project, clean):
    shutil.copytree(clean(1).folder, project.folder, dirs_exist_ok=True)
    refusal = project.configure().run("run", "--touch", succeeds=False).output.splitlines()[-1]
    assert refusal.startswith("--touch cannot make results/")
    project.run("run")
    assert contents(project) == contents(clean(0))


@pytest.mark.package
def test_claims_and_report_follow_too(project):
    own = {"experiments": {"run": SMALL | {"caption": "first"}}}
    project.write(own).run("report", "--replace-workflow-config")
    claims = project.files("claims.md")[0]
    before = claims.read_text("utf-8")
    claims.write_text("from another run")
    shift_dates(project.folder / "results", lambda: DAY)
    own["experiments"]["run"]["caption"] = "second"
    project.write(own).run("report", "--replace-workflow-config")
    assert "second" in project.files("report.html")[0].read_text("utf-8")
    assert claims.read_text("utf-8") == before


@pytest.mark.package
@pytest.mark.parametrize("seed", range(4))
def test_any_history_ends_with_the_results_of_a_clean_build(tmp_path, clean, seed):
    rng, project, backups = (
        random.Random(seed),
        Project(tmp_path / "work"),
        [clean(k).folder for k in range(len(CONFIGS))],
    )
    results, mode = project.folder / "results", [(), ("--config", "batch=true")]

    def restore():
        part = rng.choice(["", "results", "results/tables", "results/figures", ".snakemake"])
        if (origin := rng.choice(backups) / part).exists():
            how = rng.choice([shutil.copy, shutil.copy2])  # with new dates, or the old ones
            shutil.copytree(origin, project.folder / part, copy_function=how, dirs_exist_ok=True)

    def delete():
        files = sorted(path for path in results.rglob("*") if path.is_file())
        for path in rng.sample(files, min(3, len(files))):
            path.unlink()

    accidents = [
        restore,
        restore,
        delete,
        project.forget,
        lambda: shift_dates(project.folder, lambda: rng.choice([-DAY, 0, DAY])),
        lambda: shift_dates(results, lambda: DAY),
        lambda: project.configure(**rng.choice(CONFIGS)).run(TABLE, *rng.choice(mode)),
    ]
    for turn in range(5):
        for accident in rng.choices(accidents, k=4):
            accident()
        which = rng.randrange(len(CONFIGS))
        project.configure(**CONFIGS[which]).run("run", *rng.choice(mode))
        assert contents(project) == contents(clean(which)), turn
        backups.append(shutil.copytree(project.folder, tmp_path / f"backup{turn}"))
    assert "Nothing to be done" in project.run("run").output
