"""The jobs that draw."""

from pathlib import Path

from synbasin.experiment.experiment import Experiment
from synbasin.experiment.views import FigureSettings
from synbasin.figures.figure import draw
from synbasin.figures.methods import as_markdown, paragraph
from synbasin.figures.page import Page
from synbasin.figures.report import Chapter, render_experiment
from synbasin.figures.selection import Tables
from synbasin.figures.style import house_style, save
from synbasin.paper import departures, design_figure
from synbasin.pipeline.jobs.job import Job
from synbasin.pipeline.store import read_about, read_frame
from synbasin.support.disk import write_text


def plot_figure(job: Job) -> None:
    """Draw an experiment's figure from its tables, and write its methods and report.

    They are one job, since starting another would take longer than writing the two.
    """
    experiment, outputs = job.setting("experiment", Experiment), job.outputs("all")
    tables = Tables(*(read_frame(job.input(kind), kind, experiment) for kind in Tables._fields))
    # By their endings, since a workflow that imports this rule may give it other outputs.
    figures = [path for path in outputs if not path.endswith((".md", ".html"))]
    with house_style():
        save(draw(experiment, tables), figures)

    methods = paragraph(experiment, read_about(job.input("table")))
    for path in outputs:
        if path.endswith(".md"):
            write_text(path, as_markdown(methods))
        elif path.endswith(".html"):
            parts = Path(figures[0]), tables.table, tables.summary, methods, departures(experiment)
            write_text(path, render_experiment(Chapter(experiment, *parts)))


def plot_design(job: Job) -> None:
    """Draw the search for the best synapse, its confirmation and the capacity map."""
    tables = [read_frame(job.input(kind), kind) for kind in ("searched", "ranking", "table")]
    capacity = read_frame(job.input("capacity"), "capacity map")
    settings = FigureSettings(width_mm=job.settings["width_mm"])
    with house_style():
        save(design_figure.draw(Page(settings), *tables), job.outputs("synapses"))
        save(design_figure.draw_capacity(Page(settings), capacity), job.outputs("capacity"))
