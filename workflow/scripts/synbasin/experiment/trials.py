"""Run trials. The loads of one network share its patterns, its cues and its stored weights."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count, groupby
from typing import Any

import numpy as np

from synbasin.experiment.measure import Columns, stacked
from synbasin.experiment.pieces import Case, PredictionTask, Setup, Trial
from synbasin.model.cue import SILENCE
from synbasin.model.learning_rules import LearningRule
from synbasin.model.parameters import WIRING
from synbasin.model.stimulus import Phase, rows_shown, stimulus_of_phases
from synbasin.model.synapse_laws import OwnSynapse
from synbasin.simulation.draws import Draw
from synbasin.simulation.network import Network
from synbasin.simulation.patterns import (
    Bits,
    Patterns,
    Words,
    draw_word,
    drawn_by_law,
    from_words,
    growing,
    pack,
    unpacked,
)
from synbasin.simulation.wiring import PairCounts, Wiring

Known = Callable[[Trial], Mapping[int, Columns]]
Storage = tuple[LearningRule, tuple[int, ...]]  # with the stored rows, if not the trial's own


def run_trials(
    trials: Iterable[Trial],
    known: Known = lambda _: {},
    words: Iterable[Words] | None = None,
) -> Iterator[tuple[Trial, Columns]]:
    """Run the trials, and yield each with its results.

    The results are the measure's columns, after a column `case` that gives a place in the setup's
    cases. Give one network's trials together, by rising load.

    `known(trial)` returns the results that are there already, by the place of their case. If there
    is only one network and its random patterns are drawn already, `words` has them, packed.
    """
    for _, group in groupby(trials, key=lambda t: (t.setup.ensemble, t.seed, t.trial)):
        yield from _run_network(list(group), known, words)


def _run_network(
    trials: Sequence[Trial], known: Known, words: Iterable[Words] | None
) -> Iterator[tuple[Trial, Columns]]:
    """Its patterns and weights are freed at its end, before those of the next are made."""
    for networks in by_load(trials, words):
        trial = networks.trial
        results = dict(known(trial))
        numbered = enumerate(trial.setup.cases)
        for index, case in sorted(numbered, key=lambda one: networks.order_of(one[1])):
            if index not in results:
                results[index] = _measured(trial.setup, case, networks.of(case))
        yield trial, stacked([_numbered(index, results[index]) for index in sorted(results)])


def _measured(setup: Setup, case: Case, network: Network) -> Columns:
    """The measure's columns, and for the user's own patterns the row of the target."""
    options = dict(setup.options)
    if case.m0 or case.cue:
        options |= {"m0": case.m0, "cue": case.cue}
    columns = setup.measure.trial(network, case.model, options)
    needed = {"retrieved", "m0"} if setup.measure.cued else {"retrieved"}
    if wrong := sorted(name for name in {*needed, *columns} if np.ndim(columns.get(name, 0)) != 1):
        raise TypeError(f"The trial of `{setup.measure.name}` must return an array as {wrong}.")
    if setup.ensemble.patterns:
        columns["target"] = np.full(_length(columns), network.file_rows[network.row])
    return columns


def _numbered(index: int, columns: Columns) -> Columns:
    """The columns, after one that gives the place of their case."""
    return {"case": np.full(_length(columns), index), **columns}


def _length(columns: Columns) -> int:
    return len(next(iter(columns.values())))


# The networks that trials run on: which patterns are stored, and which of them is the target.


@dataclass
class Networks:
    """Those of one trial. Its cases share their weights and cues wherever they can."""

    trial: Trial
    patterns: Patterns
    rows: Sequence[int]  # of these patterns, in the user's file or among the random ones
    file: Bits | None
    # These four are shared with the same network at the other loads.
    draw: Draw
    runs: int
    counts: PairCounts
    # Only the last cues and wiring are kept, or a sweep of targets would hold some for each.
    cues: dict[int, Any]  # by the row of their target
    _wiring: Wiring | None = None
    _made_for: Storage | None = None

    def order_of(self, case: Case) -> tuple[str, list[float]]:
        """Sorted by this, the cases that have the same weights run together."""
        return repr(self._storage(case)), [getattr(case.model, name) for name in WIRING]

    def of(self, case: Case) -> Network:
        rows, wiring = stored_rows(self.rows, case), self._wiring_for(case)
        usual_target = with_named(self.rows, case)[0]
        place = rows.index(usual_target if case.target is None else case.target)
        network = Network.of(wiring.patterns, place, self.trial.seed, self.trial.trial)
        if self.trial.setup.ensemble.pattern_law and not 0 < network.draw.f < 1:
            raise ValueError(
                f"patterns = {self.trial.setup.ensemble.pattern_law} gave trial {self.trial.trial} "
                "a target with all neurons alike. Give a larger N, or mend the function."
            )
        network.damage = case.damage
        if case.synapse:
            network.synapse = OwnSynapse(case.synapse(), self.draw.N, self.draw.generator)
        phases = [_among(rows, phase) for phase in case.stimulus]
        stimulus = stimulus_of_phases(phases, wiring.patterns, case.model.f)
        if rows[place] not in self.cues:
            self.cues.clear()
        cues = self.cues.setdefault(rows[place], {})
        return replace(network, wiring=wiring, file_rows=rows, stimulus=stimulus, _cues=cues)

    def _storage(self, case: Case) -> Storage:
        rows = stored_rows(self.rows, case)
        return case.rule, () if rows is self.rows else tuple(rows)

    def _wiring_for(self, case: Case) -> Wiring:
        rule, own_rows = storage = self._storage(case)
        if self._wiring is None or self._made_for != storage:
            wiring = Wiring(self.patterns, runs=self.runs, counts=self.counts)
            if self.file is not None and own_rows:
                wiring = Wiring(pack(self.file[list(own_rows)]), runs=self.runs)
            self._wiring = replace(wiring, rule=rule, draw=self.draw)
            self._made_for = storage
        return self._wiring


def by_load(trials: Sequence[Trial], words: Iterable[Words] | None) -> Iterator[Networks]:
    """For one network's trials, by rising load. `words` has its random patterns, if drawn."""
    last, ensemble = trials[-1], trials[-1].setup.ensemble
    draw = Draw(last.seed, last.trial, ensemble.N, ensemble.f)
    if law := ensemble.pattern_law:  # whose loads have nothing in common
        for trial in trials:
            stored = drawn_by_law(law, trial.p, draw)
            runs = trial.setup.cues * len(trial.setup.cases)
            yield Networks(trial, stored, range(trial.p), None, draw, runs, PairCounts(), {})
        return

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
    counts, cues = PairCounts(), dict[int, Any]()
    for trial, stored in zip(trials, growing(patterns, (t.p for t in trials)), strict=True):
        yield Networks(trial, stored, rows[: trial.p], file, draw, runs, counts, cues)


def shuffled_rows(file: Bits, draw: Draw) -> list[int]:
    """The order in which a trial stores a file's patterns. The first is its usual target."""
    rows = draw.shuffled(len(file))
    # A blank pattern can be stored, but has no cue or match, so it is never the target.
    first = int(np.argmax((file != file[:, :1]).any(axis=1)[rows]))
    rows[[0, first]] = rows[[first, 0]]
    return [int(row) for row in rows]


def stored_rows(rows: Sequence[int], case: Case) -> Sequence[int]:
    """The rows to store, in their order. A sequence follows the file's, whatever the shuffle."""
    rows = with_named(rows, case)
    return sorted(rows) if case.model.sequence and not isinstance(rows, range) else rows


def with_named(rows: Sequence[int], case: Case) -> Sequence[int]:
    """The rows to store. Those that the case names, if missing, replace the last of the others."""
    named = set(rows_shown(case.stimulus))
    if case.target is not None:
        named.add(case.target)
    missing = sorted(row for row in named if row not in rows)
    if not missing:
        return rows
    stored = list(rows)
    free = [place for place, row in enumerate(rows) if row not in named]
    for place, row in zip(reversed(free), missing, strict=False):
        stored[place] = row
    return stored


def _among(rows: Sequence[int], phase: Phase) -> Phase:
    """The phase, with its pattern's place among the stored ones."""
    return phase if phase.pattern is None else replace(phase, pattern=rows.index(phase.pattern))


# One condition's prediction at N = infinity, in the columns that the simulation uses.


def run_prediction(prediction: PredictionTask) -> dict[str, Any]:
    """Call the measure's own `predict`."""
    from synbasin.theory.sample import Drive  # which imports SciPy

    case = prediction.case
    synapse = case.synapse() if case.synapse else None
    drive = Drive(case.stimulus, case.target or 0, case.damage, synapse, prediction.exact_activity)
    options = dict(prediction.options) | {"drive": drive}
    if case.m0 or case.cue:  # silence is the only other cue that a theory covers
        options["m0"] = case.m0 or (SILENCE,)
    return prediction.measure.predict(case.model, prediction.loads, options)
