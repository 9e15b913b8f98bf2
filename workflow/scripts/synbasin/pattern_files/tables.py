"""Delimited text: rows of numbers, with whatever people put above and beside them."""

import csv
import math
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from synbasin.pattern_files import arrays, columns, layout, records
from synbasin.pattern_files.arrays import is_state, to_bits
from synbasin.pattern_files.columns import MISSING, TEXT
from synbasin.pattern_files.layout import Line, Role
from synbasin.pattern_files.records import Flaw, Options, PatternFile, quoted

BRACKETED = re.compile(r"[\[({]\s*[-+]?\d[\d.]*[,;\s]+[-+]?\d")
MAX_SIZES = 4  # on a line such as `10 10 7`, which announces rows, columns and patterns

DELIMITERS = "\t;,| "  # the earlier wins a tie
NUMBER = re.compile(r"[-+]?(\d+(\.\d*|,\d+)?|\.\d+)(e[-+]?\d+)?", re.ASCII)
BIT_STRING = re.compile(r"[01]{2,}")
WORDS = dict.fromkeys(["true", "yes", "wahr", "vrai", "verdadero"], 1.0)


def could_be_row(text: str) -> bool:
    """Whether a line is mostly values, so that it may never be passed over as a title."""
    pieces = tokens(text[:2000])
    numbers = sum(map(is_number, pieces))
    if numbers >= 2 and 2 * numbers >= len(pieces):
        return True
    return any(
        len(piece) > 3 and piece.count("0") + piece.count("1") > 0.7 * len(piece)
        for piece in pieces[:1] + pieces[-1:]
        if len(pieces) <= 3
    )


def read_table(
    texts: Sequence[str], sample: Sequence[str], options: Options, *, drawn: bool
) -> PatternFile:
    """The patterns in a text's lines. `sample` holds some of those that could be rows."""
    reader = _Reader(sample, options)
    lines = [reader.read_line(number, text) for number, text in enumerate(texts, 1)]
    rows = [line for line in lines if line.role is Role.DATA]
    if not rows:
        records.check_size(0, 0)
    table, header = np.stack(reader.rows), reader.header
    has_names = is_state(table[:, 0]).mean() <= 0.5 or columns.is_counting(table[:, 0])
    if reader.is_header_short and (not has_names or not header[1]):
        header = []  # no names are there to lack a heading, so it is a title or a damaged header
    # Spreadsheets save the empty columns to the left of a table.
    margin = int((table != columns.MISSING).any(axis=0).argmax())
    if options.columns or any(reader.split(rows[0].text)[:margin]):
        margin = 0
    table, header = table[:, margin:], header[margin:]
    kept = columns.neuron_columns(table, header, options)

    def place(index: tuple[int, ...]) -> str:
        line, column = rows[index[0]], margin + kept[index[1]]
        cell = reader.split(line.text)[column]
        return f"{line.place}, column {column + 1}" + (f" ({quoted(cell)})" if cell else "")

    bits = to_bits(table[:, kept.start : kept.stop], options, place)
    remarks = []
    if reader.separators >= reader.width:
        what = "remarks" if reader.has_remarks else "empty cells"
        remarks = [f"left out the {what} after column {reader.width}"]
    if not header and len(kept) == table.shape[1]:
        return layout.to_patterns(bits, lines, options.shape, drawn=drawn).noting(*remarks)
    # With headings or names it is a table, in which blank lines mean nothing.
    blocks = layout.find_blocks(lines)
    layout.labels(blocks, are_patterns=False)
    at = columns.name_column(table, header, kept)
    names = [] if at is None else [reader.split(row.text)[margin + at].strip() for row in rows]
    found = arrays.with_names(arrays.arrange(bits, options.shape), [names])

    titles = [str(margin + i + 1) for i in range(table.shape[1])]
    if header:
        titles = [heading or number for heading, number in zip(header, titles, strict=True)]
        found = found.noting("the first row holds headings")
    notes = columns.column_notes(titles, kept, at if found.names else None)
    if not options.columns:
        notes += columns.column_advice(table, header, kept)
    return found.noting(*notes, *remarks, *layout.text_notes(blocks, lines, []))


class _Reader:
    """Gives each line its role, and keeps the header and the rows' values."""

    def __init__(self, sample: Sequence[str], options: Options) -> None:
        self.delimiter = find_delimiter(sample)
        self.has_greys = options.has_greys
        rows = [cells_of(text, self.delimiter) for text in sample]
        packed = sum(self._packed(row) is not None for row in rows)
        self.is_packed = 2 * packed >= len(rows)  # 010110, with nothing between the values
        self.separators, self.has_remarks = 0, False
        self.width = layout.commonest([len(self.split(text)) for text in sample])
        if self.delimiter != " " and not self.is_packed:
            self._allow_for_remarks(sample)
        self.header: list[str] = []
        self.is_header_short = False
        self.rows: list[NDArray[np.float64]] = []

    def _allow_for_remarks(self, sample: Sequence[str]) -> None:
        """If all rows have the same separators, the last columns may be filled in only some."""
        whole = [split_whole(text, self.delimiter) for text in sample]
        if len({len(row) for row in whole}) > 1:
            return
        self.separators = len(whole[0]) - 1
        rows = [cells_of(text, self.delimiter) for text in sample]
        while self.width > min(map(len, rows)):
            if any(is_number(row[self.width - 1]) for row in whole):
                break
            self.width -= 1

    @staticmethod
    def _packed(row: list[str]) -> int | None:
        """The place of a row's string of bits, if it has one and at most labels beside it."""
        at = max(range(len(row)), key=lambda i: len(row[i]))
        is_packed = len(row) <= 3 and BIT_STRING.fullmatch(row[at].strip())
        return at if is_packed and (len(row) == 1 or len(row[at]) > 3) else None

    def split(self, text: str) -> list[str]:
        """A line's cells, with a string of bits as a cell for each."""
        row = cells_of(text, self.delimiter)
        if self.is_packed and (at := self._packed(row)) is not None:
            return [*row[:at], *row[at].strip(), *row[at + 1 :]]
        if self.separators and len(row) > self.width and self._are_remarks(text, row):
            self.has_remarks = True
            return row[: self.width]
        return row

    def _are_remarks(self, text: str, row: list[str]) -> bool:
        """Whether the cells past the table's width are words, and not more of its neurons."""
        if len(split_whole(text, self.delimiter)) != self.separators + 1:
            return False
        beyond, last = row[self.width :], row[self.width - 1]
        if is_number(last):
            return not any(map(is_number, beyond))
        # Among headings, n25 after n24 is a neuron whose values are missing.
        return not any(re.sub(r"\d", "", cell) == re.sub(r"\d", "", last) for cell in beyond)

    def read_line(self, number: int, text: str) -> Line:
        """The line with its role. A header or a row of values is also kept."""
        line = Line(number, text, Role.DATA)
        return line._replace(role=self._role(line))

    def _role(self, line: Line) -> Role:
        text = line.text
        if not text.strip(layout.SEPARATORS + '"') or layout.RULE.fullmatch(text):
            return Role.BLANK
        row = self.split(text)
        if layout.COMMENT.match(text):
            # A row may begin with `#1` or `#N/A`, and a font has a pattern named `#`.
            is_cell = re.match(r"#\w", text) or (row[0] in "#%" and len(row) == self.width)
            if not (is_cell and could_be_row(text)):
                return Role.COMMENT
        values = np.fromiter(map(value, row), np.float64, len(row))
        if self._is_header(row, values):
            # R leaves out the heading above the rows' names.
            self.is_header_short = len(row) < self.width
            self.header = [""] * (self.width - len(row)) + [cell.strip() for cell in row]
            return Role.BLANK
        if self.header and [cell.strip() for cell in row] == self.header:  # files were joined
            return Role.BLANK
        numbers = np.count_nonzero(np.isfinite(values))
        if numbers and not self.rows and BRACKETED.search(text) and could_be_row(text):
            raise Flaw("values in brackets. Remove them, and write a pattern a line.", line.place)
        if len(row) == self.width and (numbers or self.width > 2):
            if not self.rows and 2 * numbers < self.width and self._is_title(text):
                return Role.TEXT
            self.rows.append(values)
            return Role.DATA
        return self._role_of_other_width(line, len(row))

    def _is_title(self, text: str) -> bool:
        """Words that happen to be as many as the columns."""
        return self.delimiter == " " and len(set(text.split())) > 2 and not could_be_row(text)

    def _is_header(self, row: list[str], values: NDArray[np.float64]) -> bool:
        """Whether these cells are headings: distinct words, or the columns' numbers."""
        if self.rows or self.is_packed or len(row) not in (self.width, self.width - 1):
            return False
        numbers = values[np.isfinite(values)]
        if len(numbers) > 2 and 2 * len(numbers) > len(row):
            return columns.is_counting(numbers)
        if self.delimiter == " " and not any(map(str.isdigit, row[len(row) // 2])):
            return False  # a sentence
        # A row of NA, or of unknown words for true and false, repeats itself.
        distinct = len({cell for cell in row if cell}) > min(len(row) - 1, 3)
        return distinct and not len(numbers) and len(row) > 1

    def _role_of_other_width(self, line: Line, count: int) -> Role:
        """The role of a line that is not as wide as the rows."""
        pieces = tokens(line.text[:2000])
        states = [value(piece) in (0, 1, -1) for piece in pieces]
        if len(pieces) == 1 and len(pieces[0]) <= 3 and is_number(pieces[0]):
            is_cut = self.is_packed and not pieces[0].strip("01") and int(pieces[0]) != self.width
            return Role.STUB if states[0] or is_cut or self.has_greys else Role.TEXT
        if not self.rows and not self.header and len(pieces) <= MAX_SIZES:
            sizes = [int(piece) for piece in pieces if re.fullmatch("[1-9][0-9]{0,6}", piece)]
            are_sizes = len(sizes) == len(pieces) > 1 and not all(states)
            if are_sizes and (not self.has_greys or self.width in sizes):
                return Role.TEXT
            # `Table 1 of 2`, `Letters 2010`
            if not self.has_greys and pieces and not is_number(pieces[0]) and sum(states) < 2:
                is_cut = self.delimiter != " " and count > 1 and any(states)
                if not is_cut and not (self.is_packed and could_be_row(line.text)):
                    return Role.TEXT
        # Headings above empty columns look like a title over rows with trailing separators.
        is_wide = count > self.width > 2 * MAX_SIZES
        is_delimited = count > 1 and self.delimiter != " "
        if could_be_row(line.text) or (is_delimited and (any(states) or is_wide)):
            if self.is_packed and count <= 3 and not BIT_STRING.fullmatch(pieces[-1]):
                raise layout.stray(line)
            raise Flaw(
                f"{count} {'column' if count == 1 else 'columns'}, but other rows have "
                f"{self.width}. Give every row as many, with the same separator.",
                line.place,
            )
        return Role.TEXT


# Split a line of delimited text into cells, and read them as numbers.


WORDS |= dict.fromkeys(["false", "no", "falsch", "faux", "falso"], 0.0)
WORDS |= dict.fromkeys(["", "na", "n/a", "#n/a", "nan", "null", "none", "?"], MISSING)
MAX_NUMBER_LENGTH = 64


@lru_cache(maxsize=4096)
def value(cell: str) -> float:
    """The cell's number, or else MISSING or TEXT. A comma in it is taken as a decimal comma."""
    word = unicodedata.normalize("NFKC", cell).strip(" \t'").lower().replace("−", "-")
    if len(word) <= MAX_NUMBER_LENGTH and NUMBER.fullmatch(word):
        return float(word.replace(",", "."))
    return WORDS.get(word, TEXT)


def is_number(cell: str) -> bool:
    return math.isfinite(value(cell))  # MISSING is infinity, and TEXT is NaN


def cells_of(text: str, delimiter: str) -> list[str]:
    """The line's cells, without empty ones at its end."""
    text = text.rstrip(" \t,;" + delimiter)
    if delimiter == " ":
        text = " ".join(text.split())
    return split_whole(text, delimiter)


def split_whole(text: str, delimiter: str) -> list[str]:
    """All the line's cells."""
    if '"' in text:
        try:
            return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:  # an overlong cell, which is refused later for what it holds
            pass
    return text.split(delimiter)


def tokens(text: str) -> list[str]:
    """The pieces of a line whatever its delimiter, for judging lines that do not fit."""
    return re.findall(r'[^\s,;|"]+', text)


def find_delimiter(sample: Sequence[str]) -> str:
    """The delimiter that splits these lines into the most numbers and the least text."""

    def worth(cell: str) -> int:
        if BIT_STRING.fullmatch(cell.strip()):  # such as 0110, which is four numbers
            return len(cell)
        return 1 if is_number(cell) else -1

    def score(delimiter: str) -> int:
        return sum(max(0, sum(map(worth, cells_of(text, delimiter)))) for text in sample)

    scores = {delimiter: score(delimiter) for delimiter in DELIMITERS}
    # A name such as `image 12` has one more number for the space, but its row is then too long.
    even = [
        delimiter
        for delimiter in DELIMITERS
        if len({len(cells_of(text, delimiter)) for text in sample}) == 1
        and 2 * scores[delimiter] > max(scores.values())
    ]
    return max(even or DELIMITERS, key=scores.__getitem__)
