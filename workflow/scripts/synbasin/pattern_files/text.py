"""Decode a text file, and tell rows of numbers from grids of symbols."""

import codecs
import math
import re

from synbasin.pattern_files import cells, grids, layout, max_sizes, tables
from synbasin.pattern_files.errors import Flaw
from synbasin.pattern_files.records import Options, PatternFile
from synbasin.ranges import RANGES

MARKED_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
LINE_END = re.compile(r"\r\r\n|\r\n|[\n\r\f\x85\u2028]")  # the first is Python's csv on Windows
INVISIBLE = re.compile("[\ufeff\u200b\x1a]")
SPACES = re.compile("[\xa0\u2007\u202f\u3000]")
SAMPLE_LINES, SAMPLE_CHARACTERS = 400, 100_000
FORMATS = "Give .npy, .npz, .mat, idx, Parquet, CSV, grids of two symbols, or images."


def read_text(content: bytes, options: Options, *, drawn: bool = False) -> PatternFile:
    """The patterns in a text file. If `drawn`, a lone block of digits is one picture."""
    max_sizes.at_most(len(content), max_sizes.MAX_TEXT_BYTES, "bytes of text", "Save it as .npy.")
    text = SPACES.sub(" ", INVISIBLE.sub("", _decode(content)))
    if text.startswith("# Created by Octave"):
        raise Flaw("Octave's own text format. Save it with: save -v7 patterns.mat patterns")
    if text.startswith("version https://git-lfs"):
        raise Flaw("only a Git LFS pointer to the file. Fetch it with `git lfs pull`.")
    lines = LINE_END.split(text, max_sizes.MAX_LINES + 1)
    max_sizes.at_most(len(lines) - 1, max_sizes.MAX_LINES, "lines or more", "Save it as .npy.")
    for number, line in enumerate(lines, 1):
        if _is_overlong(line):
            raise Flaw(
                f"over the limit of {RANGES['N'].high:,} values a line. Use smaller patterns.",
                f"line {number}",
            )

    sample = _sample(lines)
    uncommented = [line for line in sample if not layout.COMMENT.match(line)]
    rows = [line for line in uncommented if tables.could_be_row(line)]
    # Ones among spaces are a drawing, unless a row with silent neurons shows them to be numbers.
    if not any(_has_silent(row) for row in rows):
        rows = [row for row in rows if row.strip("1 ")]
    numeric = set(rows)
    drawings = [line for line in sample if line not in numeric and grids.could_be_drawn(line)]
    lone = [line for line in uncommented if cells.is_number(line)]
    if len(lone) > 2 * len(rows) and len(lone) > len(drawings) and _has_silent(" ".join(lone)):
        rows = lone  # a value a line
    if len(drawings) > len(rows) and not all(set(line) <= set("-=_~` ") for line in drawings):
        options.refuse_columns()
        return grids.read_grids(lines, drawings, options)
    if not rows:
        raise Flaw(f"no rows of values and no grids of two symbols. {FORMATS}", "from line 1 on")
    return tables.read_table(lines, rows, options, drawn=drawn)


def _is_overlong(line: str) -> bool:
    """Whether the line has more values than any pattern can."""
    most = max_sizes.MAX_LINE_VALUES
    if len(line) <= most:
        return False
    pieces = re.split(r"[,;|]\s*|\s+", line, maxsplit=most)
    return len(pieces) > most or max(map(len, pieces)) > most


def _has_silent(row: str) -> bool:
    """Whether the row has a 0 or a -1."""
    pieces = cells.tokens(row[:2000])
    is_packed = len(pieces) == 1 and not pieces[0].strip("01") and "0" in pieces[0]
    return is_packed or any(cells.value(piece) in (0, -1) for piece in pieces)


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
