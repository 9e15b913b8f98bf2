"""Draw a result as a notebook asks for it."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from synbasin.config.figure import unused_labels, with_figure
from synbasin.experiment.experiment import Experiment
from synbasin.figures import style
from synbasin.figures.figure import draw
from synbasin.figures.selection import Tables


def plot(experiment: Experiment, tables: Tables, ax: Any, keys: Mapping[str, Any]) -> Figure:
    """`keys` are those of `figure`. One that is None counts as not given."""
    keys = {key: value for key, value in keys.items() if value is not None}
    experiment = with_figure(experiment, keys)
    for warning in unused_labels(experiment):
        warnings.warn(warning, stacklevel=3)
    if experiment.measure.for_sweeps and not experiment.views and tables.course.empty:
        raise ValueError(
            "x = t needs the time courses, which a sweep does not keep. Run the experiment again "
            "with `figure: {x: t}`; the workflow repeats no trial for that."
        )
    for view in experiment.views:
        if view.quantity.column not in (*tables.table, *tables.summary):
            raise ValueError(
                f"These results have no `{view.quantity.column}`, as an earlier version stored "
                f"them. Build the target `{experiment.name}` again."
            )
    if ax is None:
        with style.users_style():
            return draw(experiment, tables)

    users_axes = list(np.ravel(ax))
    if not users_axes or not all(isinstance(one, Axes) for one in users_axes):
        raise ValueError(
            f"ax = {ax!r:.60} is no Matplotlib axes. Give one, as from plt.subplots()."
        )
    for key in ("width_mm", "dpi"):
        if key in keys:
            raise ValueError(
                f"{key} = {keys[key]} has no effect on ax, whose figure is your own. Leave one out."
            )
    with style.users_style(style.PALETTE):
        return draw(experiment, tables, users_axes)
