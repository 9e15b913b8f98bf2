"""Tell a table's neurons from the columns of names, labels and row numbers at its edges."""

import math
import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from synbasin.model.pattern_names import natural_order
from synbasin.pattern_files.arrays import is_state
from synbasin.pattern_files.records import Flaw, Options, is_square, left_out, quoted

TEXT, MISSING = math.nan, math.inf  # how a table's values mark the cells that are no numbers
INDEX_HEADING = re.compile(r"|#|index|idx|row|no\.?|nr\.?|unnamed: \d+|__index_level_\d+__", re.I)
LABEL_HEADING = re.compile(
    r"(name|label|id|class|target|digit|letter|char|pattern|file"
    r"|category|group|condition|stimulus|outcome|choice)s?",
    re.I,
)
MAX_LABEL_COLUMNS = 8
MOST_CLASSES = 100
FEWEST_ONE_HOT_ROWS = 10  # in fewer, neurons may look like one-hot labels by chance
PICTURE_CORRELATION = 0.3  # of a pixel with the one below it


def neuron_columns(table: NDArray[np.float64], header: Sequence[str], options: Options) -> range:
    """The columns that are left without the labels at either edge. `header` may be empty."""
    kept = options.columns_of(table.shape[1])
    if options.columns:
        return kept
    # What headings and text show goes first, so that the guesses after it see the true width.
    for is_label in (_is_named_or_text, _is_numbering):
        for edge in (0, -1):
            for _ in range(MAX_LABEL_COLUMNS):
                part = slice(kept.start, kept.stop)
                if len(kept) < 3 or not is_label(table[:, part], header[part], edge, options):
                    break
                kept = kept[1:] if edge == 0 else kept[:-1]
    if options.shape is None:
        _refuse_one_hot(table, kept)
    return kept


def name_column(table: NDArray[np.float64], header: Sequence[str], kept: range) -> int | None:
    """The column that best names the patterns: texts before numbers, and never row numbers."""
    others = [*range(kept.start), *range(kept.stop, table.shape[1])]
    if header:
        indices = [
            i for i in others if INDEX_HEADING.fullmatch(header[i]) and is_counting(table[:, i])
        ]
        others = [i for i in others if i not in indices]
    # Where some rows have none, a column holds remarks.
    others = [i for i in others if (table[:, i] == MISSING).mean() < 0.5]
    texts = [i for i in others if np.isnan(table[:, i]).any()]
    headed = [i for i in others if header and LABEL_HEADING.fullmatch(header[i])]
    are_one_hot = len(others) > 1 and is_state(table[:, others]).all()
    return next(iter(texts + (headed if are_one_hot else others)), None)


def column_notes(titles: Sequence[str], kept: range, names_at: int | None) -> list[str]:
    """What became of the columns that are no neurons. `titles` has a heading or number for each."""
    others = [title for i, title in enumerate(titles) if i not in kept and i != names_at]
    named = [] if names_at is None else [f"names from column {quoted(titles[names_at])}"]
    return named + left_out(others, "column")


def column_advice(table: NDArray[np.float64], header: Sequence[str], kept: range) -> list[str]:
    """Notes on columns that may have been taken wrongly, or in the wrong order."""
    own, notes = header[kept.start : kept.stop], []
    is_series = len({re.sub(r"\d", "", heading) for heading in own}) == 1
    if is_series and list(own) != sorted(own, key=natural_order):
        notes.append("neurons are in the order of the columns, and not of their headings")
    if np.isfinite(np.delete(table, kept, axis=1)).all(axis=0).any():
        notes.append("give columns to choose the neurons yourself")
    words = [own[edge] for edge in (0, -1) if _is_the_one_word(own, edge)]
    return notes + [f"give columns to leave out {quoted(one)} if it is no neuron" for one in words]


def is_counting(values: NDArray[np.float64]) -> bool:
    """Whether the values run 0, 1, 2, ... or 1, 2, 3, ..."""
    return values[0] in (0, 1) and np.array_equal(values, values[0] + np.arange(len(values)))


def _is_named_or_text(
    table: NDArray[np.float64], header: Sequence[str], edge: int, options: Options
) -> bool:
    """Whether the column at this edge holds labels, by its heading or because it is mostly text."""
    if header:
        heading = header[edge]
        if LABEL_HEADING.fullmatch(heading) or (INDEX_HEADING.fullmatch(heading) and edge == 0):
            return True
        # A word beside p1, p2, p3. But over bits it may be a neuron's name, as DG beside CA1.
        is_left_over = options.shape and math.prod(options.shape) == len(header) - 1
        if _is_the_one_word(header, edge) and (is_left_over or not is_state(table[:, edge]).all()):
            return True
    if len(table) == 1 and is_square(table.shape[1]):  # as likely a slip in a complete pattern
        return False
    is_text = np.isnan(table[:, edge])
    return bool(is_text.mean() > 0.5 or (is_text.any() and not np.isfinite(table[:, edge]).any()))


def _is_the_one_word(header: Sequence[str], edge: int) -> bool:
    """Whether all other headings have a number. pandas tells twins apart as `x` and `x.1`."""
    words = [text for text in header if not any(map(str.isdigit, text))]
    if len(header) <= 4 or words != [header[edge]]:
        return False
    return not header[1 if edge == 0 else -2].startswith(header[edge])


def _is_numbering(
    table: NDArray[np.float64], _: Sequence[str], edge: int, options: Options
) -> bool:
    """Whether the column at this edge holds numeric labels, and not neurons with a slip or two."""
    p, width = table.shape
    N = math.prod(options.shape) if options.shape else None
    if width == N:
        return False
    one_over = width - 1 == N if N else is_square(width - 1)
    column = table[:, edge]
    if p > 2 and is_counting(column):
        return True
    rest = table[:, 1:] if edge == 0 else table[:, :-1]
    if (is_state(rest) | ~np.isfinite(rest)).mean() > 0.99 or is_state(table[:, 1:-1]).all():
        odd = np.count_nonzero(~is_state(column) & (column != MISSING))
        if one_over and p < 3:
            return bool(odd == p or (odd and is_counting(column)))
        return bool(odd > 1 and (one_over or odd > p / 2))
    if not one_over or not options.has_greys or (N is None and width < 64):
        return False
    return _edge_of_labels(table, has_shape=N is not None) == edge


def _edge_of_labels(table: NDArray[np.float64], has_shape: bool) -> int | None:
    """Of a table of grey levels or rates that is one wider than a picture: 0, -1, or neither.

    Labels are whole numbers that vary, and a picture's corner is mostly blank. But that also fits
    a silent neuron and one that fires, so the rest must show that these are pictures.
    """
    edges = [edge for edge in (0, -1) if _could_be_classes(table[:, edge])]
    varying = [edge for edge in edges if (table[:, edge] != table[0, edge]).any()]
    inner = np.nan_to_num(table[:, 1:-1], posinf=0)
    are_fractions = bool(varying) and not _are_whole(inner)
    are_bytes = _are_whole(inner) and 250 <= inner.max() <= 255
    if not (has_shape or are_fractions or are_bytes or _are_pictures(inner)):
        return None
    if len(varying) == 1:
        return varying[0]
    if len(edges) < 2:
        return None
    width = table.shape[1]
    raise Flaw(
        f"a row has {width} values, one more than a picture of {width - 1}. Give columns: "
        f"[2, {width}] if the first holds labels, [1, {width - 1}] if the last does, or "
        f"[1, {width}] if all are neurons."
    )


def _are_whole(values: NDArray[np.float64]) -> bool:
    return bool((values == values.round()).all())


def _could_be_classes(column: NDArray[np.float64]) -> bool:
    return _are_whole(column) and bool((abs(column) < MOST_CLASSES).all())


def _are_pictures(rows: NDArray[np.float64]) -> bool:
    """Whether values go together with those one row of a square further on, as pixels do."""
    side = math.isqrt(rows.shape[1] + 1)
    centred = rows - rows.mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    together = (centred[:, side:] * centred[:, :-side]).mean()
    return bool(together > PICTURE_CORRELATION * centred.var() > 0)


def _refuse_one_hot(table: NDArray[np.float64], kept: range) -> None:
    """Labels that have a column for each class look like neurons beside a square picture."""
    if len(table) < FEWEST_ONE_HOT_ROWS or is_square(len(kept)):
        return
    for classes in range(2, min(MOST_CLASSES, len(kept) // 2) + 1):
        if not is_square(len(kept) - classes):
            continue
        for labels, picture in (kept[-classes:], kept[:-classes]), (kept[:classes], kept[classes:]):
            block = table[:, labels.start : labels.stop]
            is_one_hot = is_state(block).all() and ((block == 1).sum(axis=1) == 1).all()
            if is_one_hot and (block == 1).any(axis=0).sum() > 1:
                raise Flaw(
                    f"columns {labels.start + 1} to {labels.stop} have a single 1 in each row, as "
                    f"labels do. Give columns: [{picture.start + 1}, {picture.stop}] to leave them "
                    f"out, or [{kept.start + 1}, {kept.stop}] if they are neurons."
                )
