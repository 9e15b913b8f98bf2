"""What the rules ask for: their inputs, params and resources."""

import math
import shlex
import sys
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from synbasin.experiment import costs
from synbasin.experiment.pieces import Trial
from synbasin.pipeline import paths
from synbasin.pipeline.dag import batches
from synbasin.pipeline.dag.plan import ensemble_name
from synbasin.pipeline.dag.run import WorkflowRun
from synbasin.simulation import sizing
from synbasin.support import disk

FORCED = Path(".snakemake", "forced")

SNAKEMAKE_MB = 400  # a job on a SLURM node runs inside two Snakemake processes of 170 MB
Estimate = Callable[[Any], int]  # from a job's wildcards
Request = Callable[[Any, int], int]  # from those, and the number of the attempt
WorkOf = Callable[[Any], Sequence[costs.Work]]


class Inputs:
    """Each public method gives a rule's input files, most of them from a job's wildcards `w`."""

    def __init__(self, run: WorkflowRun) -> None:
        self._run, self._plan = run, run.plan

    def blocks(self, w: Any) -> list[str]:
        """A trial's random patterns. A finished one waits for none, and a job can draw its own."""
        trial = self._plan.trial(w)
        files = block_files(trial)
        is_due = "trials" in self._run.mode.forced or not self._exists(paths.path_of(trial))
        if (is_due and self._run.invocation.is_main_process) or all(map(self._exists, files)):
            return files
        return []

    def user_patterns(self, w: Any) -> list[str]:
        """The user's pattern file of an experiment, if it has one."""
        self._plan.require([w.name])
        return self._run.pattern_files.inputs(w.name)

    def trials(self, w: Any) -> list[str]:
        return self._gathered(w.name, "trials", paths.TRIAL_BATCH)

    def predictions(self, w: Any) -> list[str]:
        return self._gathered(w.name, "predictions", paths.PREDICTION_BATCH)

    def confirmations(self, measure: str) -> list[str]:
        """The design's confirmation: a file for each of its networks."""
        name, trials = self._plan.confirmation_name, range(self._plan.design.confirm_trials)
        return [paths.CONFIRMATION.format(design=name, trial=k, measure=measure) for k in trials]

    def _gathered(self, name: str, kind: str, flag: str) -> list[str]:
        """What a table waits for: the files of its work, or the batches for those that it lacks."""
        work, mode = self._plan.work(name, kind), self._run.mode
        files = [paths.path_of(piece) for piece in work]
        if not mode.workers:
            return files
        finished = set() if kind in mode.forced else set(filter(self._exists, files))
        estimates = zip(files, costs.seconds(work), strict=True)
        seconds = [0 if path in finished else cost for path, cost in estimates]
        # Predictions start first, so the trials even them out.
        workers = mode.workers if kind == "trials" else mode.workers.in_one_round()
        names = {"name": name, "fingerprint": self._plan.fingerprint(name, kind)}
        flags = [flag.format(**names, first=a, last=b) for a, b in batches.split(seconds, workers)]
        return [*flags, *sorted(finished)] if mode.shows_files else flags

    def _exists(self, path: str) -> bool:
        return Path(self._run.invocation.locate(path)).exists()


def block_files(trial: Trial) -> list[str]:
    """The files of a trial's random patterns. There are none for the user's own."""
    ensemble = trial.setup.ensemble
    if ensemble.patterns or ensemble.pattern_law:
        return []
    network = {"ensemble": ensemble_name(ensemble), "seed": trial.seed, "trial": trial.trial}
    blocks = range(math.ceil(trial.p / sizing.block_size(ensemble.N)))
    return [paths.BLOCK.format(**network, block=k) for k in blocks]


class Params:
    """The start of every command, and the flags that depend on the run."""

    def __init__(self, run: WorkflowRun) -> None:
        self._run, self._invocation = run, run.invocation

    def run_job(self, _: Any) -> str:
        """Snakemake's `script:` would import it in each job, which takes longer than a trial."""
        python = "python" if self._invocation.uses_conda else sys.executable
        return shlex.join([python, str(disk.RUN_JOB)])

    def trials_folder(self, _: Any) -> str:
        return str(self._invocation.locate(paths.TRIALS))

    def predictions_folder(self, _: Any) -> str:
        return str(self._invocation.locate(paths.PREDICTIONS))

    def latency_wait(self, _: Any) -> int:
        return self._invocation.latency_wait

    def no_reuse(self, _: Any, output: Any) -> str:
        mode = self._run.mode
        return "--no-reuse" if "trials" in mode.forced or output[0] in mode.forced_files else ""

    def force_trials(self, w: Any) -> str:
        return self._force_once(w, "trials")

    def force_predictions(self, w: Any) -> str:
        return self._force_once(w, "predictions")

    def _force_once(self, w: Any, kind: str) -> str:
        mode = self._run.mode
        note = FORCED / f"{mode.run_id}.{w.name}.{kind}-{w.first}-{w.last}.json"
        return shlex.join(["--force-once", str(note)]) if kind in mode.forced else ""


class Requests:
    """The resources of the jobs that a cluster may run. A retry asks for twice as much."""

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
