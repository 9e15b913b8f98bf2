"""Check that an experiment will have what its `figure` asks to draw."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from synbasin.config import limits
from synbasin.config.layers import Layers, Level, keys_given
from synbasin.config.reading import ConfigError
from synbasin.config.schema import FIGURE_AXES, NUMERIC_PARAMETERS
from synbasin.experiment.conditions import LOAD_AXES, argument_columns, axes_of, is_setting
from synbasin.experiment.experiment import Experiment
from synbasin.experiment.measure import BY_STEP
from synbasin.experiment.slices import slices_of
from synbasin.experiment.views import can_be_drawn_along
from synbasin.model.stimulus import key_of
from synbasin.support.ranges import spelling, suggestion


def check_figure(where: str, own: Level, experiment: Experiment) -> None:
    """`own` are the settings that stand on the experiment itself."""
    typed = [key for key in ("figure", "against") if key in own]
    if not typed:
        return
    start = f"{own[typed[0]].place}: {where}"
    if mistake := _first_mistake(own, experiment):
        key, value, text = mistake
        shown = "against" if key == "x" and "against" in own else key
        raise ConfigError(f"{start}: {shown} = {value}{text}{_others(own, experiment, key)}")
    check_looks(start, experiment)
    for view in experiment.views if "figure" in own else ():
        limits.check_slices(where, len(slices_of(experiment, view)), view.is_map)


def _first_mistake(own: Level, experiment: Experiment) -> tuple[str, str, str] | None:
    """The key of `figure` that cannot be drawn, its value, and the rest of the message."""
    figure = experiment.figure
    if figure.x and (figure.x == figure.y or {figure.x, figure.y} == set(LOAD_AXES)):
        return "x", figure.x, f" and y = {figure.y} are one axis. Give two."
    if figure.value and (mistake := _value_mistake(experiment)):
        return "value", figure.value, f" {mistake}."
    for key, axis in ("x", figure.x), ("y", figure.y):
        if axis and is_setting(axis) and axis not in experiment.conditions[0].parameters:
            if axis in FIGURE_AXES or key_of(axis):
                return key, axis, f", but no {axis} is set to several values. Give it a list."
            return key, repr(axis), " is not known."

    for view in experiment.views:
        for key, axis in zip("xy", view.along, strict=False):
            if not can_be_drawn_along(view.quantity, axis):
                return key, axis, f" is no axis of the value `{view.quantity.column}`."
            # `against` was released without this check.
            is_asked_for = axis in (figure.x, figure.y) and not (key == "x" and "against" in own)
            if is_asked_for and axis not in keys_given(own) and _is_constant(axis, experiment):
                cure = f"Give {axis} a list of values."
                return key, axis, f", but the experiment has one value of {axis}. {cure}"
        is_over_arguments = argument_columns(experiment.conditions) & set(view.along)
        if is_over_arguments and not slices_of(experiment, view):
            which = "with a `versus` " if view.quantity.is_gain else ""
            return "x", view.x, f", but no condition {which}has {' and '.join(view.along)}."
    return None


def _others(own: Level, experiment: Experiment, key: str) -> str:
    """The values that this key can have instead. Each is tried, so that none is refused in turn."""
    names = [*(axis.name for axis in axes_of(experiment.conditions)), *BY_STEP, "xi"]
    usable = []
    for name in experiment.measure.by_column if key == "value" else names:
        figure = replace(experiment.figure, **{key: name})  # type: ignore[arg-type]
        if not _first_mistake(own, replace(experiment, figure=figure)):
            usable.append(name)
    return f" {suggestion(getattr(experiment.figure, key), usable)}" if usable else ""


def check_looks(start: str, experiment: Experiment) -> None:
    """Check the keys that change no axis. A message begins with `start`."""
    figure = experiment.figure
    if figure.width_mm and figure.dpi:
        limits.check_pixels(start, figure.width_mm, figure.dpi)
    for key, scale in ("xscale", figure.xscale), ("yscale", figure.yscale):
        if scale == "log" and (reason := _why_no_scale(experiment, key)):
            raise ConfigError(f"{start}: {key} = log cannot be drawn, as {reason}. Leave it out.")
    if not figure.math:
        return
    from matplotlib.mathtext import MathTextParser  # slow to import, and rarely needed here

    labels = [("xlabel", figure.xlabel), ("ylabel", figure.ylabel)]
    labels += [("label", condition.label) for condition in experiment.conditions]
    labels += [("title", panel.title) for panel in experiment.panels.values()]
    for key, label in dict.fromkeys(labels):
        try:
            if "$" in label:
                MathTextParser("path").parse(" ".join(label.split()))
        except ValueError:
            raise ConfigError(
                f"{start}: {key} = {label} cannot be typeset. Mend its formula, write \\$ for a "
                "dollar sign, or leave out `math: true`. In YAML, put a formula in single quotes."
            ) from None


def _why_no_scale(experiment: Experiment, key: str) -> str:
    """Why the figure has no axis of numbers for this key, or nothing if it has."""
    if not experiment.views:
        return "a filmstrip has no axes" if experiment.measure.name == "recall" else ""
    view = experiment.views[0]
    if view.is_map:
        return "a map has equal cells, whatever their values"
    if key == "yscale":
        return "the values are words" if view.quantity.words else ""
    values = [condition.parameters.get(view.x) for condition in experiment.conditions]
    return f"{view.x} is no number" if any(isinstance(one, bool | str) for one in values) else ""


def unused_labels(experiment: Experiment) -> list[str]:
    """A warning if axes are named that the figure does not have."""
    figure = experiment.figure
    if (
        experiment.measure.name == "recall"
        and not experiment.views
        and (figure.xlabel or figure.ylabel)
    ):
        return ["`xlabel` and `ylabel` have no effect on a filmstrip, which has no axes."]
    return []


def with_figure(experiment: Experiment, keys: Mapping[str, Any]) -> Experiment:
    """The experiment with these keys of `figure` in place of its own, as a notebook gives them."""
    layers = Layers()
    layers.add({"experiments": {"plot": {"figure": dict(keys)}}}, "plot")
    own = layers.experiments["plot"]
    changes = {
        key: getattr(own["figure"].value, key) for key in own["figure"].value.model_fields_set
    }
    figure = replace(experiment.figure, **changes)
    if figure.kind == "lines":
        figure = replace(figure, kind="map" if "y" in changes else "lines", y=changes.get("y", ""))
    if figure.content == experiment.figure.content:
        experiment = replace(experiment, figure=figure)
        check_looks("plot", experiment)
        return experiment
    # The old labels and scales were those of the old axes.
    labels = {key: changes.get(key, "") for key in ("xlabel", "ylabel", "xscale", "yscale")}
    experiment = replace(experiment, figure=replace(figure, **labels))
    check_figure(f"experiment `{experiment.name}`", own, experiment)
    return experiment


def _value_mistake(experiment: Experiment) -> str:
    """Why the tables will not have the figure's value, or nothing if they will."""
    measure, value = experiment.measure, experiment.figure.value
    if value not in (*measure.by_column, *NUMERIC_PARAMETERS):
        if spelling(value) == spelling(getattr(measure, "column", "")):
            return "is a column of the trials. The table has it as `median`"
        return f"is not measured by `{measure.name}`"
    quantity = measure.quantity(value)
    if quantity.needs_versus and not experiment.rivals:
        return "comes from a comparison. Give a condition a `versus`"
    if quantity.needs_loads and all(len(one.loads) == 1 for one in experiment.conditions):
        return "needs more than one load. Give a list of alpha or p"
    return ""


def _is_constant(axis: str, experiment: Experiment) -> bool:
    """Whether this is a parameter that all the conditions have the same value of."""
    return is_setting(axis) and len({c.parameters[axis] for c in experiment.conditions}) == 1
