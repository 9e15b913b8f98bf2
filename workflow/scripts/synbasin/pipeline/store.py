"""Parquet files that say what they hold, written atomically and checked when read.

Trial jobs use the array functions, which avoid the parts of PyArrow that import pandas.
"""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import is_dataclass
from functools import cache
from itertools import chain
from pathlib import Path
from types import UnionType
from typing import Any, get_args, get_origin, get_type_hints

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from synbasin.experiment.measure import Measure, stacked
from synbasin.experiment.pieces import as_json
from synbasin.measures import measure_named
from synbasin.model import Model, from_values
from synbasin.support.disk import atomic_path
from synbasin.support.versions import all_versions, processor

FORMAT_VERSION = 5  # `formats` reads the earlier ones
METADATA_KEY = b"synbasin"
ANY_SETTINGS = object()

Arrays = dict[str, NDArray[Any]]
Origin = Mapping[str, str]  # the engine, processor and versions that simulated a result

_types_of = cache(get_type_hints)


class JobError(Exception):
    """A job cannot go on. The message names the cause and the cure, and needs no traceback."""


class StoreError(JobError):
    """A stored result cannot be used. The message names the file and the cure."""


def write_arrays(
    path: str | Path,
    kind: str,
    settings: Any,
    groups: Iterable[Mapping[str, NDArray[Any]]],
    origins: Iterable[Origin] = (),
) -> None:
    """Write numeric columns, a row group at a time."""
    tables = (pa.table({name: _to_arrow(v) for name, v in group.items()}) for group in groups)
    _write(path, _about(kind, settings, origins), tables, use_dictionary=False)


def read_arrays(path: str | Path, kind: str, settings: Any) -> Iterator[Arrays]:
    """Yield the row groups of a file that must hold this kind of result for these settings."""
    with _opened(path, kind, settings) as file:
        for k in range(file.num_row_groups):
            group = file.read_row_group(k, use_threads=False)
            yield {name: _to_numpy(group[name]) for name in group.column_names}


def read_columns(path: str | Path, kind: str, settings: Any) -> Arrays:
    return stacked(list(read_arrays(path, kind, settings)))


def write_frame(
    path: str | Path,
    kind: str,
    settings: Any,
    frame: Any,
    origins: Iterable[Origin] = (),
    about: Mapping[str, Any] | None = None,
) -> None:
    """Write a DataFrame. `origins` say what simulated its trials; or `about`, all that made it."""
    table = pa.Table.from_pandas(frame, preserve_index=False, nthreads=1)
    _write(path, _about(kind, settings, origins) | dict(about or {}), [table])


def read_frame(path: str | Path, kind: str, settings: Any = ANY_SETTINGS) -> Any:
    with _opened(path, kind, settings) as file:
        return file.read(use_threads=False).to_pandas(use_threads=False)


def read_about(path: str | Path) -> Any:
    """A file's own account of itself: its `format`, `kind`, `settings`, `versions` and so on."""
    with _opened(path, None, ANY_SETTINGS) as file:
        return json.loads(file.schema_arrow.metadata[METADATA_KEY])


def read_origins(paths: Iterable[str | Path]) -> list[Origin]:
    """What simulated the numbers in these files. Versions before 1.2 did not record it."""
    return _distinct(one for path in paths for one in read_about(path).get("simulated_by", ()))


def restore(kind: Any, data: Any) -> Any:
    """The value of this type that `as_json` made `data` of. Absent fields get their defaults."""
    if data is None:
        return None
    if kind is Measure:
        return measure_named(data)
    if kind is Model:  # as it was: neither completed nor warned of a second time
        return from_values(data)
    if isinstance(kind, type) and is_dataclass(kind):
        types = _types_of(kind)
        return kind(**{name: restore(types[name], data[name]) for name in types if name in data})
    if isinstance(kind, UnionType):  # such as `PatternSet | None`
        return restore(get_args(kind)[0], data)
    if get_origin(kind) is dict:
        return {key: restore(get_args(kind)[1], value) for key, value in data.items()}
    if isinstance(data, list):
        item = get_args(kind)[0] if get_args(kind)[1:] == (...,) else Any
        return tuple(restore(item, value) for value in data)
    return data


def _distinct(origins: Iterable[Origin]) -> list[Origin]:
    by_text = {as_json(origin): origin for origin in origins}
    return [by_text[text] for text in sorted(by_text)]


def _about(kind: str, settings: Any, origins: Iterable[Origin]) -> dict[str, Any]:
    return {
        "format": FORMAT_VERSION,
        "kind": kind,
        "settings": settings,
        "versions": all_versions(),
        "processor": processor(),
        "simulated_by": _distinct(origins),
    }


def _write(path: str | Path, about: Mapping[str, Any], tables: Iterable[Any], **how: Any) -> None:
    """Write each table as a row group, under metadata that say what the file holds."""
    tables = iter(tables)
    first = next(tables)
    # pandas' own metadata stay, so that whole numbers with gaps are read back as such.
    metadata = (first.schema.metadata or {}) | {METADATA_KEY: as_json(about)}
    schema = first.schema.with_metadata(metadata)
    with (
        atomic_path(path) as partial,
        partial.open("wb") as file,
        pq.ParquetWriter(file, schema, write_page_checksum=True, **how) as writer,
    ):
        for table in chain([first], tables):
            if len(table):  # some readers take an empty row group for damage
                writer.write_table(table)


@contextmanager
def _opened(path: str | Path, kind: str | None, settings: Any) -> Iterator[Any]:
    """The open file, or a StoreError if it is not of this kind and these settings."""
    cure = "Delete it, and run the same command to make it again."
    try:
        with Path(path).open("rb") as raw:
            file = pq.ParquetFile(raw, page_checksum_verification=True, pre_buffer=False)
            about = json.loads((file.schema_arrow.metadata or {}).get(METADATA_KEY, "{}"))
            if "format" not in about:
                raise StoreError(f"{path} was not written by synbasin. {cure}")
            if about["format"] > FORMAT_VERSION:
                raise StoreError(
                    f"{path} has format {about['format']}, but this version reads up to "
                    f"{FORMAT_VERSION}. Upgrade synbasin."
                )
            expected = settings is ANY_SETTINGS or as_json(about["settings"]) == as_json(settings)
            if kind not in (None, about["kind"]) or not expected:
                raise StoreError(f"{path} holds another result than its name says. {cure}")
            yield file
    except FileNotFoundError:
        raise StoreError(f"{path} is missing. Run the same command again.") from None
    except (OSError, pa.ArrowException, json.JSONDecodeError) as error:
        raise StoreError(f"{path} is truncated, damaged or not Parquet ({error}). {cure}") from None


def _to_arrow(values: NDArray[Any]) -> Any:
    data = pa.py_buffer(np.ascontiguousarray(values))
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [None, data])


def _to_numpy(column: Any) -> NDArray[Any]:
    return np.concatenate([np.from_dlpack(chunk) for chunk in column.chunks])
