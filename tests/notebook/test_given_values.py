"""What a notebook may hand over in place of YAML's lists, and what it is told of a mistake."""

import re
from collections import UserDict, UserList, deque
from types import MappingProxyType

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import synbasin as sb
from project import SMALL

P = sb.random_patterns(N=100, p=3, exact_activity=True)
MODEL = sb.Model()
MANY = np.linspace(1, 3, 1000)


def wrapped(value, mapping, sequence):
    """As Hydra's config is: no dict and no list, at any depth."""
    if isinstance(value, dict):
        return mapping({key: wrapped(item, mapping, sequence) for key, item in value.items()})
    if isinstance(value, list):
        return sequence([wrapped(item, mapping, sequence) for item in value])
    return value


@pytest.mark.parametrize("kinds", [(UserDict, UserList), (MappingProxyType, deque), (dict, tuple)])
def test_any_mapping_and_sequence_serve(kinds):
    phases = [{"steps": 2, "pattern": 1, "strength": 0.4}]
    settings = {"measure": "recall", "patterns": P[:].tolist(), "p": [2, 3], "shape": [10, 10]}
    settings |= {"trials": 1, "stimulus": phases, "figure": {"value": "retrieved"}}
    settings["conditions"] = [{"g": {"start": 0, "stop": 1, "step": 1}}, {"cue": {"hide": ["top"]}}]
    results = [sb.run_experiment(one) for one in (settings, wrapped(settings, *kinds))]
    assert_frame_equal(*(result.trials for result in results))

    runs = [sb.simulate(MODEL, P, P[0], stimulus=one) for one in (phases, wrapped(phases, *kinds))]
    np.testing.assert_array_equal(*(run.rate for run in runs))
    assert sb.make_cue(P[0], hide="top", shape=wrapped([10, 10], *kinds))[:50].sum() == 0


def masked(values):
    values = np.asarray(values)
    return np.ma.masked_array(values, np.arange(values.size).reshape(values.shape) % 7 == 0)


class Masking:
    def __init__(self, e):
        self.start, self.efficacy = lambda N: {"x": np.ones(N)}, lambda _: e
        self.advance = lambda state, _: state


@pytest.mark.parametrize(
    ("values", "call"),
    [
        (sb.make_weights(MODEL, P), lambda J: sb.simulate(MODEL, P, P[0], weights=J)),
        (P[:], lambda xi: sb.simulate(MODEL, xi, P[0])),
        (P[:], lambda xi: sb.simulate(MODEL, list(xi), P[0])),
        (P[0], lambda cue: sb.simulate(MODEL, P, cue)),
        (P[0], lambda pattern: sb.make_cue(pattern, 0.5)),
        (np.ones((2, 100)), lambda inputs: sb.critical_overlap(MODEL, P, stimulus=inputs)),
        (np.ones(100), lambda e: sb.simulate(MODEL, P, P[0], 2, synapse=Masking(e))),
        (P[:], lambda xi: sb.run_experiment({"measure": "capacity", "patterns": xi, "trials": 1})),
    ],
)
def test_a_mask_is_refused_with_a_cure_that_works(values, call):
    with pytest.raises(ValueError, match=r"has masked values.*filled\(0\)"):
        call(masked(values))
    call(masked(values).filled(0))
    call(np.ma.masked_array(values))  # of which nothing is masked


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sb.run_experiment(SMALL | {"weights": np.eye(300)}), "unknown key `weights`"),
        (lambda: sb.run_experiment(SMALL | {"conditions": [{"taus": MANY}]}), "mean `tau`"),
        (lambda: sb.run_experiment(SMALL | {"figure": {"c": pd.Series(MANY)}}), "unknown key `c`"),
        (lambda: sb.run_experiment(SMALL | {"tau": MANY.reshape(2, -1)}), "tau = "),
        (lambda: sb.run_experiment(SMALL | {"steps": MANY}), "steps = "),
        (lambda: sb.run_experiment(SMALL | {"title": MANY}), "title = "),
        (lambda: sb.run_experiment(SMALL | {"theta": MANY, "theta_hat": MANY}), "Keep one"),
        (lambda: sb.run_experiment(MANY), "is not a section"),
        (lambda: sb.Model(tau=MANY, U_SE=0.1), "tau = .*`synapse`"),
        (lambda: sb.Model(U_SE=MANY / 9, tau=2), "U_SE = .*`synapse`"),
        (lambda: sb.Model(theta=MANY), "theta = .*run_experiment"),
        (lambda: sb.steady_state(MODEL, alpha=MANY), "alpha = "),
        (lambda: sb.simulate(MODEL, P, P[0], target=P[0]), "target = "),
        (lambda: sb.simulate(MODEL, P, P[0], learning=np.eye(100)), "learning = "),
        (lambda: sb.simulate(MODEL, P, P[0], synapse=list(MANY)), "synapse = "),
    ],
)
def test_an_array_in_the_wrong_place_gets_one_short_line(call, words):
    with pytest.raises((ValueError, TypeError), match=words) as caught:
        call()
    assert len(str(caught.value).partition("Use one of")[0]) < 250
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"measure": "capacity", "alpha": [0.05, 0.1]},
        {"measure": "itinerary", "conditions": [{}], "steps": 3},
    ],
)
def test_each_figure_that_a_refusal_offers_can_be_drawn(changes):
    result = sb.run_experiment(SMALL | changes)
    for key, typed in ("value", "m_C"), ("value", "dwell_time"), ("x", "foo"), ("y", "tau_F"):
        with pytest.raises(ValueError, match=f"{key} = '?{typed}") as caught:
            result.plot(**{key: typed})
        offer = re.search(r"Did you mean .*|Use one of.*|$", str(caught.value))[0]
        offered = re.findall(r"(?<=[:,] )\w+|(?<=`)\w+", offer)
        assert offered or key != "value"
        for name in offered[::3] if key == "value" else offered:
            assert result.plot(**{key: name}).axes


@pytest.mark.parametrize(("measure", "column"), [("basin", "m_C"), ("capacity", "m")])
def test_a_column_of_the_trials_leads_to_its_median(measure, column):
    with pytest.raises(ValueError, match=f"value = {column} is a column of the trials.*`median`"):
        sb.run_experiment(SMALL | {"measure": measure}).plot(value=column)
