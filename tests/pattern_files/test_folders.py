"""Folders of patterns."""

import numpy as np
import pytest
from scipy.io import savemat

from letters import BITS, PICTURES, check, grids, in_mode, refused
from synbasin.pattern_files.reading import read_pattern_file


@pytest.mark.parametrize(
    "kind", ["L.png", "RGB.BMP", "P.gif", "1.pbm", "I;16.png", "I;16.pgm", "black.png", "white.png"]
)
def test_a_folder_of_images(tmp_path, kind):
    mode, suffix = kind.split(".")
    names = ("a1", "A2", "a10", "b")
    for name, picture in zip(names, PICTURES, strict=True):
        in_mode(picture, mode).save(tmp_path / f"{name}.{suffix}")
    for stray in ("Thumbs.db", ".DS_Store", "._a1.png", "README.txt"):
        (tmp_path / stray).write_bytes(b"\0\5")
    (tmp_path / "old.png").mkdir()
    assert "left out `old.png`, `README.txt`, `Thumbs.db`" in check(tmp_path, names)
    (tmp_path / "c.png").write_bytes(b"\x89PNG")
    refused(tmp_path, "c.png: damaged")


def test_a_folder_of_texts(tmp_path):
    refused(tmp_path, "no images")
    for name, text in zip("abcd", grids("0", "1", " ").split("\n\n"), strict=True):
        (tmp_path / f"{name}.txt").write_text(text)
    (tmp_path / "README.txt").write_text("Letters")
    check(tmp_path, tuple("abcd"))


@pytest.mark.parametrize("suffix", ["mat", "npy"])
def test_a_matrix_in_each_file(tmp_path, suffix):
    def save(name, array):
        if suffix == "mat":
            savemat(tmp_path / f"{name}.mat", {name: array})
        else:
            np.save(tmp_path / name, array)

    for name, picture in zip("abcd", PICTURES, strict=True):
        save(name, 2.0 * picture - 1)
    assert "each matrix is a picture" in check(tmp_path, tuple("abcd"))
    save("a", BITS)
    with pytest.raises(ValueError, match=rf"a.{suffix}: 4 patterns, but"):
        read_pattern_file(tmp_path)


def test_sub_folders_are_read_only_where_the_top_has_no_patterns(tmp_path):
    names = ("2/a", "2/b", "10/a", "more/deeper/c")
    for name, picture in zip(names, PICTURES, strict=True):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        in_mode(picture, "L").save(tmp_path / f"{name}.png")
    (tmp_path / "README.txt").write_text("Letters")
    for hidden in (".ipynb_checkpoints", "__MACOSX"):
        (tmp_path / hidden).mkdir()
        (tmp_path / hidden / "a.png").write_bytes(b"")
    assert "from its sub-folders; left out `README.txt`" in check(tmp_path, names)

    in_mode(PICTURES[0], "L").save(tmp_path / "top.png")
    found = read_pattern_file(tmp_path)
    assert found.names == ("top",)
    assert "left out `2`, `10`, `more` and 1 more" in found.notes


def test_a_link_that_leads_in_a_circle_repeats_no_picture(tmp_path):
    (tmp_path / "a").mkdir()
    in_mode(PICTURES[0], "L").save(tmp_path / "a" / "t.png")
    (tmp_path / "up").symlink_to(tmp_path)
    assert read_pattern_file(tmp_path).names == ("a/t",)
