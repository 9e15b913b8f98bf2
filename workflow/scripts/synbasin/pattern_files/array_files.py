"""Files of arrays: NumPy's .npy and .npz, Matrix Market, and the idx format of MNIST.

Headers are read first, so that nothing too large is unpacked.
"""

import io
import math
import struct
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from synbasin.pattern_files import arrays, records
from synbasin.pattern_files.records import (
    SUFFIXES,
    Flaw,
    Options,
    PatternFile,
    Scale,
    content_of,
    decoding,
    unpacked_name,
)

MAX_NAME_BYTES = 10_000_000
SPARSE_MEMBERS = {"format", "shape", "data"}  # that `scipy.sparse.save_npz` always writes

TYPES = {0x08: "u1", 0x09: "i1", 0x0B: ">i2", 0x0C: ">i4", 0x0D: ">f4", 0x0E: ">f8"}
HALF_INK = 127  # its bytes run from 0 for paper to 255 for ink


class Header(NamedTuple):
    sides: tuple[int, ...]
    dtype: np.dtype[Any]

    @property
    def nbytes(self) -> int:
        return math.prod(self.sides) * self.dtype.itemsize


def read_npy(content: bytes, options: Options) -> PatternFile:
    with decoding("a .npy file"):
        values = _load(io.BytesIO(content))
    return arrays.from_array(values, options)


def read_npz(content: bytes, options: Options) -> PatternFile:
    """The patterns in one of the archive's arrays, with names from another."""
    with decoding("a .npz file"), zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = [member for member in archive.namelist() if member.endswith(".npy")]
        if not members:
            raise Flaw(
                "a zip archive without NumPy arrays. Unpack it if it holds images, or save the "
                "patterns as CSV or .npy."
            )
        records.at_most(len(members), records.MAX_FILES, "arrays")
        headers = {}
        for member in members:
            with archive.open(member) as file:
                headers[member.removesuffix(".npy")] = _header(file)

        def load(name: str) -> NDArray[Any]:
            with archive.open(f"{name}.npy") as file:
                return _load(file)

        if headers.keys() >= SPARSE_MEMBERS and headers["format"].dtype.kind in "US":
            options.refuse_variable()
            return arrays.from_array(_load_sparse(content, headers), options)

        # Arrays of objects are candidates too. So pickled patterns get an error, where otherwise
        # an array of their labels would be read in their place.
        kinds = arrays.NUMERIC + "O"
        candidates = {name: h.sides for name, h in headers.items() if h.dtype.kind in kinds}
        chosen = arrays.choose(candidates, options.variable)
        values = load(chosen)
        texts = [name for name, h in headers.items() if h.dtype.kind in "US" and len(h.sides) == 1]
        if sum(headers[name].nbytes for name in texts) > MAX_NAME_BYTES:
            texts = []
        lists = [[_text(item) for item in load(name).tolist()] for name in texts]
    found = arrays.with_names(arrays.from_array(values, options, chosen), lists)
    return found.noting(*arrays.choice_notes(chosen, candidates))


def _load_sparse(content: bytes, headers: dict[str, Header]) -> NDArray[Any]:
    from scipy import sparse  # which is slow to import

    unpacked = sum(header.nbytes for header in headers.values())
    records.at_most(unpacked, records.MAX_BYTES, "bytes when unpacked")
    return arrays.full(sparse.load_npz(io.BytesIO(content)))


def _text(item: str | bytes) -> str:
    return item.decode(errors="replace") if isinstance(item, bytes) else item


def _header(file: IO[bytes]) -> Header:
    is_first = npy.read_magic(file) == (1, 0)
    sides, _, dtype = (npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0)(file)
    return Header(sides, dtype)


def _load(file: IO[bytes]) -> NDArray[Any]:
    """The array in an open .npy file, unless it is too large or holds objects."""
    header = _header(file)
    if header.dtype.hasobject:
        raise Flaw(
            "it holds pickled Python objects, which are never loaded since they can run code. "
            "Save a plain array: np.save(path, np.array(patterns, dtype=int))."
        )
    records.at_most(math.prod(header.sides), records.MAX_VALUES, "values")
    records.at_most(header.nbytes, records.MAX_BYTES, "bytes when unpacked")
    file.seek(0)
    return npy.read_array(file, allow_pickle=False)


def read_matrix_market(text: str, options: Options) -> PatternFile:
    """The matrix in the text that follows the format's name, by columns or by coordinates."""
    from scipy.io import mminfo, mmread  # SciPy is slow to import

    content = f"%%MatrixMarket{text.rstrip()}\n".encode()
    with decoding("a Matrix Market file"):
        rows, columns, entries, *_ = mminfo(io.BytesIO(content))
        records.at_most(max(rows * columns, entries), records.MAX_VALUES, "values")
        if not rows * columns:
            records.check_size(0, 0)
        values = mmread(io.BytesIO(content))
    return arrays.from_array(arrays.full(values), options, base=1)


# The idx format of MNIST: four bytes of type and rank, the sides, and then the values.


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
    records.at_most(math.prod(sides), records.MAX_VALUES, "values")
    if len(content) != start + math.prod(sides) * dtype.itemsize:
        raise Flaw("damaged: an idx file of another length than it says. Copy it again.")
    return np.frombuffer(content, dtype, offset=start).reshape(sides)


def _label_files(path: Path) -> list[Path]:
    """Where the labels of train-images-idx3-ubyte would be: in train-labels-idx1-ubyte."""
    name = unpacked_name(path).name.replace("images", "labels").replace("idx3", "idx1")
    return [path.with_name(name + suffix) for suffix in ("", *SUFFIXES)]
