"""Run trials. The loads of one network share its patterns, its cues and its counts."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count, groupby

import numpy as np

from synbasin.measures import part
from synbasin.simulation.draws import Draw
from synbasin.simulation.network import Columns, Network, stacked
from synbasin.simulation.patterns import (
    Patterns,
    Words,
    draw_word,
    from_words,
    growing,
    pack,
    unpacked,
)
from synbasin.work.pieces import Trial, options_for


def run_trials(
    trials: Iterable[Trial],
    known: Callable[[Trial], Mapping[int, Columns]] = lambda _: {},
    words: Iterable[Words] | None = None,
) -> Iterator[tuple[Trial, Columns]]:
    """The measure's columns, after a column `case` that indexes the setup's cases.

    Give one network's trials together, by rising load. `known` has the cases that need no run.
    `words` are the random patterns, if they are drawn already and there is only one network.
    """
    for _, group in groupby(trials, key=lambda t: (t.setup.ensemble, t.seed, t.trial)):
        loads = list(group)
        patterns = _patterns(loads[-1], words)
        runs = sum(trial.setup.cues * len(trial.setup.cases) for trial in loads)
        whole = Network.of(patterns, seed=loads[0].seed, trial=loads[0].trial, runs=runs)
        for trial, stored in zip(loads, growing(patterns, (t.p for t in loads)), strict=True):
            setup, parts = trial.setup, dict(known(trial))
            rules = {case.learning for case in setup.cases}
            networks = {rule: replace(whole, patterns=stored, learning=rule) for rule in rules}
            measure = part(setup.measure, "trial").measure
            for index, case in enumerate(setup.cases):
                if index not in parts:
                    options = options_for(case, setup.options)
                    parts[index] = measure(networks[case.learning], case.model, **options)
            yield trial, stacked([_numbered(index, parts[index]) for index in sorted(parts)])


def _numbered(index: int, columns: Columns) -> Columns:
    return {"case": np.full(len(next(iter(columns.values()))), index), **columns}


def _patterns(trial: Trial, words: Iterable[Words] | None) -> Patterns:
    ensemble = trial.setup.ensemble
    draw = Draw(trial.seed, trial.trial, ensemble.N, ensemble.f)
    if own := ensemble.patterns:
        bits = unpacked(own.bits, own.p, own.N)[draw.shuffled(own.p)]
        # A blank pattern can be stored, but has no cue or match, so it is never the target.
        target = int(np.argmax((bits != bits[:, :1]).any(axis=1)))
        bits[[0, target]] = bits[[target, 0]]
        return pack(bits[: trial.p])
    drawn = (draw_word(draw, w, ensemble.exact_activity) for w in count())
    return from_words(drawn if words is None else words, trial.p, draw)
