"""Replacing, cues, carrying on, and experiments in memory."""

import pickle
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import drawn
import synbasin as sb
from oracle import dense_run
from project import SMALL
from synbasin import Model
from synbasin.pipeline.paths import table_files
from synbasin.support import progress

PATTERNS = sb.random_patterns(N=300, p=20, seed=5, trial=2)
NOISY = Model(tau=3, U_SE=0.2, tau_F=2, temperature=0.1, update="sequential")
# Up to format 4, random patterns were judged by their overlap.
JUDGED = ["retrieved", "m_C", "median", "q1", "q3"]
JUDGED += [name + end for name in ("capacity", "area") for end in ("", "_q1", "_q3")]
SINCE_FORMAT_2 = ["outcome", "settled", "found", "recall_time", "recall_time_q1", "recall_time_q3"]
RESULTS = Path(__file__).parents[1] / "results"


@pytest.mark.parametrize(
    ("given", "changes", "expected"),
    [
        ({"gamma": 0.5}, {"g": 2}, {"gamma": 0.5, "g": 2}),
        ({"theta": "optimal"}, {"f": 0.05}, {"theta": "optimal", "f": 0.05}),
        ({"baseline": "mean"}, {"gamma": 1}, {"baseline": 0.05, "gamma": 1}),
        ({"theta_hat": 0.3}, {"gamma": 1}, {"theta": 0.6, "gamma": 1}),
        ({"theta": 0.4, "gamma": 1}, {"theta_hat": 0.3}, {"theta": 0.6, "gamma": 1}),
        ({"tau": 2, "U_SE": 0.1}, {"tau": 4}, {"tau": 4, "U_SE": 0.1}),
        ({"tau": 2, "U_SE": 0.1}, {"gamma": 1}, {"gamma": 1}),
        ({"gamma": 1}, {"tau": 4}, {"gamma": 1, "tau": 4}),
        ({"gamma": 1, "tau": 4}, {"U_SE": 0.1}, {"tau": 4, "U_SE": 0.1}),
    ],
)
def test_replace(given, changes, expected):
    assert Model(**given).replace(**changes) == Model(**expected)


def test_replace_refuses_an_unknown_parameter():
    with pytest.raises(TypeError, match="no parameter 'gama'"):
        Model().replace(gama=1)


def test_a_pickle_of_the_first_release_loads():
    old = pickle.loads((RESULTS / "format1" / "model.pickle").read_bytes())
    assert old == Model(gamma=0.5, g=2)
    assert old.replace(g=0, tau_F=0) == Model(gamma=0.5)


@pytest.mark.parametrize("release", ["format2", "format3", "format4"])
def test_a_later_pickle_loads_with_the_words_that_it_was_given(release):
    old = pickle.loads((RESULTS / release / "model.pickle").read_bytes())
    assert old == Model(gamma=0.5, g=2, baseline="mean")
    assert old.replace(gamma=1) == Model(gamma=1, g=2, baseline=0.05)


def test_patterns_know_whether_they_are_from_a_file(tmp_path):
    np.save(tmp_path / "a.npy", PATTERNS)
    assert sb.load_patterns(tmp_path / "a.npy").from_file
    assert not PATTERNS.from_file


def test_a_cue_has_the_match_asked_for_whatever_the_patterns_share():
    pattern = np.arange(1000) < 300
    cues = sb.make_cue(pattern, [0.9, 0.4], seed=3)
    assert set(cues.sum(axis=1)) == {300}
    np.testing.assert_allclose(cues[:, :300].mean(axis=1) - cues[:, 300:].mean(axis=1), [0.9, 0.4])
    np.testing.assert_array_equal(sb.make_cue(pattern, 0.4, seed=3), cues[1])
    assert (sb.make_cue(pattern, 0.4, seed=4) != cues[1]).any()
    run = sb.simulate(Model(f=0.25, theta=0.2), [~pattern, pattern], cues[1], 0, target=1)
    assert (run.match[0], run.overlap[0]) == pytest.approx((0.4, (174 - 75) / 187.5))


def test_noise_follows_the_seed_and_trial_of_drawn_patterns_or_the_seed_given():
    def last(seed, trial):
        return list(dense_run(NOISY, PATTERNS[:], PATTERNS[0], 4, seed=seed, trial=trial))[-1].s

    for patterns, seed, expected in (
        (PATTERNS, None, (5, 2)),
        (PATTERNS, 9, (9, 2)),
        (PATTERNS[:], 9, (9, 0)),
    ):
        run = sb.simulate(NOISY, patterns, PATTERNS[0], 4, seed=seed)
        np.testing.assert_array_equal(run.state, last(*expected))
    assert (last(5, 2) != last(9, 2)).any() and (last(9, 0) != last(9, 2)).any()  # noqa: PT018


@pytest.mark.parametrize(
    "model", [Model(), Model(gamma=0.5, x0=0.4), Model(x0=0.5, gamma=0, tau=30), NOISY]
)
@pytest.mark.parametrize(
    "how", [{}, {"learning": "projection"}, {"weights": np.eye(300)[::-1]}], ids=list
)
def test_a_run_that_carries_on_is_the_longer_run(model, how):
    cues, how = sb.make_cue(PATTERNS[3], [0.9, 0.6]), how | {"target": 3, "seed": 8}
    whole = sb.simulate(model, PATTERNS, cues, 12, record=("s", "x", "u"), **how)
    run = sb.simulate(model, PATTERNS, cues, 3, **how)
    run = sb.simulate(
        model, PATTERNS, sb.simulate(model, PATTERNS, run, 2), 7, record=("s", "x", "u")
    )
    for name in "sxu":
        np.testing.assert_array_equal(run.recorded[name], whole.recorded[name][:, 5:])
    np.testing.assert_array_equal(run.match, whole.match[:, 5:])


def test_many_cues_are_each_cue_alone():
    cues = sb.make_cue(PATTERNS[0], [1, 0.7, 0.2])
    for model in (Model(), Model(gamma=0.5), NOISY):
        together = sb.simulate(model, PATTERNS, cues, 14, record="h")
        for k, cue in enumerate(cues):
            alone = sb.simulate(model, PATTERNS, cue, 14, record="h")
            for name in ("overlap", "match", "energy", "state", "inputs", "resource"):
                np.testing.assert_array_equal(
                    getattr(together, name)[k], getattr(alone, name), strict=True
                )
            np.testing.assert_array_equal(together.recorded["h"][k], alone.recorded["h"])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"target": 20}, "target = 20 is out of range"),
        ({"record": "y"}, "record = 'y' is not known"),
        ({"learning": "hebb"}, "learning = 'hebb' is not known"),
        ({"weights": np.eye(3)}, r"of shape \(300, 300\)"),
        ({"weights": np.full((300, 300), np.nan)}, "weights holds the value nan"),
        ({"weights": np.eye(300), "learning": "projection"}, "both given"),
        ({"seed": -1}, "seed = -1"),
    ],
)
def test_bad_options_are_named(options, expected):
    with pytest.raises(ValueError, match=expected):
        sb.simulate(Model(), PATTERNS, PATTERNS[0], **options)


def test_critical_overlap_is_the_experiments_own_number():
    conditions = [
        {"gamma": 0.5},
        {"temperature": 0.06},
        {"update": "sequential", "learning": "projection"},
    ]
    trials = sb.run_experiment(
        SMALL | {"conditions": conditions, "seed": 4, "alpha": [0.05, 0.1]}
    ).trials
    for row in trials.itertuples():
        model = Model(gamma=row.gamma, temperature=row.temperature, update=row.update)
        patterns = sb.random_patterns(N=300, p=row.p, seed=4, trial=row.trial)
        assert sb.critical_overlap(model, patterns, steps=20, learning=row.learning) == row.m_C
    assert trials["m_C"].nunique() > 5


def test_an_experiment_takes_numpys_values_writes_nothing_and_reports(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)  # the tutorial's test imports it
    plain = sb.run_experiment(SMALL | {"alpha": [0.05, 0.1]})
    assert not capsys.readouterr().err
    monkeypatch.setattr(progress, "SECONDS_BETWEEN_LINES", 0)
    changes = {"alpha": np.array([0.05, 0.1]), "N": np.int64(300), "predict": np.False_}
    result = sb.run_experiment(SMALL | changes | {"conditions": [{"gamma": 0}, {"gamma": (0.5,)}]})
    assert_frame_equal(result.table, plain.table)
    assert "1 of 4 trials done" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
    assert "capacity" in repr(result) and "<table" in result._repr_html_()  # noqa: PT018
    assert result.plot()._repr_png_()[:4] == b"\x89PNG"


def test_an_experiments_mistakes_and_doubts():
    with pytest.raises(ValueError, match="Did you mean `gamma`"):
        sb.run_experiment(SMALL | {"gama": 1})
    with pytest.warns(UserWarning, match="`times` has no effect"):
        sb.run_experiment(SMALL | {"times": 1})


@pytest.mark.parametrize("number", [1, 2])
@pytest.mark.parametrize("measure", ["basin", "capacity", "trajectory", "inputs"])
@pytest.mark.filterwarnings("ignore:The results of .* may be wrong")
def test_the_results_of_every_released_format_open_whole(number, measure):
    """These folders were written by the releases themselves. Never write them again."""
    folder = RESULTS / f"format{number}"
    stored = sb.load_results(measure, folder)
    settings = {
        "measure": measure,
        "N": 60,
        "trials": 2,
        "alpha": [0.1, 0.6],
        "steps": 3,
        "gamma": [0, 0.5],
    }
    settings |= {"m0": 0.8} if measure in ("trajectory", "inputs") else {}
    settings |= {"temperature": [0, 0.1]} if number > 1 else {}
    fresh = sb.run_experiment(settings | {"predict": not stored.prediction.empty}, name=measure)
    for kind in ("table", "trials", "summary", "theory", "prediction"):
        opened, file = getattr(stored, kind), table_files(measure, folder)[kind]
        written = pd.read_parquet(file)
        assert_frame_equal(opened[written.columns], written)
        expected = getattr(fresh, kind).drop(columns=SINCE_FORMAT_2, errors="ignore")
        assert opened.dtypes.to_dict() == expected.dtypes.to_dict()
        if kind != "prediction":  # which is sampled
            same = opened.columns.difference(JUDGED)
            assert_frame_equal(opened[same], expected[same], atol=1e-3)
    assert "recall if its last overlap with the target" in stored.methods()
    assert "recall if its last match with the target" in fresh.methods()
    assert stored.plot().axes


def opened_and_written(stored, name, folder):
    """Each table of a stored result, beside its file as pandas reads it."""
    for kind in ("table", "trials", "summary", "theory", "prediction", "course"):
        file = f"{name}.parquet" if kind == "table" else f"{name}.{kind}.parquet"
        yield getattr(stored, kind), pd.read_parquet(folder / "results" / "tables" / file)


@pytest.mark.parametrize("name", ["basin", "capacity", "trajectory", "inputs", "itinerary"])
def test_format_3_opens_whole_and_has_the_order_of_update_as_printed(name):
    """Version 1.2 wrote this folder. Never write it again."""
    stored = sb.load_results(name, RESULTS / "format3")
    for opened, written in opened_and_written(stored, name, RESULTS / "format3"):
        assert_frame_equal(opened.drop(columns="synapse_update"), written)
        assert set(opened["synapse_update"]) <= {"old_state"}
    assert stored.plot().axes


@pytest.mark.parametrize("name", ["basin", "capacity", "trajectory", "inputs", "itinerary"])
def test_format_4_opens_whole(name):
    """Version 1.3 wrote this folder. Never write it again."""
    stored = sb.load_results(name, RESULTS / "format4")
    for opened, written in opened_and_written(stored, name, RESULTS / "format4"):
        assert_frame_equal(opened, written)
    assert stored.plot().axes


def test_a_value_that_an_old_table_lacks_is_refused_with_the_cure():
    with pytest.raises(ValueError, match=r"no `recall_time`.*Build the target `trajectory` again"):
        sb.load_results("trajectory", RESULTS / "format3").plot(value="recall_time")


def test_a_released_filmstrip_of_own_patterns_opens_with_a_warning():
    with pytest.warns(UserWarning, match="`own` may overstate recall"):
        stored = sb.load_results("own", RESULTS / "format2")
    assert stored.trials.shape == (2 * 2 * 36, 34)
    assert "0 of 2 recalled" in drawn.texts(stored.plot())


def test_a_released_comparison_is_drawn_as_it_was_taken():
    """Version 1.1 wrote it, and took each gain over the better of the two g."""
    stored = sb.load_results("against", RESULTS / "format2")
    basins, gains = stored.plot().axes
    assert "$g$" in basins.get_xlabel()
    rows = stored.table.query("label.str.startswith('depressing')")
    assert list(rows["versus"]) == [2, 2]
    (symbol,) = drawn.legend(gains).values()
    np.testing.assert_array_equal(drawn.marked(gains, symbol), [rows[["g", "gain"]]])


def test_results_that_are_not_there_are_named(tmp_path):
    with pytest.raises(FileNotFoundError, match="Did you mean `basin`"):
        sb.load_results("basins", RESULTS / "format1")
    with pytest.raises(FileNotFoundError, match="Give the directory"):
        sb.load_results("basin", tmp_path)
