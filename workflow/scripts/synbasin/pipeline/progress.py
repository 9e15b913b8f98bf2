"""Thin out Snakemake's output, which would be ten lines for each of a thousand jobs.

Errors always pass, the log under .snakemake/log/ stays whole, and `--verbose` turns this off.
"""

import logging
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

SECONDS_BETWEEN_LINES = 10
DRY_RUN_JOBS_PER_RULE = 12
CHATTER = {"job_started", "job_finished", "group_info", "shellcmd"}


class Progress(logging.Filter):
    def __init__(self, dry_run: bool) -> None:
        super().__init__()
        self.dry_run = dry_run
        self.started = self.last_line = time.monotonic()
        self.listed: Counter[str] = Counter()

    def filter(self, record: Any) -> bool:
        event = str(getattr(record, "event", ""))
        if record.levelno > logging.INFO:
            return True
        if event == "job_info":
            self.listed[record.rule_name] += 1
            return self.dry_run and self.listed[record.rule_name] <= DRY_RUN_JOBS_PER_RULE
        if event == "progress":
            now = time.monotonic()
            # Ever rarer, so that a night's run still fits a few screens.
            wait = max(SECONDS_BETWEEN_LINES, (now - self.started) / 20)
            if 1 < record.done < record.total and now - self.last_line < wait:
                return False
            self.last_line = now
            return True
        return event not in CHATTER and not str(record.msg).startswith("Select jobs")


def thin_out(logger: logging.Logger, dry_run: bool) -> None:
    for handler in logger.handlers:
        if handler.name == "DefaultStreamHandler":
            handler.addFilter(Progress(dry_run))


def drop_empty_logs() -> None:
    """Snakemake leaves one for each job that went well. Without them, a failure's stands out."""
    for log in Path("results", "logs").glob("*.log"):
        with suppress(OSError):  # a run in the same folder may be doing the same
            if not log.stat().st_size:
                log.unlink()
