from pathlib import Path

from synbasin.atomic import write_text
from synbasin.pipeline.job import running
from synbasin.pipeline.store import read_frame
from synbasin.report import Section, render

with running(globals()) as job:
    files = zip(
        job.params.experiments,
        job.input.figures,
        job.input.tables,
        job.input.summaries,
        strict=True,
    )
    sections = [
        Section(e, Path(figure), read_frame(table, "table", e), read_frame(summary, "summary", e))
        for e, figure, table, summary in files
    ]
    write_text(job.output[0], render(read_frame(job.input.claims, "claims"), sections))
