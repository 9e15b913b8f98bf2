"""The jobs that judge the paper's claims, and put them into the report."""

from pathlib import Path

from synbasin.experiment.experiment import Experiment
from synbasin.experiment.tables import write_csv
from synbasin.figures.methods import paragraph
from synbasin.figures.report import Chapter, Replication, render_replication
from synbasin.model import Model
from synbasin.paper import departures, judge
from synbasin.paper.evidence import FigureTables, recall_limits
from synbasin.pipeline.jobs.job import Job
from synbasin.pipeline.store import read_about, read_frame, write_frame
from synbasin.support.disk import write_text


def find_recall_limits(job: Job) -> None:
    """Find where the dynamics at N = infinity lose the target, for the claims on capacity."""
    models = job.setting("models", tuple[Model, ...])
    write_frame(job.output("limits"), "recall limits", {"models": models}, recall_limits(models))


def judge_claims(job: Job) -> None:
    """Hold each checkable statement of the paper against the tables."""
    figures, kinds = {}, ("trials", "theory", "prediction")
    for k, experiment in enumerate(job.setting("experiments", tuple[Experiment, ...])):
        tables = (read_frame(job.inputs(kind)[k], kind, experiment) for kind in kinds)
        figures[experiment.name] = FigureTables(experiment, *tables)
    claims = judge.judge(figures, read_frame(job.input("limits"), "recall limits"))

    experiments = {name: figure.experiment for name, figure in figures.items()}
    write_frame(job.output("table"), "claims", {"experiments": experiments}, claims)
    write_csv(job.output("csv"), claims)
    write_text(job.output("markdown"), judge.markdown(claims))


def write_report(job: Job) -> None:
    """Put every figure, table and claim into one HTML file."""
    claims, chapters = read_frame(job.input("claims"), "claims"), []
    for k, experiment in enumerate(job.setting("experiments", tuple[Experiment, ...])):
        figure, table_file = Path(job.inputs("figures")[k]), job.inputs("tables")[k]
        table = read_frame(table_file, "table", experiment)
        summary = read_frame(job.inputs("summaries")[k], "summary", experiment)
        methods = paragraph(experiment, read_about(table_file))
        chapter = Chapter(experiment, figure, table, summary, methods, departures(experiment))
        chapters.append(chapter)
    rows = list(claims.itertuples())
    replication = Replication(rows, judge.answer(claims), judge.runs(claims), judge.METHOD)
    write_text(job.output("report"), render_replication(replication, chapters))
