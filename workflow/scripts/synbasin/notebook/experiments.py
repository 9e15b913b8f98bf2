"""Run an experiment in memory by the workflow's own code, or open what the workflow has written."""

import math
import os
import sys
import warnings
from collections.abc import Generator, Iterator, Mapping
from contextlib import closing
from functools import partial
from itertools import accumulate, chain, islice
from numbers import Real
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from synbasin.config.layers import Layers
from synbasin.config.oversights import override_lines
from synbasin.config.reading import read_file
from synbasin.config.resolve import resolve_experiment
from synbasin.config.values import InMemory, Verbatim
from synbasin.experiment import costs, tables
from synbasin.experiment.conditions import grouped
from synbasin.experiment.experiment import Experiment, predictions_of, trials_of
from synbasin.experiment.pieces import PredictionTask, Trial
from synbasin.experiment.statistics import no_rows
from synbasin.experiment.tables import with_conditions
from synbasin.experiment.trials import run_prediction, run_trials
from synbasin.model.laws import LAW_KEYS
from synbasin.notebook import workers
from synbasin.notebook.result import Result
from synbasin.pipeline import formats, store
from synbasin.pipeline.paths import table_files
from synbasin.simulation import engines
from synbasin.support import disk
from synbasin.support.progress import Progress
from synbasin.support.ranges import Range, as_python, checked, is_sequence, spelling, suggestion
from synbasin.support.versions import all_versions

SIMULATED = ("table", "summary", "trials")
PARTS_PER_CORE = 4  # of the trials, so that the cores end together


def run_experiment(
    settings: Mapping[str, Any], *, name: str = "experiment", cores: int = 1
) -> Result:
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
    cores : int
        How many processes share the work. It changes no number.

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
    cores = int(checked("cores", cores, Range(1, 1024, integer=True)))
    layers = Layers()
    layers.add({"defaults": read_file(disk.ROOT / disk.CONFIG)["defaults"]}, "defaults")
    own = _kept_as_given(settings)
    layers.add({"experiments": {name: own}}, "run_experiment")
    experiment = resolve_experiment(
        name, layers.defaults, layers.experiments[name], layers.changes(name)
    )
    for warning in (*override_lines([experiment]), *experiment.warnings):
        warnings.warn(warning, stacklevel=2)
    return result_of(experiment, cores)


def _kept_as_given(settings: Any) -> Any:
    """The config's reader would take patterns for a sweep, and a law's text for numbers."""
    if not isinstance(settings, Mapping):
        return settings
    kept = dict(settings)
    for key, value in settings.items():
        name = spelling(str(key))
        if name in ("patterns", "cue") and _holds_numbers(value):
            kept[key] = InMemory(value)
        elif name in LAW_KEYS and isinstance(value, Mapping):
            kept[key] = {argument: _verbatim(as_python(one)) for argument, one in value.items()}
        elif name == "conditions" and is_sequence(value):
            kept[key] = [_kept_as_given(condition) for condition in value]
    return kept


def _verbatim(value: Any) -> Any:
    if isinstance(value, list):
        return [_verbatim(one) for one in value]
    return Verbatim(value) if isinstance(value, str) else value


def _holds_numbers(value: Any) -> bool:
    """Whether it is an array of any kind, or lists of numbers."""
    if is_sequence(value) and value:
        return isinstance(value[0], Real | np.bool_) or _holds_numbers(value[0])
    return not isinstance(value, Mapping) and bool(getattr(value, "shape", ()))


def result_of(experiment: Experiment, cores: int = 1) -> Result:
    """Run a resolved experiment, and make its tables."""
    # Any compiling is done here, where it is seen.
    origin = {"format": store.FORMAT_VERSION, "simulated_by": [engines.origin()]}
    work, tasks = trials_of(experiment), predictions_of(experiment)
    # One thread, as in a job: more would round a prediction differently.
    with threadpool_limits(1), closing(_computed(experiment, work, tasks, cores)) as results:
        theory = next(results)
        simulated = _reported(islice(results, len(work)), costs.seconds(work), "trials")
        trials, course = tables.trial_tables(experiment, zip(work, simulated, strict=True))
        predicted = _reported(results, costs.seconds(tasks), "predictions")
        prediction = tables.prediction_table(experiment, predicted)
    main, summary = tables.main_table(experiment, trials), tables.summary_table(experiment, trials)
    frames = main, summary, theory, prediction, trials, course
    return Result(*frames, all_versions(), experiment, origin)


def _computed(
    experiment: Experiment, work: list[Trial], tasks: list[PredictionTask], cores: int
) -> Generator[Any, None, None]:
    """The table of the theory, then the columns of each trial, then those of each prediction."""
    has_laws = any(condition.laws for condition in experiment.conditions)
    if cores == 1 or (has_laws and not workers.CAN_FORK):
        yield tables.theory_table(experiment)
        yield from (columns for _, columns in run_trials(work))
        yield from map(run_prediction, tasks)
        return
    parts = _parts(work, cores)
    jobs: list[workers.Job] = [partial(tables.theory_table, experiment)]
    jobs += [partial(_columns_of, part) for part in parts]
    jobs += [partial(run_prediction, task) for task in tasks]
    run = workers.in_copies if has_laws else workers.in_kept_workers
    with closing(run(jobs, cores)) as results:
        yield next(results)
        yield from chain.from_iterable(islice(results, len(parts)))
        yield from results


def _columns_of(trials: list[Trial]) -> list[Any]:
    return [columns for _, columns in run_trials(trials)]


def _parts(work: list[Trial], cores: int) -> list[list[Trial]]:
    """A network's loads share its weights, so they are parted only if there are few networks."""
    networks, parts = grouped(work, lambda trial: (trial.setup.ensemble, trial.trial)), []
    cuts = math.ceil(PARTS_PER_CORE * cores / len(networks))
    for loads in networks:
        size = math.ceil(len(loads) / cuts)
        parts += [loads[first : first + size] for first in range(0, len(loads), size)]
    return parts


def _reported(results: Iterator[Any], seconds: list[float], what: str) -> Iterator[Any]:
    """Pass the results on, and show how many are done."""
    say = partial(print, file=sys.stderr, flush=True)
    with closing(Progress(len(seconds), what, sum(seconds), say)) as progress:
        for done, (result, spent) in enumerate(zip(results, accumulate(seconds), strict=True), 1):
            progress.show(done, spent)
            yield result


# Open what the workflow has written.


def load_results(name: str, directory: str | os.PathLike[str] = ".") -> Result:
    """Open what the workflow or a result's `save` has written, under any release.

    Parameters
    ----------
    name : str
        The experiment's name, which is also its target.
    directory : str or Path
        The folder that the workflow ran in, and that holds results/.

    Returns
    -------
    Result
        It has the DataFrames `table`, `summary`, `trials`, `theory` and `prediction`, and `plot()`.

    Examples
    --------
    After `snakemake fig6 --cores 16`:

    >>> import synbasin as sb
    >>> figure = sb.load_results("fig6").plot()  # doctest: +SKIP
    """
    paths = table_files(name, directory)
    folder = paths["table"].parent
    if not paths["summary"].exists():
        stored = sorted(path.name.split(".")[0] for path in folder.glob("*.summary.parquet"))
        cure = suggestion(name, stored) if stored else "Give the directory that holds results/."
        raise FileNotFoundError(f"{folder} has no experiment `{name}`. {cure}")
    if store.read_about(paths["summary"])["format"] < 3:
        del paths["course"]
    for path in paths.values():
        if not path.exists():
            raise FileNotFoundError(f"{path} is missing. Build the target `{name}`.")
    if any(formats.may_be_miscompiled(store.read_about(paths[kind])) for kind in SIMULATED):
        warnings.warn(
            f"The results of `{name}` may be wrong. They have noise with parallel updates, which "
            "synbasin 1.1 simulated wrongly on some processors, such as AMD's Zen 4. Build the "
            f"target `{name}` again: the workflow repeats their trials.",
            stacklevel=2,
        )
    if formats.may_count_blends(store.read_about(paths["table"])):
        warnings.warn(
            f"The results of `{name}` may overstate recall: the synbasin that made them could "
            f"count a blend of your patterns as recalled. Build the target `{name}` again.",
            stacklevel=2,
        )
    # Each table must be of the same settings as the first.
    about = store.read_about(paths["table"])
    settings = about["settings"]
    frames = {kind: formats.read_table(path, kind, settings) for kind, path in paths.items()}
    experiment = formats.read_experiment(settings)
    if formats.has_theory_of_free_patterns(about):
        warnings.warn(
            f"The theory in the tables of `{name}` ignores `exact_activity`, so `plot` leaves it "
            f"out. Build the target `{name}` again.",
            stacklevel=2,
        )
    frames.setdefault("course", with_conditions(experiment, no_rows()))
    # If it is saved again, it must still warn of the same.
    origin = {"format": about["format"], "simulated_by": about.get("simulated_by", [])}
    return Result(**frames, versions=about["versions"], _experiment=experiment, _origin=origin)
