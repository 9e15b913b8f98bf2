"""What a format declares is heeded: Matrix Market, HDF5, v7.3, TIFF's tags and CSV's quotes."""

import gzip
import io

import h5py
import numpy as np
import pandas as pd
import pytest
from PIL import Image
from scipy import sparse
from scipy.io import mmwrite

from letters import BITS, HEADINGS, NAMES, PICTURES, check, refused, rows
from synbasin.pattern_files import records
from synbasin.pattern_files.reading import read_pattern_file


def market(matrix, **how):
    mmwrite(file := io.BytesIO(), matrix, **how)
    return file.getvalue()


@pytest.mark.parametrize("shape", [None, (5, 5)])
def test_matrix_market(write, shape):
    dense, listed = market(BITS.astype(int)), sparse.coo_array(BITS.astype(int))
    for content in dense, market(listed), market(listed, field="pattern"), market(2.0 * BITS - 1):
        check(write(content, "a.mtx"), shape=shape)
    check(write(b"A title\n" + dense[1:]), shape=shape)
    check(write(gzip.compress(dense), "a.mtx.gz"), shape=shape)
    check(write(dense.decode().replace("\n", "\r\n").lower().encode("utf-16")), shape=shape)


def test_a_comment_may_speak_of_matrix_market(write):
    check(write("# from a %%MatrixMarket file\n" + rows()))


def test_a_symmetric_matrix_is_stored_by_half(write):
    whole = np.array([[1, 0, 1], [0, 0, 1], [1, 1, 0]])
    found = read_pattern_file(write(market(sparse.coo_array(whole), symmetry="symmetric")))
    assert found.bits.tolist() == whole.tolist()


def test_broken_matrix_market(write):
    head = "%%MatrixMarket matrix coordinate integer general\n"
    refused(write(market(BITS.astype(int))[:-40]), "damaged, or not a Matrix Market")
    refused(write(f"{head}2 3 1\n5 1 1\n"), "damaged")
    refused(write(f"{head}900000 900000 1\n1 1 1\n"), "over the limit")
    refused(write(f"{head}0 0 0\n"), "no patterns")
    refused(write(f"{head}2 3 1\n2 1 7\n"), r"index \(2, 1\): 7 is not 0")


def test_hdf5(tmp_path):
    with h5py.File(path := tmp_path / "a.h5", "w") as file:
        file.create_dataset("session/raster", data=BITS == 1, compression="gzip")
        file["names"], file["rate"], file["times"] = list(NAMES), 30.0, np.arange(4)
    assert "from the array `session/raster`" in check(path, NAMES)
    with h5py.File(path, "a") as file:
        file["pictures"] = 1 - PICTURES
    refused(path, "several arrays: pictures .4 x 5 x 5., session/raster")
    check(path, NAMES, variable="/session/raster")
    check(path, NAMES, variable="pictures", invert=True)
    path.write_bytes(path.read_bytes()[:900])
    refused(path, "damaged, or not an HDF5 file")


def test_hdf5_after_a_preamble(tmp_path):
    with h5py.File(path := tmp_path / "a.hdf5", "w", userblock_size=1024) as file:
        file["x"], file[b"gr\xf6sse"] = PICTURES, [4]
    check(path)


def test_the_advice_on_a_crowded_hdf5_file(tmp_path):
    with h5py.File(path := tmp_path / "a.nwb", "w") as file:
        file.update({f"a{k}": PICTURES[0] for k in range(12)} | {"b/raster/data": BITS})
        file.update({"X/data": np.ones(9), "X/indices": np.arange(9), "X/indptr": [0, 9]})
    refused(path, "give variable: b/raster/data,", variable="raster")
    check(path, variable="b/raster/data")
    refused(path, "a part of a sparse matrix", variable="X/data")


def test_hdf5_that_is_too_large_or_lies_elsewhere(tmp_path):
    with h5py.File(path := tmp_path / "a.h5", "w") as file:
        file.create_dataset("huge", (10**6, 10**6), "u1", chunks=True)
        layout = h5py.VirtualLayout(BITS.shape, "u1")
        layout[:] = h5py.VirtualSource(tmp_path / "gone.h5", "x", BITS.shape)
        file.create_virtual_dataset("virtual", layout)
        file["link"] = h5py.ExternalLink("gone.h5", "x")
    refused(path, "over the limit", variable="huge")
    refused(path, "lie in other files", variable="virtual")
    refused(path, "no array of numbers `link`", variable="link")


def v73(path, **variables):
    """Written as MATLAB does: with its header, its classes, and each array's axes in reverse."""

    def put(group, name, value):
        if isinstance(value, dict):
            item, kind = group.create_group(name), "struct"
            for field, one in value.items():
                put(item, field, one)
        elif isinstance(value, list):
            parts = group.file.require_group("#refs#")
            links = [[put(parts, str(len(parts)), one).ref] for one in value]
            item, kind = group.create_dataset(name, data=links, dtype=h5py.ref_dtype), "cell"
        elif isinstance(value, str):
            codes = np.array([[ord(char)] for char in value], "u2")
            item, kind = group.create_dataset(name, data=codes), "char"
        elif sparse.issparse(value):
            item, kind = group.create_group(name), "double"
            item.attrs["MATLAB_sparse"] = np.uint64(value.shape[0])
            item["data"], item["ir"] = value.data, value.indices.astype("u8")
            item["jc"] = value.indptr.astype("u8")
        elif value is None:
            item, kind = group.create_dataset(name, data=np.ones((1, 6), "u4")), "table"
        else:
            item, kind = group.create_dataset(name, data=np.atleast_2d(value).T), "double"
        item.attrs["MATLAB_class"] = np.bytes_(kind)
        return item

    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in variables.items():
            put(file, name, value)
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    return path


def test_matlabs_v73(tmp_path):
    path = tmp_path / "a.mat"
    check(v73(path, xi=BITS, rate=30.0, note="a text"))
    check(v73(path, xi=sparse.csc_array(BITS.astype(float))))
    check(v73(path, cells=list(PICTURES), names=list(NAMES)), NAMES)
    assert "give shape" not in check(v73(path, cells=list(BITS)))
    assert "objects" not in check(v73(path, xi=BITS, settings={"inner": {"rate": 3}}))
    check(v73(path, data={"x": BITS, "y": 1 - BITS}), variable="data.x")
    assert "left out MATLAB's own objects" in check(v73(path, xi=BITS, trials=None))
    refused(v73(path, trials=None), "only MATLAB can read")
    refused(v73(path, xi=np.moveaxis(PICTURES, 0, 2)), "along the last axis")
    check(path, shape=(5, 5))


def test_v73_that_unpacks_to_too_much(tmp_path):
    path = v73(tmp_path / "a.mat", xi=BITS)
    with h5py.File(path, "a") as file:
        file.create_dataset("movie", (records.MAX_BYTES, 2), "u1", chunks=True)
    refused(path, "bytes when unpacked")


def pages(*pictures_and_tags):
    images = []
    for picture, tags in pictures_and_tags:
        images.append(Image.fromarray(255 - 255 * picture))
        images[-1].encoderinfo = {"tiffinfo": tags}
    images[0].save(
        file := io.BytesIO(),
        "TIFF",
        save_all=True,
        append_images=images[1:],
        tiffinfo=pictures_and_tags[0][1],
    )
    return file.getvalue()


@pytest.mark.parametrize("tags", [{254: 1}, {254: 4}, {255: 2}], ids=["preview", "mask", "old"])
def test_a_tiffs_previews_and_masks_are_no_patterns(write, tags):
    extra = PICTURES[0, :2, :2], tags
    for content in pages((PICTURES[2], {}), extra), pages(extra, (PICTURES[2], {254: 0, 255: 1})):
        found = read_pattern_file(write(content, "a.tif"))
        assert (found.bits.tolist(), found.shape, found.names) == ([[*BITS[2]]], (5, 5), ("a",))
    assert len(read_pattern_file(write(pages(extra, extra), "a.tif")).bits) == 2  # all there is


def test_a_stack_that_declares_more_pictures_than_it_has_pages(write):
    refused(write(pages((PICTURES[0], {270: "ImageJ=1.5\nimages=6\n"})), "a.tif"), "stack of 6")


def test_the_pages_of_a_tiff_are_patterns(write):
    content = pages(*((picture, {254: 2}) for picture in PICTURES))
    check(write(content, "a.tif"), ("a 1", "a 2", "a 3", "a 4"))


def test_the_poster_of_an_animated_png_is_no_frame(tmp_path):
    poster, *frames = (Image.fromarray(255 - 255 * one) for one in (1 - PICTURES[0], *PICTURES))
    poster.save(tmp_path / "a.png", save_all=True, append_images=frames, default_image=True)
    check(tmp_path / "a.png", ("a 1", "a 2", "a 3", "a 4"))


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize(
    "name", ["house\nsecond line", "a\n\nb", 'the "big"\none, too', "two\nmore\nlines 2", "a\n# b"]
)
def test_a_quoted_cell_may_have_line_breaks(write, separator, name):
    names = ("T", name, "F", name.upper())
    table = pd.DataFrame(BITS, columns=["first\nneuron0", *HEADINGS[1:]])
    for at, header in (0, True), (25, False):
        named = table.copy()
        named.insert(at, "name", names)
        check(write(named.to_csv(sep=separator, index=False, header=header)), names)


def test_lines_keep_their_numbers_and_stray_quotes_swallow_no_row(write):
    text = rows(before=['"a\nb",', "H,", "F,", "X,"])
    refused(write(text.replace("X,1", "X,7")), "line 5, column 2")
    check(write(rows(after=[',5"', ",b", ",c", ',6"'])), ('5"', "b", "c", '6"'))
    check(write(rows(after=[',"a', ",b", ",c", ',d"'])), ("a", "b", "c", 'd"'))


def test_a_name_between_tabs_may_hold_spaces_and_numbers(write):
    names = ("image 1 2", "H", "F 7", "X")
    check(write(rows("\t", before=[f"{name}\t" for name in names])), names)
