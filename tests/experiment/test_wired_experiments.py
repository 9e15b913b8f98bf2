"""The wiring in every measure: its tables, figures, messages and declared memory."""

import warnings

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import drawn
import synbasin as sb
from pictures import strokes
from project import BATCH, SMALL, TABLE, experiment
from synbasin.config.reading import ConfigError
from synbasin.experiment import costs
from synbasin.experiment.experiment import trials_of

MOVING = {"N": 1000, "p": 7, "trials": 2, "steps": 10, "sequence": 1, "exact_activity": True}
MOVING |= {"gamma": 0.5, "theta_hat": 0.35, "predict": False}
REPLAY = {"measure": "itinerary", "N": 2000, "p": 10, "exact_activity": True, "trials": 3}
REPLAY |= {"theta_hat": 0.15, "g": 1, "temperature": 0.03, "steps": 150}


def test_trials_have_the_librarys_numbers_whatever_else_is_run_with_them():
    wirings = {"sequence": [0, 0.2, 1], "connectivity": [1, 0.4], "reciprocal": [False, True]}
    settings = {"N": 500, "p": [4, 30], "trials": 2, "seed": 5, "steps": 9, "m0_step": 0.1}
    settings |= {"measure": "basin", "predict": False, "theta_hat": 0.35, "gamma": [0, 0.5]}
    trials = sb.run_experiment(settings | wirings | {"baseline": [0, 0.1]}).trials
    for row in trials.sample(60, random_state=0).itertuples():
        names = (*wirings, "gamma", "theta_hat", "baseline")
        model = sb.Model(**{name: getattr(row, name) for name in names})
        patterns = sb.random_patterns(N=500, p=round(500 * row.alpha), seed=5, trial=row.trial)
        assert row.m_C == sb.critical_overlap(model, patterns, steps=9, m0_step=0.1)
        assert row.m == pytest.approx(sb.simulate(model, patterns, patterns[0], 9).overlap[-1])
    assert trials["m_C"].nunique() > 3


def test_every_measure_follows_the_moving_target():
    def trials(measure, **more):
        return sb.run_experiment(MOVING | {"measure": measure, "target": 2} | more).trials

    patterns = sb.random_patterns(N=1000, p=7, exact_activity=True)
    held = trials("capacity")
    assert held["retrieved"].all()
    assert (set(held["outcome"]), set(held["found"])) == ({"target"}, {5})
    assert (trials("basin")["m_C"] < 0.6).all()
    course = trials("trajectory", m0=1)
    assert course["overlap"].min() > 0.99
    assert course["retrieved"].all()

    frames = trials("recall", m0=1, times=[1, 10]).query("trial == 0")
    for t, frame in frames.groupby("t"):
        assert list(frame["xi"]) == list(frame["s"]) == list(patterns[(2 + t) % 7])
    inputs = trials("inputs", m0=1, times=[0, 3])
    assert (inputs["xi"] == inputs["fires"]).all()
    assert inputs["retrieved"].all()

    visits = trials("itinerary").query("trial == 0")
    assert list(visits["pattern"]) == [(2 + t) % 7 for t in range(11)]
    assert set(visits["outcome"]) == {"target"}


def test_a_filmstrip_of_a_faultless_sequence_marks_no_wrong_neuron():
    figure = sb.run_experiment(MOVING | {"measure": "recall", "m0": 1, "trials": 1}).plot()
    frames = [image.get_array() for axes in figure.axes for image in axes.images]
    assert [frame.max() for frame in frames] == [1] * 6
    assert len({frame.tobytes() for frame in frames}) == 4  # t = 10 has the pattern of t = 3


@pytest.mark.parametrize("p", [6, 4])
def test_a_sequence_follows_the_files_order_whatever_the_shuffle(p):
    patterns = sb.random_patterns(N=1500, p=6, exact_activity=True)[:]
    settings = {"measure": "itinerary", "patterns": patterns, "p": p, "trials": 4, "steps": 8}
    visits = sb.run_experiment(settings | {"sequence": 1}).trials
    for _, own in visits.groupby("trial"):
        stored, rows = sorted(set(own["pattern"])), list(own["pattern"])
        first = stored.index(own["target"].iloc[0])
        assert rows == [stored[(first + t) % p] for t in range(9)]
    assert visits["in_order"].all()
    assert set(visits["outcome"]) == {"target"}
    still = sb.run_experiment(settings).trials
    assert list(visits.groupby("trial")["target"].first()) == list(still["target"])
    assert still["target"].nunique() > 1


def test_the_course_of_a_files_sequence_is_the_match_with_each_pattern_in_turn():
    patterns = np.random.default_rng(1).random((4, 3000)) < np.array([[0.08], [0.1], [0.12], [0.1]])
    settings = {"measure": "trajectory", "patterns": patterns, "trials": 2, "steps": 5, "m0": 1}
    course = sb.run_experiment(settings | {"sequence": 1}).trials
    assert list(course["overlap"]) == pytest.approx([1] * 12)
    assert course["rate"].nunique() == 4


def test_depression_turns_a_stuck_memory_into_a_replay_as_the_theory_says():
    conditions = [{"label": "static"}, {"tau": 20, "U_SE": 0.1}]
    result = sb.run_experiment(REPLAY | {"sequence": [0.1, 0.3], "conditions": conditions})
    *stuck, replaying = result.table.itertuples()
    assert [row.visits for row in stuck] == [1, 1, 1]
    assert (replaying.in_order, replaying.dwell) == (1, pytest.approx(3.5, abs=0.15))
    predicted = result.prediction.drop_duplicates("condition")
    assert list(predicted["visits"]) == pytest.approx(list(result.table["visits"]), abs=2)
    assert list(predicted["in_order"].fillna(-1)) == [-1, -1, -1, 1]
    assert list(result.theory["stable"]) == [True, True, True, False]
    last_panel = result.plot().axes[-1]
    assert drawn.ylabel(last_panel) == "Share of transitions to the next pattern"
    assert drawn.settings_of(last_panel)["theta_hat"] == 0.15


def test_a_figure_has_the_theories_that_apply_and_says_why_the_others_are_missing():
    conditions = [{"connectivity": 0.5, "reciprocal": [True, False]}, {"sequence": 0.2}, {}]
    settings = {"measure": "capacity", "N": 300, "alpha": [0.05, 0.2], "trials": 1, "steps": 5}
    result = sb.run_experiment(settings | {"conditions": conditions})
    assert set(result.theory["condition"]) == {1, 4}
    assert set(result.prediction["condition"]) == {1, 2, 4}
    diluted = sb.Model(connectivity=0.5, reciprocal=True)
    assert result.theory["alpha_C"].iloc[0] == sb.capacity(diluted, self_coupling=False)
    assert result.theory["best_theta"].iloc[0] == diluted.replace(theta="optimal").theta
    figure = result.plot()
    notes = result.methods()
    assert "unless the connections are reciprocal" in notes
    assert notes.count("it assumes a sequence of 0 or 1") == 2
    assert list(drawn.legend(figure.axes[0]))[:3] == [
        r"$\lambda$ = 0, $c$ = 0.5, reciprocal",
        r"$\lambda$ = 0, $c$ = 0.5, not reciprocal",
        r"$\lambda$ = 0.2, $c$ = 1",
    ]


@pytest.mark.parametrize("wiring", [{"reciprocal": True}, {"sequence": 1}])
def test_the_inputs_have_the_width_of_their_gaussians(wiring):
    settings = {"measure": "inputs", "N": 3000, "alpha": 0.03, "m0": 0.9, "trials": 2, "steps": 6}
    hopfield = {"f": 0.5, "theta": 0, "baseline": 0.5}
    result = sb.run_experiment(settings | wiring | hopfield | {"connectivity": 0.25})
    found = result.trials.groupby(["t", "xi"])["h"].std()
    assert list(found) == pytest.approx(list(result.theory["sd"]), rel=0.06)


def warnings_of(**settings):
    return " ".join(experiment(**{"conditions": [{}]} | settings).warnings)


def test_a_replay_that_would_count_as_failure_is_pointed_to_the_itinerary():
    for measure in ("basin", "capacity", "trajectory", "inputs", "recall"):
        found = warnings_of(measure=measure, sequence=[0.2, 0.5, 0.7])
        assert found.count("a replay counts as failure. Use `measure: itinerary`.") == 1
        assert found.startswith("sequence = 0.5 ")
    assert not warnings_of(measure="itinerary", sequence=0.7)
    assert not warnings_of(sequence=[0.49, 1])
    with pytest.warns(UserWarning, match="use simulate with record"):
        sb.critical_overlap(sb.Model(sequence=0.6), sb.random_patterns(N=100, p=2))


def test_settings_that_do_not_suit_the_wiring_are_named():
    assert not warnings_of(sequence=1, gamma=0.5, theta_hat=0.3)
    assert not warnings_of(sequence=1, gamma=0.5, activity_control=True)
    assert not warnings_of(measure="itinerary", sequence=1, update="sequential")
    with pytest.raises(ValueError, match=r"cannot keep time.*use simulate"):
        sb.critical_overlap(
            sb.Model(sequence=1, update="sequential"), sb.random_patterns(N=99, p=2)
        )
    with pytest.raises(ValueError, match="Give theta_hat"):
        sb.Model(sequence=1, gamma=0.5)
    assert "`reciprocal` has no effect" in warnings_of(reciprocal=True)
    assert not warnings_of(reciprocal=True, connectivity=[1, 0.5])


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"sequence": 1.5}, "sequence = 1.5 is out of range"),
        ({"sequence": 1, "conditions": [{"gamma": 0.5}]}, "theta = 0.51 is scaled.*Give theta_hat"),
        ({"sequence": 1, "theta_hat": 0.3, "baseline": "mean"}, "baseline = mean .* Give a number"),
        ({"sequence": 1, "update": "sequential"}, "cannot keep time.*`measure: itinerary`"),
        ({"connectivity": 0}, "connectivity = 0 is out of range"),
        ({"sequence": 1, "learning": "projection"}, "sequence = 1 applies to the covariance rule"),
        ({"connectivity": 0.5, "N": 200_000}, "MB of memory.* or connectivity = 0.5"),
    ],
)
def test_a_bad_wiring_is_refused_before_any_job(settings, expected):
    with pytest.raises(ConfigError, match=expected):
        experiment(**settings)


def test_the_warning_for_lost_patterns_tries_the_wiring_and_advises_no_rule_that_is_refused():
    def warning(patterns, **wiring):
        model = sb.Model(f=patterns.mean(), theta="midway", baseline="mean", **wiring)
        with warnings.catch_warnings(record=True, action="always") as caught:
            sb.simulate(model, patterns, patterns[0], 1)
        return " ".join(str(one.message) for one in caught)

    random = sb.random_patterns(N=1000, p=20, exact_activity=True)[:]
    assert warning(random) == warning(random, sequence=1) == warning(random, sequence=0.6) == ""
    assert "does not hold" in warning(random, connectivity=0.02)
    assert "least_squares" in warning(strokes(30, side=16))
    for wiring in ({"connectivity": 0.9}, {"sequence": 1}):
        found = warning(strokes(30, side=16), **wiring)
        assert "does not hold" in found
        assert "least_squares" not in found


def test_a_job_declares_the_memory_of_its_connections_and_counts():
    def declared(**settings):
        return costs.mb(trials_of(experiment(**settings | {"trials": 1, "conditions": [{}]})))

    large = {"N": 50_000, "alpha": 0.006}
    assert 800 < declared(**large, connectivity=0.02) < 1300  # 50 million connections of 12 bytes
    assert declared(**large, connectivity=[0.01, 0.02]) == declared(**large, connectivity=0.02)
    assert declared(**large, sequence=1) == declared(**large)
    counted = {"N": 20_000, "alpha": 0.1}
    assert declared(**counted, sequence=[0, 1]) - declared(**counted) == pytest.approx(440, abs=20)


def test_a_replay_declares_a_row_for_each_of_its_visits():
    settings = {"measure": "itinerary", "steps": 50_000, "trials": 10, "conditions": [{}]}
    assert experiment(**settings).rows < 10_000 < 500_000 < experiment(**settings, sequence=1).rows


def test_the_workflow_gives_the_notebooks_table(project):
    conditions = [{"sequence": 1, "theta_hat": 0.4}, {"connectivity": [1, 0.5], "reciprocal": True}]
    project.configure(conditions=conditions).run(TABLE, *BATCH)
    expected = sb.run_experiment(SMALL | {"conditions": conditions}, name="run").trials
    assert_frame_equal(project.table("run.trials"), expected)
    assert np.isfinite(expected["m_C"]).any()
