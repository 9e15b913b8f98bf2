"""On synthetic samples, each kind of rule errs no more often than it says."""

from itertools import product

import numpy as np
import pytest

from synbasin.experiment.statistics import RISK, Estimate
from synbasin.paper.verdicts import by_cases, is_at_most, is_equal, is_positive

REPEATS, HAIR = 1500, 1e-9
ALLOWED = RISK * REPEATS + 3 * (RISK * REPEATS) ** 0.5
KINDS = {  # the rule, and true means on the very edge of holding and of failing
    "equal": (lambda one: is_equal(one, 0), 0.02, 0.02 + HAIR),
    "equal, below": (lambda one: is_equal(one, 0), -0.02, -0.02 - HAIR),
    "larger": (is_positive, HAIR, 0),
    "within": (lambda one: is_at_most(one, 0.05), 0.05, 0.05 + HAIR),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("loads", "spread", "grid"), [(1, 0.01, 0), (5, 0.03, 0), (1, 0.004, 0.01)]
)
def test_a_claim_has_a_wrong_case_at_most_one_time_in_twenty(kind, loads, spread, grid):
    rule, holding, failing = KINDS[kind]
    rng = np.random.default_rng(0)
    for mean, truth in (holding, True), (failing, False):
        samples = rng.normal(mean, spread, (REPEATS, loads, 11))
        if grid:  # the difference of two measurements, each rounded to the grid
            other = rng.uniform(0, grid, samples.shape)
            samples = grid * (np.floor((samples + other) / grid) - np.floor(other / grid))
        wrong = sum(
            any(
                rule(Estimate.of(one, risk=RISK / loads, grid=grid)) is (not truth)
                for one in sample
            )
            for sample in samples
        )
        assert wrong <= ALLOWED
        assert wrong or grid  # so this can fail


def test_the_verdict_of_each_set_of_cases():
    for cases in product([True, False, None], repeat=3):
        expected = "inconclusive"
        if True in cases and False in cases:
            expected = "partly"
        elif len(set(cases)) == 1 and cases[0] is not None:
            expected = "replicated" if cases[0] else "not replicated"
        assert by_cases("", dict(zip("abc", cases, strict=True))).verdict == expected
    assert by_cases("", {"a": True, "b": None}).where == "holds: a; undecided: b"


@pytest.mark.parametrize(
    ("mean", "margin", "equal", "larger"),
    [
        (0.029, 0.019, None, True),
        (0, 0.019, True, None),
        (0, 0.021, None, None),
        (-0.04, 0.019, False, False),
    ],
)
def test_intervals_at_the_edge(mean, margin, equal, larger):
    estimate = Estimate.around(mean, margin)
    assert (is_equal(estimate, 0), is_positive(estimate)) == (equal, larger)
