"""The horizontal axis of a panel of lines, and where on it a series stands."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, StrMethodFormatter
from matplotlib.transforms import offset_copy

from synbasin.plots import style, wording
from synbasin.stimulus import key_of
from synbasin.sweeps.names import as_typed

APART = 0.005  # of the axis of loads: the distance between neighbouring series
NUDGE = 3  # points: that distance on other axes, if series would hide each other
WHOLE_NUMBERS = ("p", "t", "xi", "target", "condition")


class XAxis:
    """An axis of numbers or of words. Points stand at their true places."""

    def __init__(self, column: str, values: Sequence[Any]) -> None:
        self.column, self.values = column, sorted(set(values))
        self._has_words = any(isinstance(value, bool | str) for value in self.values)

    def places(self, values: Sequence[Any]) -> np.ndarray:
        """Words stand at 0, 1, 2 and so on."""
        if self._has_words:
            return np.array([self.values.index(value) for value in values], float)
        return np.array(values, float)

    def apart(self, places: np.ndarray, k: int, count: int) -> np.ndarray:
        """Where series k of `count` draws the points that belong at these places."""
        return places

    def draw(self, axes: Axes) -> None:
        """Give the panel this axis's scale, ticks and label."""
        axes.set_xlabel(wording.axis_label(self.column))
        if self._has_words:
            axes.set_xticks(
                range(len(self.values)), [wording.literal(as_typed(v)) for v in self.values]
            )
            style.slant_long_ticks(axes)
            axes.set_xlim(-0.5, len(self.values) - 0.5)
        elif self.column == "N":
            axes.set_xscale("log")
            axes.set_xticks(self.values, [f"{N:,}" for N in self.values])
            axes.minorticks_off()
        elif self.column in WHOLE_NUMBERS or key_of(self.column) in ("steps", "pattern"):
            axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))


class LoadAxis(XAxis):
    """Its series stand a little apart, since many share their values at most loads.

    It is logarithmic if most loads would otherwise crowd at the left.
    """

    def __init__(self, loads: Sequence[float]) -> None:
        super().__init__("alpha", loads)
        least, most = self.values[0], self.values[-1]
        self._is_log = most >= 50 * least and np.median(self.values) < most / 4
        if self._is_log:
            self._limits = least / 1.3, most * 1.3
        elif most / 3 < least < most:  # from zero, much of the panel would be empty
            self._limits = 0.95 * least, most * 1.04
        else:
            self._limits = 0, most * 1.04

    def apart(self, places: np.ndarray, k: int, count: int) -> np.ndarray:
        left, right = self._limits
        from_middle = k - (count - 1) / 2
        if self._is_log:
            return np.asarray(places * (right / left) ** (APART * from_middle))
        narrowest_gap = np.diff(self.values, prepend=0).min()
        spacing = min(APART * (right - left), 1.1 * narrowest_gap / count)
        return np.asarray(places + from_middle * spacing)

    def draw(self, axes: Axes) -> None:
        if self._is_log:
            axes.set_xscale("log")
            axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
            axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
            axes.xaxis.set_minor_formatter(NullFormatter())
        else:
            axes.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
        axes.set(xlim=self._limits, xlabel=wording.axis_label("alpha"))


def places_in_order(values: Sequence[Any]) -> dict[Any, int]:
    """On a map, the place of each different value: numbers in rising order, and then words."""
    ordered = sorted(set(values), key=lambda value: (isinstance(value, str), value))
    return {value: place for place, value in enumerate(ordered)}


def nudge(axes: Axes, artists: Sequence[Artist], k: int, count: int) -> None:
    """Print series k of `count` a hair to one side. Its coordinates stay as they are."""
    points = NUDGE * (k - (count - 1) / 2)
    aside = offset_copy(axes.transData, axes.get_figure(root=True), x=points, units="points")
    for artist in artists:
        artist.set_transform(aside)


def x_axis(column: str, values: Sequence[Any]) -> XAxis:
    """The axis for these values of a column."""
    return LoadAxis(values) if column == "alpha" else XAxis(column, values)
