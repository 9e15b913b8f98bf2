"""An experiment's figure."""

from collections.abc import Sequence
from dataclasses import replace

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from synbasin.experiment.experiment import Experiment
from synbasin.figures import lines, maps, wording
from synbasin.figures.page import Page, UsersAxes
from synbasin.figures.selection import Tables, select


def draw(experiment: Experiment, tables: Tables, users_axes: Sequence[Axes] = ()) -> Figure:
    """Draw the experiment's views as lines or maps. Without views, its measure draws.

    It follows Matplotlib's present settings, which the caller chooses from `style`.
    """
    experiment = _with_measured_m0(experiment, tables)
    if not experiment.figure.math:
        experiment = _with_literal_labels(experiment)
    page = UsersAxes(experiment.figure, users_axes) if users_axes else Page(experiment.figure)
    if not experiment.views:
        experiment.measure.draw(page, experiment, tables)
    elif experiment.views[0].is_map:
        maps.draw(page, experiment, tables)
    else:
        lines.draw(page, experiment, tables)
    return page.finish()


def _with_measured_m0(experiment: Experiment, tables: Tables) -> Experiment:
    """A condition with a `cue` gets the m0 that its rows have."""
    conditions = list(experiment.conditions)
    for k, condition in enumerate(conditions):
        if condition.cue:
            m0 = select(tables.summary, condition=k + 1)["m0"].iloc[0]
            conditions[k] = replace(condition, m0=(float(m0),))
    return replace(experiment, conditions=tuple(conditions))


def _with_literal_labels(experiment: Experiment) -> Experiment:
    """So that no dollar sign in the user's words is taken for mathematics."""
    literal, figure = wording.literal, experiment.figure
    conditions = tuple(
        replace(one, label=literal(one.label), versus=literal(one.versus))
        for one in experiment.conditions
    )
    panels = {key: replace(one, title=literal(one.title)) for key, one in experiment.panels.items()}
    figure = replace(figure, xlabel=literal(figure.xlabel), ylabel=literal(figure.ylabel))
    return replace(experiment, conditions=conditions, panels=panels, figure=figure)
