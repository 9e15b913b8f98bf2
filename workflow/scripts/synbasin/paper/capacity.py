"""What the paper says about the steady state and the storage capacity."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import pandas as pd

from synbasin import paper
from synbasin.experiment.statistics import RISK, Estimate
from synbasin.model import Model
from synbasin.paper.evidence import Evidence
from synbasin.paper.verdicts import (
    NO_CHANGE,
    TOLERANCE,
    Claim,
    Finding,
    Tested,
    by_cases,
    by_range,
    is_equal,
    is_positive,
    outright,
)

GRID = 0.01  # about what one load is from the next
RECALLED_UP_TO = 0.3  # well below any capacity of Figure 2
EACH_FORM = "is within 0.02 of the paper's value, for each form of the equations"
UNCHANGED = "the interval of the paired change lies within ±0.02"


def theory_gives(evidence: Evidence, column: str, name: str, value: float) -> Finding:
    """Whether each form of the steady-state theory has the paper's value in this column."""
    found = evidence.mean_field(paper.PLAIN, column)
    measured = "; ".join(f"{ours:.4g} {form}" for form, ours in found.items())
    exact = {form: Estimate.around(ours) for form, ours in found.items()}
    limits = value - TOLERANCE, value + TOLERANCE
    tested = Tested(name, exact.values(), limits, "forms of the equations", ".4g")
    return by_cases(measured, {form: is_equal(one, value) for form, one in exact.items()}, tested)


def simulated_capacity(evidence: Evidence) -> Finding:
    """Whether networks with static synapses first fail at the paper's capacity."""
    (own,) = evidence.capacities([paper.PLAIN])
    capacity = Estimate.of(own["low"], own["high"], grid=GRID)
    return outright(f"{capacity}", is_equal(capacity, paper.ALPHA_C), f"capacity: {capacity}")


def same_steady_overlap(evidence: Evidence) -> Finding:
    """Whether depression leaves the last overlap as it is, at loads well below the capacity."""
    change = evidence.overlaps(paper.DEPRESSED_FROM_START) - evidence.overlaps(paper.PLAIN)
    change = change.loc[:, change.columns <= RECALLED_UP_TO].dropna(axis=1)
    if change.columns.empty:
        return outright(f"no load up to {RECALLED_UP_TO:g} was run", None)
    each = {a: Estimate.of(change[a], risk=RISK / change.shape[1], grid=1e-3) for a in change}
    farthest = max(each, key=lambda alpha: abs(each[alpha].mean))
    measured = f"largest change {each[farthest]:+z.4f}, at α = {farthest:g}"
    cases = {("", alpha): is_equal(one, 0) for alpha, one in each.items()}
    tested = Tested("change in the last overlap", each.values(), NO_CHANGE, "loads", "+z.4f")
    return by_range(measured, cases, tested)


def unchanged_in_theory(evidence: Evidence, models: Sequence[Model], key: str) -> Finding:
    """Whether these models, which differ in `key`, have the plain model's alpha_C."""
    plain = evidence.mean_field(paper.PLAIN)
    changes = {
        f"{_named(model, key)} {form}": Estimate.around(alpha_C - plain[form])
        for model in models
        for form, alpha_C in evidence.mean_field(model).items()
    }
    measured = "; ".join(f"{change:+z.4f} at {case}" for case, change in changes.items())
    cases = {case: is_equal(change, 0) for case, change in changes.items()}
    tested = Tested("change in capacity", changes.values(), NO_CHANGE, form="+z.4f")
    return by_cases(measured, cases, tested)


def unchanged_in_simulation(evidence: Evidence, models: Sequence[Model], key: str) -> Finding:
    """Whether networks of these models first fail where those of the plain model do."""
    plain, *others = evidence.capacities([paper.PLAIN, *models])
    changes = {
        _named(model, key): _difference(own, plain, len(models))
        for model, own in zip(models, others, strict=True)
    }
    measured = "; ".join(f"{change:+z.3f} at {case}" for case, change in changes.items())
    cases = {case: is_equal(change, 0) for case, change in changes.items()}
    tested = Tested("change in capacity", changes.values(), NO_CHANGE, f"values of {_symbol(key)}")
    return by_cases(measured, cases, tested)


def lower_threshold_costs_capacity(evidence: Evidence) -> Finding:
    """Whether the capacity falls from each threshold of Figure 6a to the next."""
    steps = list(pairwise(zip(paper.BY_THETA, evidence.capacities(paper.BY_THETA), strict=True)))
    losses = {
        f"θ = {high.theta:g} to {low.theta:g}": _difference(before, after, len(steps))
        for (high, before), (low, after) in steps
    }
    measured = "loss " + "; ".join(f"{loss} from {step}" for step, loss in losses.items())
    tested = Tested("loss of capacity", losses.values(), (0,), "steps down in θ", "z.3f")
    return by_cases(measured, {step: is_positive(loss) for step, loss in losses.items()}, tested)


def _difference(a: pd.DataFrame, b: pd.DataFrame, compared: int) -> Estimate:
    """The paired difference of two capacities with bounds, as one of `compared` intervals."""
    return Estimate.of(a["low"] - b["high"], a["high"] - b["low"], risk=RISK / compared, grid=GRID)


def _named(model: Model, key: str) -> str:
    """Such as "γ = 0.5"."""
    return f"{_symbol(key)} = {getattr(model, key):g}"


def _symbol(key: str) -> str:
    return key.replace("gamma", "γ")


COSTS_NOTHING = Claim(
    "Depression leaves the capacity unchanged: simulation from x(0) = 1",
    "fig6",
    "no change",
    f"{UNCHANGED}, for each γ",
    partial(unchanged_in_simulation, models=paper.BY_GAMMA[1:], key="gamma"),
)
CLAIMS = (
    Claim(
        "The mean-field capacity at θ = 0.51 is α_C = 0.44",
        "fig2",
        "0.44",
        f"α_C {EACH_FORM}",
        partial(theory_gives, column="alpha_C", name="capacity", value=paper.ALPHA_C),
        simulated=False,
    ),
    Claim(
        "The simulated capacity at θ = 0.51 is α_C = 0.44",
        "fig2",
        "0.44",
        "the interval of the load at which a network first fails lies within 0.44 ± 0.02",
        simulated_capacity,
    ),
    Claim(
        "θ = 0.51 is the threshold of largest capacity",
        "fig2",
        "0.51",
        f"the best θ {EACH_FORM}",
        partial(theory_gives, column="best_theta", name="best θ", value=paper.THETA),
        simulated=False,
    ),
    Claim(
        "Depression does not change the recalled state",
        "fig2",
        "no change",
        f"for the last overlap, {UNCHANGED} at every load up to {RECALLED_UP_TO:g}",
        same_steady_overlap,
    ),
    Claim(
        "Depression leaves the capacity unchanged: theory",
        "fig2",
        "no change",
        "α_C changes by at most 0.02",
        partial(unchanged_in_theory, models=[paper.DEPRESSED_FROM_START], key="gamma"),
        simulated=False,
    ),
    Claim(
        "Depression leaves the capacity unchanged: simulation from x(0) = 0.5",
        "fig2",
        "no change",
        UNCHANGED,
        partial(unchanged_in_simulation, models=[paper.DEPRESSED_FROM_START], key="gamma"),
    ),
    COSTS_NOTHING,
    Claim(
        "Inhibition leaves the capacity unchanged: theory",
        "fig10",
        "no change",
        "α_C changes by at most 0.02, for each g",
        partial(unchanged_in_theory, models=paper.BY_G[1:], key="g"),
        simulated=False,
    ),
    Claim(
        "Inhibition leaves the capacity unchanged: simulation",
        "fig10",
        "no change",
        f"{UNCHANGED}, for each g",
        partial(unchanged_in_simulation, models=paper.BY_G[1:], key="g"),
    ),
    Claim(
        "A lower threshold lowers the capacity",
        "fig6",
        "α_C falls with θ",
        "each step down in θ gives a paired loss whose interval is above zero",
        lower_threshold_costs_capacity,
    ),
)
