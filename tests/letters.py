"""Four letters, which the tests of pattern files save in every way and read back."""

import numpy as np
import pandas as pd
import pytest
from PIL import Image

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


def check(path, names=(), **options):
    """Assert that the file holds the letters, and return the notes on it."""
    found = read_pattern_file(path, **options)
    assert found.bits.tolist() == BITS.tolist()
    assert found.bits.dtype == np.uint8
    assert found.bits.flags.c_contiguous
    assert (found.shape, found.names) == ((5, 5), names)
    return "; ".join(found.notes)


def refused(path, message, **options):
    with pytest.raises(PatternError, match=message) as caught:
        read_pattern_file(path, **options)
    assert str(caught.value).startswith(str(path))
    assert "\n" not in str(caught.value)


def in_mode(picture, mode):
    grey = Image.fromarray(200 - 40 * picture)  # both tones are light
    if mode == "I;16":
        return Image.fromarray(9000 - 4000 * picture.astype(np.uint16))
    if mode in ("black", "white"):
        image = Image.new("RGBA", grey.size, mode)
        image.putalpha(Image.fromarray(255 * picture))
        return image
    return Image.fromarray(picture == 0) if mode == "1" else grey.convert(mode)
