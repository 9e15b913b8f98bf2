"""The jobs' logs at the end of a run. Snakemake leaves an empty one for a job that wrote none."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

NO_MESSAGE = (
    "The job ended without a message. Unless its own output gives a cause, it was killed by a "
    "signal, as when it is cancelled or runs out of memory or time."
)


def explain_empty_logs(unfinished: Iterable[str], say: Callable[[str], None]) -> None:
    """Of the unfinished jobs, only those that were started have a log. Snakemake has named it."""
    for log in map(Path, unfinished):
        with suppress(OSError):
            if not log.stat().st_size:
                log.write_text(f"{NO_MESSAGE}\n", "utf-8")
                say(f"synbasin: {NO_MESSAGE}\nIts log is {log}")


def drop_empty_logs() -> None:
    """Those of the jobs that went well. Without them, a failure's stands out."""
    for log in Path("results", "logs").glob("*.log"):
        with suppress(OSError):  # a run in the same folder may be doing the same
            if not log.stat().st_size:
                log.unlink()
