"""The outcome `oscillation`, and `recall_time`."""

import numpy as np
import pytest

import synbasin as sb
from synbasin.measures import itinerary

SWINGING = {"N": 500, "p": 5, "trials": 2, "g": 4.5, "gamma": 0.2, "predict": False}
PATTERNS = sb.random_patterns(N=500, p=5)


def outcome(steps, **settings):
    model = sb.Model(**{"g": 4.5, "gamma": 0.2} | settings)
    return sb.simulate(model, PATTERNS, 0 * PATTERNS[0], steps).outcome


def test_a_swing_has_one_word_whatever_the_last_step():
    assert [outcome(steps) for steps in (2, 100, 101)] == ["oscillation"] * 3


def test_a_shorter_run_and_one_that_does_not_swing_keep_their_words():
    assert [outcome(0), outcome(1)] == ["silence", "spurious"]
    assert outcome(100, g=4) == "silence"  # g f lies under the threshold
    assert outcome(2, g=0, theta=-5) == "spurious"  # all fire at once, and go on


@pytest.mark.parametrize("steps", [20, 21])
@pytest.mark.parametrize(
    "settings",
    [
        {"measure": "capacity", "theta": 1.2, "g": 12},
        {"measure": "recall", "m0": 0.1},
        {"measure": "itinerary", "m0": 0.1},
    ],
    ids=lambda settings: settings["measure"],
)
@pytest.mark.filterwarnings("ignore:.*can recall nothing")
def test_every_measure_with_an_outcome_sees_the_swing(settings, steps, monkeypatch):
    monkeypatch.setattr(itinerary, "steps_at_once", lambda p: 10)  # the last piece may be one step
    result = sb.run_experiment(SWINGING | settings | {"steps": steps})
    assert set(result.trials["outcome"]) == {"oscillation"}


def test_the_recall_time_is_the_last_rise_through_success():
    settings = {"measure": "trajectory", "N": 600, "alpha": 0.2, "trials": 9, "steps": 25}
    settings |= {"g": 3, "temperature": 0.1, "m0": [0, 0.45, 1], "success": 0.8, "predict": False}
    result, kinds = sb.run_experiment(settings), set()
    for m0, runs in result.trials.groupby("m0"):
        times = []
        for trial, run in runs.groupby("trial"):
            own_share = sb.random_patterns(N=600, p=1, trial=trial).mean()
            hits = 0.09 * run["overlap"] + 0.1 * run["rate"]  # as a share of N
            m = (hits / own_share - (run["rate"] - hits) / (1 - own_share)).to_numpy()
            stays = [t for t in range(26) if (m[t:] >= 0.8 - 1e-9).all()]
            times += stays[:1]
            np.testing.assert_array_equal(run["recall_time"], stays[0] if stays else np.nan)
            kinds.add("never" if not stays else "again" if (m[: stays[0]] >= 0.8).any() else "once")
        row = result.summary.set_index("m0").loc[m0]
        expected = np.percentile(times, [50, 25, 75]) if times else np.nan
        found = row[["recall_time", "recall_time_q1", "recall_time_q3"]].to_numpy(float)
        np.testing.assert_allclose(found, expected)
    assert kinds == {"never", "once", "again"}
