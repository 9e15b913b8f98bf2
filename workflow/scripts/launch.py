"""Run a job's script:  python launch.py SCRIPT ORDER LOG

A process that dies of a signal cannot say so. So the script runs in a child, and this one waits.
"""

import gc
import os
import runpy
import signal
import sys
from pathlib import Path

CAUSES = {
    "SIGINT": "It was interrupted.",
    "SIGKILL": "Most often it has run out of memory, or out of time on a cluster.",
    "SIGTERM": "It was cancelled, or has run out of time on a cluster.",
    "SIGXCPU": "It has run out of processor time.",
}
CRASH = "Unless that was sent to it, it has crashed: please report this, with your config."


def run(script: str) -> None:
    # Nearly all of a job's objects belong to its libraries and live to its end. Searching them for
    # garbage, as they load and again at the exit, would take a fifth of a trial's time.
    gc.set_threshold(100_000)
    runpy.run_path(script, run_name="__main__")
    gc.freeze()


def wait_for(child: int, script: Path, log: Path) -> int:
    """The child's exit code, as a shell would give it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # a terminal sends Ctrl-C to the child too
    signal.signal(signal.SIGTERM, lambda number, _: os.kill(child, number))
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if code >= 0:
        return code
    name = next((known.name for known in signal.Signals if known == -code), f"number {-code}")
    message = f"{script.stem} died of the signal {name}. {CAUSES.get(name, CRASH)}"
    log.parent.mkdir(parents=True, exist_ok=True)
    log.write_text(f"{message}\n", "utf-8")
    if name != "SIGINT":
        print(f"synbasin: {message}\nIts log is {log}", file=sys.stderr)
    return 128 - code


del sys.argv[0]
if child := os.fork():
    sys.exit(wait_for(child, script=Path(sys.argv[0]), log=Path(sys.argv[-1])))
run(sys.argv[0])
