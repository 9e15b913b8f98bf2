"""An experiment's tables. The workflow's jobs and `run_experiment` both make them here."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from synbasin.experiment import Experiment
from synbasin.measures import import_part
from synbasin.tables import comparison
from synbasin.tables.conditions import with_conditions
from synbasin.tables.outcomes import in_words
from synbasin.tables.quartiles import quantile
from synbasin.work.pieces import Case, Ensemble, Trial

Columns = Mapping[str, Any]
NO_ROWS = pd.DataFrame({"condition": [], "alpha": []}).astype({"condition": int})


def trial_tables(
    experiment: Experiment, results: Iterable[tuple[Trial, Columns]]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The trials, and the time courses that an itinerary's figure draws.

    The first has a row per condition, load and trial, and per cue, step, neuron or visit if the
    measure has them. For other measures the second is empty.
    """
    rows, course = _gathered_trials(experiment, results), NO_ROWS
    if split := getattr(import_part(experiment.measure, "table"), "split", None):
        rows, course = split(experiment, rows)
    trials = in_words(rows, experiment.pattern_names)
    return with_conditions(experiment, trials), with_conditions(experiment, course)


def _gathered_trials(
    experiment: Experiment, results: Iterable[tuple[Trial, Columns]]
) -> pd.DataFrame:
    """All their rows, with the condition, load and trial of each."""
    # A trial ran each case once, but several conditions and loads may have come to that case.
    points: dict[tuple[Ensemble, int], dict[Case, list[tuple[int, float]]]] = defaultdict(dict)
    for number, condition in enumerate(experiment.conditions, 1):
        for alpha in condition.loads:
            on_network = points[condition.ensemble, condition.p(alpha)]
            on_network.setdefault(condition.case, []).append((number, alpha))

    names, sizes, parts = [], [], defaultdict(list)
    for trial, columns in results:
        on_network = points[trial.setup.ensemble, trial.p]
        for index, case in enumerate(trial.setup.cases):
            mine = np.flatnonzero(columns["case"] == index)
            for number, alpha in on_network[case]:
                names.append((number, alpha, trial.p, trial.seed, trial.trial))
                sizes.append(len(mine))
                for name, values in columns.items():
                    parts[name].append(values[mine])

    rows = pd.DataFrame(names, columns=["condition", "alpha", "p", "seed", "trial"])
    rows = rows.loc[rows.index.repeat(sizes)].reset_index(drop=True)
    rows = rows.assign(**{name: np.concatenate(values) for name, values in parts.items()})
    rows = rows.drop(columns="case").sort_values(["condition", "alpha", "trial"], kind="stable")
    # A `cue` has its own match in each trial. Their median stands for them, as its m0.
    for number, condition in enumerate(experiment.conditions, 1):
        if condition.cue:
            own = rows["condition"] == number
            rows.loc[own, "m0"] = quantile(rows[own].groupby("trial")["m0"].first(), 0.5)
    return rows


def main_table(experiment: Experiment, trials: pd.DataFrame) -> pd.DataFrame:
    """The quartiles over the trials, and with `versus` the gains."""
    table = import_part(experiment.measure, "table")
    rows = table.main_table(trials)
    if experiment.rivals:
        rows = rows.merge(comparison.gains_by_load(experiment, table.scores(trials)), how="left")
    return with_conditions(experiment, rows)


def summary_table(experiment: Experiment, trials: pd.DataFrame) -> pd.DataFrame:
    """What each condition comes to over all its loads, or over time."""
    table = import_part(experiment.measure, "table")
    rows = table.summary(trials).assign(trials=experiment.trials)
    if experiment.rivals:
        scores, with_area = table.scores(trials), "area" in rows
        rows = rows.join(comparison.overall_gains(experiment, trials, scores, with_area))
    return with_conditions(experiment, rows.reset_index())


def theory_table(experiment: Experiment) -> pd.DataFrame:
    """The steady-state theory. It has no rows for a condition that it does not cover."""
    curves_of = import_part(experiment.measure, "theory").curves
    parts = [
        (number, curve)
        for number, condition in enumerate(experiment.conditions, 1)
        for curve in curves_of(experiment, condition)
    ]
    return _gathered(experiment, parts)


def prediction_table(experiment: Experiment, results: Iterable[Columns]) -> pd.DataFrame:
    """From a result for each of its `predicted` conditions. It is empty if there are none."""
    return _gathered(experiment, zip(experiment.predicted, map(pd.DataFrame, results), strict=True))


def _gathered(experiment: Experiment, parts: Iterable[tuple[int, pd.DataFrame]]) -> pd.DataFrame:
    """One table, of frames that each come with the number of their condition."""
    frames = [frame.assign(condition=number) for number, frame in parts]
    return with_conditions(experiment, pd.concat(frames or [NO_ROWS], ignore_index=True))
