"""Put every figure, table and claim into one HTML file."""

from pathlib import Path

from synbasin.experiment.experiment import Experiment
from synbasin.figures.methods import paragraph
from synbasin.figures.report import Chapter, Replication, render_replication
from synbasin.paper import departures, judge
from synbasin.pipeline.jobs.job import Job
from synbasin.pipeline.store import read_about, read_frame
from synbasin.support.disk import write_text


def run(job: Job) -> None:
    files, (output,) = iter(job.input), job.output
    claims, chapters = read_frame(next(files), "claims"), []
    for experiment in job.setting("experiments", tuple[Experiment, ...]):
        figure = Path(next(files))
        table_file = next(files)
        table = read_frame(table_file, "table", experiment)
        summary = read_frame(next(files), "summary", experiment)
        methods = paragraph(experiment, read_about(table_file)["versions"])
        chapters.append(
            Chapter(experiment, figure, table, summary, methods, departures(experiment))
        )
    rows = list(claims.itertuples())
    replication = Replication(rows, judge.answer(claims), judge.runs(claims), judge.METHOD)
    write_text(output, render_replication(replication, chapters))
