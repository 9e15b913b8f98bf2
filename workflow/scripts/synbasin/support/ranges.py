"""The values each quantity may take, shared by the library's arguments and the config's keys."""

import difflib
import math
import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypeGuard


@dataclass(frozen=True)
class Range:
    """The numbers from `low` to `high`. An open end is not among them."""

    low: float
    high: float
    open_low: bool = False
    open_high: bool = False
    integer: bool = False

    def __contains__(self, value: float) -> bool:
        above = value > self.low if self.open_low else value >= self.low
        below = value < self.high if self.open_high else value <= self.high
        return above and below and (not self.integer or value == math.floor(value))

    def __str__(self) -> str:
        kind = "a whole number" if self.integer else "a number"
        low, high = (f"{end:.15g}" for end in (self.low, self.high))
        if not (self.open_low or self.open_high):
            return f"{kind} from {low} to {high}"
        return (
            f"{kind} {'above' if self.open_low else 'at least'} {low} "
            f"and {'below' if self.open_high else 'at most'} {high}"
        )


# Those of the model's own parameters are in `parameters`.
RANGES = {
    "N": Range(2, 1_000_000, integer=True),
    "p": Range(1, 10_000_000, integer=True),
    "alpha": Range(0, 1000, open_low=True),
    "m0": Range(0, 1),
    "m0_step": Range(0.001, 1),
    "success": Range(0, 1, open_low=True),
    "steps": Range(0, 1_000_000, integer=True),
    "trials": Range(1, 10_000, integer=True),
    "trial": Range(0, 9_999, integer=True),
    "seed": Range(0, 2**32 - 1, integer=True),
}
SIDE = Range(1, RANGES["N"].high, integer=True)  # of a picture or a table
PAIRS = {
    "shape": "rows and columns, as in [10, 12]",
    "columns": "the first and the last, counted from 1, as in [1, 64]",
}
LONGEST_SHOWN = 60  # characters of a value
LEAST_LIKENESS = 0.75  # of a misspelling: about one wrong letter in four


def as_python(value: Any) -> Any:
    """NumPy's values as Python's own, and any mapping or sequence as a dict or a list."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Mapping):
        return {key: as_python(item) for key, item in value.items()}
    return [as_python(item) for item in value] if is_sequence(value) else value


def is_sequence(value: object) -> TypeGuard[Sequence[Any]]:
    """Whether it is a list, a tuple, or another library's kind of them."""
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def brief(value: object) -> str:
    """A value for a message: on one line, and cut short if it is long."""
    text = repr(value).replace("\n", " ")
    return text if len(text) <= LONGEST_SHOWN else f"{text[:LONGEST_SHOWN]}..."


def refuse_mask(key: str, values: Any) -> None:
    """NumPy would take the values under a masked array's mask, without a word."""
    parts = values if isinstance(values, list | tuple) else [values]
    if any(hasattr(part, "recordmask") and part.mask.any() for part in parts):
        raise ValueError(
            f"{key} has masked values. Say what they stand for, as in `array.filled(0)`."
        )


def checked(key: str, value: object, allowed: Range | None = None) -> float:
    """Return `value` as a float, or raise a ValueError that names the key and the cure."""
    allowed, value = allowed or RANGES[key], as_python(value)
    if isinstance(value, bool) or not isinstance(value, Real):
        raise ValueError(f"{key} = {brief(value)} is not a number. Give {allowed}.")
    if value not in allowed:  # type: ignore[operator]
        raise ValueError(f"{key} = {value} is out of range. Give {allowed}.")
    return float(value) + 0.0  # adding zero turns -0.0 into 0.0


def checked_switch(key: str, value: object) -> bool:
    """As `checked`, for True or False."""
    value = as_python(value)
    if not isinstance(value, bool):
        raise ValueError(f"{key} = {brief(value)}. Give True or False.")
    return value


def checked_word(key: str, value: object, words: Sequence[str]) -> str:
    """As `checked`, for one of these words."""
    value = as_python(value)
    if not isinstance(value, str) or value not in words:
        raise ValueError(
            f"{key} = {brief(value)} is not known. Give {' or '.join(map(repr, words))}."
        )
    return value


def checked_pair(key: str, value: object) -> tuple[int, int]:
    """As `checked`, for a `shape` or for `columns`."""
    pair = as_python(value)
    is_pair = isinstance(pair, list) and len(pair) == 2
    if not (is_pair and all(type(one) in (int, float) and one in SIDE for one in pair)):
        raise ValueError(f"{key} = {brief(pair)} is no pair of whole numbers. Give {PAIRS[key]}.")
    if key == "columns" and pair[0] > pair[1]:
        raise ValueError(f"{key} = {pair} runs backward. Give {PAIRS[key]}.")
    return int(pair[0]), int(pair[1])


def spelling(word: str) -> str:
    """A word without regard to case, padding, or dash against underscore."""
    return re.sub("[- ]", "_", unicodedata.normalize("NFKC", word).strip().lower())


def suggestion(typed: str, known: Collection[str]) -> str:
    """A sentence with the known word that was probably meant, or else with all of them."""
    word, by_spelling = spelling(typed), {spelling(name): name for name in known}
    near = difflib.get_close_matches(word, by_spelling, n=1, cutoff=LEAST_LIKENESS)
    near += [name for name in by_spelling if sorted(name) == sorted(word)]  # letters swapped
    near += [name for name in by_spelling if len(word) >= 3 and name.startswith(word)]  # cut short
    near += [name for name in by_spelling if len(name) >= 3 and word.startswith(f"{name}_")]
    return f"Did you mean `{by_spelling[near[0]]}`?" if near else f"Use one of: {', '.join(known)}."


def scan_overlaps(m0_step: float) -> list[float]:
    """The cues of a basin scan, simulated or predicted: 1, 1 - m0_step, ... down to zero."""
    return [round(1 - k * m0_step, 9) + 0.0 for k in range(int(1 / m0_step + 1e-9) + 1)]
