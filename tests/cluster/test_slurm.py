"""The cluster profiles on a real two-node SLURM, which `make test-cluster` provides."""

import os
import shutil
import subprocess
import time

import pytest

from project import ROOT, Project, execute
from slurm import IMPATIENT, NO_ACCOUNTING, batches, command, submissions
from synbasin.config.resolve import load_study
from synbasin.experiment import costs
from synbasin.experiment.experiment import trials_of

pytestmark = pytest.mark.cluster
CONFIG = {"defaults": {"N": 600, "trials": 4, "alpha": [0.05, 0.15, 0.3], "steps": 30}}
RELEASED_PROFILE = ROOT / "tests" / "cluster" / "released_profile"
TABLES = ["fig6.csv", "fig6.parquet", "fig6.trials.parquet", "fig6.prediction.parquet"]


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    assert "SLURM_SANDBOX" in os.environ, "these tests cancel jobs: run them by `make test-cluster`"
    project = Project(tmp_path_factory.mktemp("local")).write(CONFIG)
    project.run("fig6")
    return project


def assert_same_tables(project, local, names):
    for name in names:
        ours, expected = (p.files(f"tables/{name}")[0].read_bytes() for p in (project, local))
        assert ours == expected, name


def test_only_loopback_exists():
    assert execute(["ip", "-brief", "link", "show", "up"], ROOT).output.split()[::4] == ["lo"]


def test_batched_trials_give_the_local_tables(project, local):
    execute(
        command(project.write(CONFIG), "slurm", "fig6", *NO_ACCOUNTING, *IMPATIENT), project.folder
    )
    assert_same_tables(project, local, TABLES)
    # One batch of twelve trials and one of predictions; the rest stayed local.
    assert len(submissions(project)) == 2
    (batch,) = batches(project)
    requested = [batch[key] for key in ("NumCPUs", "MinMemoryNode", "TimeLimit")]
    assert requested == ["1", "1100M", "00:03:00"]


def test_the_released_profile_still_groups_single_trials(project, local):
    """With more than one core too, which must not cut the time that a group asks for."""
    words = project.write(CONFIG).command("results/tables/fig6.parquet", cores=2)
    execute([*words, "--profile", RELEASED_PROFILE, *NO_ACCOUNTING, *IMPATIENT], project.folder)
    assert_same_tables(project, local, TABLES[:3])
    patterns, trials = submissions(project)
    assert ("patterns" in patterns["Comment"], "trials" in trials["Comment"]) == (True, True)
    assert trials["TimeLimit"] == "00:36:00"  # twelve trials of three minutes


def test_a_cancelled_batch_resumes_with_more_memory(project, tmp_path):
    slow = {
        "defaults": {"N": 3000, "trials": 2, "alpha": {"start": 0.3, "stop": 0.6, "step": 0.02}}
    }
    words = command(
        project.write(slow), "slurm", "results/tables/fig6.parquet", *NO_ACCOUNTING, *IMPATIENT
    )
    with subprocess.Popen(words, cwd=project.folder) as process:
        while len(project.dates()) < 3:
            assert process.poll() is None
            time.sleep(0.02)
        execute(["scancel", batches(project)[0]["JobId"]], project.folder)
        kept = project.dates()
    assert process.returncode == 0
    first, second = batches(project)
    assert (first["JobState"], second["JobState"]) == ("CANCELLED", "COMPLETED")
    assert int(second["MinMemoryNode"][:-1]) == 2 * int(first["MinMemoryNode"][:-1])
    assert kept.items() < project.dates().items()
    local = Project(tmp_path / "local").write(slow)
    local.run("results/tables/fig6.parquet")
    assert_same_tables(project, local, TABLES[:3])


def test_flags_that_snakemake_does_not_pass_on_reach_the_nodes(project):
    """With the workflow's own config laid under it, `fig6` would be another experiment there."""
    project.write({"experiments": {"fig6": {"measure": "capacity", "N": 200, "trials": 1, "p": 3}}})
    flags = ["results/tables/fig6.parquet", "--replace-workflow-config", *NO_ACCOUNTING, *IMPATIENT]
    execute(command(project, "slurm", *flags), project.folder)
    before = project.dates()
    execute(command(project, "slurm", *flags, "--forceall"), project.folder)
    assert list(project.table("fig6")["retrieved"]) == [1]
    assert before.keys() == project.dates().keys() and before != project.dates()  # noqa: PT018


def test_the_batches_of_a_job_array_all_get_what_the_largest_needs(project):
    tiny = {"measure": "capacity", "N": 100, "trials": 1, "p": 3}
    large = tiny | {"N": 20_000, "p": 1000, "learning": "projection", "steps": 1}
    project.write({"experiments": {"a": tiny, "b": large, "c": tiny | {"seed": 2}}})
    targets = [f"results/tables/{name}.parquet" for name in "abc"]
    flags = "--slurm-array-jobs", "all", *NO_ACCOUNTING, *IMPATIENT
    execute(command(project, "slurm", *targets, *flags), project.folder)
    tasks = batches(project)
    assert len({task["ArrayJobId"] for task in tasks}) == 1 < len(tasks)
    needed = costs.mb(trials_of(load_study([project.folder / "my.yaml"]).experiments["b"]))
    assert min(int(task["MinMemoryNode"][:-1]) for task in tasks) > needed > 1500


def test_the_generic_profile(project, local):
    submit = "sbatch --parsable -c {threads} --mem {resources.mem_mb} -t {resources.runtime}"
    scheduler = ["--cluster-generic-submit-cmd", submit, "--cluster-generic-cancel-cmd", "scancel"]
    words = command(
        project.write(CONFIG), "cluster-generic", "results/tables/fig6.parquet", *scheduler
    )
    execute(words, project.folder)
    assert_same_tables(project, local, TABLES[:3])
    assert len(submissions(project)) == 1


def test_laws_of_ones_own_give_the_local_tables(project, tmp_path):
    release = {"use": "laws.py:RandomRelease", "sites": [5, 20], "tau": 1.5, "U_SE": 0.3}
    conditions = [
        {"synapse": release, "damage": "missing"},
        {"learning": {"use": "laws.py:clipped"}},
        {"patterns": {"use": "laws.py:children", "parents": 4, "copied": 0.2}},
    ]
    local = Project(tmp_path / "local")
    for one in local, project:
        shutil.copy(ROOT / "config" / "examples" / "laws.py", one.folder)
        one.configure(N=1000, trials=4, theta_hat=0.34, predict=True, conditions=conditions)
    local.run("run")
    execute(command(project, "slurm", "run", *NO_ACCOUNTING, *IMPATIENT), project.folder)
    assert batches(project)
    assert_same_tables(project, local, ["run.csv", "run.trials.parquet", "run.prediction.parquet"])
    assert len(project.table("run.prediction")) == 2
