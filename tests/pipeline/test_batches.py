"""Batches write the files of single jobs, and no trial or condition is simulated twice."""

import os
import signal
import subprocess
import time

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

from project import BATCH, ROOT, SMALL, TABLE, Project, dry_run_on_a_cluster, execute
from synbasin import run_experiment
from synbasin.pipeline.dag import batches

MIXED = [{"gamma": 0.5}, {"temperature": 0.05, "update": "sequential"}, {"N": 200, "alpha": 0.3}]


@pytest.mark.parametrize("measure", ["basin", pytest.param("inputs", marks=pytest.mark.package)])
def test_each_mode_gives_the_same_files_and_reuses_the_others(tmp_path, measure):
    single, batched = Project(tmp_path / "single"), Project(tmp_path / "batched")
    settings = {"measure": measure, "conditions": MIXED, "alpha": [0.05, 0.25], "m0": 0.8}
    assert single.configure(**settings).run(TABLE).jobs["simulate_trial"] == 6
    assert batched.configure(**settings).run(TABLE, *BATCH).jobs == {
        "_simulate_batch": 1,
        "aggregate_trials": 1,
    }
    for pattern in ("trials/*/*.parquet", "tables/run.*"):
        first, second = (
            [path.read_bytes() for path in one.files(pattern)] for one in (single, batched)
        )
        assert first == second != []
    assert not batched.files("batches/*")

    for project, other_mode in (single, BATCH), (batched, ()):
        assert "Nothing to be done" in project.run(TABLE, *other_mode).output
        (project.folder / TABLE).unlink()
        assert project.run(TABLE, *other_mode).jobs == {"aggregate_trials": 1}


@pytest.mark.parametrize("mode", [(), BATCH], ids=["single", "batched"])
def test_adding_a_condition_simulates_only_that_one_unless_all_is_forced(project, mode):
    project.configure(conditions=[{"gamma": 0.5}]).run(TABLE, *mode)
    for path in project.files("trials/*/*.parquet"):  # a value that no simulation gives
        table = pq.read_table(path)
        pq.write_table(table.set_column(1, "m_C", pa.array([7.0])), path)

    both = [{"gamma": 0}, {"gamma": 0.5}]
    clean = run_experiment(SMALL | {"conditions": both}).trials["m_C"]
    project.configure(conditions=both).run(TABLE, *mode)
    assert list(project.table("run.trials")["m_C"]) == [*clean[:2], 7, 7]
    project.run(TABLE, "--forceall", *mode)
    assert list(project.table("run.trials")["m_C"]) == list(clean)


def test_work_that_costs_next_to_nothing_still_gets_a_batch(project):
    project.configure(measure="trajectory", steps=0, m0=0.8).run(TABLE, *BATCH)
    assert list(project.table()["t"]) == [0, 0]


@pytest.mark.package
def test_a_killed_batch_loses_only_the_trial_in_flight(project):
    settings = {"N": 1500, "trials": 3, "steps": 100, "alpha": [k / 50 for k in range(15, 30)]}
    command = project.configure(**settings).command(TABLE, *BATCH, cores=1)
    with subprocess.Popen(
        command, cwd=project.folder, start_new_session=True, stderr=subprocess.DEVNULL
    ) as run:
        while len(seen := project.dates()) < 4:
            assert run.poll() is None
            time.sleep(0.005)
        os.killpg(run.pid, signal.SIGKILL)
    kept = project.dates()
    assert seen.items() <= kept.items()
    assert len(kept) < 45

    project.run("--unlock")
    project.run(TABLE, *BATCH)
    assert kept.items() < project.dates().items()
    assert_frame_equal(
        project.table("run.trials"), run_experiment(SMALL | settings, name="run").trials
    )


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.lists(st.sampled_from([0, 0.1, 1, 30]), max_size=300), st.integers(1, 64))
def test_batches_cover_what_is_missing_once_and_evenly(seconds, cores):
    stretches = batches.split(seconds, batches.local(cores))
    dealt = [k for first, last in stretches for k in range(first, last + 1)]
    assert dealt == sorted(set(dealt))
    assert {k for k, cost in enumerate(seconds) if cost} <= set(dealt)
    for first, last in stretches:
        assert sum(seconds[first : last + 1]) <= max(sum(seconds) / cores, 6) + max(seconds) + 1e-6


@pytest.mark.parametrize("cores", [2, 16])
def test_cores_end_together_though_the_estimates_are_off(cores):
    random = np.random.default_rng(cores)
    estimates = [0.2] * (400 * cores)
    stretches = batches.split(estimates, batches.local(cores))
    stretches.sort(key=lambda one: -batches.priority(sum(estimates[one[0] : one[1] + 1])))
    busy_until = random.uniform(0, 10, cores)  # with predictions
    for first, last in stretches:
        busy_until[busy_until.argmin()] += sum(estimates[first : last + 1]) * random.uniform(
            0.8, 1.2
        )
    assert busy_until.max() < 1.05 * busy_until.mean()
    assert len(stretches) <= 4 * cores


SPY = """
import logging, sys, snakemake.cli
def spy(record):
    if getattr(record, "rule_name", "") == "_simulate_batch":
        print("asks for", record.resources.runtime, record.resources.mem_mb, flush=True)
    return True
logging.getLogger("snakemake.logging").addFilter(spy)
snakemake.cli.main(sys.argv[1:])
"""


@dry_run_on_a_cluster
@pytest.mark.parametrize("profile", ["slurm", "cluster-generic"])
def test_a_cluster_gets_batches_whose_time_the_cores_do_not_cut(project, profile):
    def requests(cores):
        """The dry run's own account of each batch, which it gives to a logger alone."""
        flags = "--dry-run", "--profile", ROOT / "profiles" / profile
        command = project.write({"defaults": {}}).command("fig6", *flags, cores=cores)
        (project.folder / "spy.py").write_text(SPY)
        outcome = execute([Project.python, "spy.py", *command[3:]], project.folder)
        assert outcome.jobs["simulate_trial"] == 0 < outcome.jobs["_simulate_batch"]
        return sorted(line for line in outcome.output.splitlines() if line.startswith("asks for"))

    assert requests(16) == requests(1) != []
