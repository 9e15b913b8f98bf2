"""MATLAB's .mat: full, logical and sparse arrays, and cells of pictures."""

import math
import struct
import warnings
import zlib
from contextlib import suppress
from io import BytesIO
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import io

from synbasin.pattern_files import arrays, hdf5, records
from synbasin.pattern_files.records import Flaw, Options, PatternFile, decoding

HEADER_BYTES, COMPRESSED = 128, 15
CHUNK = 16_384  # zlib unpacks to at most about a thousand times this


def read_mat(content: bytes, options: Options) -> PatternFile:
    """The patterns in one of the file's variables, with names from another."""
    variables, objects = _load(content)
    candidates = {name: sides for name, value in variables.items() if (sides := _sides(value))}
    if objects and not any(math.prod(sides) > 1 for sides in candidates.values()):
        raise Flaw(
            "it holds a table, string or other object, which only MATLAB can read, and no array "
            "of numbers. Save one, as from table2array."
        )
    name = arrays.choose(candidates, options.variable)
    records.at_most(math.prod(candidates[name]), records.MAX_VALUES, "values")
    values = variables[name]
    if values.dtype == object:
        values = _stack(values, name)
        found = arrays.from_array(values, options, f"{name}'s cell, row and column ", base=1)
        found = found.without_notes("give shape", arrays.BY_ROWS)  # a cell is a pattern
    else:
        if values.ndim == 3 and options.shape is None:
            _refuse_last_axis(values.shape, name)
        found = arrays.from_array(arrays.full(values), options, name, base=1)
    found = arrays.with_names(found, [_texts(value) for value in variables.values()])
    found = found.noting(*arrays.choice_notes(name, candidates))
    return found.noting("left out MATLAB's own objects") if objects else found


def _load(content: bytes) -> tuple[dict[str, Any], bool]:
    """The file's arrays by name, and whether it also has objects, such as strings and tables.

    A struct's fields are named `struct.field`.
    """
    if content.startswith(b"MATLAB 7.3"):
        found = hdf5.matlab_variables(content)
        readable = {name: value for name, value in found.items() if value is not None}
        return readable, len(readable) < len(found)
    with decoding("a .mat file"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if io.matlab.matfile_version(BytesIO(content))[0] == 1:
            _check_unpacked_size(content)
            _check_cells(content)
        loaded = io.loadmat(BytesIO(content), spmatrix=False)
    variables: dict[str, Any] = {}
    for name, value in loaded.items():
        if name.startswith("__") or not hasattr(value, "dtype"):
            continue
        if value.dtype.names and value.size == 1 and not _is_object(value):
            variables |= {f"{name}.{field}": value.flat[0][field] for field in value.dtype.names}
        else:
            variables[name] = value
    readable = {name: value for name, value in variables.items() if hasattr(value, "dtype")}
    return readable, any(map(_is_object, readable.values()))


def _is_object(value: Any) -> bool:
    return isinstance(value, io.matlab.MatlabOpaque)


def _check_cells(content: bytes) -> None:
    """Refuse too many cells or structs, which SciPy allots before it reads them."""
    for _, one_variable in io.matlab.varmats_from_mat(BytesIO(content)):
        with suppress(TypeError):  # an object has no dimensions, and `whosmat` trips over that
            for _, sides, kind in io.whosmat(one_variable):
                if kind in ("cell", "struct"):
                    records.at_most(math.prod(sides), records.MAX_PATTERNS, "cells")


def _check_unpacked_size(content: bytes) -> None:
    """Refuse a file that unpacks to too much. SciPy has no limit, and headers do not tell."""
    total, file = 0, BytesIO(content)
    order = "<" if file.read(HEADER_BYTES).endswith(b"IM") else ">"
    while len(tag := file.read(8)) == 8:
        kind, size = struct.unpack(f"{order}II", tag)
        end = file.tell() + size
        if kind == COMPRESSED:
            stream = zlib.decompressobj()
            while chunk := file.read(min(CHUNK, end - file.tell())):
                total += len(stream.decompress(chunk))
                records.at_most(total, records.MAX_BYTES, "bytes or more when unpacked")
        file.seek(end)


def _sides(value: Any) -> tuple[int, ...]:
    """The dimensions of a variable that may hold patterns, or none."""
    if value.dtype == object and value.size:
        cells = list(value.flat)
        if all(hasattr(cell, "dtype") and cell.dtype.kind in arrays.NUMERIC for cell in cells):
            return (len(cells), *max((cell.shape for cell in cells), key=math.prod))
    return tuple(value.shape) if value.dtype.kind in arrays.NUMERIC else ()


def _stack(cells: NDArray[Any], name: str) -> NDArray[Any]:
    """A cell array's pictures as one array."""
    pictures = [arrays.full(cell) for cell in cells.ravel(order="F")]  # MATLAB's own order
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
