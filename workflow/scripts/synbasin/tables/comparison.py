"""A condition's gain over the rivals that its `versus` names, network by network.

Of several rivals, the best at each load is picked on the same networks. That favours them, so a
gain over them is understated. Each gain comes with the half-width of its 95% interval.
"""

import numpy as np
import pandas as pd

from synbasin.experiment import Experiment
from synbasin.tables.estimates import Estimate
from synbasin.tables.over_loads import capacities


def gains_by_load(experiment: Experiment, scores: pd.Series) -> pd.DataFrame:
    """`scores` are by condition, trial and load, and more is better."""
    rows = []
    for number, rivals in experiment.rivals.items():
        best, gains = _gains_over_best(scores, number, rivals)
        for alpha in gains:
            gain = Estimate.of(gains[alpha])
            rows.append((number, alpha, best[alpha], gain.mean, gain.margin))
    return pd.DataFrame(rows, columns=["condition", "alpha", "versus", "gain", "gain_margin"])


def overall_gains(
    experiment: Experiment, trials: pd.DataFrame, scores: pd.Series, with_area: bool
) -> pd.DataFrame:
    """By condition: the mean capacity, perhaps the mean area under the scores, and their gains.

    A capacity is missing if the loads of any network do not reach past it.
    """
    with_infinities = capacities(trials)
    medians = with_infinities.groupby("condition").agg(_lower_median)
    capacity = with_infinities.replace([-np.inf, np.inf], np.nan)
    rows: dict[int, dict[str, float]] = {}
    for number in range(1, len(experiment.conditions) + 1):
        by_trial = {"capacity_mean": capacity[number]}
        if with_area:
            by_trial["area_mean"] = _areas(scores[number].unstack())
        if rivals := experiment.rivals.get(number):
            by_trial["capacity_gain"] = capacity[number] - capacity[medians[rivals].idxmax()]
            if with_area:
                _, gains = _gains_over_best(scores, number, rivals)
                by_trial["area_gain"] = _areas(gains)
        rows[number] = {}
        for name, values in by_trial.items():
            estimate = Estimate.of(values)
            rows[number] |= {name: estimate.mean, f"{name}_margin": estimate.margin}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("condition")


def _lower_median(values: pd.Series) -> float:
    """It is one of the values, so an infinite one does no harm."""
    return float(values.quantile(0.5, interpolation="lower"))


def _gains_over_best(
    scores: pd.Series, number: int, rivals: list[int]
) -> tuple[pd.Series, pd.DataFrame]:
    """The best of the rivals by load, and the gain over it by trial and load."""
    best = scores.loc[rivals].groupby(["condition", "alpha"]).mean().unstack().idxmax()
    theirs = pd.DataFrame(
        {alpha: scores[rival].xs(alpha, level="alpha") for alpha, rival in best.items()}
    )
    return best, scores[number].unstack() - theirs


def _areas(scores: pd.DataFrame) -> np.ndarray:
    """The integral of each row over the loads, which are the columns. One load spans no area."""
    if len(scores.columns) < 2:
        return np.array([np.nan])
    return np.asarray(np.trapezoid(scores, scores.columns))
