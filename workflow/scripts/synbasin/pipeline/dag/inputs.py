"""The rules' input functions."""

import math
from pathlib import Path
from typing import Any

from synbasin import sizing
from synbasin.pipeline.dag import batches
from synbasin.pipeline.dag.plan import ensemble_name
from synbasin.pipeline.dag.run import WorkflowRun
from synbasin.pipeline.outputs import paths
from synbasin.work import costs
from synbasin.work.pieces import Trial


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
    if ensemble.patterns:
        return []
    network = {"ensemble": ensemble_name(ensemble), "seed": trial.seed, "trial": trial.trial}
    blocks = range(math.ceil(trial.p / sizing.block_size(ensemble.N)))
    return [paths.BLOCK.format(**network, block=k) for k in blocks]
