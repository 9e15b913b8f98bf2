"""The frame of every entry script."""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from synbasin.atomic import write_text
from synbasin.pipeline.stamps import noting
from synbasin.pipeline.store import StoreError


@contextmanager
def running(script_globals: dict[str, Any]) -> Iterator[Any]:
    """Yield Snakemake's `snakemake` object. A failure's cause goes to the screen and the log."""
    job = script_globals["snakemake"]
    log = Path(job.log[0])
    try:
        with noting(job.input):
            yield job
    except Exception as error:
        cause = str(error) if isinstance(error, StoreError) else f"{type(error).__name__}: {error}"
        write_text(log, f"{cause}\n" if isinstance(error, StoreError) else traceback.format_exc())
        sys.exit(f"synbasin: {job.rule} failed. {cause}\nIts log is {log}")
    log.unlink(missing_ok=True)
