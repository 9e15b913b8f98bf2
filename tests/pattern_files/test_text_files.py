"""Text as people save it: the right values, or one message with place and cure."""

import pickle

import numpy as np
import pandas as pd
import pytest

import synbasin as sb
from letters import BITS, FRAME, HEADINGS, NAMES, check, grids, refused, rows
from pictures import strokes
from synbasin.pattern_files.reading import read_pattern_file


def changed(text, number, line):
    lines = text.split("\n")
    lines[number - 1] = line(lines[number - 1]) if callable(line) else line
    return "\n".join(lines)


def trimmed(text):
    return "\n".join(line.rstrip() for line in text.split("\n"))


UNNAMED = {
    **{f"separator {s!r}": rows(s) for s in (",", ";", "\t", " ", "   ", ", ", "|", "")},
    "spins": rows(" ", "-1", "+1"),
    "savetxt": "# saved\n" + rows(" ", "-1.000e+00", "1.000e+00"),
    "words": rows(";", "FALSE", "True"),
    "letters": rows(",", "F", "T"),
    "decimal comma": rows(";", "0,0", "1,0"),
    "quoted": rows(",", '"0"', '"1"'),
    "trailing separators": rows(after=[",,"] * 4) + ",,,\n",
    "empty first column": rows(before=[","] * 4),
    "empty row": rows(after=["", "\n", "", ""]),
    "empty rows": rows(after=["\n"] * 4),
    "title": "Table 1: four letters, 5 x 5\n=======\n\n" + rows(),
    "sizes": "4 25\n" + rows(" "),
    "footnote": rows() + "\nDrawn in 2020\n",
    "header": ",".join(HEADINGS) + "\n" + rows(),
    "header of a bit string": "bits\n" + rows(""),
    "pandas": FRAME.to_csv(),
    "pandas without index": FRAME.to_csv(index=False),
    "csv on Windows": FRAME.to_csv().replace("\n", "\r\r\n"),
    "R": '"",' + ",".join(HEADINGS) + "\n" + rows(before=[f'"{i}",' for i in "1234"]),
    "R's table": " ".join(HEADINGS) + "\n" + rows(" ", before=[f'"{i}" ' for i in "1234"]),
    **{f"grid of {pair!r}": grids(*pair) for pair in (".#", "-*", "OX", "01", "□■", " #", " 1")},
    "spaced grid": grids(separator=" "),
    "spaced digits": grids("-1", "1", " "),
    "grid in a spreadsheet": grids("0", "1", ";", between=";;;;\n"),
    "crosses in a spreadsheet": grids("", "x", ",", between=",,,,\n"),
    "trimmed": trimmed(grids(" ")),
    "trimmed and spaced": trimmed(grids(" ", "*", " ")),
    "grid with sizes": "5 5 4\n\n" + grids(),
    "grid with a comment": "# Four letters\n" + grids(),
    "grids between rules": grids(between="-----\n"),
    "double spaced": grids().replace("\n", "\n\n"),
    "fenced": f"```\n{rows()}```\n",
    "full-width digits": rows(",", "０", "１"),
    "a heading too few": ",".join(HEADINGS[1:]) + "\n" + rows(),
    "CR": grids().replace("\n", "\r"),
    **{code: grids().encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "code page": ("Größe\n" + rows()).encode("cp1252"),
}
NAMED = {
    "first": rows(before=[f"{name}," for name in NAMES]),
    "last": rows(" ", after=[f" {name}" for name in NAMES]),
    "bit strings": rows("", before=[f"{name}\t" for name in NAMES]),
    "bit strings with a header": "name,bits\n" + rows("", before=[f"{n}," for n in NAMES]),
    "index and names": FRAME.assign(name=NAMES).to_csv(sep=";"),
    "labels": grids(".", "X", labels=[f"{name}\n" for name in NAMES]),
    "labels alone": trimmed(grids(" ", labels=[f"{name}:\n" for name in NAMES], between="")),
    "comments": grids("0", "1", labels=[f"# {name}\n" for name in NAMES]),
    "a label like the ink": trimmed(grids(" ", "X", labels=[f"{name}\n" for name in NAMES])),
    "labels below": (grids("0", "1", between=" {}\n") + " {}\n").format(*NAMES),
    "labelled rows": rows(before=[f"{name}\n" for name in NAMES]),
}


@pytest.mark.parametrize("kind", UNNAMED)
def test_text(write, kind):
    check(write(UNNAMED[kind]))


@pytest.mark.parametrize("kind", NAMED)
def test_text_with_names(write, kind):
    check(write(NAMED[kind], "PATTERNS.CSV"), NAMES)


@pytest.mark.parametrize("labels", ["0123", "7301"])
def test_numeric_labels(write, labels):
    check(write(rows(before=[f"{label}," for label in labels])), tuple(labels))
    check(write(rows(after=[f",{label}" for label in labels])), tuple(labels))
    check(write(grids("0", "1", labels=[f"{label}\n" for label in labels])), tuple(labels))
    greys = rows(",", "3", "200", before=[f"{label}," for label in labels])
    check(write(",".join(["label", *HEADINGS]) + "\n" + greys), tuple(labels), threshold=127)


def test_a_name_may_look_like_a_comment(write):
    check(write(rows(before=[f"{name}," for name in "#%AB"])), tuple("#%AB"))


def test_a_heading_marks_labels_that_look_like_neurons(write):
    text = ",".join(["label", *HEADINGS]) + "\n" + rows(before=["0,", "1,", "1,", "0,"])
    check(write(text), tuple("0110"))
    check(write(text.replace("label", "Condition")), tuple("0110"))
    check(write(text.replace("label", "vowel")), tuple("0110"), shape=(5, 5))


@pytest.mark.parametrize("areas", ["CA1,CA2,CA3,V1,DG", "MT,V1,V2,V3,V4", "n1,n2,n3,n4,n5,LGN"])
def test_any_other_heading_over_bits_is_a_neurons(tmp_path, areas):
    table = pd.DataFrame(BITS[:, 5 : 6 + areas.count(",")], columns=areas.split(","))
    table.to_csv(tmp_path / "a.csv", index=False)
    table.to_parquet(tmp_path / "a.parquet")
    for path in tmp_path.iterdir():
        found = read_pattern_file(path)
        assert (found.bits.tolist(), found.names) == (table.to_numpy().tolist(), ())
        assert "if it is no neuron" in found.notes[-1]


@pytest.mark.parametrize("separator", [",", " ", ""])
@pytest.mark.parametrize("number", [1, 2, 4])
@pytest.mark.parametrize(
    "damage",
    [
        lambda row: row[:-2],
        lambda row: row[:1],
        lambda row: row[:3],
        lambda row: "l" + row[1:],
        lambda row: "2" + row[1:],
        lambda row: row[:-1] + "7",
        lambda row: row[:8] + "O" + row[9:],
        lambda row: row + " oops",
    ],
)
def test_a_damaged_row_is_never_passed_over(write, separator, number, damage):
    refused(write(changed(rows(separator), number, damage)), f"line {number}\\b")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("Dear reader,\nnothing here.\n", "no rows of values"),
        (changed(rows(), 1, lambda row: row.replace(",", ";")), "line 1: 1 column"),
        (changed(rows(), 1, ",".join(["NA"] * 25)), "line 1, column 1"),
        (changed(rows(), 3, "see below"), "line 3"),
        (changed(rows(), 2, lambda row: "-" + row), "line 2, column 1.*both 0 and -1"),
        (rows(",", "0", "255"), "line 1, column 1.*threshold: 127.5"),
        (rows(before=["["] * 4, after=["]"] * 4), "line 1: values in brackets"),
        (changed(grids(), 1, "##x##"), "line 1: `x` in a grid"),
        (changed(grids(), 8, "#..#"), "line 8: 4 symbols"),
        (changed(grids(), 7, ""), "line 8: this grid has 4 rows"),
        (changed(grids("0", "1"), 7, ""), "line 8: this grid has 4 rows"),
        (",".join([*HEADINGS, "n25"]) + "\n" + rows(after=[","] * 4), "line 1: 26 columns"),
        (grids("a", "b"), "heavier"),
        ("\n".join([rows() * 3] * 2), r"shape: \[12, 25\].*shape: \[5, 5\]"),
        (pickle.dumps(BITS), "neither text nor"),
        (b"MATLAB 7.3 MAT-file", "damaged, or not a .mat file"),
    ],
)
def test_broken_or_ambiguous_text(write, content, message):
    refused(write(content), message)


def test_shape_settles_the_layout(write):
    check(write(grids("0", "1", between="")), shape=(5, 5))
    check(write(grids(between="")), shape=(5, 5))
    check(write(",".join(map(str, BITS.flat))), shape=(5, 5))
    check(write("\n".join(map(str, BITS.flat))), shape=(5, 5))
    check(write(FRAME.T.to_csv(header=False, index=False)), shape=[5, 5])
    assert read_pattern_file(write("\n".join([rows() * 3] * 2)), shape=(5, 5)).bits.shape == (
        24,
        25,
    )
    assert read_pattern_file(write("0 1 1\n1 0 0\n")).shape is None
    refused(write(rows()), "makes 36 neurons, but a row has 25", shape=(6, 6))


def test_options(write, tmp_path):
    check(write(grids("#", ".")), invert=True)
    path = write(rows())
    for option in ({"shape": 5}, {"shape": (0, 5)}, {"threshold": "a"}, {"invert": "no"}):
        refused(path, f"{next(iter(option))} = ", **option)
    refused(path, "all neurons alike", threshold=127)
    refused(path, "Leave it out", variable="x")
    refused(tmp_path / "absent.csv", "No such file")


def saved(write, table):
    return write(pd.DataFrame(table).to_csv(header=False, index=False), "table.csv")


def test_notes_say_what_was_left_out_or_decided(write):
    assert check(write(rows())).startswith("taken as squares; give shape: [1, 4]")
    assert check(write(rows()), shape=(5, 5)) == ""
    assert "left out line `Four letters`" in check(write("Four letters\n\n" + rows()))
    assert check(write(grids())).startswith("each block of lines is a picture; `#` is active; give")
    assert "left out the empty cells after column 25" in check(write(rows(after=[","] * 4)))
    assert read_pattern_file(write("0,1,0,0\n\n1,0,0,1\n0,0,1,0\n")).bits.shape == (3, 4)
    assert "left out" not in check(write(NAMED["labels"]), NAMES)
    notes = check(write(NAMED["index and names"]), NAMES)
    assert "first row holds headings; names from column `name`; left out column `1`" in notes
    assert "a pattern a column" in check(saved(write, BITS.T), shape=(5, 5))
    assert read_pattern_file(saved(write, [[0, 1], [0, 0], [1, 1]])).notes[0] == "2 blank"


@pytest.mark.parametrize("labels_first", [False, True])
def test_one_hot_labels_need_columns(write, labels_first):
    bits, labels = strokes(20, side=8), np.eye(10, dtype=int)[np.arange(20) % 10]
    path = saved(write, np.hstack([labels, bits] if labels_first else [bits, labels]))
    first, last = (11, 74) if labels_first else (1, 64)
    refused(path, rf"Give columns: \[{first}, {last}\] to leave them out, or \[1, 74\]")
    refused(path, "74 values.*columns: ", shape=(8, 8))
    loaded = sb.load_patterns(path, columns=[first, last], shape=(8, 8))
    np.testing.assert_array_equal(loaded, bits)
    assert (loaded.names, "and 7 more" in repr(loaded)) == ((), True)
    assert sb.load_patterns(path, columns=[1, 74]).shape == (20, 74)


def test_columns_count_every_column_of_the_file(write):
    text = rows(before=[f",{name},7," for name in NAMES], after=[",0.3"] * 4)
    check(write(text), NAMES, columns=(4, 28))
    refused(write(text), "line 1, column 3", columns=(3, 28))
    refused(write(text), r"\[4, 30\], but a row has 29", columns=(4, 30))
    refused(write(text), "counted from 1", columns=(0, 24))
    refused(write(text), "counted from 1", columns=(9, 4))
    refused(write(grids()), "this is none", columns=(1, 5))


@pytest.mark.parametrize("N", [65, 101])
@pytest.mark.parametrize("silent", [[0], [-1], [0, -1], []])
@pytest.mark.parametrize("kind", ["rates", "counts"])
def test_a_neuron_more_than_a_square_is_no_label(write, N, silent, kind):
    rng = np.random.default_rng(N)
    table = rng.gamma(2, 3, (12, N)).round(2) if kind == "rates" else rng.poisson(5, (12, N))
    table[:, silent] = 0
    found = read_pattern_file(saved(write, table), threshold=5)
    np.testing.assert_array_equal(found.bits, table > 5)


@pytest.mark.parametrize("white", [255, 16, 0.9])
def test_a_label_beside_grey_pictures_is_one(write, white):
    bits, labels = strokes(30, side=12), np.random.default_rng(0).integers(10, size=(30, 1))
    for table in np.hstack([labels, white * bits]), np.hstack([white * bits, labels]):
        found = read_pattern_file(saved(write, table), threshold=white / 2)
        np.testing.assert_array_equal(found.bits, bits)
        assert [float(name) for name in found.names] == list(labels.flat)
    same = np.hstack([white * bits, 0 * labels])
    refused(saved(write, same), r"columns: \[2, 145\] if", threshold=white / 2)


@pytest.mark.parametrize(("p", "N"), [(200, 200), (150, 200), (300, 100), (10, 10)])
def test_an_empty_line_in_the_middle_of_a_table(write, p, N):
    bits = np.random.default_rng(0).integers(2, size=(p, N))
    lines = [",".join(map(str, row)) for row in bits]
    path = write("\n".join([*lines[: p // 2], "", *lines[p // 2 :]]))
    refused(path, f"line {p // 2 + 1}: this empty line")
    np.testing.assert_array_equal(read_pattern_file(path, shape=(1, N)).bits, bits)
    assert read_pattern_file(path, shape=(p // 2, N)).bits.shape == (2, p * N // 2)


@pytest.mark.parametrize("header", ["", ",".join(["name", *HEADINGS, "notes"]) + "\n"])
@pytest.mark.parametrize("filled", ["0100", "1110", "1000", "0000"])
def test_remarks_in_some_rows(write, header, filled):
    remarks = [',"redrawn, twice"' if one == "1" else "," for one in filled]
    notes = check(write(header + rows(before=[f"{n}," for n in NAMES], after=remarks)), NAMES)
    assert ("left out the remarks" in notes) == (bool(header) or "1" in filled)


def test_remarks_before_the_neurons_name_nothing(write):
    assert "left out column `1`" in check(write(rows(before=[",", "redrawn,", ",", ","])))


def test_a_missing_last_neuron_is_no_remark(write):
    for number in (1, 3):
        refused(write(changed(rows(), number, lambda row: row[:-1])), f"line {number}")


def test_the_advised_threshold_keeps_every_spike(write):
    path = write("0,1,0,0,1,0\n1,0,0,3,0,0\n0,0,1,0,0,1\n")
    refused(path, "give threshold: 0, say, to make the 33% above that active")
    assert read_pattern_file(path, threshold=0).bits.sum() == 6
