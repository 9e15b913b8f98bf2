"""The rules' params: the start of every command, and the flags that depend on the run."""

import shlex
import sys
from pathlib import Path
from typing import Any

from synbasin import layout
from synbasin.pipeline.dag.run import WorkflowRun
from synbasin.pipeline.outputs import paths

FORCED = Path(".snakemake", "forced")


class Params:
    def __init__(self, run: WorkflowRun) -> None:
        self._run, self._invocation = run, run.invocation

    def run_job(self, _: Any) -> str:
        """Snakemake's `script:` would import it in each job, which takes longer than a trial."""
        python = "python" if self._invocation.uses_conda else sys.executable
        return shlex.join([python, str(layout.RUN_JOB)])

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
