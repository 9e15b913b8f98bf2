"""One run of the workflow: how it starts and ends, and what happens around Snakemake's planning."""

import os
import shlex
import subprocess
import sys
from contextlib import suppress
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NoReturn

from synbasin.config.reading import ConfigError
from synbasin.config.resolve import base_config, check_typed_overrides, load_study, readable_copy
from synbasin.experiment.experiment import Experiment, Study
from synbasin.pipeline.dag import patches
from synbasin.pipeline.dag.batches import Mode, choose_mode
from synbasin.pipeline.dag.invocation import Invocation, does_not_fit
from synbasin.pipeline.dag.pattern_files import PatternFiles
from synbasin.pipeline.dag.plan import Plan, stop
from synbasin.pipeline.dag.terminal import Agenda, Terminal
from synbasin.pipeline.staleness import WORK_CODE, Outputs, write_settings
from synbasin.simulation.kernel import targets
from synbasin.support import disk

RUNS: list["WorkflowRun"] = []  # one for each time that a workflow has imported this one
TABLE_RULES = ("aggregate_trials", "solve_mean_field", "collect_predictions")
JOB_LIBRARIES = ("numpy", "scipy", "pandas", "pyarrow", "matplotlib", "jinja2")
LOGS = Path("results", "logs")
NO_MESSAGE = (
    "The job ended without a message. Unless its own output gives a cause, it was killed by a "
    "signal, as when it is cancelled or runs out of memory or time."
)


def refuse_folder(folder: Path) -> NoReturn:
    sys.exit(
        f"Cannot write in {folder.absolute()}. Make it a folder that you may write in, "
        "or run elsewhere: --directory FOLDER"
    )


class WorkflowRun:
    def __init__(self, study: Study, invocation: Invocation, terminal: Terminal) -> None:
        self.plan, self.invocation, self.terminal = Plan(study), invocation, terminal
        self.pattern_files = PatternFiles(study, invocation)
        self.is_planned = False
        self._mode: Mode | None = None
        patches.around_planning(invocation.workflow, self._before_planning, self._after_planning)
        RUNS.append(self)

    @property
    def mode(self) -> Mode:
        """Whether it uses batches, and what it forces. That is known once planning begins."""
        if self._mode is None:
            does_not_fit("it plans its jobs in another way")
        return self._mode

    @cached_property
    def agenda(self) -> Agenda:
        """What there is to do. That is known once planning has ended."""
        return Agenda(self.plan, self.invocation, self.mode)

    # The handlers. Snakemake skips them in an imported workflow.

    def on_start(self) -> None:
        """Show the progress. If there are trials, compile the kernel while other jobs go first."""
        invocation = self.invocation
        patches.keep_one_timer(invocation.workflow)
        if invocation.only_touches:
            return
        self.terminal.watch(self.agenda)
        if self.agenda.trials and not (invocation.is_on_cluster or invocation.uses_conda):
            _compile_kernel()

    def on_success(self) -> None:
        self.terminal.stop_watching()
        _drop_empty_logs()
        self.terminal.name_results()

    def on_error(self) -> None:
        """Of the unfinished jobs, only those that were started have a log, named by Snakemake."""
        self.terminal.stop_watching()
        jobs = self.invocation.jobs_to_run(ours=True)
        for log in (Path(path) for job in jobs for path in job.log):
            with suppress(OSError):
                if not log.stat().st_size:
                    log.write_text(f"{NO_MESSAGE}\n", "utf-8")
                    self.terminal.logger.error(f"synbasin: {NO_MESSAGE}\nIts log is {log}")
        _drop_empty_logs()

    # Around the planning

    def _before_planning(self) -> None:
        invocation, workflow = self.invocation, self.invocation.workflow
        self._mode = choose_mode(invocation, self.plan.study.batch, self.terminal.logger.info)
        results = Path(invocation.locate("results/"))
        if results.exists() and not (results.is_dir() and os.access(results, os.R_OK)):
            refuse_folder(results)  # Snakemake could not even list it
        patches.allow_inputs_dated_ahead(workflow)
        if invocation.is_main_process:
            self.pattern_files.report_errors()
            patches.judge_by_content(workflow)
            patches.default_to_first_rule(workflow)

    def _after_planning(self) -> None:
        self.is_planned = True
        if not self.invocation.is_main_process:
            return
        stale = patches.stale_results(self.invocation.workflow)
        self.terminal.comment_on(self._experiments_asked_for())
        if not self.invocation.runs_jobs:
            return
        self.pattern_files.refuse_changes()
        if self.invocation.only_touches:
            self._refuse_touch(stale)
            return
        if not self.invocation.is_dry_run:
            self._refuse_what_would_fail()
        if not self.invocation.is_imported:
            may_batch = self.plan.study.batch is None and not self.invocation.is_on_cluster
            self.terminal.announce(self.agenda, may_batch)

    def _experiments_asked_for(self) -> list[Experiment]:
        rules = set(map(self.invocation.rule_name, TABLE_RULES))
        names = {job.wildcards.name for job in self.invocation.all_jobs() if job.rule in rules}
        return [experiment for name, experiment in self.plan.experiments.items() if name in names]

    def _refuse_what_would_fail(self) -> None:
        """Stop before the first job if it would lack a library, or could not write its files."""
        jobs = self.invocation.jobs_to_run(ours=True)
        missing = [name for name in JOB_LIBRARIES if not find_spec(name)]
        if jobs and missing and not self.invocation.uses_conda:
            sys.exit(
                f"The jobs need {', '.join(missing)}, which {sys.executable} lacks. Add `--sdm "
                f"conda`, or install them: pip install {shlex.quote(str(disk.ROOT))}"
            )
        for folder in sorted({Path(path).parent for job in jobs for path in job.output + job.log}):
            if not disk.is_writable(folder):
                refuse_folder(folder)

    def _refuse_touch(self, stale: list[str]) -> None:
        """Stop `--touch` from passing off a result as current. It may touch those that are."""
        outputs = [path for job in self.invocation.jobs_to_run(ours=True) for path in job.output]
        if outdated := [path for path in outputs if path in stale or not Path(path).exists()]:
            sys.exit(
                f"--touch cannot make {outdated[0]} current. synbasin judges its results by their "
                "settings, code and content, and never by their dates. Run without --touch."
            )


def _compile_kernel() -> None:
    """Start to compile the kernel in the background, so that the first trials find it."""
    job = "compile_kernel"
    settings = write_settings(f"work.{job}", Outputs.FINGERPRINTED, WORK_CODE)
    flags = ["--settings", str(settings), "--log", str(LOGS / f"{job}.log")]
    subprocess.Popen([sys.executable, str(disk.RUN_JOB), job, *flags])


def _drop_empty_logs() -> None:
    """Snakemake leaves one for each job that went well. Without them, a failure's stands out."""
    for log in LOGS.glob("*.log"):
        with suppress(OSError):  # a run in the same folder may be doing the same
            if not log.stat().st_size:
                log.unlink()


# Read and check the config, before any rule is declared.


def config_file(invocation: Invocation) -> str:
    """The working folder's config/config.yaml, or else the workflow's."""
    if invocation.is_imported or invocation.replaces_config:
        return str(disk.ROOT / disk.CONFIG)
    try:
        return str(readable_copy(base_config()))
    except ConfigError as error:
        stop(error)


def start(invocation: Invocation, config: dict[str, Any], terminal: Terminal) -> WorkflowRun:
    """It stops with one line if anything is wrong."""
    if not hasattr(os, "fork"):
        sys.exit("The workflow needs Linux or macOS. On Windows, run it in WSL: wsl --install")
    if invocation.storage_provider:
        sys.exit(
            f"--default-storage-provider {invocation.storage_provider} is not supported, as jobs "
            "look at earlier results themselves. Run in a shared folder, and copy results/ "
            "afterwards."
        )
    try:
        targets.allowed()
    except ValueError as error:
        sys.exit(str(error))
    if not disk.is_writable(Path(".snakemake")):
        refuse_folder(Path(".snakemake"))
    _name_the_cache()
    try:
        study = _study(invocation, config)
    except ConfigError as error:
        stop(error)
    return WorkflowRun(study, invocation, terminal)


def _name_the_cache() -> None:
    """Jobs inherit the name, which saves each of them the search for it."""
    folder = disk.cache_folder()
    if not disk.is_writable(folder):
        folder = Path(".snakemake", "kernel")
    os.environ[disk.CACHE_VARIABLE] = str(folder.absolute())


def _study(invocation: Invocation, config: dict[str, Any]) -> Study:
    """Read the files again: Snakemake's merged `config` has lost duplicates, commas and lines."""
    if invocation.is_imported:
        files = [disk.ROOT / disk.CONFIG]
        return load_study(files, config, "the module's config", put_off_errors=True)
    if invocation.is_main_process:
        check_typed_overrides(invocation.typed_overrides)
    base = [] if invocation.replaces_config else [base_config()]
    files = [*base, *invocation.config_files]
    return load_study(files, invocation.config_overrides, put_off_errors=True)
