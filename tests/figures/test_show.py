"""`synbasin show`."""

import io

import numpy as np
import pytest
from PIL import Image

import drawn
from letters import BITS, NAMES, PICTURES, in_mode, rows
from synbasin import cli
from synbasin.figures import pictures


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_it_says_what_was_read_and_draws_it(write, capsys, monkeypatch):
    sheets, draw = [], pictures.sheet
    monkeypatch.setattr(pictures, "sheet", lambda *given: sheets.append(draw(*given)) or sheets[0])
    write(rows(",", "9", "2", before=[f"{name},7," for name in NAMES]), "a.csv")
    cli.main(["show", "a.csv", "--threshold", "5", "--invert", "--columns", "3", "27"])
    assert capsys.readouterr().out == (
        f"a.csv: 4 patterns of 5 x 5 neurons, {BITS.mean():.3f} active; names from column `1`; "
        "left out column `2`; taken as squares; "
        "give shape: [1, 4] to take a pattern from each column.\nWrote patterns.png.\n"
    )
    assert Image.open("patterns.png").format == "PNG"
    for row, axes in enumerate(sheets[0].axes):
        (image,) = axes.images
        is_dark = image.to_rgba(image.get_array())[..., 0] < 0.5
        np.testing.assert_array_equal(is_dark, PICTURES[row])
        assert axes.get_xlabel() == f"{row}: {NAMES[row]}"
    assert row == 3


def test_a_heading_that_the_terminal_cannot_print(write, monkeypatch):
    terminal = io.TextIOWrapper(io.BytesIO(), "ascii", write_through=True)
    monkeypatch.setattr("sys.stdout", terminal)
    write("étiquette,a,b,c,d\nx,1,0,1,0\ny,0,1,1,0\n", "a.csv")
    cli.main(["show", "a.csv"])
    assert rb"names from column `\xe9tiquette`" in terminal.buffer.getvalue()


def test_a_sheet_says_if_it_has_only_the_first():
    figure = pictures.sheet(np.eye(101, 6, dtype=np.uint8), (), (), "Many")
    assert (len(figure.axes), "The first 100" in drawn.foot(figure)) == (100, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["patterns.png"], "would change the patterns"),
        (["."], "would change the patterns"),
        (["absent.csv"], "absent.csv: No such file"),
        (["patterns.png", "--output", "a.doc"], "no known format"),
        (["patterns.png", "--output", "patterns.png/a.png"], "Cannot write"),
    ],
)
def test_a_mistake_gets_one_line_and_loses_nothing(tmp_path, arguments, message):
    in_mode(PICTURES[0], "L").save("patterns.png")
    before = (tmp_path / "patterns.png").read_bytes()
    with pytest.raises(SystemExit, match=message):
        cli.main(["show", *arguments])
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]
