"""What the paper reads off Figure 7."""

from functools import partial

import pandas as pd

from synbasin.claims import paper
from synbasin.claims.evidence import Evidence
from synbasin.claims.verdicts import Claim, Estimate, Finding, by_range, outright
from synbasin.model import Model
from synbasin.tables.summary import settling_time, settling_times

SETTLES = "stays within 0.01 of its last value"
READING = 1  # step: how well a moment can be read off a plot


def recall_settles(evidence: Evidence, model: Model, within: int) -> Finding:
    by_cue = settling_times(_runs(evidence, model), "overlap").groupby("m0")
    times = {m0: Estimate.of(t) for m0, t in by_cue if 2 * len(t) > evidence.experiment.trials}
    if not times:
        return outright("no cue is recalled", holds=False)
    ends = dict.fromkeys([min(times), max(times)])
    measured = "; ".join(f"{times[m0]:.1f} steps from m(0) = {m0:g}" for m0 in ends)
    return by_range(measured, {m0: t.mean - t.margin <= within for m0, t in times.items()}, "m(0)")


def resources_settle(evidence: Evidence) -> Finding:
    x = evidence.curves(paper.TUNED).groupby("t")["x"].first()
    steps = settling_time(x.to_numpy())
    return outright(f"{steps} steps (exact)", abs(steps - 5) <= READING)


def threshold_settles(evidence: Evidence) -> Finding:
    runs = _runs(evidence, paper.CONTROLLED)
    times = settling_times(runs[runs["m0"] == 0.2], "threshold")
    trials = evidence.experiment.trials
    if 2 * len(times) <= trials:
        return outright(f"only {len(times)} of {trials} networks recall this cue", holds=False)
    steps = Estimate.of(times)
    measured = f"{steps:.1f} steps (median {times.median():g}, longest {times.max()})"
    # Not by the interval: one network that never settles would widen it to admit anything.
    return outright(measured, abs(times.median() - 5) <= READING)


def control_is_wider(evidence: Evidence) -> Finding:
    depressed, controlled = (_widths(evidence, model) for model in (paper.TUNED, paper.CONTROLLED))
    gain = Estimate.of(controlled - depressed)
    measured = f"width {controlled.mean():.2f} against {depressed.mean():.2f}: {gain:+.2f}"
    return outright(measured, gain.is_positive)


def _runs(evidence: Evidence, model: Model) -> pd.DataFrame:
    rows = evidence.rows(model)
    return rows[rows["alpha"] == paper.FIG7_LOAD]


def _widths(evidence: Evidence, model: Model) -> pd.Series:
    """1 - m_C by trial, on the figure's coarse grid of cues."""
    recalled = _runs(evidence, model).groupby(["trial", "m0"])["retrieved"].first().unstack()
    unbroken = recalled.iloc[:, ::-1].cummin(axis=1)
    return (unbroken * (1 - unbroken.columns.to_numpy())).max(axis=1)


def _in_time(steps: int) -> str:
    return (
        f"for each cue that most networks recall, the interval of the step from which m {SETTLES} "
        f"reaches down to {steps}"
    )


CLAIMS = (
    Claim(
        "With depression, recall converges within 4 steps",
        "fig7",
        "4 steps",
        _in_time(4),
        partial(recall_settles, model=paper.TUNED, within=4),
    ),
    Claim(
        "The resources converge at 5 steps",
        "fig7",
        "5 steps",
        f"x of a neuron that always fires {SETTLES} from step 4, 5 or 6",
        resources_settle,
    ),
    Claim(
        "With activity control, recall converges within 5 steps",
        "fig7",
        "5 steps",
        _in_time(5),
        partial(recall_settles, model=paper.CONTROLLED, within=5),
    ),
    Claim(
        "The controlled threshold converges at 5 steps",
        "fig7",
        "5 steps",
        f"from m(0) = 0.2, the median network's threshold {SETTLES} from step 4, 5 or 6",
        threshold_settles,
    ),
    Claim(
        "Activity control gives a larger basin than depression",
        "fig7",
        "larger",
        "the paired difference in width, on the figure's ten cues, has an interval above zero",
        control_is_wider,
    ),
)
