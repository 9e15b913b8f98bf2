"""Pictures drawn in text with two symbols, of which one may be the space."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

import numpy as np

from synbasin.pattern_files import layout, max_sizes
from synbasin.pattern_files.errors import Flaw, quoted
from synbasin.pattern_files.layout import SEPARATORS, Line, Role
from synbasin.pattern_files.records import Options, PatternFile

# From light to heavy. Letters that stand for false, no and white count as hollow.
FAINT, HOLLOW, PLAIN, SOLID = range(4)
WEIGHTS = dict.fromkeys(".·_-–—−`'~:", FAINT) | dict.fromkeys("0oOfFnNwW•", HOLLOW)
WEIGHTS |= dict.fromkeys("#@", SOLID)
UNSEPARATED = str.maketrans("", "", SEPARATORS + '"\ufe0f')  # the last follows some emoji


def symbols_in(text: str) -> str:
    """The line without its spaces and separators."""
    return text.translate(UNSEPARATED)


def could_be_drawn(text: str) -> bool:
    """Whether the line has several symbols, of two kinds at most."""
    return len(found := symbols_in(text)) > 1 and len(set(found)) <= 2


def read_grids(texts: Sequence[str], sample: Sequence[str], options: Options) -> PatternFile:
    """The pictures in a text's lines. `sample` holds some of those that could be drawn."""
    symbols = _symbols(sample)
    if len(symbols) == 1:
        rows = _spaced_rows(texts, symbols, options)
    else:
        rows = {i: row for i, text in enumerate(texts) if _is_of(row := symbols_in(text), symbols)}
    width = layout.commonest([len(row) for row in rows.values()])
    lines = [
        Line(i + 1, text, _role(text, rows.get(i), symbols, width)) for i, text in enumerate(texts)
    ]
    data = [rows[line.number - 1] for line in lines if line.role is Role.DATA]
    for line in lines:
        if line.role is Role.DATA and (length := len(rows[line.number - 1])) != width:
            raise Flaw(
                f"{length} symbols, but other lines have {width}. Make all equally long.",
                line.place,
            )
        if line.role is Role.TEXT and _resembles_row(line.text, symbols, width):
            odd = next(symbol for symbol in symbols_in(line.text) if symbol not in symbols)
            used = " and ".join(f"`{symbol}`" for symbol in symbols.ljust(2))
            raise Flaw(f"{quoted(odd)} in a grid of {used}. Use only these two.", line.place)
    codes = np.frombuffer("".join(data).encode("utf-32-le"), "<u4").reshape(-1, width)
    ink = _heavier(symbols)
    bits = (codes == ord(ink)).astype(np.uint8)
    found = layout.to_patterns(bits, lines, options.shape, drawn=True)
    return found.noting(f"{quoted(ink)} is {'silent' if options.invert else 'active'}")


def _is_of(row: str, symbols: str) -> bool:
    """Whether the row has symbols, and only these."""
    return bool(row) and not row.strip(symbols)


def _symbols(sample: Sequence[str]) -> str:
    """The grid's two symbols, or its one if the other is the space."""
    tally = Counter(symbol for text in sample for symbol in set(symbols_in(text)))
    first, *others = (symbol for symbol, _ in tally.most_common())
    own = [text for text in sample if first in text]
    beside = Counter(symbol for text in own for symbol in set(symbols_in(text)) - {first})
    if not others:
        return first
    second = max(others, key=lambda symbol: beside[symbol])
    is_even = len({len(symbols_in(text)) for text in own}) == 1
    is_partner = 4 * beside[second] >= len(own) or (beside[second] and _weight(first) == FAINT)
    return first + second if is_partner or is_even else first


def _spaced_rows(texts: Sequence[str], ink: str, options: Options) -> dict[int, str]:
    """The rows of grids on a ground of spaces, whose ends an editor may have trimmed."""
    rows = {
        i: text.replace('"', "") for i, text in enumerate(texts) if _is_of(symbols_in(text), ink)
    }
    if sum(len(text) == 1 and text.isalnum() and text != ink for text in texts) > 1:
        # Among letters that label grids, the X above an X that is drawn with Xs.
        rows = {i: row for i, row in rows.items() if row != ink or (i and texts[i - 1].strip())}
    in_cells = not any(ink * 2 in row for row in rows.values())
    for i, row in rows.items():
        if "\t" in row.rstrip() and not in_cells:
            raise Flaw("a tab has no certain width. Replace it with spaces.", f"line {i + 1}")
        cells = re.split("[\t,;]", row)
        if len(cells) > 1:
            rows[i] = "".join(c.strip() or " " for c in cells) if in_cells else " ".join(cells)
    step = 1 if any(ink in row[1::2] for row in rows.values()) else 2  # a space after each symbol
    rows = {i: row[::step] for i, row in rows.items()}
    width = max(len(row.rstrip()) for row in rows.values())
    lengths = [len(row) for row in rows.values()]
    if options.shape and options.shape[0] > 1 and options.shape[1] >= width:
        width = options.shape[1]
    elif 2 * lengths.count(usual := layout.commonest(lengths)) > len(lengths):
        width = max(width, usual)
    # Where empty lines part the grids, a full line of spaces is a row.
    full = [i for i, text in enumerate(texts) if text.isspace() and len(text[::step]) >= width]
    if any(not text for text in texts[min(rows) : max(rows)]):
        rows |= dict.fromkeys(full, "")
    max_sizes.at_most(len(rows) * width, max_sizes.MAX_VALUES, "values")
    return {i: row.rstrip().ljust(width) for i, row in rows.items()}


def _role(text: str, row: str | None, symbols: str, width: int) -> Role:
    """The role of a line. `row` is what it gives of a grid, if it has only the grid's symbols."""
    if row is not None and len(row) == 1 < width:
        return Role.COMMENT if row == "#" and text.startswith("# ") else Role.STUB
    if row is not None:
        return Role.DATA
    if not symbols_in(text) or layout.RULE.fullmatch(text):
        return Role.BLANK
    if layout.COMMENT.match(text):
        may_be_row = text.lstrip()[0] in symbols and _resembles_row(text, symbols, width)
        return Role.TEXT if may_be_row else Role.COMMENT
    return Role.TEXT


def _resembles_row(text: str, symbols: str, width: int) -> bool:
    """Whether a line has so many of the grid's symbols that it may be a damaged row."""
    found = symbols_in(text)
    known = sum(map(found.count, symbols))
    return known >= (2 if len(symbols) == 1 else max(2, width / 2)) and 2 * known >= len(found)


def _weight(symbol: str) -> int:
    """How dark a symbol looks, from FAINT to SOLID."""
    if symbol in WEIGHTS:
        return WEIGHTS[symbol]
    words = set(unicodedata.name(symbol, "").split())
    if words & {"WHITE", "LIGHT"}:
        return HOLLOW
    return SOLID if words & {"BLACK", "FULL", "DARK"} else PLAIN


def _heavier(symbols: str) -> str:
    """The darker of the symbols, which stands for an active neuron."""
    if len(symbols) == 2 and _weight(symbols[0]) == _weight(symbols[1]):
        raise Flaw(
            f"neither of `{symbols[0]}` and `{symbols[1]}` is clearly the heavier. Replace the "
            "active one with `#` and the other with `.`."
        )
    return max(symbols, key=_weight)
