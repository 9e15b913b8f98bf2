"""Run one job of the workflow. Every rule's command starts with this script.

To repeat a job, paste its command in the folder where Snakemake ran.
"""

import argparse
import atexit
import gc
import os
import signal
import sys
import warnings
from importlib import import_module
from pathlib import Path

HERE = Path(__file__).resolve().parent
CAUSES = {
    "SIGINT": "It was interrupted.",
    "SIGKILL": "Most often it has run out of memory, or out of time on a cluster.",
    "SIGTERM": "It was cancelled, or has run out of time on a cluster.",
    "SIGXCPU": "It has run out of processor time.",
}
CRASH = "Unless that was sent to it, it has crashed: please report this, with your config."


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("job", help="its name in pipeline/dag/settings.py, such as simulate_trial")
    add("--settings", type=Path, required=True, help="the JSON file that the workflow wrote for it")
    for flag, verb in ("--input", "reads"), ("--output", "writes"):
        add(flag, nargs="+", action="append", default=[], help=f"a name, then files that it {verb}")
    add("--log", type=Path, required=True, help="written only if it fails")

    add = parser.add_argument_group("of a single network").add_argument
    add("--seed", type=int)
    add("--trial", type=int, help="counted from 0")
    add("--p", type=int, help="the number of stored patterns")
    add("--block", type=int, help="which stretch of the patterns to draw")
    add("--no-reuse", action="store_true", help="take no condition from earlier trials")

    add = parser.add_argument_group("of many trials or predictions").add_argument
    add("--folder", help="where their files lie")
    add("--latency-wait", type=int, default=0, help="seconds that a new file may take to show")
    add("--wait-first", type=int, default=0, help="seconds until a failed attempt's files show")
    add("--force-once", type=Path, help="redo what is there, and note it in this file for a retry")
    return parser.parse_args()


def main() -> None:
    """A process that dies of a signal cannot say so. So the job runs in a child of this one."""
    arguments = parse_arguments()
    if child := os.fork():
        exit_at_once(wait_for(child, arguments.job, arguments.log))

    # Nearly all of a job's objects belong to its libraries and live to its end. Searching them for
    # garbage, and taking them apart at the exit, would take a fifth of a trial's time.
    gc.set_threshold(100_000)
    code = 1  # unless the job gets as far as giving its own
    atexit.register(lambda: exit_at_once(code))  # it runs last, after the libraries' own handlers
    ignore_user_settings()
    import_own_library()
    code = import_module("synbasin.pipeline.jobs.job").execute(arguments)


def exit_at_once(code: int) -> None:
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(code)


def ignore_user_settings() -> None:
    """Undo what the user's environment may have set that would change or break a job."""
    os.environ["MPLBACKEND"] = "agg"  # a notebook sets its own
    os.environ.pop("MATPLOTLIBRC", None)
    sys.dont_write_bytecode = False  # or every job would compile the library again
    if sys.warnoptions:
        warnings.simplefilter("default")  # they may be shown, but are no errors


def import_own_library() -> None:
    """The one that this script lies in, but not its neighbours: a conda environment has its own."""
    others = [folder for folder in sys.path if Path(folder).resolve() != HERE]
    sys.path[:] = [str(HERE.parents[1]), *others]
    import_module("synbasin")
    sys.path[:] = others


def wait_for(child: int, job: str, log: Path) -> int:
    """The child's exit code, as a shell would give it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # a terminal sends Ctrl-C to the child too
    signal.signal(signal.SIGTERM, lambda number, _: os.kill(child, number))
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if code >= 0:
        return code
    name = next((known.name for known in signal.Signals if known == -code), f"number {-code}")
    message = f"{job} died of the signal {name}. {CAUSES.get(name, CRASH)}"
    log.parent.mkdir(parents=True, exist_ok=True)
    log.write_text(f"{message}\n", "utf-8")
    if name != "SIGINT":
        print(f"synbasin: {message}\nIts log is {log}", file=sys.stderr)
    return 128 - code


if __name__ == "__main__":
    main()
