"""An experiment's tables. The workflow's jobs and `run_experiment` both make them here."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from synbasin.experiment.experiment import Experiment
from synbasin.experiment.measure import Columns
from synbasin.experiment.pieces import Case, Ensemble, Trial
from synbasin.experiment.statistics import (
    Estimate,
    areas_under,
    capacities,
    in_words,
    no_rows,
    quantile,
)
from synbasin.model.parameters import DEPRESSION
from synbasin.support.disk import write_text

# A spreadsheet would run a cell that starts like this, unless an apostrophe marks it as text.
FORMULA_START = r"^([=+\-@\t\r\n＝＋－＠])"
ROUNDING = 1e-12
BYTE_ORDER_MARK = "\ufeff"  # without it, Excel reads UTF-8 in a legacy code page


def trial_tables(
    experiment: Experiment, results: Iterable[tuple[Trial, Columns]]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The trials, and the time courses that an itinerary's figure draws.

    The first has a row per condition, load and trial, and per cue, step, neuron or visit if the
    measure has them. For other measures the second is empty.
    """
    rows, course = experiment.measure.split(experiment, _gathered_trials(experiment, results))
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
    measure = experiment.measure
    rows = measure.main_table(trials)
    if experiment.rivals:
        rows = rows.merge(gains_by_load(experiment, measure.scores(trials)), how="left")
    return with_conditions(experiment, rows)


def summary_table(experiment: Experiment, trials: pd.DataFrame) -> pd.DataFrame:
    """What each condition comes to over all its loads, or over time."""
    measure = experiment.measure
    rows = measure.summary(trials).assign(trials=experiment.trials)
    if experiment.rivals:
        rows = rows.join(overall_gains(experiment, trials, with_area="area" in rows))
    return with_conditions(experiment, rows.reset_index())


def theory_table(experiment: Experiment) -> pd.DataFrame:
    """The steady-state theory. It has no rows for a condition that it does not cover."""
    parts = [
        (number, curve)
        for number, condition in enumerate(experiment.conditions, 1)
        for curve in experiment.measure.curves(experiment, condition)
    ]
    return _gathered(experiment, parts)


def prediction_table(experiment: Experiment, results: Iterable[Columns]) -> pd.DataFrame:
    """From a result for each of its `predicted` conditions. It is empty if there are none."""
    return _gathered(experiment, zip(experiment.predicted, map(pd.DataFrame, results), strict=True))


def _gathered(experiment: Experiment, parts: Iterable[tuple[int, pd.DataFrame]]) -> pd.DataFrame:
    """One table, of frames that each come with the number of their condition."""
    frames = [frame.assign(condition=number) for number, frame in parts]
    return with_conditions(experiment, pd.concat(frames or [no_rows()], ignore_index=True))


# The columns that say which condition a row belongs to.


def with_conditions(experiment: Experiment, rows: pd.DataFrame) -> pd.DataFrame:
    """Put each condition's label and parameters before the rows that name it by number."""
    conditions = pd.DataFrame(
        {"condition": number, "label": label, **condition.parameters}
        for number, (condition, label) in enumerate(
            zip(experiment.conditions, experiment.labels, strict=True), 1
        )
    )
    conditions = conditions.astype(dict.fromkeys(("theta", *DEPRESSION), float))  # a law has none
    if "target" in rows:  # each trial on a file's patterns has its own
        conditions = conditions.drop(columns="target", errors="ignore")
    return conditions.merge(rows, on="condition", validate="one_to_many")


# A condition's gain over the rivals that its `versus` names, network by network.
# Of several rivals, the best at each load is picked on the same networks. That favours them, so a
# gain over them is understated. Each gain comes with the half-width of its 95% interval.


def gains_by_load(experiment: Experiment, scores: pd.Series) -> pd.DataFrame:
    """`scores` are by condition, trial and load, and more is better."""
    rows = []
    for number, (best, gains) in _gains_over_best(experiment, scores).items():
        loads = experiment.conditions[number - 1].loads
        for alpha, rival, by_trial in zip(loads, best, gains, strict=True):
            rows.append((number, alpha, rival, *_mean_and_margin(by_trial)))
    return pd.DataFrame(rows, columns=["condition", "alpha", "versus", "gain", "gain_margin"])


def overall_gains(experiment: Experiment, trials: pd.DataFrame, with_area: bool) -> pd.DataFrame:
    """By condition: the mean capacity, perhaps the mean area under the scores, and their gains.

    A capacity is missing if the loads of any network do not reach past it.
    """
    with_infinities = capacities(trials)
    # The lower median is one of the values, so an infinite one does no harm.
    medians = with_infinities.groupby("condition").quantile(0.5, interpolation="lower").to_dict()
    capacity = _by_condition(with_infinities.replace([-np.inf, np.inf], np.nan))
    if with_area:
        scores = experiment.measure.scores(trials)
        own_scores, gains = _by_condition(scores), _gains_over_best(experiment, scores)
    rows: dict[int, dict[str, float]] = {}
    for number, condition in enumerate(experiment.conditions, 1):
        by_trial = {"capacity_mean": capacity[number]}
        if with_area:
            by_load = own_scores[number].reshape(experiment.trials, -1)
            by_trial["area_mean"] = areas_under(by_load, condition.loads)
        if rivals := experiment.rivals.get(number):
            by_trial["capacity_gain"] = capacity[number] - capacity[max(rivals, key=medians.get)]
            if with_area:
                by_trial["area_gain"] = areas_under(gains[number][1].T, condition.loads)
        rows[number] = {}
        for name, values in by_trial.items():
            rows[number][name], rows[number][f"{name}_margin"] = _mean_and_margin(values)
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("condition")


def _mean_and_margin(by_trial: np.ndarray) -> tuple[float, float]:
    """Trials that all give one value show no scatter to judge by, and so have no interval."""
    estimate = Estimate.of(by_trial)
    return estimate.mean, estimate.margin if estimate.margin > ROUNDING else np.nan


def _gains_over_best(
    experiment: Experiment, scores: pd.Series
) -> dict[int, tuple[np.ndarray, np.ndarray]]:
    """By condition: the best of its rivals by load, and the gain over it by load and trial."""
    values = _by_condition(scores)
    tables = {number: own.reshape(experiment.trials, -1) for number, own in values.items()}
    means = _by_condition(scores.groupby(["condition", "alpha"]).mean().fillna(-np.inf))
    found = {}
    for number, rivals in experiment.rivals.items():
        best = np.array(rivals)[np.argmax([means[rival] for rival in rivals], axis=0)]
        gains = [tables[number][:, k] - tables[rival][:, k] for k, rival in enumerate(best)]
        found[number] = best, np.array(gains)
    return found


def _by_condition(values: pd.Series) -> dict[int, np.ndarray]:
    """Each condition's values, in the order of their index. pandas is slow to look up many."""
    values = values.sort_index()
    places = values.groupby("condition").indices
    return {number: values.to_numpy(float)[own] for number, own in places.items()}


# Tables for spreadsheets.


def write_csv(path: str | Path, table: pd.DataFrame) -> None:
    """Write the table so that a spreadsheet shows its text as it was typed."""
    texts = table.select_dtypes(exclude=["number", "bool"])
    safe = table.assign(**{name: _as_text(texts[name]) for name in texts})
    safe.columns = _as_text(safe.columns)  # a phase's name becomes a heading
    text = safe.to_csv(index=False, lineterminator="\n")
    write_text(path, text if text.isascii() else BYTE_ORDER_MARK + text)


def _as_text(words: pd.Series | pd.Index) -> pd.Series | pd.Index:
    return words.str.replace(FORMULA_START, r"'\1", regex=True)
