"""Run an experiment in memory, by the workflow's own code."""

import sys
import warnings
from collections.abc import Iterator, Mapping
from typing import Any

from threadpoolctl import threadpool_limits

from synbasin import layout
from synbasin.config.layers import Layers
from synbasin.config.reading import read_file
from synbasin.config.resolve import resolve_experiment
from synbasin.experiment import Experiment
from synbasin.notebook.result import Result
from synbasin.tables import experiment as tables
from synbasin.work import costs, division
from synbasin.work.predictions import run_prediction
from synbasin.work.progress import Pace, Progress
from synbasin.work.trials import run_trials

SECONDS_BETWEEN_LINES = 3


def run_experiment(settings: Mapping[str, Any], *, name: str = "experiment") -> Result:
    """Run what an experiment in YAML says, with the packaged `defaults`. It writes no file.

    The numbers are the workflow's. Work that lasts some seconds reports its progress.
    """
    layers = Layers()
    layers.add({"defaults": read_file(layout.ROOT / layout.CONFIG)["defaults"]}, "defaults")
    own = dict(settings) if isinstance(settings, Mapping) else settings
    layers.add({"experiments": {name: own}}, "run_experiment")
    experiment = resolve_experiment(name, layers.defaults, layers.experiments[name])
    for doubt in experiment.doubts:
        warnings.warn(doubt, stacklevel=2)
    return result_of(experiment)


def result_of(experiment: Experiment) -> Result:
    with threadpool_limits(1):  # as in a job: more threads would round a prediction differently
        trials = tables.trial_table(experiment, _trials(experiment))
        prediction = tables.prediction_table(experiment, _predictions(experiment))
    main, summary = tables.main_table(experiment, trials), tables.summary_table(experiment, trials)
    return Result(main, summary, tables.theory_table(experiment), prediction, trials, experiment)


def _trials(experiment: Experiment) -> Iterator[Any]:
    trials = division.trials(experiment)
    return _reported(run_trials(trials), costs.seconds(trials), "trials")


def _predictions(experiment: Experiment) -> Iterator[Any]:
    predictions = division.predictions(experiment)
    return _reported(map(run_prediction, predictions), costs.seconds(predictions), "predictions")


def _reported(results: Iterator[Any], seconds: list[float], what: str) -> Iterator[Any]:
    progress, pace = Progress(len(seconds), sum(seconds), what), Pace(SECONDS_BETWEEN_LINES)
    spent = 0.0
    for done, (result, cost) in enumerate(zip(results, seconds, strict=True), 1):
        spent += cost
        if pace.is_due():
            print(progress.line(done, spent), file=sys.stderr, flush=True)
        yield result
