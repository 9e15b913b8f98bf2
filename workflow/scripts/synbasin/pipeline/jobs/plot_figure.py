"""Draw an experiment's figure from its tables, and write its methods and report.

They are one job, since starting another would take longer than writing the two.
"""

from pathlib import Path

from synbasin.experiment.experiment import Experiment
from synbasin.figures.figure import draw
from synbasin.figures.methods import as_markdown, paragraph
from synbasin.figures.report import Chapter, render_experiment
from synbasin.figures.selection import Tables
from synbasin.figures.style import house_style, save
from synbasin.paper import departures
from synbasin.pipeline import store
from synbasin.pipeline.jobs.job import Job
from synbasin.support.disk import write_text

# In the order of the rule's inputs.
KINDS = ("table", "summary", "trials", "theory", "prediction", "course")


def run(job: Job) -> None:
    experiment, files = job.setting("experiment", Experiment), zip(KINDS, job.input, strict=True)
    tables = Tables(**{kind: store.read_frame(path, kind, experiment) for kind, path in files})
    # By their endings, since a workflow that imports this rule may give it other outputs.
    figures = [path for path in job.output if not path.endswith((".md", ".html"))]
    with house_style():
        save(draw(experiment, tables), figures)

    methods = paragraph(experiment, store.read_about(job.input[0])["versions"])
    for path in job.output:
        if path.endswith(".md"):
            write_text(path, as_markdown(methods))
        elif path.endswith(".html"):
            chapter = Chapter(
                experiment,
                Path(figures[0]),
                tables.table,
                tables.summary,
                methods,
                departures(experiment),
            )
            write_text(path, render_experiment(chapter))
