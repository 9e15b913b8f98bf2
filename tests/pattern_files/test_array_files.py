"""Arrays, tables and archives: the right values, or one message with place and cure."""

import bz2
import gzip
import io
import lzma
import pickle
import struct
import zipfile

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import savemat

from letters import BITS, FRAME, NAMES, PICTURES, check, in_mode, refused, rows
from synbasin.pattern_files import records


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
    monkeypatch.setattr(records, "MAX_BYTES", 10_000)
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


def test_a_choice_of_array_is_noted_and_columns_apply(tmp_path):
    np.savez(path := tmp_path / "a.npz", x=np.hstack([7 + BITS[:, :2], BITS]), y=np.arange(4))
    assert "from the array `x`; left out `y`" in check(path, columns=(3, 27))
    refused(path, r"x\[0, 1\]: 8", columns=(2, 27))
    np.save(path := tmp_path / "a.npy", PICTURES)
    refused(path, "this is none", columns=(1, 5))


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.csc_matrix, sparse.coo_array])
def test_scipys_sparse_arrays(tmp_path, kind):
    sparse.save_npz(path := tmp_path / "a.npz", kind(BITS))
    check(path)
    sparse.save_npz(path, kind((10**5, 10**5)))
    refused(path, "over the limit")


def matlab_object(name, kind):
    """As MATLAB saves a string or a table: its names, and a reference into a hidden workspace."""

    def element(code, content):
        return struct.pack("<II", code, len(content)) + content + bytes(-len(content) % 8)

    def flags(class_code):
        return element(6, struct.pack("<II", class_code, 0))

    numbers = element(6, struct.pack("<6I", 0xDD000000, 2, 1, 1, 1, 1))
    reference = flags(13) + element(5, struct.pack("<2i", 6, 1)) + element(1, b"") + numbers
    names = b"".join(element(1, text) for text in (name, b"MCOS", kind))
    return element(14, flags(17) + names + element(14, reference))


@pytest.mark.parametrize("kind", [b"string", b"table"])
def test_a_mat_file_with_matlabs_objects(write, kind):
    savemat(file := io.BytesIO(), {"x": BITS})
    header, matrix, other = file.getvalue()[:128], file.getvalue()[128:], matlab_object(b"s", kind)
    for content in (header + other + matrix, header + matrix + other + matlab_object(b"t", kind)):
        assert "left out MATLAB's own objects" in check(write(content, "a.mat"))
    refused(write(header + other, "a.mat"), "only MATLAB can read")


def encoded(picture):
    in_mode(picture, "L").save(file := io.BytesIO(), "png")
    return file.getvalue()


def test_a_column_of_images(tmp_path):
    path, images = tmp_path / "a.parquet", [encoded(picture) for picture in PICTURES]
    for cells in (images, [{"bytes": one, "path": None} for one in images]):
        pd.DataFrame({"image": cells, "label": [7, 3, 0, 1], "size": 25}).to_parquet(path)
        notes = check(path, tuple("7301"))
        assert "`image`; names from column `label`; left out column `size`" in notes
    pd.DataFrame({"image": [images[0], images[1][:40]]}).to_parquet(path)
    refused(path, "column `image`, row 2: damaged")
    flags = {"flipped": [0, 1, 1, 0], "blurred": [1, 1, 0, 0]}
    for missing in (None, {"bytes": None}):
        cells = [missing, *({"bytes": one} for one in images[1:])]
        pd.DataFrame({"image": cells, **flags}).to_parquet(path)
        refused(path, "column `image`, row 1: the image is missing")


@pytest.mark.parametrize("cell", [b"packed", "0110", {"path": "a.png"}])
def test_labels_are_never_taken_for_the_patterns(tmp_path, cell):
    pd.DataFrame({"x": [cell] * 4, "y": [0, 1, 1, 0]}).to_parquet(path := tmp_path / "a.parquet")
    refused(path, "`x`, `y`, hold no patterns")


def test_columns_of_parquet(tmp_path):
    frame = FRAME.rename(columns=str).assign(extra=[0, 1, 1, 0], name=NAMES)
    frame.to_parquet(path := tmp_path / "a.parquet")
    assert "left out column `extra`" in check(path, NAMES, columns=(1, 25))
    refused(path, "column `name`: it holds no numbers", columns=(1, 27))


def idx(array):
    sides = struct.pack(f">{array.ndim}I", *array.shape)
    return bytes([0, 0, 8, array.ndim]) + sides + array.astype(np.uint8).tobytes()


def test_mnists_own_files(write):
    greys = idx(np.where(PICTURES, 255, 100))
    path = write(gzip.compress(greys), "train-images-idx3-ubyte.gz")
    assert "values over 127 are active" in check(path)
    labels = write(gzip.compress(idx(np.array([5, 0, 4, 1]))), "train-labels-idx1-ubyte.gz")
    check(path, tuple("5041"))
    check(write(greys, "train-images-idx3-ubyte"), tuple("5041"), threshold=200)
    check(write(idx(PICTURES), "bits.idx"))
    refused(labels, "of labels")
    refused(write(greys[:-1], "cut.idx"), "damaged")
    refused(write(greys[:7], "cut.idx"), "damaged")


@pytest.mark.parametrize(("module", "suffix"), [(gzip, "gz"), (bz2, "bz2"), (lzma, "xz")])
def test_compressed_files(write, monkeypatch, module, suffix):
    np.save(array := io.BytesIO(), BITS)
    check(write(module.compress(array.getvalue()), f"a.npy.{suffix}"))
    check(write(packed := module.compress(rows().encode()), f"a.csv.{suffix}"))
    refused(write(packed[:-9], f"a.csv.{suffix}"), "damaged")
    refused(write(module.compress(pickle.dumps(BITS)), f"a.pkl.{suffix}"), "never loaded")
    refused(write(packed, f"a.tar.{suffix}"), "Unpack it first")
    monkeypatch.setattr(records, "MAX_BYTES", 1000)
    refused(write(module.compress(rows().encode() * 6), f"a.csv.{suffix}"), "when unpacked")


def test_text_that_begins_like_a_compressed_file(write):
    check(write("BZh lab\n\n" + rows()))
