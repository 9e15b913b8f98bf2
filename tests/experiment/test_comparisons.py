"""Which conditions `versus` compares."""

import numpy as np
import pytest

from project import experiment
from synbasin import run_experiment

STATIC, MINE = {"label": "static"}, {"gamma": 0.5, "versus": "static"}


@pytest.mark.parametrize(
    ("shared", "static", "mine", "rivals"),
    [
        ({"g": [0, 4.5]}, {}, {}, {3: [1], 4: [2]}),
        ({}, {"g": [0, 4.5]}, {"g": [4.5, 0]}, {3: [2], 4: [1]}),
        ({}, {"g": [0, 4.5]}, {"g": [0, 2]}, {3: [1, 2], 4: [1, 2]}),
        ({}, {"g": [0, 2, 4.5]}, {"g": [0, 2]}, {4: [1, 2, 3], 5: [1, 2, 3]}),
        ({}, {"g": [0, 4.5]}, {"g": 0}, {3: [1, 2]}),
        ({}, {}, {"g": [0, 2]}, {2: [1], 3: [1]}),
        ({"g": [0, 1]}, {"theta": [0.3, 0.4]}, {}, {5: [1, 3], 6: [2, 4]}),
        ({"g": [0, 1], "x0": [0.9, 1]}, {}, {}, {5: [1], 6: [2], 7: [3], 8: [4]}),
        ({"baseline": [0, "mean"]}, {}, {}, {3: [1], 4: [2]}),
        ({"update": ["parallel", "sequential"]}, {}, {}, {3: [1], 4: [2]}),
        ({"N": [200, 300]}, {"p": 5}, {"p": 5}, {3: [1], 4: [2]}),
    ],
)
def test_axes_that_both_sweep_alike_are_matched(shared, static, mine, rivals):
    assert experiment(**shared, conditions=[STATIC | static, MINE | mine]).rivals == rivals


def test_each_entry_is_matched_by_its_own_lists():
    conditions = [
        STATIC | {"g": [0, 1]},
        STATIC | {"g": 9},
        MINE | {"g": [0, 1]},
        MINE | {"g": [0, 2]},
    ]
    expected = {4: [1, 3], 5: [2, 3], 6: [1, 2, 3], 7: [1, 2, 3]}
    assert experiment(conditions=conditions).rivals == expected


def test_a_gain_at_each_g_is_that_of_an_experiment_with_that_g_alone():
    settings = {"measure": "basin", "N": 1000, "trials": 3, "predict": False}
    settings |= {"alpha": [0.1, 0.2, 0.7], "conditions": [STATIC, MINE]}
    both = run_experiment(settings | {"g": [0, 4.5]})
    for g in (0, 4.5):
        alone = run_experiment(settings | {"g": g})
        for kind, columns in ("table", "^gain"), ("summary", "_gain"):
            found, expected = (getattr(one, kind).query(f"g == {g}") for one in (both, alone))
            np.testing.assert_array_equal(*(x.filter(regex=columns) for x in (found, expected)))
    gains = both.table.query("gamma > 0 and alpha == 0.1")
    assert list(gains["versus"]) == [1, 2]
    assert gains["gain"].iloc[0] == pytest.approx(0.23, abs=0.005)
