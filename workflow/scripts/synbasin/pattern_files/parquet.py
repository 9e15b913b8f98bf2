"""Parquet: a column for each neuron, or one column of lists or of images."""

from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from numpy.typing import NDArray

from synbasin.pattern_files import arrays, columns, images, records
from synbasin.pattern_files.arrays import to_bits
from synbasin.pattern_files.images import ImageFile, read_images
from synbasin.pattern_files.records import Flaw, Options, PatternFile, decoding, left_out, quoted

LISTS = (pa.ListType, pa.LargeListType, pa.FixedSizeListType)


def read_parquet(content: bytes, path: Path, options: Options) -> PatternFile:
    """The patterns in a table, with names from its first column of text, or else of labels."""
    with decoding("a Parquet file"):
        table = _load(content)
        index = (table.schema.pandas_metadata or {}).get("index_columns", [])
        named = list(zip(table.column_names, table.columns, strict=True))
        data = [(name, column) for name, column in named if name not in index]
        images = {name: column for name, column in data if _holds_images(column)}
        texts = [(name, _texts(c)) for name, c in named if _is_text(c) and name not in images]
    lists = {name: column for name, column in data if isinstance(column.type, LISTS)}
    if not (lists or images):
        found, used = _from_columns(data, options)
    else:
        sides = {name: (len(table), len(_flatten(c)) // len(table)) for name, c in lists.items()}
        # An image's size is not known yet. It counts as a matrix, as a list of values does.
        name = arrays.choose(sides | dict.fromkeys(images, (2, 2)), options.variable)
        if name in images:
            found = _from_images(images[name], name, path, options)
        else:
            found = arrays.from_array(_from_lists(lists[name], name), options, name)
        found, used = found.noting(f"from the column {quoted(name)}"), [name]
        if len(lists) + len(images) > 1:
            found = found.noting(arrays.PICK_ANOTHER)

    others = [(name, column) for name, column in data if name not in used]
    for name, names in (texts + _labels(others, are_neurons=not (lists or images)))[:1]:
        if len(names) == len(found.bits):
            found = found._replace(names=tuple(names)).noting(f"names from column {quoted(name)}")
            used.append(name)
    return found.noting(*left_out([name for name, _ in data if name not in used], "column"))


def _load(content: bytes) -> Any:
    """The table, unless it is empty or too large."""
    metadata = pq.read_metadata(pa.BufferReader(content))
    records.at_most(
        metadata.num_columns, records.MAX_COLUMNS, "columns", "Use one column of lists."
    )
    records.at_most(metadata.num_rows, records.MAX_PATTERNS, "rows")
    if metadata.num_rows == 0:
        records.check_size(0, 0)
    groups = [metadata.row_group(i) for i in range(metadata.num_row_groups)]
    values = sum(group.column(i).num_values for group in groups for i in range(group.num_columns))
    records.at_most(values, records.MAX_VALUES, "values")
    records.at_most(
        sum(g.total_byte_size for g in groups), records.MAX_BYTES, "bytes when unpacked"
    )
    # As dictionaries, a long text that is repeated takes its room once.
    leaves = [metadata.schema.column(i) for i in range(metadata.num_columns)]
    texts = [leaf.path for leaf in leaves if leaf.physical_type == "BYTE_ARRAY"]
    with pq.ParquetFile(pa.BufferReader(content), metadata=metadata, read_dictionary=texts) as file:
        return file.read(use_threads=False)


def _is_text(column: Any) -> bool:
    return bool(pa.types.is_dictionary(column.type))


def _encoded(cell: Any) -> Any:
    """The bytes in a cell. Hugging Face's data sets keep them in a struct, beside a path."""
    return cell.get("bytes") if isinstance(cell, dict) else cell


def _holds_images(column: Any) -> bool:
    """Whether its first cell that is not empty holds one."""
    if _is_numeric(column) or isinstance(column.type, LISTS):
        return False
    first = next(filter(None, (_encoded(cell.as_py()) for cell in column)), None)
    return isinstance(first, bytes) and first.startswith((*images.SIGNATURES, b"BM", b"RIFF"))


def _from_images(column: Any, name: str, path: Path, options: Options) -> PatternFile:
    files = []
    for row, cell in enumerate(column.to_pylist(), 1):
        place = f"column {quoted(name)}, row {row}"
        if not _encoded(cell):
            raise Flaw("the image is missing. Drop that row.", place)
        files.append(ImageFile("", path, _encoded(cell), place))
    return read_images(files, options)._replace(names=())


def _labels(others: list[tuple[str, Any]], are_neurons: bool) -> list[tuple[str, list[str]]]:
    """The numeric column that best names the patterns, of those that hold none; or nothing.

    Beside columns that `are_neurons`, any will do that is no row number. Otherwise it takes a
    heading such as `label`.
    """
    numeric = [(name, column) for name, column in others if _is_numeric(column)]
    if not are_neurons:
        numeric = [item for item in numeric if columns.LABEL_HEADING.fullmatch(item[0])]
    if not numeric:
        return []
    table = np.column_stack([_numbers(column) for _, column in numeric])
    at = columns.name_column(table, [name for name, _ in numeric], range(0))
    if at is None:
        return []
    name, column = numeric[at]
    return [(name, [str(label) for label in column.to_pylist()])]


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
            records.check_size(0, 0)
        sides.append(int(lengths[0]))
        column = pc.list_flatten(column)
    if not _is_numeric(column):
        raise Flaw("its lists hold no numbers. Save lists of 0 and 1.", f"column {quoted(name)}")
    return _numbers(column).reshape(sides)


def _from_columns(data: list[tuple[str, Any]], options: Options) -> tuple[PatternFile, list[str]]:
    """The patterns in numeric columns, and the names of those columns."""
    numeric = [data[i] for i in options.columns_of(len(data))]
    for name, column in numeric:
        if options.columns and not _is_numeric(column):
            raise Flaw("it holds no numbers. Give other columns.", f"column {quoted(name)}")
    numeric = [(name, column) for name, column in numeric if _is_numeric(column)]
    header = [name for name, _ in numeric]
    are_labels = all(columns.LABEL_HEADING.fullmatch(name) for name in header)
    if not options.columns and (are_labels or len(numeric) == 1 < len(data)):
        raise Flaw(
            f"its columns, {', '.join(quoted(name) for name, _ in data[:5])}, hold no patterns. "
            "Save a column of numbers for each neuron, or one of lists or of images, or pick the "
            "neurons with `columns`."
        )
    table = np.column_stack([_numbers(column) for _, column in numeric])
    kept = range(len(header)) if options.columns else columns.neuron_columns(table, header, options)
    bits = to_bits(
        table[:, kept.start : kept.stop],
        options,
        lambda index: f"column {quoted(header[kept[index[1]]])}, row {index[0] + 1}",
    )
    advice = [] if options.columns else columns.column_advice(table, header, kept)
    return arrays.arrange(bits, options.shape).noting(*advice), header[kept.start : kept.stop]
