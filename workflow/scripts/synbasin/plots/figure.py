"""An experiment's figure."""

from matplotlib.figure import Figure

from synbasin.experiment import Experiment
from synbasin.measures import import_part
from synbasin.plots import lines, maps, style
from synbasin.plots.sources import Tables


@style.applied
def draw(experiment: Experiment, tables: Tables) -> Figure:
    """Draw the experiment's views as lines or maps. Without views, its measure draws."""
    figure: Figure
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
