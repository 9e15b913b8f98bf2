"""An experiment's figure."""

from dataclasses import replace

from matplotlib.figure import Figure

from synbasin.experiment import Experiment
from synbasin.measures import import_part
from synbasin.plots import lines, maps, style
from synbasin.plots.sources import Tables, select


@style.applied
def draw(experiment: Experiment, tables: Tables) -> Figure:
    """Draw the experiment's views as lines or maps. Without views, its measure draws."""
    figure: Figure
    experiment = _with_measured_m0(experiment, tables)
    if not experiment.views:
        figure = import_part(experiment.measure, "figure").draw(experiment, tables)
    elif experiment.views[0].is_map:
        figure = maps.draw(experiment, tables)
    else:
        figure = lines.draw(experiment, tables)
    if experiment.theory_notes:
        style.note_above(figure, experiment.theory_notes)
    style.align_headings(figure)
    return figure


def _with_measured_m0(experiment: Experiment, tables: Tables) -> Experiment:
    """A condition with a `cue` gets the m0 that its rows have."""
    conditions = list(experiment.conditions)
    for k, condition in enumerate(conditions):
        if condition.cue:
            m0 = select(tables.summary, condition=k + 1)["m0"].iloc[0]
            conditions[k] = replace(condition, m0=(float(m0),))
    return replace(experiment, conditions=tuple(conditions))
