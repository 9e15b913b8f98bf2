"""Decode a text file, and tell rows of numbers from grids of symbols."""

import codecs
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from synbasin.pattern_files import layout, records, tables
from synbasin.pattern_files.array_files import read_matrix_market
from synbasin.pattern_files.layout import SEPARATORS, Line, Role
from synbasin.pattern_files.records import Flaw, Options, PatternFile, quoted
from synbasin.support.ranges import RANGES

MARKED_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
LINE_END = re.compile(r"\r\r\n|\r\n|[\n\r\f\x85\u2028]")  # the first is Python's csv on Windows
INVISIBLE = re.compile("[\ufeff\u200b\x1a]")
SPACES = re.compile("[\xa0\u2007\u202f\u3000]")
OPEN_CELL = re.compile(r'(?<![^,;|\s])"([^"]|"")*+$')
CLOSED_CELL = re.compile(r'([^"]|"")*+"(?![^,;|\s])')
SAMPLE_LINES, SAMPLE_CHARACTERS = 400, 100_000
FORMATS = "Give .npy, .npz, .mat, HDF5, idx, Parquet, CSV, grids of two symbols, or images."

# From light to heavy. Letters that stand for false, no and white count as hollow.
FAINT, HOLLOW, PLAIN, SOLID = range(4)
WEIGHTS = dict.fromkeys(".·_-–—−`'~:", FAINT) | dict.fromkeys("0oOfFnNwW•", HOLLOW)


def read_text(content: bytes, options: Options, *, drawn: bool = False) -> PatternFile:
    """The patterns in a text file. If `drawn`, a lone block of digits is one picture."""
    records.at_most(len(content), records.MAX_TEXT_BYTES, "bytes of text", "Save it as .npy.")
    text = SPACES.sub(" ", INVISIBLE.sub("", _decode(content)))
    if text.startswith("# Created by Octave"):
        raise Flaw("Octave's own text format. Save it with: save -v7 patterns.mat patterns")
    if text.startswith("version https://git-lfs"):
        raise Flaw("only a Git LFS pointer to the file. Fetch it with `git lfs pull`.")
    if banner := re.search(r"^\s*\S*%matrixmarket(?= )", text[:1000], re.I | re.M):
        return read_matrix_market(LINE_END.sub("\n", text[banner.end() :]), options)
    lines = LINE_END.split(text, records.MAX_LINES + 1)
    records.at_most(len(lines) - 1, records.MAX_LINES, "lines or more", "Save it as .npy.")
    for number, line in enumerate(lines, 1):
        if _is_overlong(line):
            raise Flaw(
                f"over the limit of {RANGES['N'].high:,} values a line. Use smaller patterns.",
                f"line {number}",
            )

    _join_quoted_cells(lines)
    sample = _sample(lines)
    uncommented = [line for line in sample if not layout.COMMENT.match(line)]
    rows = [line for line in uncommented if tables.could_be_row(line)]
    # Ones among spaces are a drawing, unless a row with silent neurons shows them to be numbers.
    if not any(_has_silent(row) for row in rows):
        rows = [row for row in rows if row.strip("1 ")]
    numeric = set(rows)
    drawings = [line for line in sample if line not in numeric and could_be_drawn(line)]
    lone = [line for line in uncommented if tables.is_number(line)]
    if len(lone) > 2 * len(rows) and len(lone) > len(drawings) and _has_silent(" ".join(lone)):
        rows = lone  # a value a line
    if len(drawings) > len(rows) and not all(set(line) <= set("-=_~` ") for line in drawings):
        options.refuse_columns()
        return read_grids(lines, drawings, options)
    if not rows:
        raise Flaw(f"no rows of values and no grids of two symbols. {FORMATS}", "from line 1 on")
    return tables.read_table(lines, rows, options, drawn=drawn)


def _join_quoted_cells(lines: list[str]) -> None:
    """A cell in quotes may have line breaks. Empty lines stay behind, and keep the numbering."""
    for first, last in pairwise([i for i, line in enumerate(lines) if line.count('"') % 2]):
        start, end = OPEN_CELL.search(lines[first]), CLOSED_CELL.match(lines[last])
        if not (start and end):
            continue
        inside = [start[0], *lines[first + 1 : last], end[0]]
        if not any(map(tables.could_be_row, inside)):  # or two stray quotes would swallow rows
            lines[first : last + 1] = ["\n".join(lines[first : last + 1]), *[""] * (last - first)]


def _is_overlong(line: str) -> bool:
    """Whether the line has more values than any pattern can."""
    most = records.MAX_LINE_VALUES
    if len(line) <= most:
        return False
    pieces = re.split(r"[,;|]\s*|\s+", line, maxsplit=most)
    return len(pieces) > most or max(map(len, pieces)) > most


def _has_silent(row: str) -> bool:
    """Whether the row has a 0 or a -1."""
    pieces = tables.tokens(row[:2000])
    is_packed = len(pieces) == 1 and not pieces[0].strip("01") and "0" in pieces[0]
    return is_packed or any(tables.value(piece) in (0, -1) for piece in pieces)


def _sample(lines: list[str]) -> list[str]:
    """Lines from all over the file, as a long preamble must not decide its kind."""
    filled = [line for line in lines if line.strip(layout.SEPARATORS)]
    if not filled:
        raise Flaw("the file is empty. Save at least one pattern in it.")
    wanted = min(SAMPLE_LINES, max(9, SAMPLE_CHARACTERS * len(filled) // sum(map(len, filled))))
    if len(filled) <= wanted:
        return filled
    # In runs of three, so that no stride meets only the labels.
    starts = range(0, len(filled), math.ceil(3 * len(filled) / wanted))
    return [line for start in starts for line in filled[start : start + 3]]


def _decode(raw: bytes) -> str:
    """The text, by its byte order mark or the likeliest encoding."""
    marked = (name for mark, name in MARKED_ENCODINGS.items() if raw.startswith(mark))
    encoding = next(marked, "utf-8-sig")
    head = raw[:1000]
    if encoding == "utf-8-sig" and 3 * head.count(0) > len(head):  # UTF-16 without its mark
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError:
        # Values are ASCII in every code page, so a wrong guess can only misspell a name.
        text = raw.decode("cp1252", "replace")
    if re.search("[\0-\x08]", text):
        raise Flaw(f"neither text nor a known format. {FORMATS}")
    return text


# Pictures drawn in text with two symbols, of which one may be the space.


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
    if len(symbols) == 1:
        found = found.noting("spaces are pixels, but empty rows and columns may be lost")
    if options.invert:
        return found.noting(f"{quoted(ink)} is silent")
    return found.noting(f"{quoted(ink)} is active", records.SWAP)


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
    records.at_most(len(rows) * width, records.MAX_VALUES, "values")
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
