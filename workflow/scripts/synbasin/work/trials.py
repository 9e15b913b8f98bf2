"""Run trials. The loads of one network share its patterns, its cues and its stored weights."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count, groupby

import numpy as np

from synbasin.learning_rules import LEARNING_RULES
from synbasin.measures import import_part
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
from synbasin.work.pieces import Case, Trial, options_for


def run_trials(
    trials: Iterable[Trial],
    known: Callable[[Trial], Mapping[int, Columns]] = lambda _: {},
    words: Iterable[Words] | None = None,
) -> Iterator[tuple[Trial, Columns]]:
    """Run the trials, and yield each with its results.

    The results are the measure's columns, after a column `case` that gives a place in the setup's
    cases. Give one network's trials together, by rising load.

    `known(trial)` returns the results that are there already, by the place of their case. If there
    is only one network and its random patterns are drawn already, `words` has them, packed.
    """
    for _, group in groupby(trials, key=lambda t: (t.setup.ensemble, t.seed, t.trial)):
        by_load = list(group)
        first, patterns = by_load[0], _patterns(by_load[-1], words)
        total_cues = sum(trial.setup.cues * len(trial.setup.cases) for trial in by_load)
        network = Network.of(patterns, seed=first.seed, trial=first.trial, runs=total_cues)
        for trial, stored in zip(by_load, growing(patterns, (t.p for t in by_load)), strict=True):
            setup, results = trial.setup, dict(known(trial))
            by_rule = {case.learning: _storing(network, stored, case) for case in setup.cases}
            measure = import_part(setup.measure, "trial").measure
            for index, case in enumerate(setup.cases):
                if index not in results:
                    options = options_for(case, setup.options)
                    results[index] = measure(by_rule[case.learning], case.model, **options)
            yield trial, stacked([_numbered(index, results[index]) for index in sorted(results)])


def _storing(network: Network, patterns: Patterns, case: Case) -> Network:
    """The network with these of its patterns stored. It shares the cues and counts made so far."""
    wiring = replace(network.wiring, patterns=patterns, rule=LEARNING_RULES[case.learning])
    return replace(network, wiring=wiring)


def _numbered(index: int, columns: Columns) -> Columns:
    """The columns, after one that gives the place of their case."""
    rows = len(next(iter(columns.values())))
    return {"case": np.full(rows, index), **columns}


def _patterns(trial: Trial, words: Iterable[Words] | None) -> Patterns:
    """The trial's patterns, with the target first: the user's own, shuffled, or random ones."""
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
