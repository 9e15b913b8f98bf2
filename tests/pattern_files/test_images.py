"""Images: upright, the right way round, and parted at the right grey level."""

import struct

import numpy as np
import pytest
from PIL import Image, PngImagePlugin

import synbasin as sb
from letters import BITS, PICTURES, refused, rows
from synbasin.pattern_files.reading import read_pattern_file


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
    assert "in 2 its median" in "; ".join(found.notes)
    shares = read_pattern_file(tmp_path, threshold=0.7).bits.mean(axis=1)
    assert shares == pytest.approx([1, 0, 1], abs=0.03)
    refused(tmp_path, "no grey level", threshold=128)


@pytest.mark.parametrize("suffix", ["png", "webp", "jpg"])
def test_an_orientation_in_xmp_counts_too(tmp_path, suffix):
    picture = PICTURES[2, :, :4]
    xmp = '<x:xmpmeta><rdf:Description tiff:Orientation="6"/></x:xmpmeta>'
    info = PngImagePlugin.PngInfo()
    info.add_itxt("XML:com.adobe.xmp", xmp)
    large = np.kron(picture, np.ones((8, 8), np.uint8))
    path = tmp_path / f"a.{suffix}"
    stored = Image.fromarray(np.rot90(255 - 255 * large))
    stored.save(path, pnginfo=info, xmp=xmp.encode(), lossless=True)
    found = read_pattern_file(path)
    assert (found.shape, found.bits.tolist()) == ((40, 32), [large.ravel().tolist()])


@pytest.mark.parametrize("light", [False, True], ids=["ink", "chalk"])
@pytest.mark.parametrize("ground", ["gentle", "steep", "vignette", "noisy"])
def test_a_sparse_figure_in_uneven_light(tmp_path, ground, light):
    y, x = np.mgrid[:90, :90] / 90
    paper = {
        "gentle": 220 + 10 * x,
        "steep": 170 + 40 * x + 30 * y,
        "vignette": 240 - 120 * ((x - 0.5) ** 2 + (y - 0.5) ** 2),
        "noisy": 215 + np.random.default_rng(0).normal(0, 8, x.shape),
    }[ground]
    figure = (abs(x - 0.5) < 0.05) & (abs(y - 0.5) < 0.35)
    grey = np.where(figure, 25, paper).astype(np.uint8)
    Image.fromarray(255 - grey if light else grey).save(path := tmp_path / "a.png")
    np.testing.assert_array_equal(read_pattern_file(path, invert=light).bits[0], figure.ravel())
    assert read_pattern_file(path, invert=light, shape=(64, 64)).bits.mean() == pytest.approx(
        figure.mean(), abs=0.01
    )


def test_ink_on_mottled_paper(tmp_path):
    y, x = np.mgrid[:90, :90] / 90
    figure = (abs(x - 0.5) < 0.05) & (abs(y - 0.5) < 0.35)
    grey = np.where(figure, 25, 215 + 15 * np.sin(15 * x) * np.cos(11 * y)).astype(np.uint8)
    Image.fromarray(grey).save(path := tmp_path / "a.png")
    np.testing.assert_array_equal(read_pattern_file(path).bits[0], figure.ravel())


def tiff(array, white_is_zero=False, largest=None):
    """The plainest TIFF there is, since Pillow writes only some kinds."""
    tags = {256: array.shape[1], 257: array.shape[0], 258: 8 * array.itemsize, 259: 1}
    tags |= {262: 0 if white_is_zero else 1, 273: 8, 278: array.shape[0], 279: array.nbytes}
    tags |= {339: {"u": 1, "i": 2, "f": 3}[array.dtype.kind]}
    if largest:
        tags[281] = largest
    entries = b"".join(struct.pack("<HHII", tag, 3, 1, tags[tag]) for tag in sorted(tags))
    directory = struct.pack("<H", len(tags)) + entries + bytes(4)
    return b"II*\0" + struct.pack("<I", 8 + array.nbytes) + array.tobytes() + directory


@pytest.mark.parametrize(("dtype", "full"), [("u1", 255), ("<u2", 65535), ("<f4", 1)])
@pytest.mark.parametrize("threshold", [None, 0.5])
def test_a_tiff_says_whether_zero_is_white(write, dtype, full, threshold):
    ink = PICTURES[2].astype(dtype)
    for content in tiff(full * ink, white_is_zero=True), tiff(full - full * ink):
        found = read_pattern_file(write(content, "a.tif"), threshold=threshold)
        np.testing.assert_array_equal(found.bits[0], BITS[2])


@pytest.mark.parametrize(
    ("dtype", "dark", "light"),
    [("i1", -1, 1), ("i1", -128, 127), ("<i2", -300, 5), ("<i4", -1, 1), ("<u4", 9, 2**32 - 9)],
)
def test_a_tiff_says_whether_its_values_are_signed(write, dtype, dark, light):
    content = tiff(np.where(PICTURES[2], dark, light).astype(dtype))
    np.testing.assert_array_equal(read_pattern_file(write(content, "a.tif")).bits[0], BITS[2])


def test_a_set_bit_of_an_xbm_is_ink(write):
    octets = ", ".join(
        f"{octet:#04x}" for octet in np.packbits(PICTURES[2], 1, bitorder="little").flat
    )
    text = f"#define f_width 5\n#define f_height 5\nstatic char f_bits[] = {{\n{octets}}};"
    np.testing.assert_array_equal(read_pattern_file(write(text, "f.xbm")).bits[0], BITS[2])


def test_twelve_bits_in_sixteen(write):
    levels = np.where(PICTURES[2], 300, 4000).astype("<u2")
    path = write(tiff(levels), "a.tif")
    np.testing.assert_array_equal(read_pattern_file(path).bits[0], BITS[2])
    refused(path, "all neurons alike, as the grey levels run from 0.00458 to 0.061", threshold=0.5)
    tagged = write(tiff(levels, largest=4095), "a.tif")
    np.testing.assert_array_equal(read_pattern_file(tagged, threshold=0.5).bits[0], BITS[2])


def test_a_tiff_that_cannot_be_read_is_not_called_damaged(write):
    refused(write(tiff(PICTURES[2].astype("<f8")), "a.tif"), "a TIFF of 64-bit floats")
    refused(write(tiff(PICTURES[2])[:20], "a.tif"), "damaged")


def test_a_cue_is_read_on_the_grey_scale_of_its_original(tmp_path):
    """The pictures differ in exposure, so no one threshold would serve them all."""
    (tmp_path / "stored").mkdir()
    bits = np.random.default_rng(0).integers(2, size=(3, 16, 16))
    greys = [np.where(one, low, low + 50) for one, low in zip(bits, (60, 130, 10), strict=True)]
    for k, grey in enumerate(greys):
        Image.fromarray(grey.astype(np.uint8)).save(tmp_path / "stored" / f"{k}.png")
    for invert in (False, True):
        stored = sb.load_patterns(tmp_path / "stored", invert=invert)
        for grey, own in zip(greys, bits, strict=True):
            painted = np.kron(grey, np.ones((3, 3))).astype(np.uint8)
            painted[36:] = 255
            Image.fromarray(painted).save(path := tmp_path / "cue.png")
            expected = np.where(np.arange(16)[:, None] < 12, own, 0).ravel() ^ invert
            np.testing.assert_array_equal(sb.load_patterns(path, like=stored)[0], expected)
    assert sb.load_patterns(path, shape=(16, 16)).mean() == 0.75  # its own threshold is no use


def test_a_cue_of_numbers_takes_the_threshold_of_the_stored_ones(write):
    stored = sb.load_patterns(write(rows(",", "3", "200")), threshold=127)
    for content in (rows(",", "100", "130"), rows()):
        np.testing.assert_array_equal(sb.load_patterns(write(content, "b.csv"), like=stored), BITS)
    with pytest.raises(ValueError, match="makes 25 neurons, but a row has 3"):
        sb.load_patterns(write("0,1,1\n", "b.csv"), like=stored)
    with pytest.raises(ValueError, match="3 neurons, but the stored patterns have 6"):
        sb.load_patterns(write("0,1,1\n", "b.csv"), like=np.eye(6))
