"""One trial: every case of a setup on one network."""

from collections.abc import Sequence

import numpy as np

from synbasin.pipeline.blocks import read_patterns
from synbasin.pipeline.work import Trial
from synbasin.simulation.measures import MEASURES, Columns, stacked
from synbasin.simulation.network import Network
from synbasin.simulation.patterns import Draw


def run_trial(trial: Trial, pattern_files: Sequence[str]) -> Columns:
    """The measure's columns, after a column `case` that indexes the setup's cases."""
    setup = trial.setup
    draw = Draw(trial.seed, trial.trial, setup.N, setup.f)
    network = Network(read_patterns(pattern_files, draw, trial.p), setup.f, setup.runs)
    parts = []
    for index, case in enumerate(setup.cases):
        options = dict(setup.options) | ({"m0": case.m0} if case.m0 else {})
        columns = MEASURES[setup.measure](network, draw, case.model, **options)
        rows = len(next(iter(columns.values())))
        parts.append({"case": np.full(rows, index), **columns})
    return stacked(parts)
