"""What a run says: what it will compute, how far it is, and where its results are.

Snakemake's own account of every job stays in its log, and `--verbose` prints it.
"""

import logging
import re
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from synbasin.config.oversights import override_lines
from synbasin.experiment import costs
from synbasin.experiment.experiment import Experiment
from synbasin.pipeline import paths
from synbasin.pipeline.dag.batches import RULES, Mode
from synbasin.pipeline.dag.invocation import Invocation
from synbasin.pipeline.dag.plan import Plan
from synbasin.support.progress import Progress

START_SECONDS = 0.25  # of a job that imports no more than a trial needs
STEP_SECONDS = 1.5  # of a job that makes tables or a figure
MANY_JOBS = 100

MOST_WARNINGS, MOST_LINES = 4, 20  # for one experiment
MOST_NAMED = 3  # experiments or files, in one line

# Snakemake's routine messages, by their event or else by their start. Any other is shown.
ROUTINE_EVENTS = {
    *("workflow_started", "resources_info", "progress"),
    *("job_info", "job_started", "job_finished", "group_info"),
}
ROUTINE = re.compile(
    "Assuming unrestricted|Config file .* by additional config|host: |Building DAG"
    "|Using shell|Conda environments: ignored|Activating conda|Select jobs|Execute .* jobs"
    "|Job rate limit|Job .* has been submitted|Submitted (group )?job|Touching output"
    "|(Removing|Would remove) temporary|Reasons:|This was a dry-run"
    "|Processed .* jobs|Nothing to be done .all|Elapsed time"
)
# `--report` would warn of each file that a batch has written, as Snakemake has no record of it.
UNRECORDED = tuple(f"Missing metadata for file {one}" for one in (paths.TRIALS, paths.PREDICTIONS))


class Agenda:
    """What a planned run has left to do, whether it does so in single jobs or in batches."""

    def __init__(self, plan: Plan, invocation: Invocation, mode: Mode) -> None:
        self._invocation, self._mode = invocation, mode
        self.jobs = invocation.jobs_to_run()
        names = {job.wildcards.get("name") for job in self.jobs}
        self.experiments = [name for name in plan.configured if name in names]
        # The estimated seconds of each, by its file.
        self.trials = self._work("trials", plan.trial, plan.trial_batch)
        self.predictions = self._work("predictions", plan.prediction, plan.prediction_batch)

    def _work(
        self, kind: str, piece_of: Callable[[Any], Any], batch_of: Callable[[Any], list[Any]]
    ) -> dict[str, float]:
        single_rule, batch_rule = RULES[kind]
        seconds = {}
        for piece in map(piece_of, self._invocation.wildcards_to_run(single_rule)):
            seconds[paths.path_of(piece)] = START_SECONDS + costs.seconds([piece])[0]
        for batch in map(batch_of, self._invocation.wildcards_to_run(batch_rule)):
            for path, cost in zip(map(paths.path_of, batch), costs.seconds(batch), strict=True):
                if kind in self._mode.forced or not Path(path).exists():
                    seconds[path] = cost
        return seconds

    @property
    def is_mostly_start_up(self) -> bool:
        """Whether single jobs would spend much of their time on starting."""
        starting = START_SECONDS * len(self.trials)
        return len(self.trials) >= MANY_JOBS and starting > sum(self.trials.values()) / 3

    def seconds_by_file(self) -> dict[str, float]:
        """An estimate for all of the work, each part by the file that shows when it is done."""
        counted = {rule for rules in RULES.values() for rule in rules}
        steps = {
            job.output[0]: START_SECONDS if job.rule == "draw_patterns" else STEP_SECONDS
            for job in self.jobs
            if job.output and job.rule not in counted
        }
        return steps | self.trials | self.predictions


class Terminal(logging.Filter):
    """It filters what Snakemake prints, unless the run is another workflow's or a cluster job's."""

    def __init__(self, invocation: Invocation, logger: logging.Logger) -> None:
        super().__init__()
        self._invocation, self.logger = invocation, logger
        self._has_failed = self._has_counted_jobs = False
        self._progress: Progress | None = None
        self._watcher: threading.Thread | None = None
        self._has_ended = threading.Event()
        if invocation.is_main_process and not (invocation.is_imported or invocation.is_verbose):
            for handler in logger.handlers:
                if type(handler).__name__ == "ColorizingTextHandler":  # not a file's or a plugin's
                    handler.addFilter(self)

    def filter(self, record: logging.LogRecord) -> bool:
        """Whether to print one of Snakemake's messages."""
        self._has_failed |= record.levelno >= logging.ERROR
        if record.levelno == logging.INFO and self._is_routine(record):
            return False
        if str(record.msg).startswith(UNRECORDED):
            return False
        if self._progress:
            self._progress.make_room()
        return True

    def _is_routine(self, record: logging.LogRecord) -> bool:
        event, text = str(getattr(record, "event", "")), str(record.msg)
        if event == "run_info":  # the table of jobs, which a dry run gives twice
            is_wanted = self._invocation.is_dry_run and not self._has_counted_jobs
            self._has_counted_jobs = True
            return not is_wanted
        if text.startswith("Complete log"):
            return not self._has_failed
        return event in ROUTINE_EVENTS or bool(ROUTINE.match(text))

    def comment_on(self, experiments: Sequence[Experiment]) -> None:
        """Say what was read for these experiments, and what is doubtful in their settings."""
        for experiment in experiments:
            for line in experiment.what_was_read[:MOST_LINES]:
                self.logger.info(f"Experiment `{experiment.name}`: read {line}.")
            for warning in experiment.warnings[:MOST_WARNINGS]:
                self.logger.warning(f"Warning: experiment `{experiment.name}`: {warning}")
        for line in override_lines(experiments):
            self.logger.warning(f"Warning: {line}")

    def announce(self, agenda: Agenda, may_batch: bool) -> None:
        """Say in one line what will be computed."""
        if not agenda.jobs:
            self.logger.info("Nothing to be done: the results are current.")
            self.name_results()
            return
        line = "Would compute " if self._invocation.is_dry_run else "Computing "
        if len(agenda.experiments) > MOST_NAMED:
            line += f"{len(agenda.experiments)} experiments: "
        elif agenda.experiments:
            line += f"{', '.join(agenda.experiments)}: "
        counts = {"trial": len(agenda.trials), "prediction": len(agenda.predictions)}
        if work := " and ".join(_counted(count, what) for what, count in counts.items() if count):
            line += f"{work}, in "
        line += f"{_counted(len(agenda.jobs), 'job')}."
        if may_batch and agenda.is_mostly_start_up:
            line += " In batches it is faster: --config batch=true"
        self.logger.info(line)

    def watch(self, agenda: Agenda) -> None:
        """Show the progress until `stop_watching`."""
        costs = agenda.seconds_by_file()
        if self._invocation.hides_progress or not costs:
            return
        counted, what = (set(agenda.trials), "trials") if agenda.trials else (set(costs), "steps")
        may_draw = not self._invocation.is_verbose
        progress = Progress(len(counted), what, sum(costs.values()), self.logger.info, may_draw)
        before = {path: _date(path) for path in costs}

        def count_files() -> None:
            """As they are written, by whatever job or node. Snakemake counts only whole batches."""
            waiting, pause = set(costs), 0.5
            while not self._has_ended.wait(pause):
                started = time.monotonic()
                waiting = {path for path in waiting if _date(path) in (0, before[path])}
                pause = max(0.5, 50 * (time.monotonic() - started))  # to spare a slow file system
                spent = sum(cost for path, cost in costs.items() if path not in waiting)
                progress.show(len(counted - waiting), spent)

        self._progress, self._watcher = progress, threading.Thread(target=count_files, daemon=True)
        self._watcher.start()

    def stop_watching(self) -> None:
        self._has_ended.set()
        if self._watcher and self._progress:
            self._watcher.join()
            self._progress.close()

    def name_results(self) -> None:
        """Give the paths of the figures, tables and reports that were asked for."""
        files = [path for job in self._invocation.all_jobs() for path in job.output]
        kinds = {
            "Figure": (paths.FIGURES, r"results/figures/[^_].*\.png"),
            "Table": (paths.TABLES, r"results/tables/[^_][^.]*\.csv"),
            "Report": (paths.REPORTS, r"results/reports/[^_].*\.html"),
            "Overview": ("results/", r"results/[^/]*\.(html|md)"),
        }
        for kind, (folder, form) in kinds.items():
            found = sorted(path for path in files if re.fullmatch(form, path) and _date(path))
            if found:
                heading = f"{kind}:" if len(found) == 1 else f"{kind}s:"
                where = ", ".join(found) if len(found) <= MOST_NAMED else folder
                self.logger.info(f"{heading:<10} {where}")


def _counted(count: int, what: str) -> str:
    return f"1 {what}" if count == 1 else f"{count:,} {what}s"


def _date(path: str) -> int:
    """When the file was written, or 0 if it is not there."""
    with suppress(OSError):
        return Path(path).stat().st_mtime_ns
    return 0
