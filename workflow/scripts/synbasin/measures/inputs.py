"""Histograms of the input h, as sketched in Figures 1, 3, 4, 5, 8 and 9."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import product
from typing import TYPE_CHECKING

from synbasin.experiment.measure import (
    BY_CUE,
    BY_STEP,
    Columns,
    Measure,
    Options,
    Quantity,
    stacked,
    trial_counts,
)
from synbasin.model import Model, dilution_of
from synbasin.model.cue import flipped_shares
from synbasin.support.late import np, pd
from synbasin.theory.coverage import STEADY_STATE

if TYPE_CHECKING:
    from synbasin.experiment.conditions import Condition
    from synbasin.experiment.experiment import Experiment
    from synbasin.simulation.network import Network

BINS = 60
LEAST_SPAN = 1.5  # of the inputs that so many bins cover
MOMENT = ["condition", "alpha", "m0", "t"]
GAUSSIAN_FROM_P = 30  # with fewer patterns the cross-talk is a few separate peaks
COLUMNS = {"alpha": float, "m0": float, "t": int, "xi": int, "mean": float, "sd": float}


class Inputs(Measure):
    records = "every neuron's input at the `times`, from each `m0`"
    shows = "histograms, split by the target's bit"
    method = (
        "Every neuron's input was recorded at t = {times}, and pooled over the networks. A "
        "theory's density is drawn only where the input is Gaussian: among many patterns, at t = 0 "
        "and in the recalled state."
    )
    options = ("steps", "success", "times")
    # The bins are left out, since each histogram has its own.
    quantities = (
        Quantity("overlap", "Overlap $m(t)$", BY_STEP),
        Quantity("rate", r"Mean rate $\bar s(t)$", BY_STEP),
        Quantity("threshold", r"Effective threshold $\bar\theta(t)$", BY_STEP),
        Quantity("m", "Final overlap $m(STEPS)$", BY_CUE),
        Quantity("wrong_share", "Share that is wrong at the next step", (*BY_STEP, "xi")),
        *trial_counts(BY_CUE),
    )
    usual_quantities = ("retrieved", "overlap")
    also_uses = ("self_coupling",)
    cued = True
    has_own_figure = True

    def trial(self, network: Network, model: Model, options: Options) -> Columns:
        """Every neuron's input at the given times, and whether it makes the neuron fire."""
        steps, success = options["steps"], options["success"]
        parts, N = [], len(network.target)
        overlaps, states = network.starts(options["m0"], options["cue"])
        for start, state in zip(overlaps, states[:, np.newaxis], strict=True):
            at_the_end = network.verdict(model, network.ends(model, state, steps), steps, success)
            for t in options["times"]:
                now = network.record(model, network.protocol(state, t))
                after = network.record(model, network.protocol(state, t + 1))
                means = {name: now.means[name][0, t] for name in ("overlap", "rate", "threshold")}
                of_the_run = {"m0": start, "t": t, **means, **at_the_end}
                columns = {name: np.full(N, value) for name, value in of_the_run.items()}
                columns["xi"] = network.at_step(model, t + 1).target  # which this input is to bring
                columns["h"] = now.last["h"][0]
                columns["fires"] = after.last["s"][0].astype(np.uint8)
                parts.append(columns)
        return stacked(parts)

    def main_table(self, trials: pd.DataFrame) -> pd.DataFrame:
        """Histograms, pooled over trials: a row per moment, bit and bin.

        `wrong` is the part of `density` whose next state is wrong.
        """
        parts = []
        for key, moment in trials.groupby(MOMENT):
            runs = moment.groupby("trial").first()
            shared = dict(zip(MOMENT, key, strict=True))
            shared |= runs[["overlap", "rate", "threshold", "m"]].median().to_dict()
            shared |= {"trials": len(runs), "retrieved": runs["retrieved"].sum()}
            edges = _edges(moment["h"], shared["threshold"])
            for xi, group in moment.groupby("xi"):
                scale = 1 / (len(group) * np.diff(edges))
                wrong = group.loc[group["fires"] != xi, "h"]
                bins = {"xi": int(xi), "left": edges[:-1], "right": edges[1:]}
                bins["density"] = np.histogram(group["h"], edges)[0] * scale
                bins["wrong"] = np.histogram(wrong, edges)[0] * scale
                parts.append(pd.DataFrame(shared | bins | {"wrong_share": len(wrong) / len(group)}))
        return pd.concat(parts, ignore_index=True)

    def curves(self, experiment: Experiment, condition: Condition) -> Iterator[pd.DataFrame]:
        """The input's mean and standard deviation, by load, cue, time and the target's bit.

        The input is Gaussian at t = 0, where the cue is independent of the other patterns, and in
        the retrieval state, equation (19). In between it remembers the neuron's past, and has no
        curve.
        """
        from synbasin.theory.mean_field import steady_inputs

        rows = []
        for alpha, m0, t in product(condition.loads, condition.m0, experiment.times):
            if condition.p(alpha) < GAUSSIAN_FROM_P or condition.why_not(STEADY_STATE):
                continue
            by_bit = []
            if t == 0:
                by_bit = _first_inputs(condition, alpha, m0)
            elif t == experiment.steps:
                form = experiment.self_coupling[0]
                by_bit = steady_inputs(condition.model, alpha, form, condition.exact_activity)
            rows += [(alpha, m0, t, xi, mean, sd) for xi, (mean, sd) in enumerate(by_bit)]
        yield pd.DataFrame(rows, columns=list(COLUMNS)).astype(COLUMNS)

    def full_runs(self, options: Options) -> float:
        return 1 + 2 * len(options["times"])

    def rows_per_cue(self, N: int, options: Options) -> int:
        return N * len(options["times"])

    def panels(self, cues: int, options: Options) -> int:
        return cues * len(options["times"])


def _first_inputs(condition: Condition, alpha: float, m0: float) -> list[tuple[float, float]]:
    """The input's mean and standard deviation at t = 0, for the target's bits 0 and 1."""
    model, f = condition.model, condition.model.f
    off, on = flipped_shares(condition.damage, m0, f)
    rate = f * (1 - off) + (1 - f) * on
    mean_output, variance = model.x0 * rate - model.baseline, model.x0**2 * rate * (1 - rate)
    noise, shift = dilution_of(model) * (variance + mean_output**2) + variance, 0.0
    if not condition.exact_activity:
        noise += mean_output**2
    elif not model.sequence:
        shift = -alpha * mean_output
    return [(model.x0 * (xi - f) * m0 + shift, math.sqrt(alpha * noise)) for xi in (0, 1)]


def _edges(h: pd.Series, threshold: float) -> np.ndarray:
    """Equal bins with an edge on the threshold, so that none mixes firing and silent neurons."""
    width = max(h.max() - h.min(), LEAST_SPAN) / BINS
    anchor = threshold if np.isfinite(threshold) else 0.0
    first, last = np.floor((np.array([h.min(), h.max()]) - anchor) / width)
    return np.asarray(anchor + width * np.arange(first - 1, last + 3))
