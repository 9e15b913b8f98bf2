"""The idx format of MNIST: four bytes of type and rank, the sides, and then the values."""

import math
import struct
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from synbasin.pattern_files import arrays, max_sizes
from synbasin.pattern_files.compression import SUFFIXES, content_of, unpacked_name
from synbasin.pattern_files.errors import Flaw
from synbasin.pattern_files.records import Options, PatternFile, Scale

TYPES = {0x08: "u1", 0x09: "i1", 0x0B: ">i2", 0x0C: ">i4", 0x0D: ">f4", 0x0E: ">f8"}
HALF_INK = 127  # its bytes run from 0 for paper to 255 for ink


def is_idx(content: bytes) -> bool:
    return len(content) > 4 and content[:2] == b"\0\0" and content[2] in TYPES and content[3] > 0


def read_idx(content: bytes, path: Path, options: Options) -> PatternFile:
    """The pictures, with names from the file of labels beside them, if there is one."""
    values = _values(content)
    if values.ndim == 1:
        raise Flaw("an idx file of labels. Name that of the images, whose name has `idx3`.")
    if options.threshold is None and values.dtype == np.uint8 and values.max(initial=0) > HALF_INK:
        found = arrays.from_array(values, options._replace(threshold=HALF_INK))
        found = found._replace(scale=Scale(HALF_INK)).noting(f"values over {HALF_INK} are active")
    else:
        found = arrays.from_array(values, options)
    for other in _label_files(path):
        with suppress(Flaw, OSError):  # the pictures serve without names
            labels = content_of(other)
            if is_idx(labels) and _values(labels).shape == (len(found.bits),):
                names = tuple(map(str, _values(labels).tolist()))
                return found._replace(names=names).noting(f"names from {other.name}")
    return found


def _values(content: bytes) -> NDArray[Any]:
    dtype, rank = np.dtype(TYPES[content[2]]), content[3]
    start = 4 + 4 * rank
    sides = struct.unpack(f">{rank}I", content[4:start]) if len(content) >= start else (1,)
    max_sizes.at_most(math.prod(sides), max_sizes.MAX_VALUES, "values")
    if len(content) != start + math.prod(sides) * dtype.itemsize:
        raise Flaw("damaged: an idx file of another length than it says. Copy it again.")
    return np.frombuffer(content, dtype, offset=start).reshape(sides)


def _label_files(path: Path) -> list[Path]:
    """Where the labels of train-images-idx3-ubyte would be: in train-labels-idx1-ubyte."""
    name = unpacked_name(path).name.replace("images", "labels").replace("idx3", "idx1")
    return [path.with_name(name + suffix) for suffix in ("", *SUFFIXES)]
