"""What the paper says about the basins. A basin's width is 1 - m_C, and 0 if there is none."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from synbasin.claims import paper
from synbasin.claims.evidence import Evidence
from synbasin.claims.verdicts import Claim, Estimate, Finding, by_cases, by_range, outright
from synbasin.model import Model

# The paper puts no number on "small" and "large". We halve the range up to its capacity, and stop
# where single networks of its size begin to fail with neither depression nor inhibition.
SMALL, LARGE, ALL = (0, 0.22), (0.22, 0.4), (0, 0.4)
WIDENS = "widens the basin (paired interval above zero) at every load"
Span = tuple[float, float]


def first_step_decides(evidence: Evidence) -> Finding:
    found, holds = [], {}
    for model in paper.BY_THETA:
        m_C = Estimate.of(1 - evidence.widths(model).iloc[:, 0])
        expected, case = model.theta / (1 - model.f), f"θ = {model.theta:g}"
        found.append(f"{m_C} against {expected:.3f} at {case}")
        holds[case] = m_C.agrees_with(expected)
    return by_cases("; ".join(found), holds)


def grows(evidence: Evidence, models: Sequence[Model], span: Span) -> Finding:
    steps = [_gains(evidence, before, after, span) for before, after in pairwise(models)]
    holds = {alpha: all(step[alpha].is_positive for step in steps) for alpha in steps[0]}
    return by_range(_sampled(_gains(evidence, models[0], models[-1], span)), holds)


def lower_threshold_widens(evidence: Evidence) -> Finding:
    """The price in capacity is a claim of its own, so only loads that all four recall count."""
    last = min(evidence.capacities(model).min() for model in paper.BY_THETA)
    return grows(evidence, paper.BY_THETA, (0, last))


def inhibition_helps_little_at_small_load(evidence: Evidence) -> Finding:
    gain = evidence.widths(paper.INHIBITED) - evidence.widths(paper.PLAIN)
    small, large = gain.iloc[:, 0], gain[_loads(gain.columns, LARGE)].mean(axis=1)
    measured = (
        f"g = 4.5 changes the width by {Estimate.of(small):+.3f} at α = {gain.columns[0]:g}, "
        f"and by {Estimate.of(large):+.3f} over the large loads"
    )
    holds = Estimate.of(small).is_positive and Estimate.of(large / 2 - small).is_positive
    return outright(measured, holds)


def depression_adds_nothing_at_large_load(evidence: Evidence) -> Finding:
    gains = _gains(evidence, paper.INHIBITED, paper.BOTH, LARGE)
    return by_range(_sampled(gains), {alpha: gain.agrees_with(0) for alpha, gain in gains.items()})


def _loads(loads: Sequence[float], span: Span) -> list[float]:
    return [alpha for alpha in loads if span[0] < alpha <= span[1]]


def _gains(evidence: Evidence, before: Model, after: Model, span: Span) -> dict[float, Estimate]:
    gain = evidence.widths(after) - evidence.widths(before)
    return {alpha: Estimate.of(gain[alpha]) for alpha in _loads(gain.columns, span)}


def _sampled(gains: dict[float, Estimate]) -> str:
    loads = list(gains)
    shown = dict.fromkeys(loads[:1] + loads[len(loads) // 2 :][:1] + loads[-1:])
    return "width " + "; ".join(f"{gains[alpha]:+z.3f} at α = {alpha:g}" for alpha in shown)


CLAIMS = (
    Claim(
        "At a small load, m_C = θ / (1 − f)",
        "fig6",
        "θ / 0.9",
        "at the smallest load, the mean m_C is within its interval plus 0.01 of it, for each θ",
        first_step_decides,
    ),
    Claim(
        "A lower threshold widens the basin",
        "fig6",
        "wider from θ = 0.51 to 0.255",
        f"each step down in θ {WIDENS} that all networks recall under all four",
        lower_threshold_widens,
    ),
    Claim(
        "Basins grow with γ at small loads",
        "fig6",
        "wider from γ = 0 to 1",
        f"each step up in γ {WIDENS} up to 0.22",
        partial(grows, models=paper.BY_GAMMA, span=SMALL),
    ),
    Claim(
        "Basins grow with γ at large loads",
        "fig6",
        "wider from γ = 0 to 1",
        f"each step up in γ {WIDENS} above 0.22, up to 0.4",
        partial(grows, models=paper.BY_GAMMA, span=LARGE),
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
        "the paired gain at the smallest load is above zero, and under half that at large loads",
        inhibition_helps_little_at_small_load,
    ),
    Claim(
        "Inhibition and depression cooperate",
        "fig10",
        "widest with both",
        f"adding γ = 0.2 to g = 4.5 {WIDENS} up to 0.4",
        partial(grows, models=[paper.INHIBITED, paper.BOTH], span=ALL),
    ),
    Claim(
        "At large loads, depression does not change the basin of an inhibited network",
        "fig10",
        "no change",
        "the paired change is within its interval plus 0.01 of zero at every load above 0.22, "
        "up to 0.4",
        depression_adds_nothing_at_large_load,
    ),
)
