"""Show how much work is done, and how long the rest will take."""

import os
import sys
import time
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

SECONDS_BEFORE_BAR = 2  # shorter work shows nothing
SECONDS_BETWEEN_LINES = 10


class Progress:
    """A bar on a terminal or in a notebook. A file gets a few lines, through `say`.

    The time left goes by the work's estimated `cost`, since its pieces differ a hundredfold.
    """

    def __init__(
        self, count: int, what: str, cost: float, say: Callable[[str], None], may_draw: bool = True
    ) -> None:
        self._count, self._what, self._cost, self._say = count, what, cost, say
        self._first: tuple[float, float] | None = None  # the speed counts from here, after start-up
        self._started = self._last_line = time.monotonic()
        self._bar: Any = None
        is_watched = sys.stderr.isatty() or "ipykernel" in sys.modules
        if may_draw and is_watched and find_spec("tqdm"):  # under `--sdm conda` it may be absent
            from tqdm import tqdm

            self._bar = tqdm(
                total=1,
                bar_format="{percentage:3.0f}%|{bar}| {desc}",
                delay=SECONDS_BEFORE_BAR,
                leave=False,
                miniters=0,
                ncols=_columns(),
                nrows=24,  # a terminal may give its height as 0, and would then get no bar
            )

    def show(self, done: int, cost_done: float) -> None:
        """Such as "3 of 40 trials done, about 2 min left"."""
        now, text = time.monotonic(), f"{done} of {self._count} {self._what} done"
        if self._first is None and done:
            self._first = now, cost_done
        if self._first and self._first[1] < cost_done < self._cost:
            since, cost_before = self._first
            left = (now - since) * (self._cost - cost_done) / (cost_done - cost_before)
            text += f", about {_duration(left)} left"

        if self._bar is not None:
            # The bar fills its line, so that a job's own message starts on the next.
            self._bar.ncols = _columns()
            self._bar.desc, self._bar.n = text, min(cost_done / self._cost, 1)
            self._bar.update(0)
        elif done and now - self._last_line >= max(
            SECONDS_BETWEEN_LINES, (now - self._started) / 5
        ):
            self._last_line = now  # lines become ever rarer, so a night's run fits one screen
            self._say(text)

    def make_room(self) -> None:
        """Wipe the bar, for a message to take its line. The next `show` draws it again."""
        if self._bar is not None:
            self._bar.clear()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def _columns() -> int:
    """The width of the terminal that the bar is on, even if the standard output goes elsewhere."""
    columns = os.get_terminal_size(sys.stderr.fileno()).columns if sys.stderr.isatty() else 0
    return columns or 80


def _duration(seconds: float) -> str:
    if seconds > 6000:
        return f"{round(seconds / 3600)} h"
    if seconds > 100:
        return f"{round(seconds / 60)} min"
    return f"{max(1, round(seconds))} s"
