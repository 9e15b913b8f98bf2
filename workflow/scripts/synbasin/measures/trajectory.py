"""Recall over time, as in Figure 7."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import TYPE_CHECKING

from synbasin.experiment.measure import (
    BY_CUE,
    BY_STEP,
    Columns,
    Measure,
    Options,
    median_of,
    trial_counts,
)
from synbasin.experiment.statistics import counts, quartiles, recalls_by_cue
from synbasin.model import Model
from synbasin.model.cue import SILENCE
from synbasin.simulation.kernel import TIE
from synbasin.support.late import np, pd
from synbasin.theory.coverage import FIRING_NEURON, STEADY_STATE

if TYPE_CHECKING:
    from synbasin.experiment.conditions import Condition
    from synbasin.experiment.experiment import Experiment
    from synbasin.simulation.network import Network

# The columns of the first release stand before the others in the tables.
FIRST_SERIES = {
    "overlap": "Overlap $m(t)$",
    "rate": r"Mean rate $\bar s(t)$",
    "resource": "Firing neurons' resources $x(t)$",
    "threshold": r"Effective threshold $\bar\theta(t)$",
}
FACILITATION_SERIES = {
    "u": "Firing neurons' utilisation $u(t)$",
    "efficacy": "Firing neurons' efficacy $e(t)$",
}
SERIES = FIRST_SERIES | FACILITATION_SERIES


class Trajectory(Measure):
    records = "overlap, rate, resources, threshold, u and efficacy at every step, from each `m0`"
    shows = "them over time; only the overlap, past four conditions or loads"
    method = (
        "The overlap, the rate, the threshold and the means over the firing neurons' synapses "
        "were recorded at every step. A recall's time is the first step from which the {match} "
        "stayed at or above {success}."
    )
    quantities = (
        *(median_of(name, label, BY_STEP, predicted=name) for name, label in SERIES.items()),
        median_of(
            "recall_time",
            "Steps until recall",
            BY_CUE,
            undefined="no recall",
            is_of_some_trials=True,
            is_amount=True,
        ),
        *trial_counts(BY_CUE),
    )
    usual_quantities = ("retrieved", "overlap")
    also_uses = ("self_coupling", "t_max")
    cued = True
    predicted = True
    has_own_figure = True

    def trial(self, network: Network, model: Model, options: Options) -> Columns:
        """A row for each cue and step."""
        steps, success = options["steps"], options["success"]
        overlaps, states = network.starts(options["m0"], options["cue"])
        course = network.record(model, network.protocol(states, steps))
        columns = {
            "m0": np.repeat(overlaps, steps + 1),
            "t": np.tile(np.arange(steps + 1), len(states)),
        }
        columns |= {name: course.means[name].ravel() for name in SERIES}
        recalls = network.at_step(model, steps).recalls(course.ends, success).astype(np.uint8)
        times = [_recall_time(match >= success - TIE) for match in course.means["match"]]
        of_each_run = {"recall_time": np.where(recalls, times, np.nan), "retrieved": recalls}
        return columns | {
            name: np.repeat(values, steps + 1) for name, values in of_each_run.items()
        }

    def main_table(self, trials: pd.DataFrame) -> pd.DataFrame:
        """The quartiles of each series, by condition, load, cue and step."""
        by = ["condition", "alpha", "m0", "t"]
        parts = [quartiles(trials, by, name) for name in FIRST_SERIES]
        parts.append(counts(trials, by))
        parts += [quartiles(trials, by, name) for name in FACILITATION_SERIES]
        return pd.concat(parts, axis=1).reset_index()

    def summary(self, trials: pd.DataFrame) -> pd.DataFrame:
        """By condition, load and cue: how many runs end in recall, and how long those take."""
        runs = trials[trials["t"] == 0]
        return recalls_by_cue(runs).join(
            quartiles(runs, ["condition", "alpha", "m0"], "recall_time")
        )

    def curves(self, experiment: Experiment, condition: Condition) -> Iterator[pd.DataFrame]:
        """The steady m, if the theory gives one, and the synapse of a neuron that always fires."""
        from synbasin.theory.mean_field import steady_state, while_firing

        if condition.why_not(FIRING_NEURON):
            return
        firing = while_firing(condition.model, experiment.steps)
        t = np.arange(experiment.steps + 1)
        for alpha, self_coupling in product(condition.loads, experiment.self_coupling):
            m, exact = np.nan, condition.exact_activity
            if not condition.why_not(STEADY_STATE):
                m = steady_state(condition.model, alpha, self_coupling, exact_activity=exact).m
            yield pd.DataFrame(
                {"self_coupling": self_coupling, "alpha": alpha, "m": m, "t": t, **firing}
            )

    def predict(self, model: Model, loads: Sequence[float], options: Options) -> Columns:
        """A row for each load, cue and step."""
        from synbasin.theory import dynamics

        steps, drive = options["steps"], options["drive"]
        starts, t = list(product(loads, options["m0"])), np.arange(steps + 1)
        runs = [dynamics.at_load(model, alpha, cue, steps, drive) for alpha, cue in starts]
        numbers = [(alpha, 0.0 if cue == SILENCE else cue) for alpha, cue in starts]
        alphas, cues = np.repeat(numbers, len(t), axis=0).T
        columns = {"alpha": alphas, "m0": cues, "t": np.tile(t, len(starts))}
        for name in (*FIRST_SERIES, "error", *FACILITATION_SERIES):
            columns[name] = np.concatenate([getattr(run, name) for run in runs])
        return columns

    def rows_per_cue(self, N: int, options: Options) -> int:
        return int(options["steps"] + 1)

    def panels(self, cues: int, options: Options) -> int:
        return 1


def _recall_time(is_high: np.ndarray) -> float:
    """The first step from which the match stays high."""
    low_steps = np.flatnonzero(~is_high)
    return float(low_steps[-1] + 1) if len(low_steps) else 0.0
