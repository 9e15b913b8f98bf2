"""Quartiles, summaries and histograms against plain calculations."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from in_memory import tables_of, trials_of
from oracle import dense_run
from project import experiment
from synbasin import Model, random_patterns
from synbasin.tables.aggregate import main_table
from synbasin.tables.quartiles import quantile
from synbasin.tables.summary import per_trial, settling_time
from synbasin.theory.synapse import resource_while_firing

NONE = np.inf


@settings(derandomize=True, max_examples=100, deadline=None, database=None)
@given(st.lists(st.floats(0, 1), min_size=1, max_size=12), st.integers(0, 12), st.floats(0, 1))
def test_a_quantile_is_numpys_unless_it_touches_a_trial_without_a_basin(values, lost, share):
    low, high = (np.quantile(values + [stand_in] * lost, share) for stand_in in (2, 1e300))
    found = quantile([NONE] * lost + values, share)
    assert found == pytest.approx(low, abs=1e-11) if low == high else np.isnan(found)


def test_trials_without_a_basin_are_neither_dropped_nor_one():
    m_C = np.array([0.1, 0.2, 0.3, 0.4, 0.5, 0.6] + [NONE] * 5)
    trials = pd.DataFrame({"condition": 1, "alpha": 0.1, "m_C": m_C, "retrieved": m_C < NONE})
    row = main_table(experiment(), trials).iloc[0]
    assert (row["q1"], row["median"], row["trials"], row["retrieved"]) == (0.35, 0.6, 11, 6)
    assert np.isnan(row["q3"])


def test_area_and_capacity_of_a_trial():
    m_C = np.array([0.5, 0.3, NONE, 0.9])
    rows = {"condition": 1, "trial": 0, "alpha": [0.1, 0.2, 0.3, 0.4], "m_C": m_C}
    found = per_trial(pd.DataFrame(rows | {"retrieved": m_C < NONE})).iloc[0]
    assert tuple(found) == pytest.approx((0.25, 0.06 + 0.035 + 0.005))


@pytest.mark.parametrize(
    ("course", "steps"),
    [([1, 1], 0), ([0, 0.9, 0.995, 1], 2), ([1, 0.5, 1, 1], 2), ([0, 1] * 3, 5)],
)
def test_settling_time(course, steps):
    assert settling_time(np.array(course)) == steps


def test_the_closed_form_of_a_firing_synapse():
    model = Model(theta=-100, tau=2.5, U_SE=0.2, x0=0.9)
    expected = [x[0] for _, x, _, _ in dense_run(model, [[1, 0]], [1, 1], 8)]
    np.testing.assert_allclose(resource_while_firing(model, np.arange(9)), expected)


def test_conditions_of_different_sizes_get_their_own_networks(tmp_path):
    conditions = [{"N": 200, "f": 0.2, "theta": 0.3}, {"gamma": 1}, {}, {}, {"alpha": 0.3}]
    run = experiment(measure="trajectory", m0=1, conditions=conditions, steps=4)
    trials = trials_of(run, tmp_path)
    assert len(trials) == run.rows == 5 * 2 * 5
    for (number, trial), rows in trials.groupby(["condition", "trial"]):
        c = run.conditions[number - 1]
        patterns = list(random_patterns(N=c.N, p=c.p(c.loads[0]), f=c.model.f, trial=trial))
        expected = [s.mean() for s, *_ in dense_run(c.model, patterns, patterns[0], 4)]
        assert list(rows["rate"]) == expected


def test_histograms_count_every_neuron_and_the_wrong_ones(tmp_path):
    settings = {"theta": 0.2, "alpha": 0.3, "m0": 1, "times": 0, "trials": 1, "conditions": [{}]}
    table = tables_of(experiment(measure="inputs", **settings), tmp_path).table
    patterns = np.array(list(random_patterns(N=300, p=90)))
    (_, _, h, _), *_ = dense_run(Model(theta=0.2), patterns, patterns[0], 0)
    silent = table[table["xi"] == 0]
    width = silent["right"] - silent["left"]
    assert (silent["density"] * width).sum() == pytest.approx(1)
    assert (silent["wrong"] * width).sum() == pytest.approx(np.mean(h[patterns[0] == 0] >= 0.2))
    assert silent["wrong"].any()
    assert not silent["wrong"][silent["right"] < 0.199].any()
