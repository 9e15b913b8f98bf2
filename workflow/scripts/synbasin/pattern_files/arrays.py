"""Find the patterns in an array, and turn its numbers into active and silent neurons."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from synbasin.pattern_files import records
from synbasin.pattern_files.records import (
    Flaw,
    Options,
    PatternFile,
    Shape,
    decoding,
    left_out,
    quoted,
    shape_advice,
)

NUMERIC = "biuf"  # NumPy's kinds of dtype
BY_ROWS = "a pattern a row"
PICK_ANOTHER = "give variable to pick another"
MOST_EVENT_COLUMNS = 6  # such as the trial, neuron and time of a spike

Place = Callable[[tuple[int, ...]], str]


def choose(candidates: Mapping[str, Sequence[int]], variable: str | None) -> str:
    """The name of the array that holds a file's patterns.

    `candidates` are the dimensions of its arrays of numbers, and `variable` is the user's choice.
    """
    if not candidates:
        raise Flaw("it holds no array of numbers. Save the patterns as one, with a pattern a row.")
    if variable in candidates:
        return str(variable)
    if variable is None:
        if "patterns" in candidates:
            return "patterns"
        # Scalars (rank 0) and vectors (1) beside a matrix or stack (2) are its settings and labels.
        ranks = {name: min(sum(n > 1 for n in sides), 2) for name, sides in candidates.items()}
        highest = max(ranks.values())
        candidates = {name: candidates[name] for name in ranks if ranks[name] == highest}
        if len(candidates) == 1:
            return next(iter(candidates))
    names = sorted(candidates, key=lambda name: (variable or "") not in name)  # the likeliest first
    listed = [f"{name} ({dimensions(candidates[name])})" for name in names]
    what = "several arrays" if variable is None else f"no array of numbers {quoted(variable)}, but"
    if len(listed) > 10:
        listed = [*listed[:10], "..."]
    raise Flaw(f"it holds {what}: {', '.join(listed)}. Pick one: give variable: {names[0]}, say.")


def choice_notes(chosen: str, names: Iterable[str]) -> list[str]:
    """Which of a file's arrays was read and which were not, if it has several."""
    others = [name for name in names if name != chosen]
    notes = [f"from the array {quoted(chosen)}", *left_out(others), PICK_ANOTHER]
    return notes if others else []


def dimensions(sides: Sequence[int]) -> str:
    """Such as "3 x 100"."""
    return " x ".join(map(str, sides)) or "1"


def full(value: Any) -> NDArray[Any]:
    """The value as an ordinary array, even if it is one of SciPy's sparse ones."""
    if hasattr(value, "tocsc"):
        records.at_most(math.prod(value.shape), records.MAX_VALUES, "values")
        with decoding("a sparse array"):
            if value.format not in ("csc", "csr", "bsr"):
                value = value.tocsr()
            value.check_format()  # toarray trusts the indices
            value = value.toarray()
    return np.asarray(value)


def from_array(
    values: NDArray[Any], options: Options, name: str = "", base: int = 0
) -> PatternFile:
    """The patterns in an array of numbers.

    Messages call it `name`, and count its indices from `base`, as the program that wrote it does.
    """
    if values.dtype.kind not in NUMERIC:
        raise Flaw(f"it holds {values.dtype}, not real numbers. Save an array of 0 and 1.", name)
    if values.size < 2:  # too small for a pattern, which this reports
        records.check_size(1, values.size)

    skipped = 0
    if values.ndim != 2:
        options.refuse_columns()
    elif options.columns:
        kept = options.columns_of(values.shape[1])
        values, skipped = values[:, kept.start : kept.stop], kept.start

    def place(index: tuple[int, ...]) -> str:
        """An index for a message, such as "xi[3, 40]"."""
        index = (*index[:-1], index[-1] + skipped)
        inside = ", ".join(str(i + base) for i in index)
        brackets = f"({inside})" if base else f"[{inside}]"  # as in MATLAB, or in Python
        return (name or "index ") + brackets

    found = arrange(to_bits(values, options, place), options.shape)
    if options.shape or values.ndim != 3 or 1 in values.shape or len({*values.shape[1:]}) == 1:
        return found
    return found.noting(*shape_advice(values.shape[:2], "if the last axis counts the pictures"))


def with_names(found: PatternFile, lists: Sequence[Sequence[str]]) -> PatternFile:
    """Name the patterns, if exactly one of these lists has a name for each of them."""
    fitting = [names for names in lists if len(names) == len(found.bits)]
    return found._replace(names=tuple(fitting[0])) if len(fitting) == 1 else found


def arrange(bits: NDArray[np.uint8], shape: Shape | None) -> PatternFile:
    """Make a row of each pattern in an array of one to four dimensions."""
    if bits.ndim == 4 and 1 in bits.shape[1:]:  # an axis for the one colour channel
        bits = bits.squeeze(next(axis for axis in (3, 1, 2) if bits.shape[axis] == 1))
    if bits.ndim > 3:
        raise Flaw(
            f"the array is {dimensions(bits.shape)}. Save it as patterns x neurons, or as "
            "patterns x rows x columns."
        )
    if bits.ndim == 3:
        return _pictures(bits, shape)
    is_column = bits.ndim == 2 and bits.shape[1] == 1
    if bits.ndim == 1 or is_column:
        bits = bits.reshape(1, -1)
    p, N = bits.shape
    found = _of_shape(bits, shape) if shape else PatternFile(bits, None, ())
    # No format says whether a matrix has its neurons across or down.
    if p == N == found.bits.shape[1]:
        return found.noting(f"{BY_ROWS}, so save the transpose if a pattern is a column")
    if shape:
        return found
    if is_column:
        return found.noting("the one column is one pattern", "give shape to cut it into several")
    return found.noting(*shape_advice((1, p), "to take a pattern from each column"))


def _pictures(bits: NDArray[np.uint8], shape: Shape | None) -> PatternFile:
    """The patterns in a stack of pictures. `shape` may show that it is along the last axis."""
    if shape and bits.shape[1:] != shape and bits.shape[:2] == shape:
        return _pictures(np.moveaxis(bits, 2, 0), shape).noting("stacked along the last axis")
    p, rows, columns = bits.shape
    if 1 in (rows, columns):
        return arrange(bits.reshape(p, -1), shape)
    if shape not in (None, (rows, columns)):
        raise Flaw(
            f"its pictures are {rows} x {columns}, and only image files are resized. Leave out "
            f"shape, or give shape: [{rows}, {columns}]."
        )
    found = PatternFile(bits.reshape(p, -1), (rows, columns), ())
    if p == rows == columns:  # so no shape can tell the axes apart
        return found.noting("stacked along the first axis, so reorder the axes if that is wrong")
    return found


def _of_shape(bits: NDArray[np.uint8], shape: Shape) -> PatternFile:
    """The patterns of this shape in a table.

    The table may have a pattern in each row or column, pictures one below the other, or all
    its patterns in one long row.
    """
    (height, width), N = bits.shape, math.prod(shape)
    if width == N:
        return PatternFile(bits, shape, ())
    stacked = width == shape[1] and height % shape[0] == 0
    if stacked and height == N:
        raise Flaw(
            f"its {height} x {width} values may be a pattern a column, or pictures one below the "
            "other. Save them with a pattern a row."
        )
    if stacked or (height == 1 and width % N == 0):
        return PatternFile(bits.reshape(-1, N), shape, ()).noting("filled line by line")
    if height == N:
        return PatternFile(bits.T, shape, ()).noting("a pattern a column")
    picking = f", or pick {N} of them with columns: [first, last]" if width > N else ""
    raise Flaw(
        f"shape = {list(shape)} makes {N} neurons, but a row has {width} values. Give a shape "
        f"whose product is {width}{picking}."
    )


# Turn numbers into active and silent neurons.


def is_state(values: NDArray[Any]) -> NDArray[np.bool_]:
    """Where the values are 0, 1 or -1."""
    return np.asarray((values == 0) | (values == 1) | (values == -1))


def to_bits(values: NDArray[Any], options: Options, place: Place) -> NDArray[np.uint8]:
    """1 for an active neuron and 0 for a silent one.

    `place` puts an index into `values` in words, for a message.
    """

    def first(wrong: NDArray[np.bool_]) -> tuple[int, ...]:
        return tuple(int(i) for i in np.unravel_index(wrong.argmax(), wrong.shape))

    if (missing := ~np.isfinite(values)).any():
        raise Flaw("the value is missing or not a number. Write 0 or 1.", place(first(missing)))
    low, high = float(values.min()), float(values.max())
    if (threshold := options.threshold) is not None:
        if not low <= threshold < high:
            raise Flaw(
                f"threshold = {threshold:g} makes all neurons alike, as the values run from "
                f"{low:g} to {high:g}. Give one between these."
            )
        return (values > threshold).astype(np.uint8)
    if (other := ~is_state(values)).any():
        if options.like and options.like.threshold is not None:
            return (values > options.like.threshold).astype(np.uint8)
        wrong = f"{values[first(other)]:.10g} is not 0, 1, -1, true or false."
        raise Flaw(f"{wrong} {_cure_for_numbers(values)}", place(first(other)))
    if low < 0 and (zeros := values == 0).any():
        rarer = min(zeros, values == -1, key=np.count_nonzero)
        raise Flaw(
            "both 0 and -1 occur. Use one of them for silent neurons, or give threshold: 0.5 to "
            "make both silent.",
            place(first(rarer)),
        )
    return (values > 0).astype(np.uint8)


def _cure_for_numbers(values: NDArray[Any]) -> str:
    """A threshold would also load a list of spikes or of active neurons, but as nonsense."""
    rows = values.reshape(-1, values.shape[-1])
    is_narrow = values.ndim == 2 and 1 < values.shape[1] <= MOST_EVENT_COLUMNS < len(values)
    has_senders = is_narrow and (values == np.round(values)).all(axis=0).any()
    rising = np.count_nonzero(rows[:, 1:] > rows[:, :-1], axis=1) > 0.9 * (rows.shape[1] - 1)
    is_slip = is_state(values).mean() > 0.9
    if not is_slip and (has_senders or (rising.mean() >= 0.5 and not is_narrow)):
        return (
            "A pattern is a row of neurons, with a value for each. If this lists spikes or the "
            "numbers of active neurons, make such rows of it first."
        )
    # Midway, as for grey levels. But counts and rates thin out upward from many zeros.
    midway = (float(values.min()) + float(values.max())) / 2
    positive = np.count_nonzero(values > 0)
    are_counts = values.min() == 0 and 2 * np.count_nonzero(values > midway) < positive
    advised = 0 if are_counts and positive <= 0.75 * values.size else midway
    return (
        f"Correct it, or give threshold: {advised:g}, say, to make the "
        f"{(values > advised).mean():.0%} above that active."
    )
