"""The time and memory that work takes, from N and p. No result depends on these estimates.

`seconds` are typical, for sizing batches. `minutes` and `mb` are generous, for a scheduler.
"""

import math
from collections.abc import Sequence
from itertools import groupby

from synbasin import sizing, synapse
from synbasin.experiment import Experiment
from synbasin.measures.registry import MEASURES
from synbasin.work.pieces import Prediction, Trial

PROCESS_MB = 200  # Python with its libraries
COMPILER_MB = 500  # reached by the one job that compiles the kernel
LIGHT_MB = 500  # the steps that stay local: theory, plots and reports
ROW_BYTES = 300
WRITING_SECONDS = 0.001  # a file

Work = Trial | Prediction


def network_mb(N: int, p: int, f: float, runs: int, projected: bool = False) -> int:
    held = N * p / 8 + sizing.count_bytes(N, p, f, runs) * N * N + projected * 64 * N * p
    return math.ceil(1.1 * (held + 450 * N) / 1e6)


def mb(work: Sequence[Work]) -> int:
    """For pieces of work that run one after another."""
    return max(_mb(piece, runs) for piece, runs in _with_runs(work))


def seconds(work: Sequence[Work]) -> list[float]:
    """Never zero, which would stand for work that is done."""
    estimates = (_seconds(piece, runs, worst=False) for piece, runs in _with_runs(work))
    return [max(estimate, WRITING_SECONDS) for estimate in estimates]


def minutes(work: Sequence[Work]) -> int:
    return _minutes(sum(_seconds(piece, runs, worst=True) for piece, runs in _with_runs(work)))


def patterns_mb(N: int) -> int:
    return math.ceil(PROCESS_MB + 200 * N / 1e6)


def patterns_minutes(N: int) -> int:
    return _minutes(1.5e-8 * N * sizing.block_size(N))


def table_mb(experiment: Experiment) -> int:
    files = experiment.trials * sum(len(condition.loads) for condition in experiment.conditions)
    return math.ceil(2 * PROCESS_MB + (3 * ROW_BYTES * experiment.rows + 2_000 * files) / 1e6)


def _minutes(seconds: float) -> int:
    """With room for a slower processor and for the first job's compilation."""
    return math.ceil((2 * seconds + 150) / 60)


def _with_runs(work: Sequence[Work]) -> list[tuple[Work, int]]:
    """Each piece, with the number of runs that share its network's set-up."""

    def network(piece: Work) -> object:
        return isinstance(piece, Trial) and (piece.setup.ensemble, piece.trial)

    found = []
    for _, group in groupby(work, key=network):
        pieces = list(group)
        runs = sum(t.setup.cues * len(t.setup.cases) for t in pieces if isinstance(t, Trial))
        found += [(piece, runs) for piece in pieces]
    return found


def _mb(piece: Work, runs: int) -> int:
    if isinstance(piece, Prediction):
        return int(PROCESS_MB + 2 * dict(piece.options)["steps"])
    setup, N = piece.setup, piece.setup.ensemble.N
    projected = any(case.learning == "projection" for case in setup.cases)
    rows = (
        setup.cues * len(setup.cases) * MEASURES[setup.measure].rows_per_cue(N, dict(setup.options))
    )
    slots = sizing.SLOT_BYTES * (setup.cues > 1) + 40 * N * setup.cues
    data_mb = network_mb(N, piece.p, setup.ensemble.f, runs, projected)
    return math.ceil(PROCESS_MB + max(data_mb + (slots + ROW_BYTES * rows) / 1e6, COMPILER_MB))


def _seconds(piece: Work, runs: int, worst: bool) -> float:
    if isinstance(piece, Prediction):
        steps, cues = dict(piece.options)["steps"], len(piece.case.m0) or 10
        settles = not (worst or piece.case.model.temperature)
        return float(len(piece.loads) * cues * (0.02 if settles else 0.1 + 5e-5 * steps**2))
    setup, p, record = piece.setup, piece.p, MEASURES[piece.setup.measure]
    N, f, options = setup.ensemble.N, setup.ensemble.f, dict(setup.options)
    stored = not record.cued and sizing.count_bytes(N, p, f, runs)
    # A step in which many neurons flip; one in which few do is cheaper only with stored counts.
    busy = 1.5e-8 * N + (1.5e-10 * f * N * N if stored else 2e-10 * N * p)
    quiet = 1e-8 * N + busy / 10 if stored else busy
    total = 6e-11 * f * N * N * p / (1 if worst else 10) if stored else 0.0
    for case in setup.cases:
        model, steps, full = case.model, options["steps"], record.full_runs(options)
        if case.learning == "projection":
            total += 2e-9 * N * p * (5 * min(N, p) + steps * setup.cues * max(full, 1))
        else:
            settling = steps if model.temperature else 20 if synapse.facilitates(model) else 4
            unsettled = math.ceil(full * setup.cues) if worst else 0.3
            total += quiet * setup.cues * min(steps, settling) + busy * steps * unsettled
    return total
