"""How many trials are done, and how long the rest will take."""

import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

SECONDS_BETWEEN_LINES = 10


class Progress:
    """Lines become ever rarer, so that a night's run still fits a few screens."""

    def __init__(
        self, count: int, cost: float, wait: float = SECONDS_BETWEEN_LINES, what: str = "trials"
    ) -> None:
        self.count, self.cost, self.wait, self.what = count, cost, wait, what
        self.started = self.last_line = time.monotonic()
        self.first: tuple[float, float] | None = None  # the pace counts from here, after start-up

    def is_due(self) -> bool:
        now = time.monotonic()
        due = now - self.last_line >= max(self.wait, (now - self.started) / 20)
        self.last_line = now if due else self.last_line
        return due

    def line(self, done: int, cost_done: float) -> str:
        now, text = time.monotonic(), f"{done} of {self.count} {self.what} done"
        self.first = self.first or ((now, cost_done) if done else None)
        since, before = self.first or (now, cost_done)
        if done == self.count or cost_done <= before:
            return text
        left = (now - since) * (self.cost - cost_done) / (cost_done - before)
        unit, size = ("h", 3600) if left > 6000 else ("min", 60) if left > 100 else ("s", 1)
        return f"{text}, about {max(1, round(left / size))} {unit} left"


def watch(costs: Mapping[str, float], say: Callable[[str], None]) -> None:
    """Count these trial files as they are written, by whatever job or node, until all are there."""
    before = {path: _written(path) for path in costs}
    progress, waiting = Progress(len(costs), sum(costs.values())), dict(costs)
    while waiting:
        time.sleep(1)
        if progress.is_due() and (new := [p for p in waiting if _written(p) not in (0, before[p])]):
            for path in new:
                del waiting[path]
            say(progress.line(len(costs) - len(waiting), progress.cost - sum(waiting.values())))


def _written(path: str) -> int:
    with suppress(OSError):
        return Path(path).stat().st_mtime_ns
    return 0
