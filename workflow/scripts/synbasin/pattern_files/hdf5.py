"""HDF5, as any program writes it, and as MATLAB does for its v7.3."""

import math
import os
from io import BytesIO
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array

from synbasin.model.pattern_names import printable
from synbasin.pattern_files import arrays, records
from synbasin.pattern_files.records import Flaw, Options, PatternFile, decoding

MATLAB_NUMBERS = ("double", "single", "logical", "int", "uint")  # how their classes' names begin


def read_hdf5(content: bytes, options: Options) -> PatternFile:
    """The patterns in one of the file's datasets, with names from another."""
    with decoding("an HDF5 file"), h5py.File(BytesIO(content)) as file:
        datasets = _datasets(file)
        kinds = {name: one.dtype.kind for name, one in datasets.items()}
        candidates = {k: datasets[k].shape for k in datasets if kinds[k] in arrays.NUMERIC}
        chosen = arrays.choose(candidates, options.variable and options.variable.lstrip("/"))
        if "indptr" in datasets[chosen].parent:
            raise Flaw("a part of a sparse matrix. Save that with scipy.sparse.save_npz.", chosen)
        values = _values(datasets[chosen])
        texts = [one for one in datasets.values() if h5py.check_string_dtype(one.dtype)]
        lists = [
            one.asstr("utf-8", "replace")[()] for one in texts if one.shape == values.shape[:1]
        ]
    found = arrays.with_names(arrays.from_array(values, options, chosen), lists)
    return found.noting(*arrays.choice_notes(chosen, candidates))


def _datasets(file: Any) -> dict[str, Any]:
    """By their paths. No link is followed."""
    found: dict[str, Any] = {}
    # A name that is no UTF-8 comes as bytes.
    file.visititems(lambda name, item: found.update({printable(os.fsdecode(name)): item}))
    datasets = {k: one for k, one in found.items() if isinstance(one, h5py.Dataset) and one.shape}
    records.at_most(len(datasets), records.MAX_PATTERNS, "arrays")
    return datasets


def _values(dataset: Any) -> NDArray[Any]:
    if dataset.is_virtual or dataset.external:  # where those are missing, HDF5 gives zeros
        raise Flaw("its values lie in other files. Save them in one.", dataset.name)
    records.at_most(dataset.size, records.MAX_VALUES, "values")
    return np.asarray(dataset[()])


def matlab_variables(content: bytes) -> dict[str, Any]:
    """Those of a v7.3 file, as `matlab` has them of earlier ones. None stands for an object."""
    with decoding("a .mat file"), h5py.File(BytesIO(content)) as file:
        unpacked = sum(one.nbytes for one in _datasets(file).values())
        cure = "Save the patterns in a file of their own."
        records.at_most(unpacked, records.MAX_BYTES, "bytes when unpacked", cure)
        variables: dict[str, Any] = {}
        for name in (name for name in file if not name.startswith("#")):  # the parts of cells
            if _class_of(file[name]) == "struct" and isinstance(file[name], h5py.Group):
                variables |= {f"{name}.{k}": _variable(one) for k, one in file[name].items()}
            else:
                variables[name] = _variable(file[name])
    return variables


def _class_of(item: Any) -> str:
    return str(np.asarray(item.attrs.get("MATLAB_class", ""), str))


def _variable(item: Any) -> Any:
    """MATLAB stores an array's axes in reverse, its characters as numbers, and cells as links."""
    kind = _class_of(item)
    if "MATLAB_sparse" in item.attrs:
        starts = _values(item["jc"])
        entries = [_values(item[key]) if key in item else np.empty(0) for key in ("data", "ir")]
        return csc_array((*entries, starts), (int(item.attrs["MATLAB_sparse"]), len(starts) - 1))
    if item.attrs.get("MATLAB_empty") or kind == "struct":  # which is one within another
        return np.empty(0, str)
    if kind == "char":
        return np.array(["".join(map(chr, row)) for row in _values(item).T])
    if kind == "cell":
        links = _values(item).T
        cells = (_variable(item.file[link]) for link in links.flat)
        return np.fromiter(cells, object, math.prod(links.shape)).reshape(links.shape)
    return _values(item).T if kind.startswith(MATLAB_NUMBERS) else None
