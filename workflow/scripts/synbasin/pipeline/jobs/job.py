"""The frame around every job: read its settings, run it, and leave a receipt or a log."""

import json
import signal
import sys
import traceback
from argparse import Namespace
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from synbasin.atomic import write_text
from synbasin.pipeline.errors import JobError
from synbasin.pipeline.outputs import receipts
from synbasin.pipeline.settings_json import fingerprint_of, restore
from synbasin.versions import code_hash

RUN_AGAIN = "Run Snakemake again, to get a new command for the job."


@dataclass(frozen=True)
class Job:
    arguments: Namespace  # as `run_job.py --help` lists them
    settings: dict[str, Any]

    @property
    def input(self) -> list[str]:
        return list(self.arguments.input)

    @property
    def output(self) -> list[str]:
        return list(self.arguments.output)

    def setting(self, name: str, kind: Any) -> Any:
        return restore(kind, self.settings[name])


def execute(arguments: Namespace) -> int:
    """The exit code. A failure's cause goes to the screen and the log."""
    try:
        _run(arguments)
    except KeyboardInterrupt:
        return 130
    except JobError as error:
        return _failed(arguments, str(error), f"{error}\n")
    except Exception as error:
        return _failed(arguments, f"{type(error).__name__}: {error}", traceback.format_exc())
    arguments.log.unlink(missing_ok=True)
    return 0


def die_on_interrupt() -> None:
    """Leave Ctrl-C to the system. For Python to hear it, the kernel has to run in a second thread,
    which costs a tenth of its time when all cores are busy."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)


def _run(arguments: Namespace) -> None:
    """Check that the code is what was planned, run the job, and write its receipt."""
    if not arguments.settings.exists():
        raise JobError(f"{arguments.settings} is not in this folder. {RUN_AGAIN}")
    text = arguments.settings.read_text("utf-8")
    job = Job(arguments, json.loads(text))
    if code_hash(*job.settings["code"]) != job.settings["code_hash"]:
        raise JobError(f"The code was edited during the run, or after it. {RUN_AGAIN}")

    read = receipts.hashes(job.input) if job.settings["receipt"] else {}
    import_module(f"{__package__}.{arguments.job}").run(job)
    if job.settings["receipt"]:
        receipts.write_receipt(fingerprint_of(text), read, job.output)


def _failed(arguments: Namespace, cause: str, details: str) -> int:
    write_text(arguments.log, details)
    print(f"synbasin: {arguments.job} failed. {cause}\nIts log is {arguments.log}", file=sys.stderr)
    return 1
