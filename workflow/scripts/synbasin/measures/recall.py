"""A filmstrip of one recall: the target, the cue and the states that follow."""

from __future__ import annotations

from typing import TYPE_CHECKING

from synbasin.experiment.measure import (
    BY_CUE,
    BY_STEP,
    Columns,
    Measure,
    Options,
    endings,
    median_of,
    stacked,
    trial_counts,
)
from synbasin.experiment.statistics import commonest, counts, quartiles, recalls_by_cue
from synbasin.model import Model
from synbasin.support.late import np, pd

if TYPE_CHECKING:
    from synbasin.simulation.network import Network


class Recall(Measure):
    records = "every neuron's state in the cue and at the `times`, and the outcome, from each `m0`"
    shows = "a filmstrip for each condition and the first trials, with the wrong neurons marked"
    method = "Every neuron's state was recorded at t = {times}."
    options = ("steps", "success", "times")
    quantities = (
        median_of("overlap", "Overlap $m(t)$", BY_STEP),
        median_of("wrong", "Wrong neurons", BY_STEP),
        *trial_counts(BY_CUE),
        *endings(BY_CUE),
    )
    usual_quantities = ("retrieved", "overlap")
    defaults = {"m0": (0.6,), "times": (1, 2, 3, "last"), "alpha": (0.1,)}
    cued = True
    has_own_figure = True

    def trial(self, network: Network, model: Model, options: Options) -> Columns:
        """Every neuron's state in the cue, and at the given times."""
        steps, success = options["steps"], options["success"]
        parts, N = [], len(network.target)
        overlaps, states = network.starts(options["m0"], options["cue"])
        for start, state in zip(overlaps, states[:, np.newaxis], strict=True):
            at_the_end = network.ending_from(model, state[0], steps, success)
            for t in sorted({0, *options["times"]}):
                now = network.record(model, network.protocol(state, t))
                of_the_run = {
                    "m0": start,
                    "t": t,
                    "overlap": now.means["overlap"][0, t],
                    **at_the_end,
                }
                columns = {name: np.full(N, value) for name, value in of_the_run.items()}
                columns["neuron"] = np.arange(N)
                columns["xi"] = network.at_step(model, t).target
                columns["s"] = now.last["s"][0].astype(np.uint8)
                parts.append(columns)
        return stacked(parts)

    def main_table(self, trials: pd.DataFrame) -> pd.DataFrame:
        """A row per frame of the filmstrip: the overlap, and how many neurons are `wrong`."""
        by = ["condition", "alpha", "m0", "t"]
        frames = trials.assign(wrong=trials["s"] != trials["xi"]).groupby([*by, "trial"])
        each = frames.agg({"overlap": "first", "wrong": "sum", "retrieved": "first"}).reset_index()
        parts = [quartiles(each, by, name) for name in ("overlap", "wrong")]
        return pd.concat([*parts, counts(each, by)], axis=1).reset_index()

    def summary(self, trials: pd.DataFrame) -> pd.DataFrame:
        """By condition, load and cue: how many trials end in recall, and what most end in."""
        by = ["condition", *BY_CUE]
        runs = trials.drop_duplicates([*by, "trial"])
        return recalls_by_cue(runs).join(commonest(runs, by))

    def full_runs(self, options: Options) -> float:
        return 1 + len(options["times"])

    def rows_per_cue(self, N: int, options: Options) -> int:
        return N * len({0, *options["times"]})
