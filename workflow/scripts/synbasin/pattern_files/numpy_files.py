"""NumPy's .npy and .npz. Headers are read first, so that nothing too large is unpacked."""

import io
import math
import zipfile
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from synbasin.pattern_files import arrays, max_sizes
from synbasin.pattern_files.errors import Flaw, decoding
from synbasin.pattern_files.records import Options, PatternFile

MAX_NAME_BYTES = 10_000_000
SPARSE_MEMBERS = {"format", "shape", "data"}  # that `scipy.sparse.save_npz` always writes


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
        max_sizes.at_most(len(members), max_sizes.MAX_FILES, "arrays")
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
    max_sizes.at_most(unpacked, max_sizes.MAX_BYTES, "bytes when unpacked")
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
    max_sizes.at_most(math.prod(header.sides), max_sizes.MAX_VALUES, "values")
    max_sizes.at_most(header.nbytes, max_sizes.MAX_BYTES, "bytes when unpacked")
    file.seek(0)
    return npy.read_array(file, allow_pickle=False)
