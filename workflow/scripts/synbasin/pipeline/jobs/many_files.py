"""The files of many trials or predictions, which Snakemake does not know one by one.

For a single job, Snakemake forces it and waits for its results. These do the same for a batch.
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
