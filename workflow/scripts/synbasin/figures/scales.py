"""A panel's axes: their places, scales and ticks, and the phases of a stimulus along time."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.text import Text
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, StrMethodFormatter

from synbasin.figures import style, wording
from synbasin.model.pattern_names import natural_order
from synbasin.model.stimulus import Phase, timed

WHOLE_NUMBERS = ("p", "t", "xi", "target", "condition")
EMPTY_LOADS_SHOWN = 3

NUMBER = re.compile(r"[-−+\d.,e]*|\$.*\$")

MOST_NAMED = 8  # phases in a legend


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
        elif self.column in WHOLE_NUMBERS or all(type(one) is int for one in self.values):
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


# An axis's scale, and room for the labels of its ticks.


def set_scale(all_axis: Sequence[Axis], scale: str) -> None:
    """Give these axes one scale and range. A log scale that must show 0 is linear around it."""
    changing = [axis for axis in all_axis if scale and axis.get_scale() != scale]
    if not changing:
        return
    low = min(axis.get_data_interval()[0] for axis in all_axis)
    high = max(axis.get_data_interval()[1] for axis in all_axis)
    least = min(axis.get_minpos() for axis in all_axis)
    if scale == "linear" or not high > 0:
        options: dict[str, Any] = {"value": "linear"}
        limits = min(low, 0), 1.05 * high if high > 0 else 1
    elif low > 0:
        options, limits = {"value": "log"}, (low / 1.3, high * 1.3)
    else:
        decade = 10.0 ** math.floor(math.log10(least))
        options = {"value": "symlog", "linthresh": decade, "linscale": 0.5}
        limits = 1.3 * low - decade / 4, 1.3 * high
    for axis in changing:
        getattr(axis.axes, f"set_{axis.axis_name}scale")(**options)  # type: ignore[attr-defined]
        axis.axes.set(**{f"{axis.axis_name}lim": limits})  # type: ignore[attr-defined]
        if options["value"] == "log":
            axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 30 * low else (1, 3)))
        if options["value"] != "linear":
            axis.set_major_formatter("{x:,g}")
            axis.set_minor_formatter(NullFormatter())


def make_room(axis: Axis) -> bool:
    """Turn words upright, and leave out every second label or more. Return whether it had to."""
    ticks = _labelled_ticks(axis)
    labels = list(ticks.values())
    if not _are_crowded(labels):
        return False
    is_horizontal = axis is axis.axes.xaxis
    if is_horizontal and not all(NUMBER.fullmatch(one.get_text()) for one in labels):
        axis.set_tick_params(labelrotation=90)
    stride = 1
    while _are_crowded(labels[::stride]):
        stride += 1
    axis.set_ticks(list(ticks)[::stride], [label.get_text() for label in labels[::stride]])
    return True


def _labelled_ticks(axis: Axis) -> dict[float, Text]:
    """By their places, the labels that are within the axis's range."""
    low, high = sorted(axis.get_view_interval())
    ticks = zip(axis.get_majorticklocs(), axis.get_majorticklabels(), strict=False)
    return {place: label for place, label in ticks if low <= place <= high}


def _are_crowded(labels: Sequence[Text]) -> bool:
    """Whether two neighbours come within two thirds of a letter of each other."""
    boxes = []
    for label in labels:
        figure = label.get_figure(root=True)
        assert figure is not None
        em = float(label.get_fontsize()) * figure.dpi / 72
        boxes.append(label.get_window_extent().padded(em / 3, 0))
    return any(first.overlaps(second) for first, second in pairwise(boxes))


# Mark a stimulus on a panel over time.


def mark_stimulus(
    axes: Axes, phases: Sequence[Phase], names: Sequence[str], colours: Mapping[int, str]
) -> list[style.Entry]:
    """Shade each phase that gives an input, in its pattern's colour. Return a legend for them."""
    left, right = axes.get_xlim()
    entries = []
    for start, stop, phase in timed(phases):
        if start >= right:
            break
        colour = style.GREY if phase.pattern is None else colours.get(phase.pattern, style.GREY)
        colour = style.pale(colour, 0.25 if phase.strength > 0 else 0.1)
        shade = axes.axvspan(start, stop, color=colour, linewidth=0, zorder=0)
        entries.append((shade, f"$t$ = {start} to {stop}: {_input(phase, names)}"))
    axes.set_xlim(left, right)
    return entries if len(entries) <= MOST_NAMED else [(entries[0][0], "stimulus")]


def _input(phase: Phase, names: Sequence[str]) -> str:
    strength = f"{phase.strength:g}".replace("-", "−")
    if phase.pattern is None:
        return f"input {strength} to all neurons"
    name = wording.short_name(names[phase.pattern]) if names else f"pattern {phase.pattern}"
    return f"{name} shown at strength {strength}"
