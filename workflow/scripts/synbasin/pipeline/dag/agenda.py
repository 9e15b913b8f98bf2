"""What a planned run has left to do, whether it does so in single jobs or in batches."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from synbasin.pipeline.dag.invocation import Invocation
from synbasin.pipeline.dag.mode import RULES, Mode
from synbasin.pipeline.dag.plan import Plan
from synbasin.pipeline.outputs import paths
from synbasin.work import costs

START_SECONDS = 0.25  # of a job that imports no more than a trial needs
STEP_SECONDS = 1.5  # of a job that makes tables or a figure
MANY_JOBS = 100


class Agenda:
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
