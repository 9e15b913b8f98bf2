"""A user's own patterns in the library and the workflow."""

import os
import warnings

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import drawn
import synbasin as sb
from pictures import FIVE_LINES, photographs
from project import TABLE
from synbasin.measures import all_measures

RNG = np.random.default_rng(0)
ALIKE = (RNG.random(144) < 0.4) ^ (RNG.random((8, 144)) < 0.12)  # variations on one theme


@pytest.fixture
def file(tmp_path):
    np.savetxt(tmp_path / "mine.csv", ALIKE, fmt="%d", delimiter=",")
    return tmp_path / "mine.csv"


@pytest.mark.package
def test_photographs_and_five_lines_give_a_filmstrip_in_which_they_are_recalled(project):
    photographs(project.folder / "photos")
    (project.folder / "my.yaml").write_text(FIVE_LINES)
    assert "Warning" not in project.run("photos", "--config", "batch=true").output
    table = project.table("photos")
    assert table["wrong"].iloc[0] > 400
    assert tuple(table.iloc[-1][["wrong_q3", "trials", "retrieved"]]) == (0, 11, 11)
    assert project.files("figures/photos.png")


def test_only_the_files_content_counts(project, file):
    def run(name):
        project.write({"experiments": {"run": {"measure": "basin", "patterns": name, "trials": 2}}})
        return project.run(TABLE)

    first = run("mine.csv")
    assert "With `learning: least_squares`, it holds all" in first.output
    assert f"`run`: read 8 patterns of 12 x 12 neurons, {ALIKE.mean():.3f} active" in first.output
    assert (first.jobs["simulate_trial"], first.jobs["draw_patterns"]) == (2, 0)
    os.utime(file)
    np.save(project.folder / "other.npy", ALIKE)
    assert [run(name).jobs for name in ("mine.csv", "other.npy")] == [{}, {}]
    np.save(project.folder / "other.npy", ALIKE[::-1])
    assert run("other.npy").jobs["simulate_trial"] == 2


def test_the_file_sets_the_network_and_each_trial_has_its_own_target(file):
    result = sb.run_experiment(
        {"measure": "recall", "patterns": file, "learning": "projection", "gamma": 1}
    )
    row, f = result.summary.iloc[0], ALIKE.mean()
    assert tuple(row[["N", "f", "theta", "baseline", "alpha"]]) == pytest.approx(
        (144, f, 0.5 - f, f / 2, 8 / 144)
    )
    cues = result.trials.query("t == 0")
    targets = cues["xi"].to_numpy().reshape(11, 144)
    assert 3 < len({*map(bytes, targets)}) and {*map(bytes, targets)} <= {*map(bytes, ALIKE)}  # noqa: PT018, SIM300
    for xi, s, match in zip(
        targets, cues["s"].to_numpy().reshape(11, 144), cues["overlap"][::144], strict=True
    ):
        assert match == pytest.approx(s[xi == 1].mean() - s[xi == 0].mean())
        assert match == pytest.approx(0.6, abs=0.02)


@pytest.mark.parametrize("measure", all_measures())
def test_every_measure_works_on_a_file_and_leaves_the_theory_out(file, measure):
    settings = {
        "measure": measure,
        "patterns": file,
        "learning": "projection",
        "p": [2, 8],
        "trials": 3,
    }
    result = sb.run_experiment(settings | ({"m0": 0.9} if all_measures()[measure].cued else {}))
    assert set(result.table["retrieved"]) == {3}
    assert result.prediction.empty
    assert result.theory.empty or result.theory["m"].isna().all()
    assert ("assumes random patterns" in result.methods()) == (measure != "recall")
    assert "left out" not in drawn.texts(result.plot())


def test_a_blank_pattern_is_stored_but_never_the_target(tmp_path):
    np.save(tmp_path / "a.npy", np.vstack([np.zeros((6, 144)), ALIKE[:2]]))
    result = sb.run_experiment(
        {"measure": "capacity", "patterns": tmp_path / "a.npy", "learning": "projection"}
    )
    assert np.isfinite(result.trials["m"]).all()


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"N": 144}, "N = 144 cannot go with patterns"),
        ({"conditions": [{"f": 0.1}]}, "f = 0.1 cannot go with patterns"),
        ({"p": 9}, "p = 9 needs more patterns than the file's 8"),
        ({"patterns": "nowhere.txt"}, "nowhere.txt"),
        ({"shape": [10, 10]}, "mine.csv"),
        ({"shape": 12}, "shape = 12 is no pair"),
    ],
)
def test_mistakes(file, settings, expected):
    with pytest.raises(ValueError, match=expected):
        sb.run_experiment({"measure": "recall", "patterns": file} | settings)


def test_in_a_notebook_the_projection_rule_holds_what_the_covariance_rule_loses(file):
    patterns = sb.load_patterns(file)
    np.testing.assert_array_equal(np.asarray(patterns), ALIKE)
    assert repr(patterns).startswith("<8 patterns of 12 x 12 neurons")
    model, cue = (
        sb.Model(f=patterns.mean(), theta="midway", baseline="mean"),
        sb.make_cue(patterns[3], 0.9),
    )
    with pytest.warns(UserWarning, match='learning="least_squares"'):
        assert sb.simulate(model, patterns, cue, target=3).match[-1] < 0.9
    with warnings.catch_warnings(action="error"):
        run = sb.simulate(model, patterns, cue, target=3, learning="projection")
    np.testing.assert_array_equal(run.state, ALIKE[3])
    assert sb.critical_overlap(model, patterns, 3, learning="projection") < 0.9


def test_an_empty_prediction_has_the_usual_columns(file):
    settings = {"measure": "basin", "trials": 1, "learning": "projection", "p": 3}
    own, drawn = (sb.run_experiment(settings | more) for more in ({"patterns": file}, {"N": 50}))
    assert_frame_equal(own.prediction, drawn.prediction)
