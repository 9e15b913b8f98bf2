"""What happens at the start and the end of a run. Snakemake skips these in an imported workflow."""

import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from synbasin import layout
from synbasin.pipeline.dag import patches
from synbasin.pipeline.dag.fingerprints import code_of
from synbasin.pipeline.dag.run import WorkflowRun
from synbasin.pipeline.dag.settings_files import Outputs, write_settings
from synbasin.pipeline.outputs import paths
from synbasin.work.progress import Pace

LOGS = Path("results", "logs")
NO_MESSAGE = (
    "The job ended without a message. Unless its own output gives a cause, it was killed by a "
    "signal, as when it is cancelled or runs out of memory or time."
)


def on_start(run: WorkflowRun) -> None:
    """If there are trials to run, count them, and compile the kernel while other jobs go first."""
    invocation = run.invocation
    patches.keep_one_timer(invocation.workflow)
    files = {
        paths.path_of(run.plan.trial(w)) for w in invocation.wildcards_to_run("simulate_trial")
    }
    for w in invocation.wildcards_to_run("_simulate_batch"):
        batch = map(paths.path_of, run.plan.trial_batch(w))
        files.update(path for path in batch if "trials" in run.mode.forced or not _written(path))
    if not files or invocation.only_touches:
        return
    before = {path: _written(path) for path in files}
    threading.Thread(target=_count_trials, args=(before, run.logger.info), daemon=True).start()
    if not (invocation.is_on_cluster or invocation.uses_conda):
        _compile_kernel()


def on_success() -> None:
    _drop_empty_logs()


def on_error(run: WorkflowRun) -> None:
    """Of the unfinished jobs, only those that were started have a log. Snakemake has named it."""
    for log in (Path(path) for job in run.invocation.jobs_to_run(ours=True) for path in job.log):
        with suppress(OSError):
            if not log.stat().st_size:
                log.write_text(f"{NO_MESSAGE}\n", "utf-8")
                run.logger.error(f"synbasin: {NO_MESSAGE}\nIts log is {log}")
    _drop_empty_logs()


def _compile_kernel() -> None:
    """Start to compile the kernel in the background, so that the first trials find it."""
    job = "compile_kernel"
    settings = write_settings(job, code_of(job), Outputs.FINGERPRINTED)
    flags = ["--settings", str(settings), "--log", str(LOGS / f"{job}.log")]
    subprocess.Popen([sys.executable, str(layout.RUN_JOB), job, *flags])


def _count_trials(before: dict[str, int], say: Callable[[str], None]) -> None:
    """As their files are written, by whatever job or node. Snakemake counts only whole batches."""
    waiting, pace = set(before), Pace()
    while waiting:
        time.sleep(1)
        if pace.is_due() and (new := {p for p in waiting if _written(p) not in (0, before[p])}):
            waiting -= new
            say(f"{len(before) - len(waiting)} of {len(before)} trials done")


def _written(path: str) -> int:
    with suppress(OSError):
        return Path(path).stat().st_mtime_ns
    return 0


def _drop_empty_logs() -> None:
    """Snakemake leaves one for each job that went well. Without them, a failure's stands out."""
    for log in LOGS.glob("*.log"):
        with suppress(OSError):  # a run in the same folder may be doing the same
            if not log.stat().st_size:
                log.unlink()
