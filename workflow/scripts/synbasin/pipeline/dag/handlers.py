"""What happens at the start and the end of a run. Snakemake skips these in an imported workflow."""

import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from synbasin.pipeline.dag import patches
from synbasin.pipeline.dag.run import WorkflowRun
from synbasin.pipeline.dag.settings_files import Outputs, write_settings
from synbasin.support import disk
from synbasin.support.versions import ALL_CODE

LOGS = Path("results", "logs")
NO_MESSAGE = (
    "The job ended without a message. Unless its own output gives a cause, it was killed by a "
    "signal, as when it is cancelled or runs out of memory or time."
)


def on_start(run: WorkflowRun) -> None:
    """Show the progress. If there are trials, compile the kernel while other jobs go first."""
    invocation = run.invocation
    patches.keep_one_timer(invocation.workflow)
    if invocation.only_touches:
        return
    run.terminal.watch(run.agenda)
    if run.agenda.trials and not (invocation.is_on_cluster or invocation.uses_conda):
        _compile_kernel()


def on_success(run: WorkflowRun) -> None:
    run.terminal.stop_watching()
    _drop_empty_logs()
    run.terminal.name_results()


def on_error(run: WorkflowRun) -> None:
    """Of the unfinished jobs, only those that were started have a log. Snakemake has named it."""
    run.terminal.stop_watching()
    for log in (Path(path) for job in run.invocation.jobs_to_run(ours=True) for path in job.log):
        with suppress(OSError):
            if not log.stat().st_size:
                log.write_text(f"{NO_MESSAGE}\n", "utf-8")
                run.terminal.logger.error(f"synbasin: {NO_MESSAGE}\nIts log is {log}")
    _drop_empty_logs()


def _compile_kernel() -> None:
    """Start to compile the kernel in the background, so that the first trials find it."""
    job = "compile_kernel"
    settings = write_settings(job, ALL_CODE, Outputs.FINGERPRINTED)
    flags = ["--settings", str(settings), "--log", str(LOGS / f"{job}.log")]
    subprocess.Popen([sys.executable, str(disk.RUN_JOB), job, *flags])


def _drop_empty_logs() -> None:
    """Snakemake leaves one for each job that went well. Without them, a failure's stands out."""
    for log in LOGS.glob("*.log"):
        with suppress(OSError):  # a run in the same folder may be doing the same
            if not log.stat().st_size:
                log.unlink()
