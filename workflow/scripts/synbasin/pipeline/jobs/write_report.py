"""Put every figure, table and claim into one HTML file."""

from pathlib import Path

from synbasin.atomic import write_text
from synbasin.experiment import Experiment
from synbasin.pipeline.jobs.job import Job
from synbasin.pipeline.outputs.store import read_frame
from synbasin.report import Chapter, render


def run(job: Job) -> None:
    files, (output,) = iter(job.input), job.output
    claims, chapters = read_frame(next(files), "claims"), []
    for experiment in job.setting("experiments", tuple[Experiment, ...]):
        figure = Path(next(files))
        table = read_frame(next(files), "table", experiment)
        summary = read_frame(next(files), "summary", experiment)
        chapters.append(Chapter(experiment, figure, table, summary))
    write_text(output, render(claims, chapters))
