"""The frame of every entry script, whose arguments are  ORDER LOG

Snakemake's `script:` would import Snakemake in each job, and cannot start an interpreter whose
path has a space. So rules run a shell command, and hand over this small record in a file.
"""

import pickle
import signal
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from synbasin import source
from synbasin.atomic import write_text
from synbasin.pipeline.receipts import content_hash, write_receipt


class JobError(Exception):
    """A job cannot go on. The message names the cause and the cure, and needs no traceback."""


@dataclass(frozen=True)
class Job:
    settings: Any
    work: Sequence[tuple[Any, str]]  # trials or predictions to write or read, with their files
    input: dict[str, Any]
    output: dict[str, Any]
    anew: bool  # the user has forced it, so earlier results are not to be used
    code: tuple[tuple[Path, ...], str]  # the roots of its code, and their hash when it was planned
    receipt: tuple[str, list[str], list[str]] | None  # fingerprint, inputs and outputs


@contextmanager
def running() -> Iterator[Job]:
    """Yield the job. A failure's cause goes to the screen and the log."""
    script, order, log = map(Path, sys.argv)
    try:
        job: Job = pickle.loads(order.read_bytes())  # which the running workflow has just written
        if source.code_hash(*job.code[0]) != job.code[1]:
            raise JobError("The code was edited during the run. Run the same command again.")
        read = list(map(content_hash, job.receipt[1])) if job.receipt else []
        yield job
        if job.receipt:
            write_receipt(job.receipt[0], read, job.receipt[2])
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception as error:
        cause = str(error) if isinstance(error, JobError) else f"{type(error).__name__}: {error}"
        write_text(log, f"{cause}\n" if isinstance(error, JobError) else traceback.format_exc())
        sys.exit(f"synbasin: {script.stem} failed. {cause}\nIts log is {log}")
    log.unlink(missing_ok=True)


def die_on_interrupt() -> None:
    """Leave Ctrl-C to the system. For Python to hear it, the kernel has to run in a second thread,
    which costs a tenth of its time when all cores are busy."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
