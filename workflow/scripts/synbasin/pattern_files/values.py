"""Turn numbers into active and silent neurons."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from synbasin.pattern_files.errors import Flaw
from synbasin.pattern_files.records import Options

Place = Callable[[tuple[int, ...]], str]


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
        advised = _likely_threshold(values)
        raise Flaw(
            f"{values[first(other)]:.10g} is not 0, 1, -1, true or false. Correct it, or give "
            f"threshold: {advised:g}, say, to make the {(values > advised).mean():.0%} above that "
            "active.",
            place(first(other)),
        )
    if low < 0 and (zeros := values == 0).any():
        rarer = min(zeros, values == -1, key=np.count_nonzero)
        raise Flaw(
            "both 0 and -1 occur. Use one of them for silent neurons, or give threshold: 0.5 to "
            "make both silent.",
            place(first(rarer)),
        )
    return (values > 0).astype(np.uint8)


def _likely_threshold(values: NDArray[Any]) -> float:
    """Midway, as for grey levels. But counts and rates thin out upward from many zeros."""
    midway = (float(values.min()) + float(values.max())) / 2
    positive = np.count_nonzero(values > 0)
    are_counts = values.min() == 0 and 2 * np.count_nonzero(values > midway) < positive
    return 0 if are_counts and positive <= 0.75 * values.size else midway
