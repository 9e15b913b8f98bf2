"""Parquet: a column for each neuron, or one column of lists."""

from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from numpy.typing import NDArray

from synbasin.pattern_files import arrays, columns, max_sizes
from synbasin.pattern_files.errors import Flaw, decoding, quoted
from synbasin.pattern_files.records import Options, PatternFile
from synbasin.pattern_files.values import to_bits

LISTS = (pa.ListType, pa.LargeListType, pa.FixedSizeListType)


def read_parquet(path: Path, options: Options) -> PatternFile:
    """The patterns in a table, with names from its first column of text."""
    with decoding("a Parquet file"):
        table = _load(path)
        index = (table.schema.pandas_metadata or {}).get("index_columns", [])
        named = list(zip(table.column_names, table.columns, strict=True))
        texts = [_texts(column) for _, column in named if pa.types.is_dictionary(column.type)]
    data = [(name, column) for name, column in named if name not in index]
    lists = {name: column for name, column in data if isinstance(column.type, LISTS)}
    if lists:
        sides = {name: (len(table), len(_flatten(c)) // len(table)) for name, c in lists.items()}
        name = arrays.choose(sides, options.variable)
        found = arrays.from_array(_from_lists(lists[name], name), options, name)
    else:
        found, labels = _from_columns([item for item in data if _is_numeric(item[1])], options)
        texts.append(labels)
    return arrays.with_names(found, texts[:1])


def _load(path: Path) -> Any:
    """The table, unless it is empty or too large."""
    metadata = pq.read_metadata(path)
    max_sizes.at_most(
        metadata.num_columns, max_sizes.MAX_COLUMNS, "columns", "Use one column of lists."
    )
    max_sizes.at_most(metadata.num_rows, max_sizes.MAX_PATTERNS, "rows")
    if metadata.num_rows == 0:
        max_sizes.check_size(0, 0)
    groups = [metadata.row_group(i) for i in range(metadata.num_row_groups)]
    values = sum(group.column(i).num_values for group in groups for i in range(group.num_columns))
    max_sizes.at_most(values, max_sizes.MAX_VALUES, "values")
    max_sizes.at_most(
        sum(g.total_byte_size for g in groups), max_sizes.MAX_BYTES, "bytes when unpacked"
    )
    # As dictionaries, a long text that is repeated takes its room once.
    leaves = [metadata.schema.column(i) for i in range(metadata.num_columns)]
    texts = [leaf.path for leaf in leaves if leaf.physical_type == "BYTE_ARRAY"]
    with pq.ParquetFile(path, metadata=metadata, read_dictionary=texts) as file:
        return file.read(use_threads=False)


def _texts(column: Any) -> list[str]:
    """A column of text, as a list."""
    found: list[str] = []
    for chunk in column.chunks:
        words = [str(word) for word in chunk.dictionary.to_pylist()]
        found += ["" if i is None else words[i] for i in chunk.indices.to_pylist()]
    return found


def _is_numeric(column: Any) -> bool:
    tests = (pa.types.is_integer, pa.types.is_floating, pa.types.is_boolean, pa.types.is_decimal)
    return any(test(column.type) for test in tests)


def _numbers(column: Any) -> NDArray[np.float64]:
    """A numeric column, with MISSING where it has no value."""
    numbers = column.cast(pa.float64(), safe=False).fill_null(columns.MISSING).to_numpy()
    return np.where(np.isnan(numbers), columns.MISSING, numbers)


def _flatten(column: Any) -> Any:
    """All the values in a column of lists, however deep they nest."""
    while isinstance(column.type, LISTS):
        column = pc.list_flatten(column)
    return column


def _from_lists(column: Any, name: str) -> NDArray[np.float64]:
    """A column of equally long lists, as an array with a dimension for each level."""
    sides = [len(column)]
    while isinstance(column.type, LISTS):
        lengths = pc.list_value_length(column).fill_null(0).to_numpy()
        if (uneven := lengths != lengths[0]).any():
            at = int(uneven.argmax())
            raise Flaw(
                f"a list of {lengths[at]} values, but the first has {lengths[0]}. Make all "
                "patterns the same size.",
                f"column {quoted(name)}, row {at * sides[0] // len(lengths) + 1}",
            )
        if lengths[0] == 0:
            max_sizes.check_size(0, 0)
        sides.append(int(lengths[0]))
        column = pc.list_flatten(column)
    if not _is_numeric(column):
        raise Flaw("its lists hold no numbers. Save lists of 0 and 1.", f"column {quoted(name)}")
    return _numbers(column).reshape(sides)


def _from_columns(data: list[tuple[str, Any]], options: Options) -> tuple[PatternFile, list[str]]:
    """The patterns in numeric columns, and the values of a column of labels, if there is one."""
    if not data:
        raise Flaw("no column holds numbers. Save a column for each neuron, or one of lists.")
    header = [name for name, _ in data]
    table = np.column_stack([_numbers(column) for _, column in data])
    kept = columns.neuron_columns(table, header, options)
    bits = to_bits(
        table[:, kept.start : kept.stop],
        options.threshold,
        lambda index: f"column {quoted(header[kept[index[1]]])}, row {index[0] + 1}",
    )
    at = columns.name_column(table, header, kept)
    labels = [] if at is None else [str(label) for label in data[at][1].to_pylist()]
    return arrays.arrange(bits, options.shape), labels
