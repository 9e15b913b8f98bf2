"""All that we use of Snakemake beyond its documented language. tests/workflow/test_engine.py fails
if an upgrade moves any of it."""

import logging
import os
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from synbasin.pipeline import batches
from synbasin.pipeline.commands import Command
from synbasin.pipeline.progress import Progress
from synbasin.pipeline.receipts import content_hash

DRY_RUN_JOBS_PER_RULE = 12
CHATTER = {"job_started", "job_finished", "group_info", "shellcmd"}
CHATTY_STARTS = ("Select jobs", "Touching output", "Removing temporary")
FORCING = {"trials": ("draw_patterns", "simulate_trial"), "predictions": ("predict_condition",)}


class Engine:
    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        self.is_imported = not workflow.modifier.is_main_snakefile()
        self.is_main_process = bool(workflow.is_main_process)
        self.locate = workflow.modifier.path_modifier.replace_prefix
        self._folder = str(workflow.current_basedir)
        self._rule_name = workflow.modifier.modify_rulename

    # What the command line says

    @property
    def config_files(self) -> list[Path]:
        return list(self._workflow.config_settings.configfiles)

    @property
    def config_overrides(self) -> dict[str, Any]:
        return dict(self._workflow.config_settings.config)

    @property
    def typed_overrides(self) -> list[str]:
        return list(self._workflow.config_settings.config_args or ())

    @property
    def replaces_config(self) -> bool:
        return bool(
            self._handed_on("REPLACE", "1" * self._workflow.config_settings.replace_workflow_config)
        )

    @property
    def storage_provider(self) -> str | None:
        return self._workflow.storage_settings.default_storage_provider  # type: ignore[no-any-return]

    @property
    def is_dry_run(self) -> bool:
        return bool(self._workflow.output_settings.dryrun)

    # What is known only once the rules are declared

    @property
    def uses_conda(self) -> bool:
        return "conda" in map(str, self._workflow.deployment_settings.deployment_method)

    @property
    def is_on_cluster(self) -> bool:
        return bool(self._workflow.non_local_exec or (self.is_dry_run and self._workflow.nodes))

    @property
    def cores(self) -> int:
        return int(self._workflow.resource_settings.cores or 1)

    @property
    def workers(self) -> batches.Workers:
        if self.is_on_cluster:
            return batches.cluster(self._workflow.nodes or 1)
        return batches.local(self.cores)

    def is_grouped(self, rule: str) -> bool:
        return self._rule_name(rule) in self._workflow.group_settings.overwrite_groups

    def forced(self) -> frozenset[str]:
        """Of "trials" and "predictions", those that the user wants made anew."""
        asked = self._workflow.dag_settings
        kinds = (
            kind
            for kind, rules in FORCING.items()
            if asked.forceall or {*map(self._rule_name, rules)} & {*asked.forcerun}
        )
        return frozenset(self._handed_on("ANEW", " ".join(kinds)).split())

    def _handed_on(self, name: str, value: str) -> str:
        """Jobs on a cluster do not get every flag from Snakemake, but they get the environment."""
        if self.is_main_process:
            os.environ[f"SYNBASIN_{name}"] = value
        return os.environ.get(f"SYNBASIN_{name}", "")

    def commands_to_run(self) -> Iterator[Command]:
        yield from (job.params.job for job in self._workflow.dag.needrun_jobs() if _is_ours(job))

    def logs_of_unfinished_jobs(self) -> list[str]:
        return [str(job.log[0]) for job in self._workflow.dag.needrun_jobs() if _is_ours(job)]

    # What we change

    def before_planning(self, callback: Callable[[], None]) -> None:
        """Call back before the jobs are worked out, and then decide which of ours are stale."""
        workflow, prepare = self._workflow, self._workflow._prepare_dag

        def prepare_dag(*arguments: Any, **options: Any) -> None:
            if self.is_imported and workflow.default_target == self._rule_name("all"):
                theirs = (
                    r.name for r in workflow.rules if not r.snakefile.startswith(self._folder)
                )
                workflow.default_target = next(theirs, workflow.default_target)
            callback()
            prepare(*arguments, **options)
            self._distrust_dates(workflow.dag, workflow.persistence)

        workflow._prepare_dag = prepare_dag

    def _distrust_dates(self, dag: Any, persistence: Any) -> None:
        update, check, incomplete = (
            dag.update_needrun,
            dag.check_output_mtime,
            persistence.incomplete,
        )
        seen: set[Any] = set()
        hashed = cache(content_hash)

        async def update_needrun(*arguments: Any, **options: Any) -> None:
            for job in set(dag.jobs) - seen if self.is_main_process else ():
                seen.add(job)
                if _is_ours(job) and job.params.job.is_stale(hashed):
                    dag.forcefiles.update(job.output)
            await update(*arguments, **options)

        async def check_output_mtime(job: Any, *arguments: Any) -> None:
            if not _is_ours(job):  # an input dated ahead is no error here
                await check(job, *arguments)

        async def incomplete_files(job: Any) -> Any:
            return [] if _is_ours(job) else await incomplete(job)  # ours are never half written

        dag.update_needrun, dag.check_output_mtime = update_needrun, check_output_mtime
        persistence.incomplete = incomplete_files

    def keep_one_timer(self) -> None:
        """The scheduler sets a timer whenever it wakes, also by a timer. So each job that ends
        would add a wake-up a second for the rest of the run, until they fill a core."""
        scheduler, pending = self._workflow.scheduler, threading.Event()

        def wake() -> None:
            pending.clear()
            scheduler._open_jobs.release()

        def wake_after(seconds: float) -> None:
            if not pending.is_set():
                pending.set()
                timer = threading.Timer(seconds, wake)
                timer.daemon = True  # or the exit would wait for it
                timer.start()

        scheduler._schedule_reevalutation = wake_after  # as Snakemake spells it

    def thin_out(self, logger: logging.Logger) -> None:
        if not (self.is_imported or self._workflow.output_settings.verbose):
            for handler in logger.handlers:
                if handler.name == "DefaultStreamHandler":
                    handler.addFilter(_Brief(self.is_dry_run))


def _is_ours(job: Any) -> bool:
    return "job" in job.rule.params.keys() and isinstance(job.params.job, Command)  # noqa: SIM118


class _Brief(logging.Filter):
    """Snakemake would print ten lines for each of a thousand jobs. Errors always pass, the log
    under .snakemake/log/ stays whole, and `--verbose` turns this off."""

    def __init__(self, dry_run: bool) -> None:
        super().__init__()
        self.dry_run, self.pace = dry_run, Progress(0, 0)
        self.listed: Counter[str] = Counter()

    def filter(self, record: Any) -> bool:
        event = str(getattr(record, "event", ""))
        if record.levelno > logging.INFO:
            return True
        if event == "job_info":
            self.listed[record.rule_name] += 1
            return self.dry_run and self.listed[record.rule_name] <= DRY_RUN_JOBS_PER_RULE
        if event == "progress":
            return record.done in (1, record.total) or self.pace.is_due()
        return event not in CHATTER and not str(record.msg).startswith(CHATTY_STARTS)
