"""No theory without a check: each pair of the features that it covers, against large networks."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest
import yaml
from agreement import (
    FEATURES,
    IN_EVERY_CASE,
    TOLERANCE,
    Case,
    allowed_pairs,
    effect_of,
    features_of,
    predicted,
    simulated,
)

import synbasin as sb
from synbasin.theory import basins
from synbasin.theory.coverage import COVERED, DYNAMICS, FEW_PATTERNS, FIRING_NEURON, STEADY_STATE
from synbasin.theory.sample import Drive

CASES = [
    Case(theory, tuple(features.split()), point)
    for theory, cases in yaml.safe_load(
        Path(__file__).with_name("agreement.yaml").read_text()
    ).items()
    for features, point in cases
]
# A theory claims that these change nothing, so there is no point at which leaving one out fails.
WITHOUT_EFFECT = {
    # It says only how a run ends. It has no one-way connections to compare reciprocal ones with.
    STEADY_STATE: {"x0", "new_state", "target", "missing", "extra", "sequential", "reciprocal"},
    DYNAMICS: {"target"},
    FEW_PATTERNS: {"baseline", "target", "exact", "diluted", "reciprocal"},
    FIRING_NEURON: set(FEATURES) - {"depression", "x0", "facilitation"},
}
# In each of these pairs, one feature takes the effect of the other away.
CANCELLING = {
    STEADY_STATE: {("g", "control"), ("control", "depression")},
    DYNAMICS: {("g", "control"), ("control", "uniform"), ("sequence", "reciprocal")},
    FEW_PATTERNS: {("uniform", "silence")},
    FIRING_NEURON: set(),
}
pairs_of = cache(allowed_pairs)


def pairs_without_a_case(theory, features_by_case):
    cases = [set(features) for features in features_by_case]
    return {pair for pair in pairs_of(theory) if not any(set(pair) <= case for case in cases)}


@pytest.mark.parametrize("theory", COVERED)
def test_every_covered_setting_and_every_pair_of_them_has_a_case(theory):
    named = {name for feature in features_of(theory) for name in FEATURES[feature].names}
    assert COVERED[theory] <= named | IN_EVERY_CASE
    own = [case.features for case in CASES if case.theory == theory]
    assert not pairs_without_a_case(theory, own)
    tried = {name for features in own for one in features for name in FEATURES[one].names}
    assert COVERED[theory] <= tried | IN_EVERY_CASE


@pytest.mark.package
@pytest.mark.parametrize("theory", COVERED)
def test_each_pair_has_a_case_that_would_fail_without_either_feature(theory):
    def matters(feature, case):
        return feature in WITHOUT_EFFECT[theory] or effect_of(feature, case) > 2 * TOLERANCE

    own = [case for case in CASES if case.theory == theory]
    telling = [[one for one in case.features if matters(one, case)] for case in own]
    assert pairs_without_a_case(theory, telling) == CANCELLING[theory]


@pytest.mark.package
@pytest.mark.parametrize(
    "case", CASES, ids=lambda case: f"{case.theory}: {' '.join(case.features)}"
)
def test_the_theory_is_within_0_02_of_large_networks(case):
    assert case.is_allowed()
    assert abs(predicted(case) - simulated(case)).max() < TOLERANCE


@pytest.mark.package
@pytest.mark.parametrize(
    ("model", "alpha"),
    [(sb.Model(), 0.3), (sb.Model(gamma=1), 0.3), (sb.Model(tau=2.5, U_SE=0.2), 0.1)],
    ids=["static", "deep depression", "Figure 7a"],
)
def test_with_equal_sizes_it_holds_0_1_from_the_basins_edge(model, alpha):
    m_C = basins.critical_overlap(model, alpha, drive=Drive(exact_activity=True))
    cues, runs = [m_C + 0.1, m_C - 0.1], []
    for trial in range(16):
        p = round(alpha * 20_000)
        patterns = sb.random_patterns(N=20_000, p=p, trial=trial, exact_activity=True)
        runs.append(sb.simulate(model, patterns, sb.make_cue(patterns[0], cues), 12).overlap)
    theory = [sb.predict(model, alpha, m0, 12, exact_activity=True).overlap for m0 in cues]
    assert abs(theory - np.mean(runs, axis=0)).max() < TOLERANCE
