"""What the paper says about the storage capacity."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from synbasin.claims import paper
from synbasin.claims.evidence import Evidence
from synbasin.claims.verdicts import RESOLUTION, Claim, Estimate, Finding, by_cases, outright
from synbasin.model import Model

ROUNDING = 0.005  # the paper gives two decimals
ROUNDS = "rounds to the paper's value, for each form of the equations"
UNCHANGED = "the paired change is within its interval plus 0.01 of zero"


def theory_gives(evidence: Evidence, column: str, value: float) -> Finding:
    found = evidence.mean_field(paper.PLAIN, column)
    measured = "; ".join(f"{ours:.4g} {form}" for form, ours in found.items())
    return by_cases(measured, {form: abs(ours - value) <= ROUNDING for form, ours in found.items()})


def simulated_capacity(evidence: Evidence) -> Finding:
    capacity = Estimate.of(evidence.capacities(paper.PLAIN))
    return outright(f"{capacity}", capacity.agrees_with(paper.ALPHA_C))


def unchanged_in_theory(evidence: Evidence, models: Sequence[Model], key: str) -> Finding:
    plain = evidence.mean_field(paper.PLAIN)
    changes = {
        f"{_named(model, key)} {form}": alpha_C - plain[form]
        for model in models
        for form, alpha_C in evidence.mean_field(model).items()
    }
    measured = "; ".join(f"{change:+z.4f} at {case}" for case, change in changes.items())
    return by_cases(measured, {case: abs(change) <= RESOLUTION for case, change in changes.items()})


def unchanged_in_simulation(evidence: Evidence, models: Sequence[Model], key: str) -> Finding:
    plain = evidence.capacities(paper.PLAIN)
    changes = {_named(m, key): Estimate.of(evidence.capacities(m) - plain) for m in models}
    measured = "; ".join(f"{change:+z.3f} at {case}" for case, change in changes.items())
    return by_cases(measured, {case: change.agrees_with(0) for case, change in changes.items()})


def lower_threshold_costs_capacity(evidence: Evidence) -> Finding:
    losses = {
        f"θ = {high.theta:g} to {low.theta:g}": Estimate.of(
            evidence.capacities(high) - evidence.capacities(low)
        )
        for high, low in pairwise(paper.BY_THETA)
    }
    measured = "loss " + "; ".join(f"{loss} from {step}" for step, loss in losses.items())
    return by_cases(measured, {step: loss.is_positive for step, loss in losses.items()})


def _named(model: Model, key: str) -> str:
    return f"{key.replace('gamma', 'γ')} = {getattr(model, key):g}"


CLAIMS = (
    Claim(
        "The mean-field capacity at θ = 0.51 is α_C = 0.44",
        "fig2",
        "0.44",
        f"α_C {ROUNDS}",
        partial(theory_gives, column="alpha_C", value=paper.ALPHA_C),
    ),
    Claim(
        "The simulated capacity at θ = 0.51 is α_C = 0.44",
        "fig2",
        "0.44",
        "the mean load of a network's first failure is within its interval plus 0.01 of 0.44",
        simulated_capacity,
    ),
    Claim(
        "θ = 0.51 is the threshold of largest capacity",
        "fig2",
        "0.51",
        f"the best θ {ROUNDS}",
        partial(theory_gives, column="best_theta", value=paper.THETA),
    ),
    Claim(
        "Depression leaves the capacity unchanged: theory",
        "fig2",
        "no change",
        "α_C changes by at most 0.01",
        partial(unchanged_in_theory, models=[paper.DEPRESSED_FROM_START], key="gamma"),
    ),
    Claim(
        "Depression leaves the capacity unchanged: simulation from x(0) = 0.5",
        "fig2",
        "no change",
        UNCHANGED,
        partial(unchanged_in_simulation, models=[paper.DEPRESSED_FROM_START], key="gamma"),
    ),
    Claim(
        "Depression leaves the capacity unchanged: simulation from x(0) = 1",
        "fig6",
        "no change",
        f"{UNCHANGED}, for each γ",
        partial(unchanged_in_simulation, models=paper.BY_GAMMA[1:], key="gamma"),
    ),
    Claim(
        "Inhibition leaves the capacity unchanged: theory",
        "fig10",
        "no change",
        "α_C changes by at most 0.01, for each g",
        partial(unchanged_in_theory, models=paper.BY_G[1:], key="g"),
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
