"""What the workflow assumes of Snakemake. The other tests of this folder cover the rest."""

import base64
import os
import sys
import time
import tomllib

import pytest
import yaml

from project import BATCH, CONFIG, ROOT, SMALL, TABLE, execute
from synbasin.pipeline.dag.invocation import NEWEST, OLDEST

SHIPPED = yaml.safe_load(CONFIG.read_text("utf-8"))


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
    assert project.snakemake(*arguments).jobs["plot_figure"] == 10


@pytest.mark.parametrize(
    ("config", "figures"),
    [
        (SHIPPED, 10),
        (SHIPPED | {"experiments": {"fig2": SHIPPED["experiments"]["fig2"]}}, 1),
        ({"experiments": {"run": SMALL}}, 11),
    ],
    ids=["a copy", "a copy cut down", "a partial config"],
)
def test_a_deployed_stub_builds_what_its_config_says(project, config, figures):
    (project.folder / "config").mkdir()
    (project.folder / "config" / "config.yaml").write_text(yaml.safe_dump(config))
    (project.folder / "Snakefile").write_text(
        f"""
configfile: "config/config.yaml"

module synbasin:
    snakefile: {str(ROOT / "workflow" / "Snakefile")!r}
    config: config

use rule * from synbasin
"""
    )
    outcome = project.snakemake("-n", "--config", "defaults={trials: 1}", "batch=true")
    assert outcome.jobs["plot_figure"] == figures


def test_without_the_default_profile_no_trial_is_run_again(project):
    arguments = TABLE, "--workflow-profile", "none", "--scheduler", "greedy"
    project.configure().run(*arguments)
    assert project.configure(trials=3).run(*arguments).jobs["simulate_trial"] == 1
    assert "Nothing to be done" in project.run(*arguments).output


def test_snakemakes_own_report_holds_the_figure_and_misses_no_batched_trial(project):
    project.configure(trials=1).run("run", *BATCH)
    assert "Missing" not in project.run("run", "--report", "theirs.html").output
    picture = base64.b64encode(project.files("figures/run.png")[0].read_bytes()).decode()
    assert picture in (project.folder / "theirs.html").read_text("utf-8")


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


def test_pyproject_allows_just_the_tested_releases():
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert f"snakemake>={OLDEST},<={NEWEST}" in needs


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ("del Workflow.is_main_process", "it has no `is_main_process`"),
        ("del DAG.check_output_mtime", "it has no `check_output_mtime`"),
        ("Workflow._build_dag = UNHOOKED(Workflow._build_dag)", "it plans its jobs in another way"),
        ("DAG.update_needrun = BYPASSING(DAG.update_needrun)", "it would take stale results"),
    ],
    ids=lambda text: text[:25],
)
def test_a_snakemake_that_does_not_fit_gets_one_line(project, change, reason):
    (project.folder / "other_release.py").write_text(OTHER_RELEASE.format(change=change))
    if "stale" in reason:
        project.configure(trials=1).run(TABLE)
    arguments = project.configure(trials=1, title="new").command(TABLE)[3:]
    output = execute([project.python, "other_release.py", *arguments], project.folder, False).output
    assert output.splitlines()[-1].startswith("synbasin cannot run on Snakemake")
    assert reason in output.splitlines()[-1]
    assert "Traceback" not in output


def test_a_snakemake_that_mends_its_timers_name_still_runs(project):
    mend = "exec(inspect.getsource(module).replace('reevalutation', 'reevaluation'), vars(module))"
    change = f"import inspect; module = inspect.getmodule(JobScheduler); {mend}"
    change += "; sys.modules['snakemake.workflow'].JobScheduler = module.JobScheduler"
    (project.folder / "other_release.py").write_text(OTHER_RELEASE.format(change=change))
    arguments = project.configure(trials=1).command(TABLE)[3:]
    execute([project.python, "other_release.py", *arguments], project.folder)
    assert len(project.table()) == 2


OTHER_RELEASE = """
import sys, snakemake.cli
from snakemake.dag import DAG
from snakemake.scheduling.job_scheduler import JobScheduler
from snakemake.workflow import Workflow

def UNHOOKED(method):
    return property(lambda self: method.__get__(self), lambda self, hook: None)

def BYPASSING(method):
    async def update_needrun(self, **options):
        ours = vars(self).pop("reason")
        await method(self, **options)
        self.reason = ours
    return update_needrun

{change}
snakemake.cli.main(sys.argv[1:])
"""


@pytest.mark.package
@pytest.mark.parametrize("release", [OLDEST, NEWEST])
def test_the_oldest_and_newest_release_pass_the_workflows_tests(tmp_path, release):
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", tmp_path]
    execute([*pip, f"snakemake=={release}", "appdirs"], tmp_path)  # the oldest needs that too
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    which = [sys.executable, "-m", "snakemake", "--version"]
    assert execute(which, ROOT, env=environment).output.strip() == release
    files = ["snakemake", "staleness", "flags", "commands", "terminal", "batches"]
    pytest_ = [sys.executable, "-m", "pytest", "-q", "--basetemp", tmp_path / "work"]
    execute([*pytest_, *(f"tests/pipeline/test_{f}.py" for f in files)], ROOT, env=environment)
    execute([*pytest_, "-m", "package", "tests/pipeline/test_importing.py"], ROOT, env=environment)
