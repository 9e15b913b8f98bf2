"""Two unlike nodes on a file system that lags, of which one dies. So this file runs last."""

import os
import signal
import subprocess
import threading
import time
from collections import Counter
from pathlib import Path

import pytest
from pandas.testing import assert_frame_equal

from project import Project, execute
from slurm import IMPATIENT, NO_ACCOUNTING, batches, command
from synbasin.pipeline import store
from synbasin.simulation.engines import kernel_for
from synbasin.simulation.kernel import targets

pytestmark = pytest.mark.cluster
LAG = 20  # seconds; longer than a batch takes to be retried, or a table to be started
KERNELS = {"one": targets.usable()[0], "two": targets.usable()[-1]}
OF_RUN = "trials/basin-N3000-*/*"
# Every Python on a node runs this first. Its results go to `staged`, and not into place.
ON_THE_NODES = """
import os, pathlib, time

def stage(partial, target):
    if target.suffix != ".parquet":
        return replace(partial, target)
    name = "|".join([str(time.time()), node, *target.parts])
    time.sleep(0.3)  # so that the node can be caught midway
    return replace(partial, pathlib.Path({staged!r}, name))

if node := os.environ.get("SLURMD_NODENAME"):
    os.environ["SYNBASIN_KERNEL"] = {kernels!r}[node]
    replace, pathlib.Path.replace = pathlib.Path.replace, stage
"""


class LaggingFiles(threading.Thread):
    """Puts each result in its place LAG seconds after a node has written it."""

    def __init__(self, project):
        super().__init__(daemon=True)
        self.folder, self.staged = project.folder, project.folder / "staged"
        self.staged.mkdir()
        self.written, self.stop = {}, threading.Event()

    def run(self):
        while not self.stop.wait(0.05):
            for path in self.staged.iterdir():
                when, node, *parts = path.name.split("|")
                self.written[when, node] = Path(*parts)
                if time.time() > float(when) + LAG:
                    path.rename(self.folder.joinpath(*parts))

    def trials(self, node=None, match="trials/*/*"):
        written = list(self.written.items())
        return [path for (_, by), path in written if node in (None, by) and path.match(match)]


def test_they_give_the_local_tables_and_no_finished_trial_is_lost_or_redone(
    project, tmp_path, monkeypatch
):
    for target in KERNELS.values():  # compiled before the clock runs
        monkeypatch.setenv("SYNBASIN_KERNEL", target)
        assert kernel_for("native").target == target
    monkeypatch.delenv("SYNBASIN_KERNEL")
    # Enough work for two batches.
    settings = {"N": 3000, "trials": 8, "alpha": [0.04, 0.08, 0.12, 0.16], "steps": 100}
    noisy = {"measure": "basin", "temperature": 0.05, "gamma": [0, 0.2, 0.5], "predict": False}
    config = {
        "experiments": {"run": noisy | settings, "theory": {"measure": "basin", "p": 9, "N": 99}}
    }
    local = Project(tmp_path / "local").write(config)
    local.run("run", "theory")

    files = LaggingFiles(project.write(config))
    (tmp_path / "sitecustomize.py").write_text(
        ON_THE_NODES.format(staged=str(files.staged), kernels=KERNELS)
    )
    flags = *NO_ACCOUNTING, *IMPATIENT, "--latency-wait", LAG + 5
    words = command(project, "slurm", "run", "theory", *flags)
    files.start()
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    with subprocess.Popen(words, cwd=project.folder, env=environment) as process:
        # Wherever SLURM puts the batches, the node that dies has begun one of `run`, and the other
        # must finish it. So that table has trials from both.
        while not (busy := [node for node in KERNELS if len(files.trials(node, OF_RUN)) >= 3]):
            assert process.poll() is None
            time.sleep(0.02)
        power = Path(os.environ["SLURM_SANDBOX"], f"{busy[0]}.power")
        os.kill(int(power.read_text()), signal.SIGKILL)
        execute(
            ["scontrol", "update", f"NodeName={busy[0]}", "State=DOWN", "Reason=test"], tmp_path
        )
    files.stop.set()
    assert process.returncode == 0

    states = Counter(job["JobState"] for job in batches(project))
    assert states["NODE_FAIL"] >= 1
    assert sorted(files.trials()) == [
        p.relative_to(local.folder) for p in local.files("trials/*/*")
    ]
    for name in ("run", "run.trials", "run.summary", "theory", "theory.prediction"):
        assert_frame_equal(project.table(name), local.table(name), check_exact=True)
    origins = store.read_origins(project.files("tables/run.parquet"))
    assert {origin["engine"] for origin in origins} == set(KERNELS.values())
