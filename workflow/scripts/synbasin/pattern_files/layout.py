"""Group a text's rows of values into patterns: a row each, or a block of rows each."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from synbasin.pattern_files import arrays
from synbasin.pattern_files.records import (
    Flaw,
    PatternFile,
    Shape,
    is_square,
    left_out,
    quoted,
    shape_advice,
)

COMMENT = re.compile(r"\s*(#|%|//)")
RULE = re.compile(r"\s*([-=_~*`])\1{2,}\s*")
SEPARATORS = " \t,;"
MAX_ASPECT = 3  # of a block that passes for a picture
WIDE_TABLE = 16  # values a line: from here on, two blocks may well be a table's two halves


class Role(Enum):
    DATA = auto()
    BLANK = auto()
    COMMENT = auto()
    TEXT = auto()  # a title or a label
    STUB = auto()  # a label such as `1`, or what is left of a row


class Line(NamedTuple):
    number: int
    text: str
    role: Role

    @property
    def place(self) -> str:
        return f"line {self.number}"


@dataclass
class RowBlock:
    """Rows that follow each other, and the words above them."""

    first: Line
    above: list[Line] = field(default_factory=list)
    height: int = 0


def commonest(numbers: Sequence[int]) -> int:
    """The commonest number. Of equally common ones the larger, as damage more often shortens."""
    tally = Counter(numbers)
    return max(tally, key=lambda number: (tally[number], number))


def to_patterns(
    bits: NDArray[np.uint8], lines: Sequence[Line], shape: Shape | None, *, drawn: bool
) -> PatternFile:
    """The patterns in `bits`, which has a row for each line of data.

    If the text was `drawn`, a lone block of rows may be one picture.
    """
    blocks = find_blocks(_labels_raised(_single_spaced(lines)))
    width = bits.shape[1]
    if shape and width != shape[1]:
        are_pictures = False
    elif shape:
        are_pictures = shape[0] > 1 and len(blocks) > 1
    else:
        are_pictures = _are_pictures([block.height for block in blocks], width, drawn)
    if not are_pictures and not (width == 1 and len(blocks) > 1):
        names = labels(blocks, are_patterns=all(block.height == 1 for block in blocks))
        found = arrays.with_names(arrays.arrange(bits, shape), [names])
        return found.noting(*text_notes(blocks, lines, names))
    names = labels(blocks, are_patterns=True)
    height = commonest([block.height for block in blocks])
    for block in blocks:
        if block.height != height:
            other = f" If each line is a pattern, give shape: {_as_rows(width)}."
            raise Flaw(
                f"this grid has {block.height} rows, but others have {height}. Give all the same "
                "rows, with `.` or 0 in empty ones, and a blank line between grids."
                + ("" if names else other),
                block.first.place,
            )
    if not (shape or drawn or names):
        _refuse_halves(blocks, width)
    found = arrays.with_names(arrays.arrange(bits.reshape(-1, height, width), shape), [names])
    found = found.noting("each block of lines is a picture", *text_notes(blocks, lines, names))
    if shape or names:
        return found
    return found.noting(*shape_advice(_as_rows(width), "to take a pattern from each line"))


def text_notes(
    blocks: Sequence[RowBlock], lines: Sequence[Line], names: Sequence[str]
) -> list[str]:
    """A note on the lines of words, such as titles and comments, that name no pattern."""
    used = {block.above[-1].number for block in blocks} if names else set()
    words = [line for line in lines if line.role not in (Role.DATA, Role.BLANK)]
    return left_out([line.text for line in words if line.number not in used], "line")


def _refuse_halves(blocks: Sequence[RowBlock], width: int) -> None:
    """Two blocks of numbers that are not square are as likely a table with a stray empty line."""
    height = blocks[0].height
    if len(blocks) == 2 and height != width and (width >= WIDE_TABLE or width == 2 * height):
        raise Flaw(
            "this empty line may part two pictures, or be a slip in a table of "
            f"{2 * height} patterns. Give shape: [{height}, {width}] for the pictures. For a "
            f"pattern a line, delete the empty line or give shape: {_as_rows(width)}.",
            f"line {blocks[1].first.number - 1}",
        )


def _single_spaced(lines: Sequence[Line]) -> Sequence[Line]:
    """Where a blank line follows every row, as after pasting, only wider gaps part anything."""
    at = [i for i, line in enumerate(lines) if line.role is Role.DATA]
    gaps = {below - above for above, below in pairwise(at)}
    if len(gaps) < 2 or min(gaps) != 2:
        return lines
    spacers = {i + 1 for i in at}
    return [line for i, line in enumerate(lines) if i not in spacers or line.role is not Role.BLANK]


def _labels_raised(lines: Sequence[Line]) -> Sequence[Line]:
    """Where a label stands right below every grid, the last one too, move each above its grid."""
    is_data = [False, *(line.role is Role.DATA for line in lines), False]
    edges = [i for i, (above, here) in enumerate(pairwise(is_data)) if above != here]
    spans = list(zip(edges[::2], edges[1::2], strict=True))
    if len(spans) < 2 or spans[-1][1] == len(lines):
        return lines
    if any(
        end - start < 2 or lines[end].role not in (Role.TEXT, Role.STUB) for start, end in spans
    ):
        return lines
    raised = list(lines)
    for start, end in spans:
        raised[start : end + 1] = [lines[end], *lines[start:end]]
    return raised


def find_blocks(lines: Sequence[Line]) -> list[RowBlock]:
    """The runs of data lines, each with the words above it."""
    blocks: list[RowBlock] = []
    above: list[Line] = []
    previous, end = Role.BLANK, 0
    for line in lines:
        if line.role is Role.DATA:
            if previous is not Role.DATA:
                blocks.append(RowBlock(line, above))
                above = []
            blocks[-1].height += 1
            end = line.number + 1
        elif line.role is not Role.BLANK:
            above.append(line)
        previous = line.role
    # A footnote stands apart. Words right below the data may be its last row, damaged.
    for line in above:
        if line.role is Role.STUB or (line.role is Role.TEXT and line.number == end):
            raise stray(line)
    return blocks


def labels(blocks: Sequence[RowBlock], *, are_patterns: bool) -> list[str]:
    """The blocks' labels, if they `are_patterns` and each has one. Other words are refused."""
    last = [block.above[-1] for block in blocks if block.above]
    labelled = are_patterns and len(last) == len(blocks) > 1
    if labelled and any(line.role is Role.STUB for line in last):
        labelled = all(len(line.text.strip(SEPARATORS)) <= 3 for line in last)
    for block in blocks:
        for line in block.above:
            is_title = line.role is Role.TEXT and block is blocks[0]
            is_label = labelled and (line.role is Role.TEXT or line is block.above[-1])
            if not (is_title or is_label or line.role is Role.COMMENT):
                raise stray(line)
    trimmed = (line.text.strip(SEPARATORS + '#%/:=[]"') or line.text.strip() for line in last)
    return list(trimmed) if labelled else []


def stray(line: Line) -> Flaw:
    """The error for a line that is neither data, nor a label, nor a comment."""
    return Flaw(
        f"{quoted(line.text)} is not a complete row of a pattern. Correct or delete it, or begin "
        "it with `% ` if it is a comment.",
        line.place,
    )


def _are_pictures(heights: list[int], width: int, drawn: bool) -> bool:
    """Whether blocks of these heights are pictures, and not a table with blank lines in it."""
    height = commonest(heights)
    is_one_table = len(heights) == 1 or (len(heights) == 2 and 1 in heights)
    if max(heights) == 1 or (is_one_table and not drawn):
        return False
    fits = height > 1 and max(height, width) <= MAX_ASPECT * min(height, width)
    flattened = width >= 16 and is_square(width)  # a row could be a whole square picture
    if len(set(heights)) > 1:
        alike = heights.count(height) > 1 or max(heights) - min(heights) <= 2
        return (drawn and not flattened) or (fits and (alike or not flattened))
    if fits and (drawn or not flattened or height >= width):
        return True
    if width > MAX_ASPECT * height and (flattened or height == 2 or width >= 8 * height):
        return False
    if drawn and len(heights) > 1:
        return True
    raise Flaw(
        f"{height} lines of {width} values may be one picture or {height} patterns. Give "
        f"shape: [{height}, {width}] for a picture, or shape: {_as_rows(width)} for a pattern a "
        "line."
    )


def _as_rows(width: int) -> list[int]:
    """The `shape` that makes a pattern of each line of this width."""
    return [math.isqrt(width), math.isqrt(width)] if is_square(width) else [1, width]
