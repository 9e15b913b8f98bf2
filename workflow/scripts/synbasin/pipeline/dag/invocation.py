"""How Snakemake was invoked. Its language does not tell a workflow, so this reads its internals.

`patches` has the few that are changed. No other module touches any.
"""

import json
import os
import sys
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from synbasin.pipeline.staleness import SettingsFile
from synbasin.support.versions import version_of

OLDEST, NEWEST = "9.17.0", "9.27.2"  # both are tested, and pyproject.toml allows what lies between
# Jobs on a cluster do not get every flag from Snakemake, but they get the environment.
HANDED_ON = "SYNBASIN_FLAGS"


def internal(owner: Any, name: str) -> Any:
    """An attribute of one of Snakemake's objects, which another release may lack."""
    try:
        return attrgetter(name)(owner)
    except AttributeError:
        does_not_fit(f"it has no `{name}`")


def does_not_fit(reason: str) -> NoReturn:
    """Stop, since this release of Snakemake lacks an internal that is relied on."""
    sys.exit(
        f"synbasin cannot run on Snakemake {version_of('snakemake')}: {reason}. "
        f"Install a release that it is tested on: pip install snakemake=={NEWEST}"
    )


def settings_of(job: Any) -> SettingsFile | None:
    """None for the job of an importing workflow's own rule."""
    if "run_job" not in job.rule.params.keys():  # noqa: SIM118, as `in` would look at the values
        return None
    settings = job.params.get("settings")
    return settings if isinstance(settings, SettingsFile) else None


class PlannedJob(NamedTuple):
    """One of the jobs in Snakemake's graph."""

    rule: str
    wildcards: Any
    output: list[str]
    log: list[str]


def _planned(job: Any) -> PlannedJob:
    return PlannedJob(job.rule.name, job.wildcards, [*map(str, job.output)], [*map(str, job.log)])


class Invocation:
    def __init__(self, workflow: Any) -> None:
        self.workflow = workflow
        self.is_imported: bool = not self._read("modifier.is_main_snakefile")()
        self.is_main_process: bool = self._read("is_main_process")  # and not a cluster's job
        # An importing workflow may give our files and rules other names.
        self.locate = self._read("modifier.path_modifier.replace_prefix")
        self.rule_name = self._read("modifier.modify_rulename")

    def _read(self, name: str) -> Any:
        return internal(self.workflow, name)

    def handed_on(self, name: str, value: Any) -> Any:
        """The value that this flag has in the main process."""
        flags = json.loads(os.environ.get(HANDED_ON, "{}"))
        if self.is_main_process:
            flags[name] = value
            os.environ[HANDED_ON] = json.dumps(flags)
        return flags.get(name, value)

    # Known while the Snakefile is read

    @property
    def config_files(self) -> list[Path]:
        return list(self._read("config_settings.configfiles"))

    @property
    def config_overrides(self) -> dict[str, Any]:
        return dict(self._read("config_settings.config"))

    @property
    def typed_overrides(self) -> list[str]:
        return list(self._read("config_settings.config_args") or ())

    @property
    def replaces_config(self) -> bool:
        given = self._read("config_settings.replace_workflow_config")
        return bool(self.handed_on("replaces_config", given))

    @property
    def storage_provider(self) -> str:
        return self._read("storage_settings.default_storage_provider") or ""

    @property
    def is_verbose(self) -> bool:
        return bool(self._read("output_settings.verbose"))

    @property
    def hides_progress(self) -> bool:
        return bool({"all", "progress"} & set(map(str, self._read("output_settings.quiet") or ())))

    # Known once all rules are declared

    @property
    def uses_conda(self) -> bool:
        return "conda" in map(str, self._read("deployment_settings.deployment_method"))

    @property
    def runs_jobs(self) -> bool:
        """Or would, in a dry run. It does not for --summary, --delete-all-output and the like."""
        return self._read("executor_plugin") is not None

    @property
    def is_dry_run(self) -> bool:
        return bool(self._read("dryrun"))

    @property
    def only_touches(self) -> bool:
        return bool(self._read("touch"))

    @property
    def is_on_cluster(self) -> bool:
        if self.is_dry_run:  # this is all that a dry run keeps of a cluster's executor, since 9.27
            return bool(self._read("execution_settings.use_threads") and self.nodes)
        return bool(self._read("non_local_exec"))

    @property
    def cores(self) -> int:
        return int(self._read("resource_settings.cores") or 1)

    @property
    def nodes(self) -> int:
        return int(self._read("nodes") or 0)

    @property
    def latency_wait(self) -> int:
        return int(self._read("execution_settings.latency_wait")) if self.runs_jobs else 0

    def is_grouped(self, rule: str) -> bool:
        return self.runs_jobs and self.rule_name(rule) in self._read(
            "group_settings.overwrite_groups"
        )

    def is_job_array(self, rule: str) -> bool:
        """Whether SLURM's --slurm-array-jobs takes this rule."""
        settings = getattr(self.workflow, "executor_settings", None)
        names = (getattr(settings, "array_jobs", None) or "").replace(";", ",").split(",")
        return bool({"all", self.rule_name(rule)} & {name.strip() for name in names})

    def output_patterns(self) -> list[str]:
        return [str(path) for rule in self._read("rules") for path in rule.output]

    def makers_of(self, path: str) -> list[str]:
        """The rules, ours or an importer's, that can make this file."""
        return [rule.name for rule in self._read("rules") if internal(rule, "is_producer")(path)]

    def named(self, flag: str) -> set[str]:
        """The rules and files that "force", "until" or "omit" applies to."""
        rules, files = self._read(f"dag.{flag}rules"), self._read(f"dag.{flag}files")
        return {*(getattr(rule, "name", rule) for rule in rules), *map(str, files)}

    # Known once the graph of jobs is built

    def all_jobs(self) -> list[PlannedJob]:
        """All that the targets need, whether or not they have to run."""
        return [_planned(job) for job in self._read("dag.jobs")]

    def jobs_to_run(self, ours: bool = False) -> list[PlannedJob]:
        """Those that have yet to end well. With `ours`, only those that run one of our commands."""
        jobs = self._read("dag.needrun_jobs")()
        return [_planned(job) for job in jobs if settings_of(job) or not ours]

    def wildcards_to_run(self, rule: str) -> list[Any]:
        return [job.wildcards for job in self.jobs_to_run() if job.rule == self.rule_name(rule)]
