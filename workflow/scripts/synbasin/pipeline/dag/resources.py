"""The rules' resources. A retry asks for twice the memory and time."""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from synbasin.pipeline.dag.run import WorkflowRun
from synbasin.work import costs

SNAKEMAKE_MB = 400  # a job on a SLURM node runs inside two Snakemake processes of 170 MB
Estimate = Callable[[Any], int]  # from a job's wildcards
Request = Callable[[Any, int], int]  # from those, and the number of the attempt
WorkOf = Callable[[Any], Sequence[costs.Work]]


class Requests:
    """For the jobs that a cluster may run."""

    def __init__(self, run: WorkflowRun) -> None:
        self._run, self._invocation = run, run.invocation

    def memory(self, rule: str, estimate: Estimate) -> Request:
        """The rule's `mem_mb`: the estimate, doubled at each retry."""
        needed = self._enough_for_an_array(rule, estimate)
        return doubling(
            lambda w: needed(w) + (SNAKEMAKE_MB if self._invocation.is_on_cluster else 0)
        )

    def time(self, rule: str, estimate: Estimate) -> Request:
        """The rule's `runtime`: the estimate, doubled at each retry, and the wait for files."""
        needed = doubling(self._enough_for_an_array(rule, estimate))

        def minutes(wildcards: Any, attempt: int) -> int:
            # Snakemake divides a group's time by `--cores`, though SLURM runs its jobs in turn.
            in_turn = self._invocation.cores if self._invocation.is_grouped(rule) else 1
            waiting = math.ceil(self.retry_wait(wildcards, attempt) / 60)
            return needed(wildcards, attempt) * in_turn + waiting

        return minutes

    def memory_for(self, rule: str, work: WorkOf) -> Request:
        return self.memory(rule, lambda w: costs.mb(work(w)))

    def time_for(self, rule: str, work: WorkOf) -> Request:
        return self.time(rule, lambda w: costs.minutes(work(w)))

    def retry_wait(self, _: Any, attempt: int) -> int:
        """Seconds until another node is sure to see what a failed batch has finished."""
        is_remote = self._invocation.is_on_cluster or not self._invocation.is_main_process
        return self._invocation.latency_wait if attempt > 1 and is_remote else 0

    def _enough_for_an_array(self, rule: str, estimate: Estimate) -> Estimate:
        """SLURM's plugin gives all the jobs of an array what the first one asks for."""

        @cache
        def largest() -> int:
            return max(map(estimate, self._invocation.wildcards_to_run(rule)), default=0)

        def needed(wildcards: Any) -> int:
            if self._run.is_planned and self._invocation.is_job_array(rule):
                return max(largest(), estimate(wildcards))
            return estimate(wildcards)

        return needed


def doubling(estimate: Estimate) -> Request:
    return lambda wildcards, attempt: estimate(wildcards) * 2 ** (attempt - 1)
