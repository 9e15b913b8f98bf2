"""MATLAB's .mat up to version 7: full, logical and sparse arrays, and cells of pictures."""

import math
import struct
import warnings
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import io, sparse

from synbasin.pattern_files import arrays, max_sizes
from synbasin.pattern_files.errors import Flaw, decoding
from synbasin.pattern_files.records import Options, PatternFile

HEADER_BYTES, COMPRESSED = 128, 15
CHUNK = 16_384  # zlib unpacks to at most about a thousand times this


def read_mat(path: Path, options: Options) -> PatternFile:
    """The patterns in one of the file's variables, with names from another."""
    variables = _load(path)
    candidates = {name: sides for name, value in variables.items() if (sides := _sides(value))}
    name = arrays.choose(candidates, options.variable)
    max_sizes.at_most(math.prod(candidates[name]), max_sizes.MAX_VALUES, "values")
    values = variables[name]
    if values.dtype == object:
        values = _stack(values, name)
        found = arrays.from_array(values, options, f"{name}'s cell, row and column ", base=1)
    else:
        if values.ndim == 3 and options.shape is None:
            _refuse_last_axis(values.shape, name)
        found = arrays.from_array(_full(values), options, name, base=1)
    return arrays.with_names(found, [_texts(value) for value in variables.values()])


def _load(path: Path) -> dict[str, Any]:
    """The file's arrays by name. A struct's fields are named `struct.field`."""
    with path.open("rb") as file, decoding("a .mat file"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if io.matlab.matfile_version(file)[0] == 1:
            _check_unpacked_size(path)
        for _, sides, kind in io.whosmat(file):
            if kind in ("cell", "struct"):  # SciPy allots these before it reads them
                max_sizes.at_most(math.prod(sides), max_sizes.MAX_PATTERNS, "cells")
        loaded = io.loadmat(file, spmatrix=False)
    variables: dict[str, Any] = {}
    for name, value in loaded.items():
        if name.startswith("__") or not hasattr(value, "dtype"):
            continue
        if value.dtype.names and value.size == 1:
            variables |= {f"{name}.{field}": value.flat[0][field] for field in value.dtype.names}
        else:
            variables[name] = value
    return {name: value for name, value in variables.items() if hasattr(value, "dtype")}


def _check_unpacked_size(path: Path) -> None:
    """Refuse a file that unpacks to too much. SciPy has no limit, and headers do not tell."""
    total = 0
    with path.open("rb") as file:
        order = "<" if file.read(HEADER_BYTES).endswith(b"IM") else ">"
        while len(tag := file.read(8)) == 8:
            kind, size = struct.unpack(f"{order}II", tag)
            end = file.tell() + size
            if kind == COMPRESSED:
                stream = zlib.decompressobj()
                while chunk := file.read(min(CHUNK, end - file.tell())):
                    total += len(stream.decompress(chunk))
                    max_sizes.at_most(total, max_sizes.MAX_BYTES, "bytes or more when unpacked")
            file.seek(end)


def _sides(value: Any) -> tuple[int, ...]:
    """The dimensions of a variable that may hold patterns, or none."""
    if value.dtype == object and value.size:
        cells = list(value.flat)
        if all(hasattr(cell, "dtype") and cell.dtype.kind in arrays.NUMERIC for cell in cells):
            return (len(cells), *max((cell.shape for cell in cells), key=math.prod))
    return tuple(value.shape) if value.dtype.kind in arrays.NUMERIC else ()


def _full(value: Any) -> NDArray[Any]:
    """The value as an ordinary array, even if it is sparse."""
    if sparse.issparse(value):
        with decoding("a .mat file"):
            value = value.tocsc()
            value.check_format()  # toarray trusts the indices
            value = value.toarray()
    return np.asarray(value)


def _stack(cells: NDArray[Any], name: str) -> NDArray[Any]:
    """A cell array's pictures as one array."""
    pictures = [_full(cell) for cell in cells.ravel(order="F")]  # MATLAB's own order
    for number, picture in enumerate(pictures, 1):
        if picture.shape != pictures[0].shape:
            raise Flaw(
                f"this cell is {arrays.dimensions(picture.shape)}, but the first is "
                f"{arrays.dimensions(pictures[0].shape)}. Make all the same size.",
                f"{name}{{{number}}}",
            )
    return np.stack(pictures)


def _refuse_last_axis(sides: tuple[int, ...], name: str) -> None:
    """MATLAB's users often stack pictures along the last axis. If it looks so, ask for `shape`."""
    first, second, last = sides
    if second != last and (first == second or last > 3 * max(first, second)):
        raise Flaw(
            f"{arrays.dimensions(sides)} looks like pictures stacked along the last axis. Give "
            f"shape: [{first}, {second}] if so, or shape: [{second}, {last}] if along the first.",
            name,
        )


def _texts(value: Any) -> list[str]:
    """The rows of a char matrix, or a cell array's texts."""
    if value.dtype.kind == "U":
        return [str(text).strip() for text in value.flat]
    cells = value.ravel(order="F") if value.dtype == object else []
    if all(isinstance(cell, np.ndarray) and cell.dtype.kind == "U" for cell in cells):
        return ["".join(cell.flat) for cell in cells]
    return []
