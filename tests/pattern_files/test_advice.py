"""A guess names the option that undoes it, and advice works when it is followed."""

import re

import numpy as np
import pandas as pd
import pytest
import yaml
from PIL import Image
from scipy.io import savemat

from letters import BITS, HEADINGS, PICTURES, grids, in_mode, rows
from synbasin import load_patterns, run_experiment
from synbasin.pattern_files.reading import PatternError

OPTION = re.compile(r"(shape|columns|threshold|invert|variable): (\[\d+, \d+\]|[\w./-]*\w)")
RASTER = (np.random.default_rng(0).random((12, 400)) < 0.1).astype(np.uint8)
OBLONG = PICTURES[:, :, :3]


def saved(folder, name, content):
    path = folder / name
    if isinstance(content, str):
        path.write_text(content, "utf-8")
    elif name.endswith(".mat"):
        savemat(path, content)
    elif name.endswith(".npz"):
        np.savez(path, **content)
    elif name.endswith(".npy"):
        np.save(path, content)
    elif name.endswith(".png"):
        content.save(path)
    else:
        pd.DataFrame(content).to_csv(path, header=False, index=False)
    return path


def options_in(text):
    return [{key: yaml.safe_load(value)} for key, value in OPTION.findall(text)]


@pytest.mark.parametrize(
    ("name", "content", "meant"),
    [
        ("a.mat", {"raster": RASTER}, RASTER.T),
        ("a.npy", RASTER, RASTER.T),
        ("a.csv", RASTER, RASTER.T),
        ("a.csv", pd.DataFrame(BITS, list("abcd"), HEADINGS).to_csv(), BITS.T),
        ("a.npy", np.moveaxis(PICTURES, 0, 2), BITS),
        ("a.mat", {"x": np.moveaxis(OBLONG, 0, 2)}, OBLONG.reshape(4, -1)),
        ("a.txt", grids("0", "1", " "), PICTURES.reshape(-1, 5)),
        ("a.txt", grids("#", "."), BITS),
        ("a.png", Image.fromarray(255 * PICTURES[0]), BITS[:1]),
    ],
)
def test_one_of_the_notes_leads_to_what_was_meant(tmp_path, name, content, meant):
    path = saved(tmp_path, name, content)
    guessed = load_patterns(path)
    advised = [load_patterns(path, **one)[:].tolist() for one in options_in(repr(guessed))]
    assert meant.tolist() in advised
    assert guessed[:].tolist() not in advised


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.npz", {"x": BITS, "y": np.arange(4)}, "give variable"),
        ("a.csv", rows(before=["7,", "3,", "5,", "7,"]), "give columns"),
        ("a.csv", BITS.reshape(-1, 1), "one column is one pattern.*give shape"),
        ("a.csv", PICTURES[2], "a pattern a row, so save the transpose"),
        ("a.csv", pd.DataFrame(BITS, columns=[*HEADINGS[1:], "y"]).to_csv(), "leave out `y`"),
        ("a.csv", ",".join(sorted(HEADINGS)) + "\n" + rows(), "not of their headings"),
        ("a.txt", "# #\n# #\n\n# #\n#  \n", "empty rows and columns may be lost"),
        ("a.png", in_mode(PICTURES[0], "white"), "white on a transparent ground counts as dark"),
        ("a.png", Image.fromarray(255 * np.eye(200, dtype="u1")), "resized.*give shape"),
    ],
)
def test_a_guess_that_drops_turns_or_inverts_is_noted(tmp_path, name, content, words):
    assert re.search(words, repr(load_patterns(saved(tmp_path, name, content))))


@pytest.mark.parametrize("shape", [None, (4, 4)])
def test_an_array_with_three_equal_sides_says_which_axis_was_taken(tmp_path, shape):
    cube = np.random.default_rng(0).integers(0, 2, (4, 4, 4))
    for name, content in ("a.npy", cube), ("a.mat", {"xi": cube}):
        stored = load_patterns(saved(tmp_path, name, content), shape=shape)
        np.testing.assert_array_equal(stored, cube.reshape(4, 16))
        assert "along the first axis" in repr(stored)
    assert "first axis" not in repr(load_patterns(saved(tmp_path, "b.npy", cube[:3]), shape=shape))


def test_a_note_on_one_file_of_a_folder_is_kept(tmp_path):
    saved(tmp_path, "a.txt", grids().split("\n\n")[0])
    saved(tmp_path, "b.txt", grids("X", "@").split("\n\n")[1])
    assert {"`#` is active", "`@` is active"} <= set(load_patterns(tmp_path).notes)


def test_advice_stands_only_where_it_can_be_followed(tmp_path):
    stored = load_patterns(path := saved(tmp_path, "a.txt", "#.\n##\n..\n\n" * 4))
    assert ("give invert" in repr(stored), "last axis" in repr(stored)) == (True, False)
    assert "give" not in repr(load_patterns(path, like=stored))
    result = run_experiment({"measure": "capacity", "patterns": stored, "trials": 1})
    assert "give load_patterns invert" in repr(result)


ONE_HOT = np.hstack([np.tile(BITS, (3, 1)), np.eye(3, dtype=int)[np.arange(12) % 3]])


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.npy", 200 * BITS + 3),
        ("a.csv", 5 * RASTER),
        ("a.npy", np.random.default_rng(0).random((20, 2))),
        ("a.csv", np.where(BITS, 1, [[0], [0], [-1], [0]])),
        ("a.csv", ONE_HOT),
        ("a.npz", {"x": BITS, "y": BITS}),
        ("a.mat", {"x": np.moveaxis(PICTURES, 0, 2)}),
        ("a.txt", "1 0 1 0 1 0 1 0 1 1\n" * 3 + "\n" + "0 0 1 0 1 0 1 0 1 1\n" * 3),
        ("a.txt", grids("0", "1").replace("11111\n", "", 1)),
        ("a.txt", grids().replace("#####\n", "", 1)),
        ("a.txt", grids(labels=["a\n", "b\n", "c\n", "d\n"]).replace("#####\n", "", 1)),
    ],
)
def test_each_option_that_a_refusal_names_loads_the_file(tmp_path, name, content):
    path = saved(tmp_path, name, content)
    with pytest.raises(PatternError) as caught:
        load_patterns(path)
    advised = options_in(str(caught.value))
    assert advised or "Give all the same rows" in str(caught.value)
    for options in advised:
        assert 0 < load_patterns(path, **options).mean() < 1


def test_the_advice_on_a_wrong_shape(tmp_path):
    path = saved(tmp_path, "a.csv", rows(before=["a,"] * 4))
    with pytest.raises(PatternError, match="product is 25, or pick 24 of them") as caught:
        load_patterns(path, shape=(4, 6))
    assert not options_in(str(caught.value))  # no one can tell which, and the first is a name
    assert load_patterns(path, shape=(1, 25)).shape == (4, 25)
    assert load_patterns(path, shape=(4, 6), columns=(2, 25)).shape == (4, 24)


TIMES = np.cumsum(np.random.default_rng(1).random(60)).round(3)
SENDERS = np.random.default_rng(2).integers(20, size=60)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        (
            "a.dat",
            "# spikes\n"
            + pd.DataFrame({"sender": SENDERS, "time_ms": TIMES}).to_csv(sep="\t", index=False),
        ),
        ("a.csv", np.column_stack([SENDERS % 3, SENDERS, TIMES[::-1], TIMES / 9, SENDERS])),
        ("a.npy", np.array([SENDERS, TIMES])),
        ("a.npy", TIMES),
        ("a.csv", np.array([np.flatnonzero(row)[:9] for row in RASTER])),
    ],
)
def test_a_list_of_spikes_is_not_advised_a_threshold(tmp_path, name, content):
    with pytest.raises(PatternError, match="A pattern is a row of neurons") as caught:
        load_patterns(saved(tmp_path, name, content))
    assert "threshold" not in str(caught.value).replace(str(tmp_path), "")
