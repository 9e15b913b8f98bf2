"""The warning of a model that does not hold its patterns: its count is true, and its cure works."""

import re
import warnings

import numpy as np
import pytest

import synbasin as sb
from networks import bernoulli
from pictures import strokes
from synbasin.simulation import stability

STROKES, INDEPENDENT = strokes(), bernoulli(10, 900, 0.1)
DENSE = bernoulli(20, 900, 0.5)
UNEQUAL = np.vstack([bernoulli(2, 900, 0.05), bernoulli(4, 900, 0.5)[2:]])


def warned(action):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        action()
    return [str(one.message) for one in caught]


def suited(patterns, **changes):
    return {"f": patterns.mean(), "theta": "midway", "baseline": "mean"} | changes


def simulated(patterns, settings):
    learning = settings.get("learning")
    model = sb.Model(**{key: value for key, value in settings.items() if key != "learning"})
    return warned(lambda: sb.simulate(model, patterns, patterns[0], 1, learning=learning))


LEAST_SQUARES = {"learning": "least_squares"}
MIDWAY = {"theta": "midway"}
CASES = {
    "covariance": (STROKES, {}, LEAST_SQUARES),
    "projection": (STROKES, {"learning": "projection"}, LEAST_SQUARES),
    "high": (INDEPENDENT, {"theta": 0.88}, MIDWAY | LEAST_SQUARES),
    "depressing": (INDEPENDENT, {"theta": 0.88, "gamma": 1}, MIDWAY | LEAST_SQUARES),
    "low": (STROKES, {"theta": -0.3} | LEAST_SQUARES, MIDWAY),
    "load": (bernoulli(300, 900, 0.5), {}, LEAST_SQUARES),
    "inhibition": (UNEQUAL, {"g": 9} | LEAST_SQUARES, {"g": 0}),
    "share": (
        DENSE,
        {"f": 0.1},
        {"f": round(DENSE.mean(), 3), "baseline": "mean"} | MIDWAY | LEAST_SQUARES,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_it_names_the_settings_to_change_and_they_work(name):
    patterns, changes, cure = CASES[name]
    (warning,) = simulated(patterns, suited(patterns, **changes))
    advised = dict(re.findall(r'(\w+)="?([\w.]+?)"?(?:,| and)', warning.partition(" With ")[2]))
    assert advised == {key: str(value) for key, value in cure.items()}
    assert warning.endswith("it holds all that were tried.")
    assert simulated(patterns, suited(patterns, **changes) | cure) == []


def test_it_counts_the_patterns_that_drift():
    settings = suited(INDEPENDENT, theta=0.88)
    (warning,) = simulated(INDEPENDENT, settings)
    runs = [
        sb.simulate(sb.Model(**settings), INDEPENDENT, xi, 30, target=row)
        for row, xi in enumerate(INDEPENDENT)
    ]
    lost = sum(run.outcome != "target" for run in runs)
    assert 0 < lost < 10
    assert f"of 10 tried, {lost} drift away even from a perfect cue" in warning


def test_it_is_the_same_however_the_patterns_were_passed(tmp_path):
    np.save(tmp_path / "a.npy", STROKES)
    loaded = sb.load_patterns(tmp_path / "a.npy")
    ways = [loaded, loaded[:], STROKES == 1, STROKES.tolist()]
    found = [simulated(way, suited(STROKES)) for way in ways]
    found.append(warned(lambda: sb.critical_overlap(sb.Model(**suited(STROKES)), loaded)))
    assert len(found[0]) == 1
    assert found == [found[0]] * 5


def test_random_patterns_and_given_weights_get_none():
    drawn = sb.random_patterns(N=300, p=300)
    assert simulated(drawn, {}) == []
    assert len(simulated(drawn[:], {})) == 1
    assert warned(lambda: sb.simulate(sb.Model(), drawn[:], drawn[0], weights=np.eye(300))) == []


def test_where_no_setting_helps_it_advises_fewer_patterns():
    patterns = bernoulli(240, 100, 0.5)
    settings = suited(patterns, learning="least_squares")
    (warning,) = simulated(patterns, settings)
    assert warning.endswith("too many or too alike for 100 neurons. Try storing fewer.")
    assert simulated(patterns[:60], settings) == []


def test_of_a_large_set_it_says_that_only_some_were_stored(monkeypatch):
    monkeypatch.setattr(stability, "MOST_BITS", 50 * 400)
    (warning,) = simulated(STROKES, suited(STROKES))
    assert "with only the first 50 stored" in warning


def test_in_a_config(tmp_path):
    def warnings_of(patterns, *conditions):
        np.save(tmp_path / "a.npy", patterns)
        settings = {"measure": "capacity", "patterns": tmp_path / "a.npy", "trials": 1, "steps": 1}
        return warned(lambda: sb.run_experiment(settings | {"conditions": list(conditions)}))

    (warning,) = warnings_of(INDEPENDENT, {"theta": 0.95})
    assert warning.endswith(
        "With `theta: midway` and `learning: least_squares`, it holds all that were tried."
    )
    (warning,) = warnings_of(STROKES, {"learning": ["least_squares", "projection"]})
    assert warning.startswith("condition `learning = projection`: This model does not hold")
    assert warnings_of(STROKES, {"learning": "least_squares"}) == []
    assert warnings_of(INDEPENDENT, {"theta": [0.85, 0.4]}) == []  # a sweep may run into failure


def test_projection_gets_one_where_it_holds_pictures_but_cannot_complete_them():
    patterns = strokes(60, side=28)
    settings = suited(patterns)
    runs = sb.simulate(sb.Model(**settings), patterns, patterns, 1, learning="projection")
    assert (runs.state == patterns).mean() > 0.999
    (warning,) = simulated(patterns, settings | {"learning": "projection"})
    assert 'drift away from a cue of match 0.6. With learning="least_squares"' in warning
    assert simulated(patterns[:3], suited(patterns[:3], learning="projection")) == []


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_config_takes_its_advice_also_where_the_stored_part_has_another_share(seed):
    patterns = np.vstack([bernoulli(6, 400, 0.05), bernoulli(12, 400, 0.6)[6:]])
    settings = {"measure": "capacity", "patterns": patterns, "p": 3, "trials": 1, "seed": seed}
    (warning,) = warned(lambda: sb.run_experiment(settings))
    advised = dict(re.findall(r"`(\w+): ([\w.]+)`", warning))
    assert advised
    assert warned(lambda: sb.run_experiment(settings | advised)) == []
