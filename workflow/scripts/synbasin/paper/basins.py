"""What the paper says about the basins. A basin's width is 1 - m_C, and 0 if there is none."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import pandas as pd

from synbasin import paper
from synbasin.experiment.statistics import RISK, Estimate, areas_under
from synbasin.model import Model
from synbasin.paper import ALL, LARGE, M0_STEP, SMALL, Span
from synbasin.paper.evidence import Evidence
from synbasin.paper.verdicts import (
    NO_CHANGE,
    Claim,
    Finding,
    Tested,
    by_cases,
    by_range,
    is_equal,
    is_positive,
    least_positive,
    outright,
)

BELOW_EVERY_CAPACITY = (0.01, 0.1)  # of the four thresholds; what they cost is a claim of its own
AREA_GRID = M0_STEP * paper.LOAD_STEP
WIDENS = "widens the basin (paired interval above zero) at every load"
GAIN, LOAD_AND_GAMMA = "gain in basin width", "pairs of load and γ"
Gains = dict[float, Estimate]


def first_step_decides(evidence: Evidence) -> Finding:
    """At the smallest load, whether the basin ends where the first input meets the threshold."""
    found, cases, gaps = [], {}, []
    for model in paper.BY_THETA:
        edge = 1 - evidence.widths(model).iloc[:, 0] - M0_STEP / 2  # between a recall and a failure
        m_C = Estimate.of(edge, risk=RISK / len(paper.BY_THETA), grid=M0_STEP)
        expected, case = model.theta / (1 - model.f), f"θ = {model.theta:g}"
        found.append(f"{m_C} against {expected:.3f} at {case}")
        cases[case] = is_equal(m_C, expected)
        gaps.append(Estimate.around(m_C.mean - expected, m_C.margin))
    alpha = evidence.widths(paper.PLAIN).columns[0]
    tested = Tested("m_C less the paper's value", gaps, NO_CHANGE, "values of θ")
    return by_cases(f"α = {alpha:g}: {'; '.join(found)}", cases, tested)


def grows(evidence: Evidence, models: Sequence[Model], span: Span) -> Finding:
    """Whether the basin widens from each of these models to the next, at each load of the span."""
    steps = [_gains(evidence, *pair, span, len(models) - 1) for pair in pairwise(models)]
    least = {("", alpha): least_positive([step[alpha] for step in steps]) for alpha in steps[0]}
    measured = _at_ends_and_middle(_gains(evidence, models[0], models[-1], span, len(steps)))
    return _all_positive(measured, least, GAIN, "loads")


def area_grows_with_gamma(evidence: Evidence) -> Finding:
    """The paper's basin is a region of Figure 6, and it names no load at which that grows."""
    steps = list(pairwise(paper.BY_GAMMA))
    gains = {
        f"γ = {before.gamma:g} to {after.gamma:g}": Estimate.of(
            _areas(evidence, after) - _areas(evidence, before),
            risk=RISK / len(steps),
            grid=AREA_GRID,
        )
        for before, after in steps
    }
    measured = "area " + "; ".join(f"{gain:+z.3f} from {step}" for step, gain in gains.items())
    tested = Tested("gain in basin area", gains.values(), (0,), "steps up in γ")
    return by_cases(measured, {step: is_positive(gain) for step, gain in gains.items()}, tested)


def largest_with_both(evidence: Evidence) -> Finding:
    """The two things from which the paper concludes that they cooperate."""
    risk, both = RISK / (len(paper.BY_G) + 1), _areas(evidence, paper.BOTH)
    over_each = [
        Estimate.of(both - _areas(evidence, model), risk=risk, grid=AREA_GRID)
        for model in paper.BY_G
    ]
    gain = evidence.widths(paper.BOTH) - evidence.widths(paper.INHIBITED)
    alpha = _loads_within(gain.columns, SMALL)[0]
    area, width = least_positive(over_each), Estimate.of(gain[alpha], risk=risk, grid=M0_STEP)
    measured = f"area {area:+z.3f} over the next largest; width {width:+z.3f} at α = {alpha:g}"
    cases = {"the largest area": is_positive(area), "wider at a small load": is_positive(width)}
    return by_cases(measured, cases, Tested("gain in area or width", [area, width], (0,)))


def each_depression_widens(evidence: Evidence, span: Span) -> Finding:
    """Whether each depression has a wider basin than static synapses, at each load of the span."""
    models = paper.BY_GAMMA[1:]
    gains = {
        f"γ = {m.gamma:g}": _gains(evidence, paper.PLAIN, m, span, len(models)) for m in models
    }
    measured = "; ".join(f"{_at_middle(own)} for {name}" for name, own in gains.items())
    each = {(name, alpha): gain for name, own in gains.items() for alpha, gain in own.items()}
    return _all_positive(f"width {measured}", each, GAIN, LOAD_AND_GAMMA)


def only_the_threshold_shrinks_basins(evidence: Evidence) -> Finding:
    """Whether each depression widens the basin with a scaled threshold, and narrows it without."""
    least: dict[tuple[str, float], Estimate] = {}
    measured, compared = [], 2 * len(paper.UNSCALED)
    for scaled, unscaled in zip(paper.BY_GAMMA[1:], paper.UNSCALED, strict=True):
        gains = _gains(evidence, paper.PLAIN, scaled, LARGE, compared)
        losses = _gains(evidence, unscaled, paper.PLAIN, LARGE, compared)
        name = f"γ = {scaled.gamma:g}"
        least |= {(name, alpha): least_positive([gains[alpha], losses[alpha]]) for alpha in gains}
        changes = _gains(evidence, paper.PLAIN, unscaled, LARGE, compared)
        measured.append(f"{name}: unscaled {_at_middle(changes)}, scaled {_middle(gains)[1]:+z.3f}")
    quantity = "the lesser of the scaled gain and the unscaled loss in basin width"
    return _all_positive("; ".join(measured), least, quantity, LOAD_AND_GAMMA)


def inhibition_helps_little_at_small_load(evidence: Evidence) -> Finding:
    """Whether its gain at the smallest load is above zero, and under half that at large loads."""
    gain = evidence.widths(paper.INHIBITED) - evidence.widths(paper.PLAIN)
    alpha = _loads_within(gain.columns, SMALL)[0]
    small, large = gain[alpha], gain[_loads_within(gain.columns, LARGE)].mean(axis=1)
    estimate = partial(Estimate.of, risk=RISK / 2, grid=M0_STEP)
    measured = (
        f"g = 4.5 changes the width by {estimate(small):+.3f} at α = {alpha:g}, "
        f"and by {estimate(large):+.3f} over the large loads"
    )
    at_small, to_spare = estimate(small), estimate(large / 2 - small)
    least = least_positive([at_small, to_spare])
    if least is at_small:
        name = f"{GAIN} at the small load"
    else:
        name = f"half the {GAIN} at large loads, less the gain at the small load"
    return outright(measured, is_positive(least), f"{name}: {least:+z.3f}")


def depression_adds_nothing_at_large_load(evidence: Evidence) -> Finding:
    """Whether an inhibited network has the same basin with and without depression."""
    gains = _gains(evidence, paper.INHIBITED, paper.BOTH, LARGE, 1)
    cases = {("", alpha): is_equal(gain, 0) for alpha, gain in gains.items()}
    tested = Tested("change in basin width", gains.values(), NO_CHANGE, "loads")
    return by_range(_at_ends_and_middle(gains), cases, tested)


def _all_positive(
    measured: str, estimates: dict[tuple[str, float], Estimate], name: str, cases: str
) -> Finding:
    """The verdict on a claim that the quantity `name` is above zero, in each series and load."""
    decisions = {case: is_positive(one) for case, one in estimates.items()}
    return by_range(measured, decisions, Tested(name, estimates.values(), (0,), cases))


def _loads_within(loads: Sequence[float], span: Span) -> list[float]:
    return [alpha for alpha in loads if span[0] <= alpha <= span[1]]


def _areas(evidence: Evidence, model: Model) -> pd.Series:
    """By trial, the integral of the basin's width over the span ALL."""
    widths = evidence.widths(model)
    loads = _loads_within(widths.columns, ALL)
    return pd.Series(areas_under(widths[loads], loads), widths.index)


def _gains(evidence: Evidence, before: Model, after: Model, span: Span, per_load: int) -> Gains:
    """The paired gain in width at each load of the span.

    The claim makes `per_load` such comparisons. Its risk is divided among them and the loads.
    """
    gain = evidence.widths(after) - evidence.widths(before)
    loads = _loads_within(gain.columns, span)
    risk = RISK / (len(loads) * per_load)
    return {alpha: Estimate.of(gain[alpha], risk=risk, grid=M0_STEP) for alpha in loads}


def _middle(gains: Gains) -> tuple[float, Estimate]:
    """The middle load, and its gain."""
    return list(gains.items())[len(gains) // 2]


def _at_middle(gains: Gains) -> str:
    alpha, gain = _middle(gains)
    return f"{gain:+z.3f} at α = {alpha:g}"


def _at_ends_and_middle(gains: Gains) -> str:
    shown = dict.fromkeys([min(gains), _middle(gains)[0], max(gains)])
    return "width " + "; ".join(f"{gains[alpha]:+z.3f} at α = {alpha:g}" for alpha in shown)


AT_SMALL_LOADS = Claim(
    "Depression widens the basin at small loads",
    "fig6",
    "wider than at γ = 0",
    f"each γ {WIDENS} up to 0.22",
    partial(each_depression_widens, span=SMALL),
)
AT_LARGE_LOADS = Claim(
    "Depression widens the basin at large loads too",
    "fig6",
    "wider than at γ = 0",
    f"each γ {WIDENS} above 0.22, up to 0.4",
    partial(each_depression_widens, span=LARGE),
)
COOPERATE = Claim(
    "Inhibition and depression cooperate",
    "fig10",
    "the basins are the largest with both, and enlarged even at a small load",
    "with γ = 0.2 and g = 4.5, the basin's area over the loads up to 0.4 is larger than with any g "
    "alone, and at α = 0.01 the basin is wider than with g = 4.5 alone (paired intervals)",
    largest_with_both,
)
CLAIMS = (
    AT_SMALL_LOADS,
    AT_LARGE_LOADS,
    Claim(
        "At a small load, m_C = θ / (1 − f)",
        "fig6",
        "θ / 0.9",
        "at the smallest load, the interval of the basin's edge lies within 0.02 of θ / (1 − f), "
        "for each θ",
        first_step_decides,
    ),
    Claim(
        "A lower threshold widens the basin",
        "fig6",
        "wider from θ = 0.51 to 0.255",
        f"each step down in θ {WIDENS} up to 0.1",
        partial(grows, models=paper.BY_THETA, span=BELOW_EVERY_CAPACITY),
    ),
    Claim(
        "Basins grow with γ at small loads",
        "fig6",
        "wider from γ = 0 to 1",
        f"each step up in γ {WIDENS} up to 0.22",
        partial(grows, models=paper.BY_GAMMA, span=SMALL),
    ),
    Claim(
        "Basins grow with γ as a whole",
        "fig6",
        "more enlarged as γ increases",
        "each step up in γ adds to the basin's area over the loads up to 0.4 (paired interval "
        "above zero)",
        area_grows_with_gamma,
    ),
    Claim(
        "Bibitchkov and others found smaller basins only because they did not scale the threshold",
        "fig6",
        "smaller unscaled, wider scaled",
        "at every load above 0.22, up to 0.4, each γ narrows the basin with θ̂ = 0.51 and widens it "
        "with θ̂ = 0.51 / (1 + γ). This tests the paper's model, not that of Bibitchkov and others",
        only_the_threshold_shrinks_basins,
    ),
    Claim(
        "Basins grow with g",
        "fig10",
        "wider from g = 0 to 4.5",
        f"each step up in g {WIDENS} up to 0.4",
        partial(grows, models=paper.BY_G, span=ALL),
    ),
    Claim(
        "At a small load, inhibition widens the basin only a little",
        "fig10",
        "a little",
        "the paired gain at α = 0.01 is above zero, and under half the mean gain at large loads",
        inhibition_helps_little_at_small_load,
    ),
    COOPERATE,
    Claim(
        "At large loads, depression does not change the basin of an inhibited network",
        "fig10",
        "no change",
        "the interval of the paired change lies within ±0.02 at every load above 0.22, up to 0.4",
        depression_adds_nothing_at_large_load,
    ),
)
