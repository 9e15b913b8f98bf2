"""Split a line of delimited text into cells, and read them as numbers."""

import csv
import math
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from synbasin.pattern_files.columns import MISSING, TEXT

DELIMITERS = "\t;,| "  # the earlier wins a tie
NUMBER = re.compile(r"[-+]?(\d+(\.\d*|,\d+)?|\.\d+)(e[-+]?\d+)?", re.ASCII)
BIT_STRING = re.compile(r"[01]{2,}")
WORDS = dict.fromkeys(["true", "yes", "wahr", "vrai", "verdadero"], 1.0)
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


def split(text: str, delimiter: str) -> list[str]:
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
        return sum(max(0, sum(map(worth, split(text, delimiter)))) for text in sample)

    return max(DELIMITERS, key=score)
