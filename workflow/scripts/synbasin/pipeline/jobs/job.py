"""The frame around every job: read its settings, run it, and leave a receipt or a log."""

import json
import os
import signal
import sys
import time
import traceback
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from synbasin.experiment.pieces import PredictionTask, Trial, digest
from synbasin.model.laws import in_one_line
from synbasin.pipeline import staleness
from synbasin.pipeline.store import JobError, restore
from synbasin.support.disk import write_text
from synbasin.support.versions import code_hash

RUN_AGAIN = "Run Snakemake again, to get a new command for the job."

Piece = TypeVar("Piece", Trial, PredictionTask)


@dataclass(frozen=True)
class Job:
    arguments: Namespace  # as `run_job.py --help` lists them
    settings: dict[str, Any]

    def inputs(self, name: str) -> list[str]:
        return _files(self.arguments.input, name)

    def outputs(self, name: str) -> list[str]:
        return _files(self.arguments.output, name)

    def input(self, name: str) -> str:
        return self.inputs(name)[0]

    def output(self, name: str) -> str:
        return self.outputs(name)[0]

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
        return _failed(arguments, in_one_line(error), traceback.format_exc())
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
    job = Job(arguments, json.loads(arguments.settings.read_bytes()))
    if code_hash(*job.settings["code"]) != job.settings["code_hash"]:
        raise JobError(f"The code was edited during the run, or after it. {RUN_AGAIN}")

    read = staleness.hashes(_files(arguments.input)) if job.settings["receipt"] else {}
    module, function = job.settings["body"].split(".")
    getattr(import_module(f"{__package__}.{module}"), function)(job)
    if job.settings["receipt"]:
        staleness.write_receipt(digest(job.settings), read, _files(arguments.output))


def _files(flags: list[list[str]], wanted: str = "") -> list[str]:
    """Of all `--input NAME FILE...`, or of all `--output`: the files of one name, or of any."""
    return [path for name, *files in flags if wanted in (name, "") for path in files]


def _failed(arguments: Namespace, cause: str, details: str) -> int:
    write_text(arguments.log, details)
    print(f"synbasin: {arguments.job} failed. {cause}\nIts log is {arguments.log}", file=sys.stderr)
    return 1


# Snakemake does not know the files of a batch one by one. For a single job it forces the job, and
# waits for its results. These do the same for a batch.


def left_to_do(job: Job, work: Sequence[Piece]) -> list[tuple[Piece, Path]]:
    """The pieces of a batch that have no file yet, or only one that the user wants replaced."""
    if not job.arguments.folder:  # a single job, which Snakemake has found to be due
        return [(work[0], Path(job.output("result")))]
    time.sleep(job.arguments.wait_first)  # in a retry, until the last attempt's files show
    located = _located(job, work)
    versions = [version_of_file(path) for _, path in located]
    to_replace: list[int | None] = [None] * len(work)
    if record := job.arguments.force_once:
        # The first attempt notes the files as it finds them. A retry then spares the newer ones.
        if not record.exists():
            write_text(record, json.dumps(versions))
        to_replace = json.loads(record.read_bytes())
    return [
        piece
        for piece, version, outdated in zip(located, versions, to_replace, strict=True)
        if version is None or version == outdated
    ]


def awaited(job: Job, work: Sequence[Piece]) -> list[tuple[Piece, Path]]:
    """Each piece with its file, once all are there. A shared file system may show them late."""
    located, seconds = _located(job, work), job.arguments.latency_wait
    missing, deadline = [path for _, path in located], time.monotonic() + seconds
    while missing := [path for path in missing if not path.exists()]:
        if time.monotonic() >= deadline:
            others = f", with {len(missing) - 1} more" if len(missing) > 1 else ""
            raise JobError(
                f"{missing[0]} is still missing after {seconds} s{others}. If the file system "
                "shows new files late, raise --latency-wait. Then run the same command again: it "
                "keeps what is there."
            )
        time.sleep(1)
        for folder in {path.parent for path in missing}:
            with suppress(OSError):
                os.listdir(folder)  # noqa: PTH208, which makes a network file system look again
    return located


def _located(job: Job, work: Sequence[Piece]) -> list[tuple[Piece, Path]]:
    return [(piece, Path(job.arguments.folder + piece.file_name)) for piece in work]


def version_of_file(path: Path) -> int | None:
    """The time at which the file was last written, or None if it is missing."""
    with suppress(FileNotFoundError):
        return path.stat().st_mtime_ns
    return None
