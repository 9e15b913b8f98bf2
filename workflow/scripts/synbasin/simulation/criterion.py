"""How a run is judged: what counts as recall, what it ends in, and which memories it visits."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from synbasin.simulation.kernel import TIE
from synbasin.support.late import np, pd

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from synbasin.simulation.kernel.interface import Ends
    from synbasin.simulation.patterns import Bits, Patterns, Reals


# What a run can end in. A trial's file holds a word's place in this list.
OUTCOMES = ("target", "other", "mixture", "inverse", "silence", "spurious", "oscillation")
NO_PATTERN = -1  # in place of a row
SILENT_SHARE = 0.1  # of f: under this rate a network is silent
VISIT_TYPES = {"pattern": int, "start": int, "dwell": int, "cut_short": bool, "sign": int}


class Outcome(NamedTuple):
    word: str  # one of OUTCOMES
    row: int = NO_PATTERN  # of the one pattern that is recalled, or whose inverse is


@dataclass(frozen=True, eq=False)
class Criterion:
    """A pattern is recalled if the state's match with it reaches `success`.

    The user's own patterns may be so alike that a blend matches many of them. So for those, the
    state must also lie less than halfway from the pattern to the nearest different one, and be no
    nearer to the majority of the three nearest patterns.
    """

    patterns: Patterns
    success: float

    def wrong_limit(self, row: int) -> float:
        """The pattern is recalled only with fewer wrong neurons than this."""
        if self.patterns.draw:
            return math.inf
        distances = self._distances(self.patterns[row])
        different = distances[distances > 0]
        return float(different.min() / 2) if len(different) else math.inf

    def recalls(self, ends: Ends, row: int) -> NDArray[np.bool_]:
        """For runs whose target is the pattern in this row, whether each has recalled it."""
        is_recalled = ends.matches >= self.success - TIE
        if not self.patterns.draw:
            wrong = (ends.states != self.patterns[row]).sum(axis=1)
            is_recalled &= wrong < self.wrong_limit(row)
            for run in np.flatnonzero(is_recalled & (wrong > 0)):
                is_recalled[run] = not self._is_blend(ends.states[run])
        return is_recalled

    def outcome(self, s: Bits, target: int, f: float, rates: Sequence[float] = ()) -> Outcome:
        """What the state s is, in a network of this f that was to recall the row `target`.

        `rates` are those of the steps up to that of s. Only the last three count.
        """
        matches = self.matches(s)
        if rows := self._recalled(s, matches):
            first = self.patterns[rows[0]]
            # Copies of one pattern are recalled together, and make no mixture.
            if any((self.patterns[row] != first).any() for row in rows[1:]):
                return Outcome("mixture")
            return Outcome("target", target) if target in rows else Outcome("other", rows[0])
        if rows := self._recalled(1 - s, -matches):
            return Outcome("inverse", target if target in rows else rows[0])
        if len(rates) >= 3:
            changes = np.diff(rates[-3:])
            if changes.min() < -f - TIE and changes.max() > f + TIE:
                return Outcome("oscillation")
        return Outcome("silence" if s.mean() < SILENT_SHARE * f else "spurious")

    def matches(self, s: Bits) -> Reals:
        """The state's match with each pattern."""
        N = len(s)
        share = self._sizes / N
        signal = active_among(self.patterns, s) - share * np.count_nonzero(s)
        with np.errstate(invalid="ignore"):  # a blank pattern has no match
            return np.asarray(signal / (N * share * (1 - share)))

    def _recalled(self, s: Bits, matches: Reals) -> list[int]:
        """The rows of the patterns that a state with these matches recalls."""
        is_recalled = matches >= self.success - TIE
        if is_recalled.any() and not self.patterns.draw:
            # A state can be so close to one pattern only: the nearest, with its copies.
            wrong = self._distances(s)
            is_recalled &= (wrong == wrong.min()) & (wrong < self.wrong_limit(int(wrong.argmin())))
            if is_recalled.any() and self._is_blend(s):
                return []
        return [int(row) for row in np.flatnonzero(is_recalled)]

    def _is_blend(self, s: Bits) -> bool:
        """Whether the state is nearer to the majority of its three nearest patterns than to any."""
        distances = self._distances(s)
        nearest: list[bytes] = []
        for distance in np.unique(distances):
            # Copies count once. Ties go by content, so that the order of the rows does not matter.
            nearest += sorted({one.tobytes() for one in self.patterns[distances == distance]})
            if len(nearest) >= 3:
                votes = sum(np.frombuffer(one, np.uint8) for one in nearest[:3])
                return bool(np.count_nonzero(s != (votes >= 2)) < distances.min())
        return False

    def _distances(self, s: Bits) -> NDArray[np.int64]:
        """For each pattern, the number of neurons in which it differs from the state."""
        return np.asarray(self._sizes + np.count_nonzero(s) - 2 * active_among(self.patterns, s))

    @cached_property
    def _sizes(self) -> NDArray[np.int64]:
        """The number of active neurons in each pattern."""
        return active_among(self.patterns, np.ones(self.patterns.shape[1], np.uint8))


def active_among(patterns: Patterns, s: Bits) -> NDArray[np.int64]:
    """For each pattern, how many of the neurons that fire in the state s are active in it."""
    firing, counts = np.flatnonzero(s), []
    for word in patterns.words:
        bits = np.unpackbits(word[firing].view(np.uint8), bitorder="little")
        counts.append(bits.reshape(-1, 64).sum(axis=0, dtype=np.int32))
    return np.concatenate(counts)[: patterns.p].astype(np.int64)


# A network's visits to its memories, from its matches with all of them.


class Visit(NamedTuple):
    pattern: int
    start: int
    dwell: int
    cut_short: bool  # by the run's start or end
    sign: int  # -1 for the pattern's inverse


def leads_on(patterns: ArrayLike, p: int) -> NDArray[np.bool_]:
    """For each transition between visits to these patterns, whether it goes to the next row."""
    return np.asarray(np.diff(patterns) % p == 1 % p)


@dataclass
class VisitFinder:
    """Takes a run's matches piece by piece, and keeps only the visits.

    A visit begins when the largest match reaches `success`. It ends when its pattern's match
    falls under half of that, or is under `success` while another's reaches it.
    """

    success: float
    is_signed: bool
    moments: int = 0  # that it has been given
    present: Visit | None = None
    _ended: list[Visit] = field(default_factory=list)

    def add(self, matches: NDArray[np.float64]) -> None:
        """The next moments: a row each, with a column for each pattern."""
        matches = np.nan_to_num(matches)  # a blank pattern has no match, and is never visited
        sizes = abs(matches) if self.is_signed else matches
        largest = sizes.max(axis=1, keepdims=True)
        leaders = (sizes >= largest - TIE).argmax(axis=1).tolist()  # ties go to the lowest row
        enough, half = self.success - TIE, self.success / 2 - TIE
        for row, is_reached in enumerate((largest.ravel() >= enough).tolist()):
            t = self.moments + row
            if visit := self.present:
                own = visit.sign * matches.item(row, visit.pattern)
                if own < half or (own < enough and is_reached):
                    self._ended.append(visit._replace(dwell=t - visit.start))
                    self.present = None
            if is_reached and not self.present:
                sign = 1 if matches.item(row, leaders[row]) > 0 else -1
                self.present = Visit(leaders[row], t, dwell=0, cut_short=t == 0, sign=sign)
        self.moments += len(matches)

    @property
    def visits(self) -> list[Visit]:
        """All of them, if the run ends here."""
        if not self.present:
            return self._ended
        last = self.present._replace(dwell=self.moments - self.present.start, cut_short=True)
        return [*self._ended, last]


def visits_frame(matches: NDArray[np.float64], success: float, is_signed: bool) -> pd.DataFrame:
    """The visits of one run as a DataFrame; or of several, if the matches have an axis of cues."""
    rows = []
    for cue, of_one_run in enumerate(matches.reshape(-1, *matches.shape[-2:])):
        finder = VisitFinder(success, is_signed)
        finder.add(of_one_run)
        rows += [(cue, *visit) for visit in finder.visits]
    frame = pd.DataFrame(rows, columns=["cue", *Visit._fields]).astype({"cue": int, **VISIT_TYPES})
    if matches.ndim == 2:
        frame = frame.drop(columns="cue")
    return frame if is_signed else frame.drop(columns="sign")
