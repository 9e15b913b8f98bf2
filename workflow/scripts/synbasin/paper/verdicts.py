"""How intervals decide a case, and cases a claim.

A case holds (True), fails (False) or is undecided (None). A claim's intervals share one risk of 5%,
so that is the most with which any of its cases is decided wrongly. As each verdict needs decided
cases, only such an error can turn one verdict into another; noise alone gives `inconclusive`.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from synbasin.experiment.statistics import Estimate

REPLICATED, PARTLY, NOT_REPLICATED = "replicated", "partly", "not replicated"
INCONCLUSIVE, NOT_ASSESSED = "inconclusive", "not assessed"
TOLERANCE, STEP_TOLERANCE = 0.02, 1  # for loads, overlaps and thresholds; and for times
NO_CHANGE = (-TOLERANCE, TOLERANCE)  # the limits of `is_equal` to 0
ROUND_OFF = 1e-12

Decision = bool | None


@dataclass(frozen=True)
class Finding:
    """What was measured, in words, and the verdict."""

    measured: str
    verdict: str
    where: str = ""  # what the decided cases say, unless they settle the whole claim
    deciding_number: str = ""  # the one number that the verdict rests on, and what it is


@dataclass(frozen=True)
class Tested:
    """The quantity that a claim's rule tests."""

    name: str  # such as "gain in basin width"
    estimates: Collection[Estimate]  # one for each case
    limits: tuple[float, ...]  # the values at which a case turns from holding to failing
    cases: str = "cases"  # what they are, such as "loads"
    form: str = "+z.3f"

    def nearest_to_a_limit(self) -> Estimate:
        """If all cases hold, or all fail, this is the one that would turn the verdict first."""

        def distance(one: Estimate) -> float:
            return min(abs(end - limit) for end in (one.low, one.high) for limit in self.limits)

        return min(self.estimates, key=distance)


@dataclass(frozen=True)
class Claim:
    claim: str
    figure: str  # the experiment that it is judged on
    paper: str  # what the paper says
    rule: str  # the criterion, in words
    judge: Callable[[Any], Finding]  # takes `evidence.Evidence`
    simulated: bool = True  # or else it is a claim about the theory


def is_equal(estimate: Estimate, value: float, tolerance: float = TOLERANCE) -> Decision:
    """Whether the interval lies within the tolerance of the value, or wholly outside it."""
    return all_of(
        [is_at_most(estimate, value + tolerance), is_at_least(estimate, value - tolerance)]
    )


def is_at_most(estimate: Estimate, limit: float) -> Decision:
    if estimate.high <= limit + ROUND_OFF:
        return True
    return False if estimate.low > limit + ROUND_OFF else None


def is_at_least(estimate: Estimate, limit: float) -> Decision:
    if estimate.low >= limit - ROUND_OFF:
        return True
    return False if estimate.high < limit - ROUND_OFF else None


def is_positive(estimate: Estimate) -> Decision:
    at_most_zero = is_at_most(estimate, 0)
    return None if at_most_zero is None else not at_most_zero


def all_of(decisions: Iterable[Decision]) -> Decision:
    """One that fails decides them all. Otherwise, one that is undecided leaves them all so."""
    found = set(decisions)
    if False in found:
        return False
    return None if None in found else True


def least_positive(estimates: Collection[Estimate]) -> Estimate:
    """Of several estimates that must all be above zero, the one that decides whether they are."""
    failing = [one for one in estimates if is_positive(one) is False]
    if failing:
        return min(failing, key=lambda one: one.high)
    return min(estimates, key=lambda one: one.low)


def by_cases(measured: str, cases: Mapping[str, Decision], tested: Tested | None = None) -> Finding:
    """The verdict on cases that have names."""

    def names(kind: Decision) -> str:
        return ", ".join(name for name, decision in cases.items() if decision is kind)

    return _finding(measured, cases, names, tested)


def by_range(
    measured: str, cases: Mapping[tuple[str, float], Decision], tested: Tested, symbol: str = "α"
) -> Finding:
    """The verdict on cases that each have the name of a series, if any, and a place on an axis."""

    def stretches(kind: Decision) -> str:
        """Where the cases are of this kind, such as "α = 0.1 to 0.3 for γ = 1"."""
        texts = []
        for (series, decision), stretch in groupby(cases, key=lambda case: (case[0], cases[case])):
            if decision is not kind:
                continue
            first, *later = (place for _, place in stretch)
            text = f"{symbol} = {first:g}"
            if later:
                text += f" to {later[-1]:g}"
            if series:
                text += f" for {series}"
            texts.append(text)
        return ", ".join(texts)

    return _finding(measured, cases, stretches, tested)


def outright(measured: str, decision: Decision, deciding_number: str = "") -> Finding:
    """The verdict on a single case. It has no deciding number if nothing could be measured."""
    verdicts = {True: REPLICATED, False: NOT_REPLICATED, None: INCONCLUSIVE}
    return Finding(measured, verdicts[decision], deciding_number=deciding_number)


def _finding(
    measured: str,
    cases: Mapping[Any, Decision],
    listed: Callable[[Decision], str],
    tested: Tested | None,
) -> Finding:
    """`listed` says in words which cases hold, fail or are undecided."""
    found, number = set(cases.values()), _deciding_number(list(cases.values()), tested)
    if found in ({True}, {False}):
        return Finding(measured, REPLICATED if True in found else NOT_REPLICATED, "", number)
    words: dict[Decision, str] = {True: "holds", False: "fails", None: "undecided"}
    where = "; ".join(f"{word}: {text}" for kind, word in words.items() if (text := listed(kind)))
    return Finding(measured, PARTLY if {True, False} <= found else INCONCLUSIVE, where, number)


def _deciding_number(decisions: list[Decision], tested: Tested | None) -> str:
    """The value of the case that is nearest to turning, if all agree. Otherwise a count."""
    holding, failing, undecided = (decisions.count(kind) for kind in (True, False, None))
    total = len(decisions)
    if tested and total == 1 and tested.estimates:
        return f"{tested.name}: {tested.nearest_to_a_limit():{tested.form}}"
    if tested and total in (holding, failing):
        case = "weakest" if holding else "best"
        return f"{tested.name}, in the {case} case: {tested.nearest_to_a_limit():{tested.form}}"

    cases = tested.cases if tested else "cases"
    if not undecided:
        return f"holds for {holding} of {total} {cases}"
    if holding and failing:
        return f"holds for {holding} of the {holding + failing} {cases} that are decided"
    return f"undecided for {undecided} of {total} {cases}"
