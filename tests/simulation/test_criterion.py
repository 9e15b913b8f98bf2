"""What counts as recall, and what a run is said to have ended in."""

import numpy as np
import pandas as pd
import pytest

import drawn
import synbasin as sb
from oracle import dense_run, least_squares, match, weights
from pictures import strokes
from synbasin.experiment.statistics import commonest
from synbasin.figures.selection import select
from synbasin.measures import all_measures

STROKES = strokes()
FOR_FILES = sb.Model(f=STROKES.mean(), theta="midway", baseline="mean")
HOPFIELD = sb.Model(f=0.5, theta=0, baseline=0.5)


def outcome(model, patterns, state, **options):
    return sb.simulate(model, patterns, state, 0, **options).outcome


def flipped(pattern, count, among):
    state = pattern.copy()
    state[np.flatnonzero(among)[:count]] ^= 1
    return state


def test_each_outcome_of_random_patterns():
    P = sb.random_patterns(N=2000, p=70)
    model, few = sb.Model(), np.arange(2000) < 19
    states = [P[0], P[69], P[0] | P[65], P[3] | P[4], 1 - P[5], few, np.arange(2000) < 21]
    words = ["target", "other", "mixture", "mixture", "inverse", "silence", "spurious"]
    assert list(outcome(model, P, states)) == words
    assert outcome(model, P, P[69], target=-1) == "target"
    assert outcome(model, P, P[0] & (np.arange(2000) < 1200)) == "spurious"
    assert outcome(model, P, P[0] & (np.arange(2000) < 1200), success=0.4) == "target"
    assert "outcome: other (row 69); not settled" in repr(sb.simulate(model, P, P[69], 0))


def test_hopfields_mixture_of_three_is_spurious():
    P = sb.random_patterns(N=2000, p=3, f=0.5)
    run = sb.simulate(HOPFIELD, P, P[:].sum(axis=0) >= 2, 5)
    assert (run.outcome, run.settled) == ("spurious", True)
    assert run.overlap[-1] == pytest.approx(0.5, abs=0.07)


def test_an_own_pattern_is_recalled_up_to_halfway_to_its_nearest_neighbour():
    xi = (np.arange(400) < 100).astype(np.uint8)
    near = flipped(xi, 10, xi == 0)
    P, model = np.array([xi, near, xi, 1 - xi[::-1], 0 * xi]), sb.Model(f=0.25)
    towards = [flipped(xi, count, xi != near) for count in (0, 4, 5, 6, 10)]
    assert list(outcome(model, P, towards)) == ["target", "target", "spurious", "other", "other"]
    away = [flipped(xi, count, xi) for count in (4, 5)]
    assert list(outcome(model, P, away)) == ["target", "spurious"]
    assert list(outcome(model, P, 1 - np.array(away))) == ["inverse", "spurious"]
    assert outcome(model, P, xi, target=2) == "target"  # a copy is no other pattern
    assert outcome(model, P, 0 * xi) == "silence"  # though a blank pattern is stored
    # Without a different pattern, the match alone decides.
    alone = [flipped(xi, count, xi) for count in (30, 31)]
    assert list(outcome(model, P[[0, 2]], alone)) == ["target", "spurious"]


@pytest.mark.parametrize("engine", ["native", "numpy"])
def test_settled_is_about_the_last_step(engine):
    P = sb.random_patterns(N=1000, p=5, exact_activity=True)
    cue = sb.make_cue(P[0], 0.8)
    runs = [sb.simulate(sb.Model(), P, cue, steps, engine=engine) for steps in (0, 1, 2, 50)]
    assert [run.settled for run in runs] == [False, False, True, True]
    assert sb.simulate(sb.Model(g=100), P, 0 * cue, 50, engine=engine).settled is False


def test_least_squares_gives_a_stored_pattern_its_whole_input():
    """That is each neuron's regression on the others, which this works out for one."""
    P = strokes(30)
    model = FOR_FILES.replace(f=P.mean())
    runs = sb.simulate(model, P, P, 0, learning="least_squares")
    np.testing.assert_allclose(runs.inputs, P - model.f, atol=1e-9)
    i, centred = 210, P - model.f
    regression = np.linalg.lstsq(np.delete(centred, i, axis=1), centred[:, i])[0]
    np.testing.assert_allclose(np.delete(least_squares(P, model)[i], i), regression, atol=1e-9)


def test_a_neuron_that_alone_parts_two_patterns_keeps_a_finite_input():
    P = strokes(5)
    P = np.vstack([P, flipped(P[0], 1, P[0] == 0)])
    run = sb.simulate(FOR_FILES, P, P[0], 3, learning="least_squares")
    assert abs(run.inputs[0]) < 1e-9
    assert run.outcome == "target"


def test_least_squares_holds_what_projection_lets_fade():
    rules = ["projection", "least_squares"]
    settings = {"measure": "capacity", "patterns": STROKES, "learning": rules, "steps": 30}
    with pytest.warns(UserWarning, match="learning = projection"):
        table = sb.run_experiment(settings).table
    assert list(table["retrieved"]) == [0, 11]
    assert list(table["outcome"]) == ["silence", "target"]


@pytest.mark.parametrize("measure", [name for name in all_measures() if name != "itinerary"])
def test_a_shared_blob_is_no_recall_in_any_measure(measure):
    settings = {"measure": measure, "patterns": STROKES, "trials": 3, "steps": 20}
    result = sb.run_experiment(settings | ({"m0": 1} if all_measures()[measure].cued else {}))
    last = result.trials.query("t == 20")["overlap"] if "t" in result.trials else result.trials["m"]
    assert last.max() > 0.7
    assert not result.trials["retrieved"].any()
    assert result.trials["target"].nunique() == 3
    if measure == "basin":
        assert np.isinf(result.trials["m_C"]).all()


def test_a_blob_can_be_a_visit_but_its_outcome_tells():
    result = sb.run_experiment({"measure": "itinerary", "patterns": STROKES, "trials": 3})
    assert result.table[["retrieved", "outcome"]].iloc[0].tolist() == [3, "spurious"]


@pytest.mark.parametrize("engine", ["native", "numpy"])
def test_a_basin_ends_where_the_state_strays_halfway_to_another_pattern(engine):
    """Without steps, the cues themselves are judged."""
    P = strokes(30)
    nearest = np.sort((P[0] != P).sum(axis=1))[1]
    overlaps = np.linspace(1, 0, 101)
    wrong = (sb.make_cue(P[0], overlaps) != P[0]).sum(axis=1)
    m_C = sb.critical_overlap(FOR_FILES, P, steps=0, success=0.1, engine=engine)
    assert m_C == pytest.approx(overlaps[wrong < nearest / 2].min())
    assert 0.2 < m_C < 0.9


def test_the_tables_outcomes_are_those_of_plain_numpy():
    settings = {"measure": "capacity", "N": 300, "p": [3, 60], "trials": 4, "steps": 9}
    settings["predict"] = False
    result = sb.run_experiment(settings | {"theta": [0.05, 0.4, 0.85], "g": [0, 40]})
    for row in result.trials.itertuples():
        P = sb.random_patterns(N=300, p=row.p, trial=row.trial)[:]
        model = sb.Model(theta=row.theta, g=row.g)
        *_, earlier, before, last = (s for s, *_ in dense_run(model, P, P[0], 9, J=weights(P, 0.1)))
        first, second = before.sum() - earlier.sum(), last.sum() - before.sum()
        matches = np.array([match(pattern, last) for pattern in P])
        found = np.flatnonzero(matches >= 0.7 - 1e-9)
        if len(found):
            expected = "mixture" if len(found) > 1 else "other" if found[0] else "target"
        elif matches.min() <= -0.7 + 1e-9:
            expected = "inverse"
        elif first * second < 0 and min(abs(first), abs(second)) > 30:
            expected = "oscillation"
        else:
            expected = "silence" if last.mean() < 0.01 else "spurious"
        assert (row.outcome, row.settled) == (expected, (before == last).all())
        assert row.retrieved == (0 in found)
    assert result.trials["outcome"].nunique() >= 4
    for row in result.table.itertuples():
        own = select(result.trials, condition=row.condition, alpha=row.alpha)
        assert (own["outcome"] == row.outcome).sum() == own["outcome"].value_counts().max()
        assert row.settled == own["settled"].sum()


def test_a_tie_between_outcomes_is_not_called_target():

    runs = pd.DataFrame({"k": 0, "outcome": ["target", "silence"] * 2, "settled": True})
    assert commonest(runs, ["k"])["outcome"].item() == "silence"


def test_the_commonest_outcome_can_be_drawn():
    settings = {"measure": "capacity", "N": 500, "p": [3, 400], "theta": [0.4, 0.89], "trials": 3}
    figure = {"x": "theta", "y": "p", "value": "outcome"}
    settings["predict"] = False
    result = sb.run_experiment(settings | {"figure": figure})
    page = result.plot()
    key = {word: one.get_facecolor() for word, one in drawn.entries(page.legends[0]).items()}
    said = {"target": "the target", "silence": "silence", "spurious": "a spurious state"}
    assert (set(key), set(result.table["outcome"])) == (set(said.values()), set(said))
    (mesh,) = page.axes[0].collections
    for (theta, p), value in drawn.cells(page.axes[0]).items():
        word = select(result.table, theta=float(theta), alpha=int(p) / 500)["outcome"].item()
        assert mesh.to_rgba(value) == key[said[word]]

    lines = sb.run_experiment(settings | {"figure": {"x": "theta", "value": "outcome"}})
    (axes,) = lines.plot().axes
    words = [label.get_text() for label in axes.get_yticklabels()]
    (points,) = drawn.marked(axes, drawn.legend(axes)["$p$ = 3"])
    expected = select(lines.table, alpha=3 / 500)["outcome"]
    assert [words[int(y)] for _, y in points] == [said[word] for word in expected]


def three_alike():
    """Each differs from a common figure in a stretch of its own, of 8, 10 and 12 neurons."""
    common = (np.arange(100) < 40).astype(np.uint8)
    own = [np.r_[0:4, 40:44], np.r_[4:9, 44:49], np.r_[9:15, 49:55]]
    return np.array([common ^ np.isin(np.arange(100), some) for some in own], np.uint8), common


def test_the_majority_of_three_pictures_is_no_recall():
    P, majority = three_alike()
    for row in range(3):
        run = sb.simulate(HOPFIELD, P, P[row], target=row)
        assert (run.state.tolist(), run.outcome) == (majority.tolist(), "spurious")
    assert outcome(HOPFIELD, P, 1 - majority) == "spurious"  # and no inverse of one
    assert outcome(HOPFIELD, P[[0, 0, 1, 1, 2]], majority) == "spurious"  # copies count once
    assert outcome(HOPFIELD, P[:2], majority) == "target"  # two have no majority
    on_the_way = [flipped(P[0], count, P[0] != majority) for count in (0, 4, 5)]
    assert list(outcome(HOPFIELD, P, on_the_way)) == ["target", "target", "spurious"]


@pytest.mark.parametrize("engine", ["native", "numpy"])
def test_a_scan_ends_at_a_blend_though_weaker_cues_are_recalled(engine):
    """These weights lead from the target to the majority. From a weaker cue, the stimulus wins."""
    P, majority = three_alike()
    J = np.outer(2.0 * majority - 1, 2.0 * P[0] - 1) / 100
    stimulus = [(2.0 * P[0] - 1) * 0.39]
    settings = {"weights": J, "stimulus": stimulus, "steps": 1, "engine": engine}
    model = sb.Model(f=0.4, theta=0)
    ends = sb.simulate(model, P, sb.make_cue(P[0], [1, 0.9]), **settings).outcome
    assert list(ends) == ["spurious", "target"]
    assert sb.critical_overlap(model, P, **settings) == np.inf


def test_no_measure_takes_the_majority_for_a_recall():
    settings = {"patterns": three_alike()[0], "theta": 0, "baseline": 0.5, "target": 0, "trials": 1}
    for measure in "capacity", "basin", "recall", "inputs", "trajectory":
        trials = sb.run_experiment(settings | {"measure": measure}).trials
        assert not trials["retrieved"].any(), measure
    assert trials["overlap"].iloc[-1] > 0.7
    assert trials["recall_time"].isna().all()


def test_blends_against_a_plain_calculation_in_any_order_of_the_rows():
    random, words = np.random.default_rng(0), set()
    for _ in range(150):
        common = random.random(60) < 0.4
        P = (common ^ (random.random((5, 60)) < 0.1)).astype(np.uint8)
        state = flipped(P[0], random.integers(7), P[0] != common)
        word = outcome(HOPFIELD, P, state, success=0.1)
        assert outcome(HOPFIELD, P[::-1], state, success=0.1, target=-1) == word
        distances = (state != P).sum(axis=1)
        order, apart = np.argsort(distances), (P[1:] != P[0]).sum(axis=1)
        if 2 * distances[0] < apart.min() and distances[order[2]] < distances[order[3]]:
            is_blend = (state != (P[order[:3]].sum(axis=0) >= 2)).sum() < distances[0]
            assert word == ("spurious" if is_blend else "target")
            words.add(word)
    assert words == {"spurious", "target"}


SPARSE = {"N": 2000, "p": 5, "f": 0.01}
SIZES = np.array([sb.random_patterns(**SPARSE, trial=k)[0].sum() for k in range(18)])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("engine", ["native", "numpy"])
def test_a_run_that_ends_on_a_small_target_recalls_it(engine):
    model, P = sb.Model(f=0.01, theta=0.3), sb.random_patterns(**SPARSE, trial=17)
    run = sb.simulate(model, P, P[0], 5, record="overlaps", engine=engine)
    assert (P[0].sum(), run.state.tolist(), run.outcome) == (11, P[0].tolist(), "target")
    assert run.overlap[-1] == run.recorded["overlaps"][-1, 0] == pytest.approx(0.55)
    assert run.visits()[["pattern", "dwell"]].to_numpy().tolist() == [[0, 6]]
    assert sb.simulate(model, P, P[0], target=1, engine=engine).outcome == "other"
    assert sb.simulate(model, P, 1 - P[0], 0, engine=engine).outcome == "inverse"
    assert sb.critical_overlap(model, P, engine=engine) < 0.7
    moving = sb.simulate(model.replace(sequence=1), P, P[1], 4, target=1, engine=engine)
    assert moving.outcome == "target"


def test_a_large_target_is_not_recalled_by_its_overlap_alone():
    P = sb.random_patterns(**SPARSE, trial=int(np.argmax(SIZES)))
    part = P[0] * (P[0].cumsum() <= 15)
    run = sb.simulate(sb.Model(f=0.01, theta=0.3), P, part, 0)
    assert (run.overlap[0] > 0.7 > run.match[0], run.outcome) == (True, "spurious")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("measure", all_measures())
def test_every_measure_counts_a_small_target_as_recalled_and_gives_its_overlap(measure):
    settings = SPARSE | {"measure": measure, "theta": 0.3, "trials": 18, "steps": 3, "success": 1}
    settings |= {"m0": 1} if all_measures()[measure].cued else {}
    trials = sb.run_experiment(settings | {"predict": False}).trials
    assert trials["retrieved"].all()
    last = trials.groupby("trial")["m" if "m" in trials else "overlap"].last()
    np.testing.assert_allclose(last, SIZES / 20)
    if measure == "trajectory":
        assert set(trials["recall_time"]) == {0}
