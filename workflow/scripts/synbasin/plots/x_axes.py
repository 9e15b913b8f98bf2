"""The horizontal axis of a panel of lines."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, StrMethodFormatter

from synbasin.pattern_names import natural_order
from synbasin.plots import wording
from synbasin.stimulus import key_of

WHOLE_NUMBERS = ("p", "t", "xi", "target", "condition")
EMPTY_LOADS_SHOWN = 3


class XAxis:
    """An axis of numbers or of words. Points stand at their true places."""

    def __init__(self, column: str, values: Sequence[Any]) -> None:
        self.column, self.values = column, list(places_in_order(values))
        self._has_words = any(isinstance(value, bool | str) for value in self.values)

    def places(self, values: Sequence[Any]) -> np.ndarray:
        """Words stand at 0, 1, 2 and so on."""
        if self._has_words:
            return np.array([self.values.index(value) for value in values], float)
        return np.array(values, float)

    def draw(self, axes: Axes) -> None:
        """Give the panel this axis's scale, range, ticks and label."""
        axes.set_xlabel(wording.axis_label(self.column))
        if self._has_words:
            labels = [wording.tick_label(self.column, value) for value in self.values]
            axes.set_xticks(range(len(labels)), labels)
            axes.set_xlim(-0.5, len(labels) - 0.5)
            return
        if self.column == "N":
            axes.set_xscale("log")
            axes.set_xticks(self.values, [f"{N:,}" for N in self.values])
            axes.minorticks_off()
        elif self.column in WHOLE_NUMBERS or key_of(self.column) in ("steps", "pattern"):
            count_in_whole_numbers(axes)
        # The range is that of all the panels' values, also where this one has fewer.
        axes.update_datalim([(self.values[0], 0), (self.values[-1], 0)], updatey=False)
        axes.autoscale(axis="x")


class LoadAxis(XAxis):
    """It is logarithmic if most loads would otherwise crowd at the left.

    It ends a few loads after `last_of_interest`.
    """

    def __init__(self, loads: Sequence[float], last_of_interest: float = math.inf) -> None:
        super().__init__("alpha", loads)
        of_interest = sum(load <= last_of_interest for load in self.values)
        shown = self.values[: of_interest + EMPTY_LOADS_SHOWN]
        least, most = shown[0], shown[-1]
        self._is_log = most >= 50 * least and np.median(shown) < most / 4
        if self._is_log:
            self._limits = least / 1.3, most * 1.3
        elif most / 3 < least < most:  # from zero, much of the panel would be empty
            self._limits = 0.95 * least, most * 1.03
        else:
            self._limits = 0, most * 1.03

    def squeezes(self, largest: float) -> bool:
        """Whether loads up to this one would all lie within the first third of the axis."""
        return not self._is_log and bool(largest < self._limits[1] / 3)

    def draw(self, axes: Axes) -> None:
        if self._is_log:
            axes.set_xscale("log")
            axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
            axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
            axes.xaxis.set_minor_formatter(NullFormatter())
        else:
            axes.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
        axes.set(xlim=self._limits, xlabel=wording.axis_label("alpha"))


def count_in_whole_numbers(axes: Axes) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))


def places_in_order(values: Sequence[Any]) -> dict[Any, int]:
    """The place of each different value: numbers in rising order, and then words."""
    words = {value for value in values if isinstance(value, str)}
    ordered = sorted(set(values) - words)
    ordered += sorted(words, key=lambda word: (natural_order(word), word))
    return {value: place for place, value in enumerate(ordered)}


def from_left_to_right(rows: pd.DataFrame, column: str) -> pd.DataFrame:
    """The rows in the order of their places along an axis of this column."""
    places = places_in_order(rows[column].tolist())
    return rows.sort_values(column, key=lambda values: values.map(places), kind="stable")
