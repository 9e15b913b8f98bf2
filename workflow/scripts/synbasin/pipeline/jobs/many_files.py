"""The files of many trials or predictions, which Snakemake does not know one by one.

So these do for a batch what it does for a single job: force it, and wait for its results.
"""

import json
import os
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from synbasin.atomic import write_text
from synbasin.pipeline.errors import JobError
from synbasin.pipeline.jobs.job import Job
from synbasin.work.pieces import PredictionTask, Trial

Piece = TypeVar("Piece", Trial, PredictionTask)


def left_to_do(job: Job, work: Sequence[Piece]) -> list[tuple[Piece, Path]]:
    """The pieces of a batch that have no file yet, or only one that the user wants replaced."""
    time.sleep(job.arguments.wait_first)  # in a retry, until the last attempt's files show
    located = _located(job, work)
    versions = [version_of_file(path) for _, path in located]
    old = [None] * len(work)
    if note := job.arguments.force_once:
        if not note.exists():
            write_text(note, json.dumps(versions))
        old = json.loads(note.read_bytes())
    return [
        one for one, now, then in zip(located, versions, old, strict=True) if now in (None, then)
    ]


def awaited(job: Job, work: Sequence[Piece]) -> list[tuple[Piece, Path]]:
    """Each piece with its file, once all are there. A shared file system may show them late."""
    located, seconds = _located(job, work), job.arguments.latency_wait
    missing, deadline = [path for _, path in located], time.monotonic() + seconds
    while missing := [path for path in missing if not path.exists()]:
        if time.monotonic() >= deadline:
            raise JobError(
                f"{missing[0]} is still missing after {seconds} s, and so are {len(missing) - 1} "
                "more. If the file system shows new files late, raise --latency-wait. Then run "
                "the same command again: it keeps what is there."
            )
        time.sleep(1)
        for folder in {path.parent for path in missing}:
            with suppress(OSError):
                os.listdir(folder)  # noqa: PTH208, which makes a network file system look again
    return located


def _located(job: Job, work: Sequence[Piece]) -> list[tuple[Piece, Path]]:
    return [(piece, Path(job.arguments.folder + piece.file_name)) for piece in work]


def version_of_file(path: Path) -> int | None:
    """It changes when the file is written again."""
    with suppress(FileNotFoundError):
        return path.stat().st_mtime_ns
    return None
