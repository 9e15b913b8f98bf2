"""Check that an experiment will have what its `figure` asks to draw."""

from synbasin.config import limits
from synbasin.config.layers import Level, keys_given
from synbasin.config.reading import ConfigError
from synbasin.config.schema import NUMERIC_PARAMETERS
from synbasin.experiment import Experiment
from synbasin.measures.quantity import Quantity
from synbasin.sweeps.axes import axes_of
from synbasin.sweeps.condition import LOAD_AXES, is_setting
from synbasin.sweeps.slices import slices_of
from synbasin.sweeps.views import can_be_drawn_along


def check_figure(where: str, own: Level, experiment: Experiment) -> None:
    """`own` are the settings that stand on the experiment itself."""
    figure, typed = experiment.figure, [key for key in ("figure", "against") if key in own]
    if not typed:
        return
    start = f"{own[typed[0]].place}: {where}"
    if figure.x and (figure.x == figure.y or {figure.x, figure.y} == set(LOAD_AXES)):
        raise ConfigError(f"{start}: x = {figure.x} and y = {figure.y} are one axis. Give two.")
    if figure.value and (mistake := _value_mistake(experiment)):
        raise ConfigError(f"{start}: value = {figure.value} {mistake}.")

    for key, axis in (("against" if "against" in own else "x", figure.x), ("y", figure.y)):
        if axis and is_setting(axis) and axis not in experiment.conditions[0].parameters:
            lists = [name for name, _ in experiment.conditions[0].protocol]
            others = f", or use one of: {', '.join(lists)}" if lists else ""
            raise ConfigError(
                f"{start}: {key} = {axis}, but no {axis} is set to several values. "
                f"Give it a list{others}."
            )

    for view in experiment.views:
        x_key = "against" if "against" in own else "x"
        for key, axis in zip((x_key, "y"), view.along, strict=False):
            if not can_be_drawn_along(view.quantity, axis):
                raise ConfigError(
                    f"{start}: {key} = {axis} is no axis of the value `{view.quantity.column}`. "
                    f"{_axes_to_use(experiment, view.quantity)}, or give another value."
                )
            # `against` was released without this check.
            is_asked_for = key != "against" and axis in (figure.x, figure.y)
            if is_asked_for and axis not in keys_given(own) and _is_constant(axis, experiment):
                raise ConfigError(
                    f"{start}: {key} = {axis}, but the experiment has one value of {axis}. "
                    f"Give {axis} a list of values."
                )
        if "figure" in own:
            limits.check_slices(where, len(slices_of(experiment, view)), view.is_map)


def _value_mistake(experiment: Experiment) -> str:
    """Why the tables will not have the figure's value, or nothing if they will."""
    known = experiment.record.by_column
    if experiment.figure.value not in (*known, *NUMERIC_PARAMETERS):
        return f"is not measured by `{experiment.measure}`. Use one of: {', '.join(known)}"
    quantity = experiment.record.quantity(experiment.figure.value)
    if quantity.needs_versus and not experiment.rivals:
        return "comes from a comparison. Give a condition a `versus`"
    if quantity.needs_loads and all(len(one.loads) == 1 for one in experiment.conditions):
        return "needs more than one load. Give a list of alpha or p, or use `median`"
    return ""


def _is_constant(axis: str, experiment: Experiment) -> bool:
    """Whether this is a parameter that all the conditions have the same value of."""
    return is_setting(axis) and len({c.parameters[axis] for c in experiment.conditions}) == 1


def _axes_to_use(experiment: Experiment, quantity: Quantity) -> str:
    axes = [*(axis.name for axis in axes_of(experiment.conditions)), *quantity.over]
    return f"Use one of: {', '.join(axes)}" if axes else "Sweep a parameter"
