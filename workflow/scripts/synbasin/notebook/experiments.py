"""Run an experiment in memory, by the workflow's own code."""

import sys
import warnings
from collections.abc import Iterator, Mapping
from contextlib import closing
from functools import partial
from itertools import accumulate
from numbers import Real
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from synbasin import layout
from synbasin.config.layers import Layers
from synbasin.config.overrides import override_lines
from synbasin.config.reading import read_file
from synbasin.config.resolve import resolve_experiment
from synbasin.config.values import InMemory, spelling
from synbasin.experiment import Experiment
from synbasin.notebook.result import Result
from synbasin.tables import experiment as tables
from synbasin.versions import all_versions
from synbasin.work import costs, division
from synbasin.work.predictions import run_prediction
from synbasin.work.progress import Progress
from synbasin.work.trials import run_trials


def run_experiment(settings: Mapping[str, Any], *, name: str = "experiment") -> Result:
    """Run an experiment in memory, with the workflow's own code and numbers.

    It writes no file. Work that lasts some seconds reports its progress.

    Parameters
    ----------
    settings : dict
        The keys that an experiment has in YAML, such as `measure`, `N`, `alpha`, `conditions` and
        `figure`. Those that are left out come from the packaged `defaults`. `patterns` and
        `cue` also take an array, or what `load_patterns` returns.
    name : str
        What messages and tables call the experiment.

    Returns
    -------
    Result
        It has the DataFrames `table`, `summary`, `trials`, `theory` and `prediction`, and `plot()`.

    Examples
    --------
    >>> import synbasin as sb
    >>> result = sb.run_experiment(
    ...     {"measure": "capacity", "N": 1000, "alpha": [0.05, 0.9], "trials": 3}
    ... )
    >>> result.table[["alpha", "retrieved"]]
       alpha  retrieved
    0   0.05          3
    1   0.90          0
    """
    layers = Layers()
    layers.add({"defaults": read_file(layout.ROOT / layout.CONFIG)["defaults"]}, "defaults")
    own = _with_arrays_kept(settings)
    layers.add({"experiments": {name: own}}, "run_experiment")
    experiment = resolve_experiment(
        name, layers.defaults, layers.experiments[name], layers.changes(name)
    )
    for warning in (*override_lines([experiment]), *experiment.warnings):
        warnings.warn(warning, stacklevel=2)
    return result_of(experiment)


def _with_arrays_kept(settings: Any) -> Any:
    """The config's reader takes an array for a list of values, so hide patterns from it."""
    if not isinstance(settings, Mapping):
        return settings
    kept = dict(settings)
    for key, value in settings.items():
        name = spelling(str(key))
        if name in ("patterns", "cue") and _holds_numbers(value):
            kept[key] = InMemory(value)
        elif name == "conditions" and isinstance(value, list | tuple):
            kept[key] = [_with_arrays_kept(condition) for condition in value]
    return kept


def _holds_numbers(value: Any) -> bool:
    """Whether it is an array of any kind, or lists of numbers."""
    if isinstance(value, list | tuple) and value:
        return isinstance(value[0], Real | np.bool_) or _holds_numbers(value[0])
    return bool(getattr(value, "shape", ()))


def result_of(experiment: Experiment) -> Result:
    """Run a resolved experiment, and make its tables."""
    with threadpool_limits(1):  # as in a job: more threads would round a prediction differently
        trials, course = tables.trial_tables(experiment, _trials(experiment))
        prediction = tables.prediction_table(experiment, _predictions(experiment))
    main, summary = tables.main_table(experiment, trials), tables.summary_table(experiment, trials)
    theory = tables.theory_table(experiment)
    return Result(main, summary, theory, prediction, trials, course, all_versions(), experiment)


def _trials(experiment: Experiment) -> Iterator[Any]:
    trials = division.trials(experiment)
    return _reported(run_trials(trials), costs.seconds(trials), "trials")


def _predictions(experiment: Experiment) -> Iterator[Any]:
    predictions = division.predictions(experiment)
    return _reported(map(run_prediction, predictions), costs.seconds(predictions), "predictions")


def _reported(results: Iterator[Any], seconds: list[float], what: str) -> Iterator[Any]:
    """Pass the results on, and show how many are done."""
    say = partial(print, file=sys.stderr, flush=True)
    with closing(Progress(len(seconds), what, sum(seconds), say)) as progress:
        for done, (result, spent) in enumerate(zip(results, accumulate(seconds), strict=True), 1):
            progress.show(done, spent)
            yield result
