"""Choose the kind of figure for an experiment."""

from matplotlib.figure import Figure

from synbasin.experiment import Experiment
from synbasin.plots import courses, heat_maps, inputs, loads
from synbasin.plots.sources import Tables


def draw(experiment: Experiment, tables: Tables) -> Figure:
    if experiment.is_map:
        return heat_maps.draw(experiment, tables)
    kind = {"trajectory": courses, "inputs": inputs}.get(experiment.measure, loads)
    figure: Figure = kind.draw(experiment, tables)
    return figure
