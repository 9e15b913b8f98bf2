"""The networks that trials run on: which patterns are stored, and which of them is the target."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

import numpy as np

from synbasin.learning_rules import LEARNING_RULES
from synbasin.simulation.draws import Draw
from synbasin.simulation.network import Network
from synbasin.simulation.pair_counts import PairCounts
from synbasin.simulation.patterns import (
    Bits,
    Patterns,
    Words,
    draw_word,
    from_words,
    growing,
    pack,
    unpacked,
)
from synbasin.simulation.wiring import Wiring
from synbasin.work.pieces import Case, Trial


@dataclass
class Networks:
    """Those of one trial. Its cases share their weights and cues wherever they can."""

    trial: Trial
    patterns: Patterns
    rows: Sequence[int]  # of these patterns, in the user's file or among the random ones
    file: Bits | None
    # These three are shared with the same network at the other loads.
    runs: int
    counts: PairCounts
    cues: dict[int, Any]  # by the row of their target
    _wirings: dict[tuple[str, int], Wiring] = field(default_factory=dict)

    def of(self, case: Case) -> Network:
        rows = with_target(self.rows, case.target)
        if (case.learning, rows[-1]) not in self._wirings:
            wiring = Wiring(self.patterns, runs=self.runs, counts=self.counts)
            if self.file is not None and rows[-1] != self.rows[-1]:
                wiring = Wiring(pack(self.file[rows]), runs=self.runs)
            rule = LEARNING_RULES[case.learning]
            self._wirings[case.learning, rows[-1]] = replace(wiring, rule=rule)
        wiring = self._wirings[case.learning, rows[-1]]
        place = 0 if case.target is None else rows.index(case.target)
        network = Network.of(wiring.patterns, place, self.trial.seed, self.trial.trial)
        return replace(network, wiring=wiring, file_rows=rows, _cues=self.cues[rows[place]])


def by_load(trials: Sequence[Trial], words: Iterable[Words] | None) -> Iterator[Networks]:
    """For one network's trials, by rising load. `words` has its random patterns, if drawn."""
    last, ensemble = trials[-1], trials[-1].setup.ensemble
    draw = Draw(last.seed, last.trial, ensemble.N, ensemble.f)
    file: Bits | None = None
    rows: Sequence[int] = range(last.p)
    if own := ensemble.patterns:
        file = unpacked(own.bits, own.p, own.N)
        rows = shuffled_rows(file, draw)[: last.p]
        patterns = pack(file[rows])
    else:
        drawn = (draw_word(draw, w, ensemble.exact_activity) for w in count())
        patterns = from_words(drawn if words is None else words, last.p, draw)

    runs = sum(trial.setup.cues * len(trial.setup.cases) for trial in trials)
    counts, cues = PairCounts(), defaultdict[int, Any](dict)
    for trial, stored in zip(trials, growing(patterns, (t.p for t in trials)), strict=True):
        yield Networks(trial, stored, rows[: trial.p], file, runs, counts, cues)


def shuffled_rows(file: Bits, draw: Draw) -> list[int]:
    """The order in which a trial stores a file's patterns. The first is its usual target."""
    rows = draw.shuffled(len(file))
    # A blank pattern can be stored, but has no cue or match, so it is never the target.
    first = int(np.argmax((file != file[:, :1]).any(axis=1)[rows]))
    rows[[0, first]] = rows[[first, 0]]
    return [int(row) for row in rows]


def with_target(rows: Sequence[int], target: int | None) -> Sequence[int]:
    """The rows to store. A target that is not among them takes the place of the last."""
    if target is None or target in rows:
        return rows
    return [*rows[:-1], target]
