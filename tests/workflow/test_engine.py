"""What the workflow assumes of Snakemake. The other tests of this folder cover the rest."""

import inspect
import os
import shutil
import time
from importlib import import_module

import pytest
import yaml

from project import CONFIG, ROOT, TABLE, Project, execute


def snakemake(project, *arguments, succeeds=True):
    return execute(
        [Project.python, "-m", "snakemake", *map(str, arguments)], project.folder, succeeds
    )


def test_the_methods_that_are_wrapped_are_still_there():
    import_module("snakemake.cli")  # its modules can be imported only in this order
    workflow = import_module("snakemake.workflow")
    DAG = workflow.DAG
    assert inspect.isfunction(workflow.Workflow._prepare_dag)
    for method in (DAG.update_needrun, DAG.check_output_mtime):
        assert inspect.iscoroutinefunction(method)
    assert "self.forcefiles" in inspect.getsource(DAG.update_needrun)
    assert "persistence.incomplete(" in inspect.getsource(DAG)


def test_the_scheduler_wakes_once_a_job_and_once_a_second_and_keeps_its_rate_limit(project):
    project.configure(trials=1, alpha=[k / 20 for k in range(1, 6)])
    start = time.monotonic()
    outcome = project.run(TABLE, "--verbose", "--max-jobs-per-timespan", "1/1s")
    seconds, jobs = time.monotonic() - start, outcome.jobs.total()
    assert jobs - 1 <= seconds
    assert jobs <= outcome.output.count("Resources before job selection") <= 1 + jobs + seconds


def test_the_workflows_own_snakefile_builds_everything_by_default(project):
    arguments = (
        "-s",
        ROOT / "workflow" / "Snakefile",
        "-n",
        "--config",
        "defaults={trials: 1, p: 2}",
    )
    assert snakemake(project, *arguments).jobs["plot_figure"] == 10


def test_so_does_a_deployed_stub(project):
    (project.folder / "config").mkdir()
    shutil.copy(CONFIG, project.folder / "config")
    (project.folder / "Snakefile").write_text(
        f"""
configfile: "config/config.yaml"

module synbasin:
    snakefile: {str(ROOT / "workflow" / "Snakefile")!r}
    config: config

use rule * from synbasin
"""
    )
    assert (
        snakemake(project, "-n", "--config", "defaults={trials: 1}", "batch=true").jobs[
            "plot_figure"
        ]
        == 10
    )


def test_without_the_default_profile_no_trial_is_run_again(project):
    arguments = TABLE, "--workflow-profile", "none", "--scheduler", "greedy"
    project.configure().run(*arguments)
    assert project.configure(trials=3).run(*arguments).jobs["simulate_trial"] == 1
    assert "Nothing to be done" in project.run(*arguments).output


def test_snakemakes_own_report(project):
    project.configure(trials=1).run(TABLE)
    project.run(TABLE, "--report", "theirs.html")
    assert "simulate_trial" in (project.folder / "theirs.html").read_text("utf-8")


def test_prune_is_described_as_deleting(project):
    lines = project.configure().run("--list-target-rules").output.splitlines()
    assert [line for line in lines if line.startswith("prune")][0].startswith("prune (Delete")  # noqa: RUF015


def test_a_storage_provider_is_refused_in_one_line(project):
    plugin = project.folder / "plugins" / "snakemake_storage_plugin_mock"
    plugin.mkdir(parents=True)
    (plugin / "__init__.py").write_text(MOCK_STORAGE)
    flags = "--default-storage-provider", "mock", "--default-storage-prefix", "bucket"
    environment = os.environ | {"PYTHONPATH": str(plugin.parent)}
    output = execute(
        project.configure().command("run", *flags), project.folder, False, env=environment
    ).output
    assert output.splitlines()[-1].startswith("--default-storage-provider mock is not supported")
    assert "Traceback" not in output


MOCK_STORAGE = """
from snakemake_interface_storage_plugins.storage_object import StorageObjectRead, StorageObjectWrite
from snakemake_interface_storage_plugins.storage_provider import *

class StorageProvider(StorageProviderBase):
    example_queries = rate_limiter_key = default_max_requests_per_second = use_rate_limiter = None
    is_valid_query = classmethod(lambda cls, query: StorageQueryValidationResult(query, True))

class StorageObject(StorageObjectRead, StorageObjectWrite):
    pass
"""


@pytest.mark.parametrize("name", ["default", "slurm", "cluster-generic"])
def test_no_profile_overrides_a_sites_limit_or_sets_what_has_no_effect(name):
    profile = yaml.safe_load((ROOT / "profiles" / name / "config.yaml").read_text())
    assert not {"max-jobs-per-timespan", "local-cores"} & profile.keys()
    assert name == "default" or profile["resources"] == ["local_jobs=2"]
