"""An axis's scale, and room for the labels of its ticks."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from matplotlib.axis import Axis, XAxis
from matplotlib.text import Text
from matplotlib.ticker import LogLocator, NullFormatter

NUMBER = re.compile(r"[-−+\d.,e]*|\$.*\$")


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
    if isinstance(axis, XAxis) and not all(NUMBER.fullmatch(one.get_text()) for one in labels):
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
