"""Pattern files as people save them: the right values, or one message with place and cure."""

import io
import pickle
import zipfile

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from scipy import sparse
from scipy.io import savemat

from synbasin.pattern_files import max_sizes
from synbasin.pattern_files.reading import PatternError, read_pattern_file

DRAWN = [
    "##### ..#.. ..#.. ..#.. ..#..",
    "#...# #...# ##### #...# #...#",
    "##### #.... ####. #.... #....",
    "#...# .#.#. ..#.. .#.#. #...#",
]
NAMES = ("T", "H", "F", "X")
PICTURES = np.array([[[c == "#" for c in row] for row in d.split()] for d in DRAWN], np.uint8)
BITS = PICTURES.reshape(4, 25)
FRAME = pd.DataFrame(BITS)
HEADINGS = [f"n{i}" for i in range(25)]


def rows(separator=",", silent="0", active="1", before=("",) * 4, after=("",) * 4):
    body = (separator.join(active if bit else silent for bit in row) for row in BITS)
    return "".join(f"{a}{row}{b}\n" for a, row, b in zip(before, body, after, strict=True))


def grids(silent=".", active="#", separator="", labels=("",) * 4, between="\n"):
    def draw(picture):
        return "".join(separator.join(active if b else silent for b in r) + "\n" for r in picture)

    return between.join(label + draw(p) for label, p in zip(labels, PICTURES, strict=True))


def changed(text, number, line):
    lines = text.split("\n")
    lines[number - 1] = line(lines[number - 1]) if callable(line) else line
    return "\n".join(lines)


def trimmed(text):
    return "\n".join(line.rstrip() for line in text.split("\n"))


def check(path, names=(), **options):
    found = read_pattern_file(path, **options)
    assert found.bits.tolist() == BITS.tolist()
    assert found.bits.dtype == np.uint8
    assert found.bits.flags.c_contiguous
    assert (found.shape, found.names) == ((5, 5), names)


def refused(path, message, **options):
    with pytest.raises(PatternError, match=message) as caught:
        read_pattern_file(path, **options)
    assert str(caught.value).startswith(str(path))
    assert "\n" not in str(caught.value)


@pytest.fixture
def write(tmp_path):
    def written(content, name="patterns.txt"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return written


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
    text = ",".join(["vowel", *HEADINGS]) + "\n" + rows(before=["0,", "1,", "1,", "0,"])
    check(write(text), tuple("0110"))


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
        (b"MATLAB 7.3 MAT-file", "-v7"),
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


@pytest.mark.parametrize(
    "array",
    [BITS, PICTURES, BITS == 1, 2.0 * BITS - 1, np.asfortranarray(PICTURES), PICTURES[..., None]],
)
def test_arrays(tmp_path, array):
    np.save(tmp_path / "a.npy", array)
    check(tmp_path / "a.npy")
    np.savez_compressed(tmp_path / "a.npz", x=array, y=np.arange(4), names=NAMES)
    check(tmp_path / "a.npz", NAMES)
    savemat(tmp_path / "a.mat", {"x": array, "n": 4, "names": NAMES}, do_compression=True)
    check(tmp_path / "a.mat", NAMES)


def test_arrays_that_need_an_option(tmp_path):
    np.savez(path := tmp_path / "a.npz", train=BITS * 0.8, test=BITS)
    refused(path, r"train \(4 x 25\), test.*variable: train")
    refused(path, "no array of numbers `x`", variable="x")
    refused(path, r"train\[0, 0\]: 0.8.*threshold", variable="train")
    check(path, variable="train", threshold=0.5)
    savemat(path := tmp_path / "a.mat", {"x": np.moveaxis(PICTURES, 0, 2)})
    refused(path, r"last axis. Give shape: \[5, 5\]")
    check(path, shape=(5, 5))


def test_matlabs_own_kinds(tmp_path):
    cells = np.empty((1, 4), object)
    cells[0, :] = list(PICTURES)
    for value in (sparse.csc_array(BITS * 1.0), cells, {"bits": BITS, "note": "letters"}):
        savemat(path := tmp_path / "a.mat", {"x": value})
        check(path)
    savemat(path, {"x": BITS * 1.0}, format="4")
    check(path)
    cells[0, 2] = np.ones((2, 2))
    savemat(path, {"x": cells})
    refused(path, r"x\{3\}: this cell is 2 x 2")


def test_nothing_is_unpickled(tmp_path):
    class Trap:
        def __reduce__(self):
            return (tmp_path / "sprung").touch, ()

    np.save(tmp_path / "a.npy", np.array([Trap(), Trap()]))
    np.savez(tmp_path / "a.npz", np.array([Trap(), Trap()]))
    (tmp_path / "a.pkl").write_bytes(pickle.dumps(Trap()))
    for name in ("a.npy", "a.npz", "a.pkl"):
        refused(tmp_path / name, "never loaded")
    assert not (tmp_path / "sprung").exists()


def test_parquet(tmp_path):
    path = tmp_path / "a.parquet"
    wide = FRAME.rename(columns=str)
    for frame, names in [
        (wide, ()),
        (wide.set_axis([9, 0, 1, 1]).astype(bool), ()),
        (wide.set_axis(NAMES), NAMES),
        (wide.assign(label=[0, 1, 1, 0]), tuple("0110")),
        (pd.DataFrame({"name": NAMES, "bits": BITS.tolist()}), NAMES),
        (pd.DataFrame({"bits": PICTURES.tolist()}), ()),
    ]:
        frame.to_parquet(path)
        check(path, names)
    pd.DataFrame({"bits": [[0, 1], [1]]}).to_parquet(path)
    refused(path, "column `bits`, row 2")
    wide.mask(wide == 0).to_parquet(path)
    refused(path, "column `5`, row 1: the value is missing")


def in_mode(picture, mode):
    grey = Image.fromarray(200 - 40 * picture)  # both tones are light
    if mode == "I;16":
        return Image.fromarray(9000 - 4000 * picture.astype(np.uint16))
    if mode in ("black", "white"):
        image = Image.new("RGBA", grey.size, mode)
        image.putalpha(Image.fromarray(255 * picture))
        return image
    return Image.fromarray(picture == 0) if mode == "1" else grey.convert(mode)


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
    check(tmp_path, names)
    (tmp_path / "c.png").write_bytes(b"\x89PNG")
    refused(tmp_path, "c.png: damaged")


def test_a_folder_of_texts(tmp_path):
    refused(tmp_path, "no images")
    for name, text in zip("abcd", grids("0", "1", " ").split("\n\n"), strict=True):
        (tmp_path / f"{name}.txt").write_text(text)
    (tmp_path / "README.txt").write_text("Letters")
    check(tmp_path, tuple("abcd"))


@pytest.mark.parametrize("suffix", ["jpg", "png", "tif"])
def test_a_turned_photograph_stands_upright(tmp_path, suffix):
    picture = PICTURES[2, :, :4]
    exif = Image.Exif()
    exif[0x0112] = 6
    stored = np.rot90(np.kron(255 - 255 * picture, np.ones((32, 32), np.uint8)))
    Image.fromarray(stored).save(path := tmp_path / f"a.{suffix}", exif=exif)
    assert read_pattern_file(path).shape == (64, 51)
    assert read_pattern_file(path, shape=(5, 4)).bits.tolist() == [picture.ravel().tolist()]


def test_photographs_of_any_size_and_exposure(tmp_path):
    for i, (low, high, side) in enumerate([(0, 25, 300), (225, 255, 200), (120, 130, 90)]):
        y, x = np.linspace(0, 1, side * 3 // 4)[:, None], np.linspace(0, 1, side)
        scene = low + (high - low) * (1 + np.sin(9 * x) * np.cos(7 * y)) / 2
        scene[: side // 10, : side // 10] = 255  # a lamp
        Image.fromarray(scene.astype(np.uint8)).convert("RGB").save(tmp_path / f"{i}.jpg")
    found = read_pattern_file(tmp_path)
    assert found.shape == (48, 64)
    assert found.bits.mean(axis=1) == pytest.approx(0.5, abs=0.15)
    assert (found.bits == found.bits[0]).mean() > 0.85
    shares = read_pattern_file(tmp_path, threshold=0.7).bits.mean(axis=1)
    assert shares == pytest.approx([1, 0, 1], abs=0.03)
    refused(tmp_path, "no grey level", threshold=128)


def test_sizes_are_refused_before_unpacking(tmp_path, write, monkeypatch):
    header = io.BytesIO()
    claim = {"descr": "|u1", "fortran_order": False, "shape": (10**6, 10**6)}
    np.lib.format.write_array_header_1_0(header, claim)
    refused(write(header.getvalue(), "a.npy"), "over the limit")
    with zipfile.ZipFile(tmp_path / "a.npz", "w") as archive:
        archive.writestr("x.npy", header.getvalue())
    refused(tmp_path / "a.npz", "over the limit")
    refused(write(b"P4 10000 10000 ", "a.pbm"), "over the limit")
    refused(write(b"P4 90000 90000 ", "a.pbm"), "over the limit")
    savemat(tmp_path / "a.mat", {"x": sparse.csc_array((10**6, 10**3))})
    refused(tmp_path / "a.mat", "over the limit")
    np.save(tmp_path / "a.npy", np.zeros(1_000_001, bool))
    refused(tmp_path / "a.npy", "neurons in a pattern")
    refused(write("01" * 600_000), "line 1: over the limit")
    monkeypatch.setattr(max_sizes, "MAX_BYTES", 10_000)
    savemat(tmp_path / "a.mat", {"x": np.zeros((100, 100))}, do_compression=True)
    refused(tmp_path / "a.mat", "when unpacked")


def test_files_that_were_cut_short(tmp_path):
    np.save(tmp_path / "a.npy", BITS)
    np.savez(tmp_path / "a.npz", BITS)
    savemat(tmp_path / "a.mat", {"x": BITS})
    FRAME.rename(columns=str).to_parquet(tmp_path / "a.parquet")
    in_mode(PICTURES[0], "L").save(tmp_path / "a.png")
    for path in tmp_path.iterdir():
        path.write_bytes(path.read_bytes()[:-35])
        refused(path, "damaged")
