"""One run of the workflow: what its rules share, and what happens around Snakemake's planning."""

import logging
import sys
from pathlib import Path

from synbasin.experiment import Study
from synbasin.pipeline.dag import patches
from synbasin.pipeline.dag.invocation import Invocation, does_not_fit
from synbasin.pipeline.dag.mode import Mode, choose_mode
from synbasin.pipeline.dag.pattern_files import PatternFiles
from synbasin.pipeline.dag.plan import Plan

RUNS: list["WorkflowRun"] = []  # one for each time that a workflow has imported this one


class WorkflowRun:
    def __init__(self, study: Study, invocation: Invocation, logger: logging.Logger) -> None:
        self.plan, self.invocation, self.logger = Plan(study), invocation, logger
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

    def _before_planning(self) -> None:
        invocation, workflow = self.invocation, self.invocation.workflow
        self._mode = choose_mode(invocation, self.plan.study.batch, self.logger.info)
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
        if self.invocation.runs_jobs:
            self.pattern_files.refuse_changes()
        if self.invocation.only_touches:
            self._refuse_touch(stale)

    def _refuse_touch(self, stale: list[str]) -> None:
        """Stop `--touch` from passing off a result as current. It may touch those that are."""
        outputs = [path for job in self.invocation.jobs_to_run(ours=True) for path in job.output]
        if outdated := [path for path in outputs if path in stale or not Path(path).exists()]:
            sys.exit(
                f"--touch cannot make {outdated[0]} current. synbasin judges its results by their "
                "settings, code and content, and never by their dates. Run without --touch."
            )
