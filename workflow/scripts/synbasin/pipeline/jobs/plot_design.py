"""Draw the search for the best synapse, its confirmation and the capacity map."""

from synbasin.experiment.views import FigureSettings
from synbasin.figures.page import Page
from synbasin.figures.style import house_style, save
from synbasin.paper import design_figure
from synbasin.paper.design import BEST, CONTROL, PAPER
from synbasin.pipeline.jobs.job import Job
from synbasin.pipeline.paths import FORMATS
from synbasin.pipeline.store import read_frame

KINDS = ("searched", "ranking", "table", "capacity map")  # in the order of the rule's inputs


def run(job: Job) -> None:
    *tables, capacity = (
        read_frame(path, kind) for path, kind in zip(job.input, KINDS, strict=True)
    )
    settings = FigureSettings(width_mm=job.settings["width_mm"])
    with house_style():
        search = design_figure.draw(Page(settings), *tables, labels=(BEST, PAPER, CONTROL))
        save(search, job.output[: len(FORMATS)])
        save(design_figure.draw_capacity(Page(settings), capacity), job.output[len(FORMATS) :])
