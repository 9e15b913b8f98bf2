"""Drive the SLURM that `tests/cluster/with-slurm` provides."""

import re

from project import ROOT, execute

NO_ACCOUNTING = ["--slurm-status-command", "squeue", "--slurm-no-account"]
IMPATIENT = [
    *("--slurm-init-seconds-before-status-checks", "2"),
    *("--seconds-between-status-checks", "2"),
    *("--latency-wait", "10"),
]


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
    return [job for job in submissions(project) if "_simulate_batch" in job["Comment"]]
