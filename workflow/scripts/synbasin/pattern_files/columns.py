"""Tell a table's neurons from the columns of names, labels and row numbers at its edges."""

import math
import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from synbasin.pattern_files.errors import Flaw
from synbasin.pattern_files.records import Options, is_square
from synbasin.pattern_files.values import is_state

TEXT, MISSING = math.nan, math.inf  # how a table's values mark the cells that are no numbers
INDEX_HEADING = re.compile(r"|#|index|idx|row|no\.?|nr\.?|unnamed: \d+|__index_level_\d+__", re.I)
LABEL_HEADING = re.compile(r"(name|label|id|class|target|digit|letter|char|pattern|file)s?", re.I)
MAX_LABEL_COLUMNS = 8


def neuron_columns(table: NDArray[np.float64], header: Sequence[str], options: Options) -> range:
    """The columns that are left without the labels at either edge. `header` may be empty."""
    kept = range(table.shape[1])
    # What headings and text show goes first, so that the guesses after it see the true width.
    for is_label in (_is_named_or_text, _is_numbering):
        for edge in (0, -1):
            for _ in range(MAX_LABEL_COLUMNS):
                part = slice(kept.start, kept.stop)
                if len(kept) < 3 or not is_label(table[:, part], header[part], edge, options):
                    break
                kept = kept[1:] if edge == 0 else kept[:-1]
    return kept


def name_column(table: NDArray[np.float64], header: Sequence[str], kept: range) -> int | None:
    """The column that best names the patterns: texts before numbers, and never row numbers."""
    others = [*range(kept.start), *range(kept.stop, table.shape[1])]
    if header:
        indices = [
            i for i in others if INDEX_HEADING.fullmatch(header[i]) and is_counting(table[:, i])
        ]
        others = [i for i in others if i not in indices]
    texts = [i for i in others if np.isnan(table[:, i]).any()]
    return next(iter(texts + others), None)


def is_counting(values: NDArray[np.float64]) -> bool:
    """Whether the values run 0, 1, 2, ... or 1, 2, 3, ..."""
    return values[0] in (0, 1) and np.array_equal(values, values[0] + np.arange(len(values)))


def _is_named_or_text(
    table: NDArray[np.float64], header: Sequence[str], edge: int, _: Options
) -> bool:
    """Whether the column at this edge holds labels, by its heading or because it is mostly text."""
    if header:
        heading, beside = header[edge], header[1 if edge == 0 else -2]
        if LABEL_HEADING.fullmatch(heading) or (INDEX_HEADING.fullmatch(heading) and edge == 0):
            return True
        # A word beside p1, p2, p3. Not so `x` beside `x.1`, which is how pandas tells twins apart.
        numbered = [any(map(str.isdigit, text)) for text in header]
        if len(header) > 4 and sum(numbered) == len(header) - 1 and not numbered[edge]:
            return not beside.startswith(heading)
    if len(table) == 1 and is_square(table.shape[1]):  # as likely a slip in a complete pattern
        return False
    return bool(np.isnan(table[:, edge]).mean() > 0.5)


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
    # Among grey levels only the width betrays labels. A picture's corner is then mostly blank.
    if not one_over or options.threshold is None or (N is None and width < 64):
        return False
    varying = [side for side in (0, -1) if (table[:, side] != table[0, side]).any()]
    if len(varying) == 1:
        return edge in varying
    raise Flaw(
        f"a row has {width} values, one more than a picture of {width - 1}. Head the column of "
        f"labels `label`, or give shape: [1, {width}] if all are neurons."
    )
