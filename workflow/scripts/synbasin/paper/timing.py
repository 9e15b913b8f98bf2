"""What the paper reads off Figure 7."""

from functools import partial

import numpy as np
import pandas as pd
from scipy.special import bdtr

from synbasin import paper
from synbasin.experiment.statistics import RISK, Estimate, settling_time, settling_times
from synbasin.model import Model
from synbasin.paper.evidence import Evidence
from synbasin.paper.verdicts import (
    STEP_TOLERANCE,
    Claim,
    Decision,
    Finding,
    Tested,
    by_range,
    is_at_most,
    is_equal,
    is_positive,
    outright,
)

SETTLES = "stays within 0.01 of its last value"


def recall_settles(evidence: Evidence, model: Model, within: int) -> Finding:
    """Whether recall settles within so many steps, from each cue that most networks recall.

    Whether most do is itself uncertain. Such a cue can leave the claim undecided, but not fail it.
    """
    runs = evidence.runs(model)
    times, trials = settling_times(runs, "overlap"), runs["trial"].nunique()
    risk = RISK / (2 * len(paper.FIG7_CUES))  # each cue has its share of recalls and its time
    cases: dict[tuple[str, float], Decision] = {}
    usual: dict[float, Estimate] = {}  # the times of the cues that over half of these recall
    counted: list[Estimate] = []  # those of the cues that most networks surely recall
    for m0 in paper.FIG7_CUES:
        own = times[times.index.get_level_values("m0") == m0]
        steps = Estimate.of(own, risk=risk, grid=1)
        in_time = is_at_most(steps, within + STEP_TOLERANCE)
        most_recall = _most_recall(len(own), trials, risk)
        if most_recall:
            cases["", m0] = in_time
            counted.append(steps)
        elif most_recall is None and not in_time:
            cases["", m0] = None
        if 2 * len(own) > trials:
            usual[m0] = steps
    ends = sorted({min(usual), max(usual)}) if usual else []
    measured = "; ".join(f"{usual[m0]:.1f} steps from m(0) = {m0:g}" for m0 in ends)
    if not cases:
        return outright(measured or "no recall", None)
    limits = (within + STEP_TOLERANCE,)
    tested = Tested("steps until the overlap settles", counted, limits, "cues", ".1f")
    return by_range(measured, cases, tested, "m(0)")


def resources_settle(evidence: Evidence) -> Finding:
    """Whether the resources of a neuron that always fires settle at step 5."""
    x = evidence.curves(paper.TUNED).groupby("t")["x"].first()
    steps = settling_time(x.to_numpy())
    decision = is_equal(Estimate.around(steps), 5, STEP_TOLERANCE)
    return outright(f"{steps} steps (exact)", decision, f"steps until they settle: {steps}")


def threshold_settles(evidence: Evidence) -> Finding:
    """Whether the threshold that activity control sets has settled by step 5, as in Figure 7d.

    The paper gives no tolerance, and a looser one is met sooner. So only a later step counts
    against it.
    """
    runs = evidence.runs(paper.CONTROLLED)
    times = settling_times(runs[runs["m0"] == 0.2], "threshold")
    if times.empty:
        return outright("no network recalls this cue", None)
    steps = Estimate.of(times, grid=1)
    decision = is_at_most(steps, 5 + STEP_TOLERANCE)
    return outright(f"{steps:.1f} steps", decision, f"steps until it settles: {steps:.1f}")


def control_is_wider(evidence: Evidence) -> Finding:
    """Whether activity control gives a wider basin than depression."""
    depressed, controlled = (_widths(evidence, model) for model in (paper.TUNED, paper.CONTROLLED))
    gain = Estimate.of(controlled - depressed, grid=0.1)
    measured = f"width {controlled.mean():.2f} against {depressed.mean():.2f}: {gain:+.2f}"
    return outright(measured, is_positive(gain), f"gain in basin width: {gain:+.2f}")


def _most_recall(recalled: int, trials: int, risk: float) -> Decision:
    """Whether more than half of all networks recall, by the sign test."""
    if bdtr(min(recalled, trials - recalled), trials, 0.5) > risk / 2:
        return None
    return 2 * recalled > trials


def _widths(evidence: Evidence, model: Model) -> pd.Series:
    """1 - m_C by trial, on the figure's coarse grid of cues."""
    recalled = evidence.runs(model).groupby(["trial", "m0"])["retrieved"].first().unstack()
    # Going down from the strongest cue, those before the first failure.
    in_basin = recalled.iloc[:, ::-1].cummin(axis=1)
    widths = np.where(in_basin, 1 - in_basin.columns.to_numpy(), 0)
    return pd.Series(widths.max(axis=1), in_basin.index)


def _in_time(steps: int) -> str:
    """The rule of `recall_settles`, in words."""
    return (
        f"for each cue that most networks recall, the interval of the step from which m {SETTLES} "
        f"ends by {steps} + 1"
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
        f"x of a neuron that always fires {SETTLES} from step 5 ± 1",
        resources_settle,
        simulated=False,
    ),
    Claim(
        "With activity control, recall converges within 5 steps",
        "fig7",
        "5 steps",
        _in_time(5),
        partial(recall_settles, model=paper.CONTROLLED, within=5),
    ),
    Claim(
        "The controlled threshold has converged at 5 steps",
        "fig7",
        "5 steps",
        f"from m(0) = 0.2, the interval of the step from which the threshold {SETTLES} ends by "
        "5 + 1",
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
