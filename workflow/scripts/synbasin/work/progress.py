"""How many trials are done, and how long the rest will take."""

import time

SECONDS_BETWEEN_LINES = 10


class Pace:
    """Lines become ever rarer, so that a night's run still fits a few screens."""

    def __init__(self, wait: float = SECONDS_BETWEEN_LINES) -> None:
        self.wait = wait
        self.started = self.last_line = time.monotonic()

    def is_due(self) -> bool:
        """Whether to print a line now. If so, the wait for the next begins."""
        now = time.monotonic()
        due = now - self.last_line >= max(self.wait, (now - self.started) / 20)
        if due:
            self.last_line = now
        return due


class Progress:
    """For work of one kind that runs piece after piece."""

    def __init__(self, count: int, cost: float, what: str = "trials") -> None:
        self.count, self.cost, self.what = count, cost, what
        self.first: tuple[float, float] | None = None  # the speed counts from here, after start-up

    def line(self, done: int, cost_done: float) -> str:
        """Such as "3 of 40 trials done, about 2 min left"."""
        now, text = time.monotonic(), f"{done} of {self.count} {self.what} done"
        if self.first is None and done:
            self.first = now, cost_done
        if self.first is None or done == self.count or cost_done <= self.first[1]:
            return text
        since, cost_before = self.first
        left = (now - since) * (self.cost - cost_done) / (cost_done - cost_before)
        return f"{text}, about {_duration(left)} left"


def _duration(seconds: float) -> str:
    if seconds > 6000:
        return f"{round(seconds / 3600)} h"
    if seconds > 100:
        return f"{round(seconds / 60)} min"
    return f"{max(1, round(seconds))} s"
