"""A network's visits to its memories, from its overlaps with all of them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from synbasin.simulation.kernel import TIE
from synbasin.support.late import np, pd

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


VISIT_TYPES = {"pattern": int, "start": int, "dwell": int, "cut_short": bool, "sign": int}


class Visit(NamedTuple):
    pattern: int
    start: int
    dwell: int
    cut_short: bool  # by the run's start or end
    sign: int  # -1 for the pattern's inverse


def has_inverse_memories(f: float | None) -> bool:
    """Whether random patterns of this f store their inverses too. The user's own have no f."""
    return f == 0.5


def leads_on(patterns: ArrayLike, p: int) -> NDArray[np.bool_]:
    """For each transition between visits to these patterns, whether it goes to the next row."""
    return np.asarray(np.diff(patterns) % p == 1 % p)


@dataclass
class VisitFinder:
    """Takes a run's overlaps piece by piece, and keeps only the visits.

    A visit begins when the largest overlap reaches `success`. It ends when its pattern's overlap
    falls under half of that, or is under `success` while another's reaches it.
    """

    success: float
    is_signed: bool
    moments: int = 0  # that it has been given
    present: Visit | None = None
    _ended: list[Visit] = field(default_factory=list)

    def add(self, overlaps: NDArray[np.float64]) -> None:
        """The next moments: a row each, with a column for each pattern."""
        overlaps = np.nan_to_num(overlaps)  # a blank pattern has no match, and is never visited
        sizes = abs(overlaps) if self.is_signed else overlaps
        largest = sizes.max(axis=1, keepdims=True)
        leaders = (sizes >= largest - TIE).argmax(axis=1).tolist()  # ties go to the lowest row
        enough, half = self.success - TIE, self.success / 2 - TIE
        for row, is_reached in enumerate((largest.ravel() >= enough).tolist()):
            t = self.moments + row
            if visit := self.present:
                own = visit.sign * overlaps.item(row, visit.pattern)
                if own < half or (own < enough and is_reached):
                    self._ended.append(visit._replace(dwell=t - visit.start))
                    self.present = None
            if is_reached and not self.present:
                sign = 1 if overlaps.item(row, leaders[row]) > 0 else -1
                self.present = Visit(leaders[row], t, dwell=0, cut_short=t == 0, sign=sign)
        self.moments += len(overlaps)

    @property
    def visits(self) -> list[Visit]:
        """All of them, if the run ends here."""
        if not self.present:
            return self._ended
        last = self.present._replace(dwell=self.moments - self.present.start, cut_short=True)
        return [*self._ended, last]


def visits_frame(overlaps: NDArray[np.float64], success: float, is_signed: bool) -> pd.DataFrame:
    """The visits of one run as a DataFrame; or of several, if the overlaps have an axis of cues."""
    rows = []
    for cue, of_one_run in enumerate(overlaps.reshape(-1, *overlaps.shape[-2:])):
        finder = VisitFinder(success, is_signed)
        finder.add(of_one_run)
        rows += [(cue, *visit) for visit in finder.visits]
    frame = pd.DataFrame(rows, columns=["cue", *Visit._fields]).astype({"cue": int, **VISIT_TYPES})
    if overlaps.ndim == 2:
        frame = frame.drop(columns="cue")
    return frame if is_signed else frame.drop(columns="sign")
