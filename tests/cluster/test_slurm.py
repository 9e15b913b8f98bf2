"""The cluster profiles on a real one-node SLURM, which `make test-cluster` provides."""

import os
import re
import subprocess
import time

import pytest

from project import ROOT, Project, execute

pytestmark = pytest.mark.cluster
CONFIG = {"defaults": {"N": 600, "trials": 4, "alpha": [0.05, 0.15, 0.3], "steps": 30}}
NO_ACCOUNTING = ["--slurm-status-command", "squeue", "--slurm-no-account"]
IMPATIENT = [
    "--slurm-init-seconds-before-status-checks",
    "2",
    "--seconds-between-status-checks",
    "2",
]
TABLES = ["fig6.csv", "fig6.parquet", "fig6.trials.parquet", "fig6.prediction.parquet"]


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    assert "SLURM_SANDBOX" in os.environ, "these tests cancel jobs: run them by `make test-cluster`"
    project = Project(tmp_path_factory.mktemp("local")).write(CONFIG)
    project.run("fig6")
    return project


def command(project, profile, *arguments):
    """The profile sets the cores."""
    words = project.command(*arguments, "--profile", ROOT / "profiles" / profile)
    return words[: words.index("--cores")] + words[words.index("--cores") + 2 :]


def submissions(project):
    """What SLURM was asked for from this folder, in order."""
    lines = execute(["scontrol", "--oneliner", "show", "job"], project.folder).output.splitlines()
    jobs = [dict(re.findall(r"(\w+)=(\S*)", line)) for line in lines if "JobId" in line]
    jobs = [job for job in jobs if job["WorkDir"] == str(project.folder)]
    return sorted(jobs, key=lambda job: int(job["JobId"]))


def batches(project):
    return [job for job in submissions(project) if "trials" in job["Comment"]]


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
    # One batch of patterns, one of twelve trials, two of predictions; the rest stayed local.
    assert len(submissions(project)) == 4
    (batch,) = batches(project)
    requested = [batch[key] for key in ("NumCPUs", "MinMemoryNode", "TimeLimit")]
    assert requested == ["1", "800M", "00:12:00"]  # one trial's memory, and twelve trials' time


def test_a_cancelled_batch_is_retried_with_more_memory(project, local):
    target = "results/tables/fig6.parquet"
    words = command(project.write(CONFIG), "slurm", target, *NO_ACCOUNTING, *IMPATIENT)
    with subprocess.Popen(words, cwd=project.folder) as process:
        while not project.files("trials/*/*.parquet"):
            assert process.poll() is None
            time.sleep(0.1)
        execute(["scancel", batches(project)[0]["JobId"]], project.folder)
    assert process.returncode == 0
    first, second = batches(project)
    assert (first["JobState"], second["JobState"]) == ("CANCELLED", "COMPLETED")
    assert int(second["MinMemoryNode"][:-1]) == 2 * int(first["MinMemoryNode"][:-1])
    assert_same_tables(project, local, TABLES[:3])


def test_the_generic_profile(project, local):
    submit = "sbatch --parsable -c {threads} --mem {resources.mem_mb} -t {resources.runtime}"
    scheduler = ["--cluster-generic-submit-cmd", submit, "--cluster-generic-cancel-cmd", "scancel"]
    words = command(
        project.write(CONFIG), "cluster-generic", "results/tables/fig6.parquet", *scheduler
    )
    execute(words, project.folder)
    assert_same_tables(project, local, TABLES[:3])
    assert len(submissions(project)) == 2
