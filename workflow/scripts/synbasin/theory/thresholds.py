"""The threshold at which a network without inhibition stores the most patterns."""

from dataclasses import dataclass
from functools import lru_cache

from synbasin.model import Model
from synbasin.ranges import checked
from synbasin.theory.arguments import check_flag
from synbasin.theory.mean_field import capacity


@dataclass(frozen=True)
class BestThreshold:
    theta: float
    capacity: float


def best_threshold(f: float, self_coupling: bool = True) -> BestThreshold:
    """The theta of largest capacity at g = 0, among those with three decimals.

    At small f the capacity jumps to its peak as theta rises, so a finer theta, once rounded by
    the caller, could fall off the peak.
    """
    check_flag("self_coupling", self_coupling)
    return _search(checked("f", f), bool(self_coupling))


@lru_cache
def _search(f: float, self_coupling: bool) -> BestThreshold:
    def at(thousandths: int) -> float:
        return capacity(Model(f=f, theta=thousandths / 1000), self_coupling)

    # The capacity has one peak over -f < theta < 1 - f, so each grid brackets it for the next.
    best, reach = round(1000 * (0.5 - f)), 500
    for spacing in (100, 20, 4, 1):
        best = max(range(best - reach, best + reach + 1, spacing), key=at)
        reach = spacing
    return BestThreshold(theta=best / 1000, capacity=at(best))
