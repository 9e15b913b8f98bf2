"""The time and memory that work takes, from N and p. No result depends on these estimates.

`seconds` are typical, for sizing batches. `minutes` and `mb` are generous, for a scheduler.
"""

import math
from collections.abc import Sequence
from itertools import groupby

from synbasin.experiment.experiment import Experiment
from synbasin.experiment.pieces import Case, Ensemble, PredictionTask, Trial
from synbasin.model import Model, synapse
from synbasin.model.stimulus import distinct_inputs
from synbasin.simulation import sizing
from synbasin.theory.coverage import FEW_PATTERNS

PROCESS_MB = 200  # Python with its libraries
COMPILER_MB = 500  # reached by the one job that compiles the kernel
LIGHT_MB = 500  # the steps that stay local: theory, plots and reports
ROW_BYTES = 300
LAW_ARRAYS = 5  # as large as its result, that a function of the user's own may hold at once
PREDICTED_NEURONS = 160_000  # in a predicted trajectory
LEAST_SECONDS = 0.001  # of a file, and of each case in it, however small the network

Work = Trial | PredictionTask


def network_mb(ensemble: Ensemble, p: int, runs: int, cases: Sequence[Case]) -> int:
    """The patterns, weights and stimuli of a network that runs these cases."""
    N, own, models = ensemble.N, ensemble.patterns, [case.model for case in cases]
    size = N * p / 8 + 450 * N
    if any(case.rule.factors for case in cases):
        size += 80 * N * p  # two N x p factors, which are costly to make
        if sizing.is_worth_multiplying(N, p, runs):
            size += 8 * N * N
    if any(case.learning_law for case in cases):
        size += LAW_ARRAYS * 8 * N * (N + p)
    if ensemble.pattern_law:
        size += LAW_ARRAYS * 8 * N * p
    if variables := _own_variables(cases):
        size += 2 * LAW_ARRAYS * 8 * N * (variables + 2)

    # The counts of both kinds are kept, but only one list of connections.
    sequences = {model.sequence for model in models if model.connectivity == 1}
    counts = 0
    for needing in ([one for one in sequences if one < 1], [one for one in sequences if one > 0]):
        width = max((sizing.count_bytes(N, p, ensemble.f, runs, one) for one in needing), default=0)
        # Unlike random patterns, the user's own may all have some pair of neurons active.
        counts += (2 if width and (own or ensemble.pattern_law) and p > 255 else width) * N * N
    if own:
        size += N * (own.p + p)  # the file, unpacked, and the rows that are taken from it
        if len({(case.target, case.stimulus, case.model.sequence) for case in cases}) > 1:
            counts *= 2  # a case that stores other rows has counts of its own
    size += counts
    size += max(sizing.connection_bytes(N, model.connectivity) for model in models)
    if any(model.sequence for model in models):
        size += 3 * N * p / 8  # the next patterns, and two copies while they are counted
    size += 8 * N * max(len(distinct_inputs(case.stimulus)) for case in cases)
    return math.ceil(1.1 * size / 1e6)


def mb(work: Sequence[Work]) -> int:
    """The memory for pieces of work that run one after another."""
    return max(_mb(piece, runs) for piece, runs in _with_runs(work))


def seconds(work: Sequence[Work]) -> list[float]:
    """Each piece's typical time. It is never zero, which would stand for work that is done."""
    estimates = (_seconds(piece, runs, worst=False) for piece, runs in _with_runs(work))
    return [max(estimate, LEAST_SECONDS) for estimate in estimates]


def minutes(work: Sequence[Work]) -> int:
    """The time limit for pieces of work that run one after another."""
    return _minutes(sum(_seconds(piece, runs, worst=True) for piece, runs in _with_runs(work)))


def patterns_mb(N: int) -> int:
    """The memory to draw one block of patterns."""
    return math.ceil(PROCESS_MB + 200 * N / 1e6)


def patterns_minutes(N: int) -> int:
    """The time limit for that."""
    return _minutes(1.5e-8 * N * sizing.block_size(N))


def table_mb(experiment: Experiment) -> int:
    """The memory to gather an experiment's trials into its tables, or to draw those."""
    conditions, figure = experiment.conditions, experiment.figure
    files = experiment.trials * sum(len(condition.loads) for condition in conditions)
    row_bytes = ROW_BYTES + 8 * len(conditions[0].protocol) + 2 * max(map(len, experiment.labels))
    pixels = 2 * ((figure.width_mm or 180) / 25.4 * (figure.dpi or 300)) ** 2  # of a tall figure
    size = 3 * row_bytes * experiment.rows + 2_000 * files + 4 * pixels
    return math.ceil(LIGHT_MB + size / 1e6)


def _minutes(seconds: float) -> int:
    """With room for a slower processor and for the first job's compilation."""
    return math.ceil((2 * seconds + 150) / 60)


def _with_runs(work: Sequence[Work]) -> list[tuple[Work, int]]:
    """Each piece, with the number of runs that share its network's set-up."""

    def network(piece: Work) -> object:
        return (piece.setup.ensemble, piece.trial) if isinstance(piece, Trial) else None

    found = []
    for _, group in groupby(work, key=network):
        pieces = list(group)
        runs = sum(t.setup.cues * len(t.setup.cases) for t in pieces if isinstance(t, Trial))
        found += [(piece, runs) for piece in pieces]
    return found


def _mb(piece: Work, runs: int) -> int:
    if isinstance(piece, PredictionTask):
        if piece.measure.predicted_by == FEW_PATTERNS:
            return 2 * PROCESS_MB
        variables = _own_variables([piece.case])
        return int(PROCESS_MB + 2 * dict(piece.options)["steps"] + 2 * variables)
    setup, N = piece.setup, piece.setup.ensemble.N
    options = dict(setup.options, sequence=max(case.model.sequence for case in setup.cases))
    rows_per_cue = setup.measure.rows_per_cue(N, options)
    run_bytes = ROW_BYTES * rows_per_cue * setup.cues * len(setup.cases) + 56 * N * setup.cues
    run_bytes += setup.measure.working_bytes(N, piece.p, options)
    if setup.measure.cued and options["sequence"] == 1:  # the moving target, at each step
        run_bytes += N * min(options["steps"] + 1, piece.p)
    variables = _own_variables(setup.cases)
    if setup.measure.cued:  # the last state of each run, and its copy for carrying on
        run_bytes += 24 * N * setup.cues * variables
    if setup.cues > 1 or variables:
        run_bytes += int(sizing.SLOT_BYTES)
    data_mb = network_mb(setup.ensemble, piece.p, runs, setup.cases) + run_bytes / 1e6
    return math.ceil(PROCESS_MB + max(data_mb, COMPILER_MB))


def _own_variables(cases: Sequence[Case]) -> int:
    """The most that a synapse of the user's own has."""
    return max((case.synapse.variables for case in cases if case.synapse), default=0)


def _seconds(piece: Work, runs: int, worst: bool) -> float:
    if isinstance(piece, PredictionTask):
        return _prediction_seconds(piece, worst)
    return _trial_seconds(piece, runs, worst)


def _prediction_seconds(prediction: PredictionTask, worst: bool) -> float:
    """A run that settles is cheap. Any other must look back over all its steps, at each."""
    steps, cues = dict(prediction.options)["steps"], len(prediction.case.m0) or 10
    if prediction.measure.predicted_by == FEW_PATTERNS:  # whose steps all cost the same
        each_step = 1e-3 if worst else 1e-4
        if prediction.case.model.sequence:  # up to 4,096 populations, perhaps with a grid of u
            each_step *= 200 if synapse.facilitates(prediction.case.model) else 3
        return float(len(prediction.loads) * max(len(prediction.case.m0), 1) * steps * each_step)
    if law := prediction.case.synapse:  # whose runs are all followed to their end
        neurons = PREDICTED_NEURONS if prediction.case.m0 else PREDICTED_NEURONS // 10
        each_step = neurons * (2 * law.seconds + 1e-7 + 1e-9 * steps if worst else 2e-8)
        return float(len(prediction.loads) * cues * steps * each_step)
    settles = not worst and _steps_to_settle(prediction.case.model) < math.inf
    return float(len(prediction.loads) * cues * (0.02 if settles else 0.1 + 5e-5 * steps**2))


def _trial_seconds(trial: Trial, runs: int, worst: bool) -> float:
    """Storing the patterns, and then each case's steps."""
    setup, p, measure = trial.setup, trial.p, trial.setup.measure
    N, f, options = setup.ensemble.N, setup.ensemble.f, dict(setup.options)
    # A step in which many neurons flip; one in which few do is cheaper only with stored counts.
    if not measure.cued and sizing.count_bytes(N, p, f, runs):
        busy_step = 1.5e-8 * N + 1.5e-10 * f * N * N
        quiet_step = 1e-8 * N + busy_step / 10
        total = 6e-11 * f * N * N * p / (1 if worst else 10)
    else:
        busy_step = quiet_step = 1.5e-8 * N + 2e-10 * N * p
        total = 0.0
    if setup.ensemble.pattern_law:
        total += N * p * (2e-7 if worst else 2e-8)
    steps, full_runs = options["steps"], measure.full_runs(options)
    unsettled_runs = math.ceil(full_runs * setup.cues) if worst else 0.3
    for case in setup.cases:
        total += LEAST_SECONDS
        stimulated = sum(phase.steps for phase in case.stimulus)
        settling = min(steps, stimulated + _steps_to_settle(case.model))
        if case.synapse:
            total += steps * setup.cues * max(full_runs, 1) * _own_step(case, N, worst)
            settling = steps if worst else settling  # as no shortcut ends its runs
        if case.learning_law:
            total += N * N * (1e-7 + 5e-10 * p if worst else 1e-8 + 3e-11 * p)
            total += 2e-9 * f * N * N * (setup.cues * settling / 10 + steps * unsettled_runs)
        elif (c := case.model.connectivity) < 1:
            total += N * N * (1e-9 + c * (3e-9 + 2e-11 * p))  # listing the connections
            step = 1.5e-8 * N + 1.5e-9 * c * f * N * N
            total += step * (setup.cues * settling / (1 if worst else 5) + steps * unsettled_runs)
        elif case.model.sequence:
            total += (busy_step if worst else quiet_step) * 2 * setup.cues * settling
            total += busy_step * 2 * steps * unsettled_runs
        elif not case.rule.factors:
            total += quiet_step * setup.cues * settling
            total += busy_step * steps * unsettled_runs
        else:
            total += 2e-9 * N * p * (5 * min(N, p) + steps * setup.cues * max(full_runs, 1))
    return total


def _own_step(case: Case, N: int, worst: bool) -> float:
    """A step with the user's synapse, without its product. The worst goes by the law's trial."""
    assert case.synapse
    each_neuron = 2 * case.synapse.seconds + 3e-8 if worst else 1e-8
    if case.model.update == "sequential":  # which NumPy takes one neuron at a time
        each_neuron += 2e-5 + 1e-9 * N if worst else 2e-6
    return 5e-5 + N * each_neuron


def _steps_to_settle(model: Model) -> float:
    """After so many steps a shortcut usually ends a run."""
    flickers = model.connectivity < 1 and not model.reciprocal
    if model.temperature or model.sequence or flickers:
        return math.inf
    return 20 if synapse.facilitates(model) else 4
