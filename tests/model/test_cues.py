"""The user's own target and cue."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import drawn
import synbasin as sb
from project import CONFIG, TABLE
from synbasin.config.resolve import load_study
from synbasin.figures.selection import select
from synbasin.measures import all_measures

BITS = np.random.default_rng(0).integers(2, size=(5, 12, 16)).astype(np.uint8)
ROWS, NAMES = BITS.reshape(5, -1), ("3", "cat", "Dog $1$", "fox", "owl")
CUED = [name for name, measure in all_measures().items() if measure.cued]


def save(path, bits):
    path.parent.mkdir(exist_ok=True)
    Image.fromarray(np.choose(bits, [110, 60, 255]).astype(np.uint8)).save(path)


def painted(bits):
    return np.where(np.arange(12)[:, None] < 9, bits, 2)


@pytest.fixture
def folder(tmp_path):
    for name, bits in zip(NAMES, BITS, strict=True):
        save(tmp_path / "stored" / f"{name}.png", bits)
    return tmp_path / "stored"


@pytest.fixture
def run(folder):
    usual = {"measure": "recall", "learning": "least_squares", "trials": 3, "steps": 5}
    return lambda **more: sb.run_experiment(usual | {"patterns": folder} | more)


def states(result, column, **where):
    return select(result.trials, t=0, **where)[column].to_numpy().reshape(-1, ROWS.shape[1])


@pytest.mark.parametrize(
    ("side", "hidden"),
    [("top", np.s_[:3]), ("bottom", np.s_[9:]), ("left", np.s_[:, :4]), ("right", np.s_[:, 12:])],
)
def test_a_hidden_side_starts_silent(run, side, hidden):
    expected = BITS[3].copy()
    expected[hidden] = 0
    cue = sb.make_cue(ROWS[3], hide=side, share=0.25, shape=(12, 16))
    np.testing.assert_array_equal(cue, expected.ravel())
    result = run(target="fox", cue={"hide": side, "share": 0.25})
    np.testing.assert_array_equal(states(result, "s"), [cue] * 3)
    assert result.summary["retrieved"].item() == 3


def test_hiding_without_a_shape():
    assert sb.make_cue(np.ones(4), hide="left").tolist() == [0, 1, 0, 1]
    assert sb.make_cue(np.ones(6), hide="bottom").tolist() == [1, 1, 1, 0, 0, 0]
    for arguments, message in [
        ({"hide": "left"}, "6 neurons make no square"),
        ({"hide": "up"}, "hide = 'up' is not known"),
        ({"hide": "top", "share": 50}, "share = 50 is out of range"),
        ({"hide": "top", "shape": (2, 2)}, "does not hold N = 6"),
        ({"hide": "top", "m0": 0.5}, "Give one of them"),
        ({}, "Give one of them"),
    ]:
        with pytest.raises(ValueError, match=message):
            sb.make_cue(np.ones(6), **arguments)


@pytest.mark.parametrize("measure", CUED)
def test_m0_is_the_median_of_the_cues_own_matches(run, measure):
    conditions = [{"cue": [{"hide": "top"}, "silence"]}, {"m0": 0.9}]
    result = run(measure=measure, conditions=conditions, trials=7)
    starts = run(conditions=conditions, trials=7).trials
    first = select(starts, t=0, condition=1).groupby("trial")["overlap"].first()
    assert first.quantile(0.25) < first.median() != first.mean()
    assert list(result.summary["m0"]) == pytest.approx([first.median(), 0, 0.9])
    assert set(result.table["m0"]) == set(result.trials["m0"]) == set(result.summary["m0"])
    assert list(result.summary["cue"]) == ["top 50% hidden", "silence", "noisy"]
    assert "top 50% hidden" in drawn.texts(result.plot())


def test_cues_are_an_axis(run):
    result = run(cue={"hide": "left", "share": [0.25, 1]}, figure={"x": "cue"})
    (axes,) = result.plot().axes
    assert [one.get_text() for one in axes.get_xticklabels()] == list(result.summary["cue"])
    np.testing.assert_array_equal(drawn.lines(axes, marker="o"), [[[0, 3], [1, 0]]])


def test_words_on_an_axis_follow_the_numbers_in_them(run):
    result = run(cue={"hide": "left", "share": [1, 0.05, 0.25]}, figure={"x": "cue"})
    (axes,) = result.plot().axes
    ticks = [one.get_text() for one in axes.get_xticklabels()]
    assert ticks == ["left 5% hidden", "left 25% hidden", "left 100% hidden"]
    np.testing.assert_array_equal(drawn.lines(axes, marker="o"), [[[0, 3], [1, 3], [2, 0]]])


def test_a_named_target_is_always_stored_and_counted_in_the_files_order(run):
    result = run(target=["owl", 1], p=[1, 2, 5], m0=0.9, trials=4)
    assert list(result.summary["target"].unique()) == ["owl", "cat"]
    assert list(result.summary["label"].unique()) == ["target = owl", "target = cat"]
    for name, row in ("owl", 4), ("cat", 1):
        np.testing.assert_array_equal(states(result, "xi", target=name), [ROWS[row]] * 12)
    assert (result.summary["retrieved"] == 4).all()
    assert (result.trials["found"] == result.trials["target"]).all()


def test_memory_does_not_grow_with_the_number_of_named_targets():
    patterns = np.asarray(sb.random_patterns(N=1000, p=20))
    settings = {"measure": "capacity", "patterns": patterns, "p": 3, "trials": 1, "steps": 2}

    def peak(targets):
        tracemalloc.start()
        sb.run_experiment(settings | {"connectivity": 0.5, "target": list(range(targets))})
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    peak(1)  # which loads the kernel
    assert peak(20) < peak(5) + 12e6  # a target that is not among the three has 6 MB of weights


def test_trials_name_their_own_target_or_else_give_its_row(run):
    named, plain = run(), run(patterns=ROWS)
    rows = select(plain.trials, t=0, neuron=0)["target"]
    np.testing.assert_array_equal(states(plain, "xi"), ROWS[rows])
    assert list(select(named.trials, t=0, neuron=0)["target"]) == [NAMES[row] for row in rows]
    assert "target" not in named.table


def test_a_whole_number_is_a_row_and_text_is_a_name(tmp_path, folder):
    def resolved(typed):
        text = f"experiments: {{a: {{measure: basin, patterns: {folder}, target: {typed}}}}}"
        (tmp_path / "my.yaml").write_text(text)
        one = load_study([CONFIG, tmp_path / "my.yaml"], {}).experiments["a"]
        return one.conditions[0].target, " ".join(one.warnings)

    assert resolved("3") == (
        3,
        "target = 3 is a row, whose pattern is named `fox`. "
        'For the pattern named 3, write "3" in quotes.',
    )
    assert resolved('"3"') == (0, "")
    assert resolved('"2"') == (2, "")


def test_a_target_among_random_patterns():
    settings = {"measure": "recall", "N": 400, "p": 4, "target": 2, "trials": 2, "steps": 3}
    result = sb.run_experiment(settings | {"cue": {"hide": "top", "share": 0.1}})
    target = select(result.trials, t=0, trial=1)["xi"]
    np.testing.assert_array_equal(target, sb.random_patterns(N=400, p=4, trial=1)[2])
    assert set(result.trials["found"]) == {2}
    lost = sb.run_experiment(settings | {"measure": "trajectory", "cue": {"hide": "top"}})
    assert lost.prediction.empty
    assert "assumes a noisy copy as the cue" in lost.methods()


def test_a_painted_picture_is_a_cue(run, folder, tmp_path):
    save(tmp_path / "cue.png", painted(BITS[1]))
    expected = sb.make_cue(ROWS[1], hide="bottom", share=0.25, shape=(12, 16))
    result = run(cue=tmp_path / "cue.png")
    np.testing.assert_array_equal(states(result, "s", target="cat"), [expected] * 3)
    assert result.summary["retrieved"].item() == 3
    assert "its target is `cat`, which it matches best" in repr(result)

    # Told that it is another picture, the filmstrip says what came back.
    text = drawn.texts(run(cue=expected, target="Dog $1$").plot())
    assert "0 of 3 recalled (another pattern: 3)" in text
    assert "This run ends in another pattern (cat)." in text
    assert r"| target Dog \$1\$ |" in text

    pictures = sb.load_patterns(folder)
    model = sb.Model(f=pictures.mean(), theta="midway", baseline="mean")
    cue = sb.load_patterns(tmp_path / "cue.png", like=pictures)[0]
    assert sb.simulate(model, pictures, cue, target="cat", learning="least_squares").match[-1] == 1
    assert "other (cat, row 1)" in repr(sb.simulate(model, pictures, cue, learning="least_squares"))


def test_a_folder_of_cues_finds_its_targets_by_name(run, tmp_path):
    save(tmp_path / "painted" / "cat.png", painted(BITS[1]))
    save(tmp_path / "painted" / "fox.png", painted(BITS[4]))  # under the wrong name
    result = run(cue=tmp_path / "painted", trials=1)
    ends = select(result.trials, t=0, neuron=0)[["target", "outcome", "found"]]
    assert ends.to_numpy().tolist() == [["cat", "target", "cat"], ["fox", "other", "owl"]]


def test_a_cues_table_may_have_the_columns_of_the_stored_one(tmp_path):
    table = np.hstack([ROWS, np.eye(5, dtype=int)])
    np.savetxt(tmp_path / "all.csv", table, "%d")
    np.savetxt(tmp_path / "cue.csv", table[2:3], "%d")
    settings = {"measure": "recall", "patterns": tmp_path / "all.csv", "columns": [1, 192]}
    result = sb.run_experiment(settings | {"cue": tmp_path / "cue.csv", "trials": 1})
    np.testing.assert_array_equal(states(result, "s", target=2), ROWS[2:3])


def test_loaded_patterns_and_arrays_serve_as_their_file_does(run, folder):
    expected = run()
    pd.testing.assert_frame_equal(run(patterns=sb.load_patterns(folder)).trials, expected.trials)
    for patterns in (BITS, ROWS.tolist(), 2 * ROWS.astype(int) - 1):
        pd.testing.assert_frame_equal(run(patterns=patterns).table, expected.table)
    assert list(run(cue=[ROWS[4], ROWS[1]]).summary["cue"]) == ["array/0", "array/1"]
    assert list(run(conditions=({"cue": ROWS[4]},)).summary["cue"]) == ["array"]
    assert "Read 5 patterns of 12 x 16 neurons" in expected._repr_html_()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"target": "dgo"}, "target = 'dgo' is no pattern's name. Give a row, or one of: 3, cat"),
        ({"target": "Cat"}, "Did you mean 'cat'"),
        ({"target": 5}, "no row of the file's 5 patterns. Give one from 0 to 4"),
        ({"target": -1}, "target = -1 is out of range"),
        ({"target": "cat", "patterns": ROWS}, "these patterns have none"),
        ({"target": 0, "patterns": [[0, 0], [0, 1]]}, "all neurons alike"),
        ({"cue": "silence", "m0": 0.5}, "cue and m0 are both given"),
        ({"cue": 0.5}, "Give `m0` for a noisy copy"),
        ({"cue": {"hide": "botom"}}, "Did you mean `bottom`"),
        ({"cue": {"hide": "top", "shar": 1}}, "Did you mean `share`"),
        ({"cue": {"share": 1}}, "no side to hide"),
        ({"cue": {"hide": "left"}, "patterns": ROWS}, "192 neurons make no square"),
        ({"cue": "nowhere.png"}, "nowhere.png: No such file"),
        ({"cue": np.ones(7)}, "cue: shape = .12, 16. makes 192 neurons"),
        ({"cue": np.tile(ROWS, (401, 1))}, "2,005 patterns, each of which is a condition"),
        ({"patterns": ["a.png", "b.png"]}, "is no path"),
        ({"figure": {"x": "target"}}, "no target is set"),
        ({"patterns": [[0, 1], [2, 1]]}, r"patterns, index \[1, 0\]: 2 is not 0"),
    ],
)
def test_mistakes(run, settings, message):
    with pytest.raises(ValueError, match=message):
        run(**settings)


def test_mistakes_with_other_patterns(tmp_path):
    (tmp_path / "a.csv").write_text("a,0,1,1\nb,1,0,1\na,1,1,0\n")
    for settings, message in [
        ({"patterns": tmp_path / "a.csv", "target": "a"}, "name of 2 patterns.*one: 0, 2"),
        ({"p": [3, 9], "target": 3}, "no row of the 3 patterns at the lowest load"),
        ({"cue": "a.png"}, "needs `patterns` of your own"),
    ]:
        with pytest.raises(ValueError, match=message):
            sb.run_experiment({"measure": "recall"} | settings)
    with pytest.warns(UserWarning, match="`cue` has no effect on the measure `capacity`"):
        sb.run_experiment({"measure": "capacity", "N": 50, "p": 1, "cue": "silence"})


@pytest.mark.package
def test_in_the_workflow_a_changed_cue_is_run_again(project, folder):
    save(project.folder / "cue.png", painted(BITS[1]))
    settings = {"measure": "recall", "patterns": str(folder), "learning": "least_squares"}
    settings |= {"trials": 1, "conditions": [{"cue": "cue.png"}, {"cue": {"hide": "left"}}]}
    project.write({"experiments": {"run": settings}})
    assert "read cue cue.png: 1 pattern of 12 x 16 neurons" in project.run("run").output
    stored = sb.load_results("run", project.folder)
    assert select(stored.trials, condition=1)["found"].unique().tolist() == ["cat"]
    assert "cue: cue.png This run ends in the target." in drawn.texts(stored.plot())

    save(project.folder / "cue.png", painted(BITS[3]))
    assert project.run(TABLE).jobs["simulate_trial"] == 1
    trials = pd.read_parquet(project.folder / "results/tables/run.trials.parquet")
    assert select(trials, condition=1)["found"].unique().tolist() == ["fox"]


def test_a_wrong_shape_beside_a_hidden_side_is_reported_at_its_own_line(write):
    keys = "measure: recall", "N: 120", "shape: [10, 10]", "cue: {hide: top}"
    path = write("\n    ".join(["experiments:\n  mine:", *keys]), "my.yaml")
    with pytest.raises(ValueError, match=r"line 5: experiment `mine`: shape = \[10, 10\] does not"):
        load_study([path])
