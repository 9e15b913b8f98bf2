"""Split work into batches, so that all the cores or nodes stay busy."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

LONGEST_SECONDS = 900  # short jobs are scheduled sooner


class Workers(NamedTuple):
    """The cores or nodes that run batches."""

    number: int
    shortest_seconds: float  # a smaller batch would not repay its start
    share: float  # of the work left, that one round of batches takes

    def in_one_round(self) -> "Workers":
        """The same workers, with one batch each."""
        return self._replace(share=1)


def local(cores: int) -> Workers:
    """The cores of this machine. Their batches get ever smaller, so that they end together."""
    return Workers(cores, shortest_seconds=3, share=0.65)


def cluster(jobs: int) -> Workers:
    """So many jobs at once on a cluster, in one round."""
    return Workers(jobs, shortest_seconds=20, share=1)


def split(seconds: Sequence[float], workers: Workers) -> list[tuple[int, int]]:
    """Stretches (first, last) that cover every piece whose cost is not zero.

    A stretch keeps a network's loads together, and two numbers are all that a node needs to know.
    """
    ends = list(accumulate(_sizes(sum(seconds), workers)))[:-1]
    stretches: dict[int, tuple[int, int]] = {}
    before = 0.0
    for index, cost in enumerate(seconds):
        if cost:
            batch = bisect_right(ends, before + cost / 2)
            stretches[batch] = stretches.get(batch, (index,))[0], index
            before += cost
    return list(stretches.values())


def priority(seconds: float) -> float:
    """The longest batch starts first, but after the theories, whose priority is 0."""
    return -1 / (1 + seconds)


def _sizes(total: float, workers: Workers) -> Iterator[float]:
    """The seconds of each batch, in rounds of one for each worker."""
    number = max(1, min(workers.number, int(total / workers.shortest_seconds)))
    left = total / number  # for each worker
    while left - (size := min(workers.share * left, LONGEST_SECONDS)) >= workers.shortest_seconds:
        yield from [size] * number
        left -= size
    yield from [left] * number
