"""How many trials are done, and how long the rest will take."""

import time

SECONDS_BETWEEN_LINES = 10


class Pace:
    """Lines become ever rarer, so that a night's run still fits a few screens."""

    def __init__(self, wait: float = SECONDS_BETWEEN_LINES) -> None:
        self.wait = wait
        self.started = self.last_line = time.monotonic()

    def is_due(self) -> bool:
        now = time.monotonic()
        due = now - self.last_line >= max(self.wait, (now - self.started) / 20)
        self.last_line = now if due else self.last_line
        return due


class Progress:
    """For work of one kind that runs piece after piece."""

    def __init__(self, count: int, cost: float, what: str = "trials") -> None:
        self.count, self.cost, self.what = count, cost, what
        self.first: tuple[float, float] | None = None  # the speed counts from here, after start-up

    def line(self, done: int, cost_done: float) -> str:
        now, text = time.monotonic(), f"{done} of {self.count} {self.what} done"
        self.first = self.first or ((now, cost_done) if done else None)
        since, before = self.first or (now, cost_done)
        if done == self.count or cost_done <= before:
            return text
        left = (now - since) * (self.cost - cost_done) / (cost_done - before)
        unit, size = ("h", 3600) if left > 6000 else ("min", 60) if left > 100 else ("s", 1)
        return f"{text}, about {max(1, round(left / size))} {unit} left"
