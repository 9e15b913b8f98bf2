"""Hold each checkable statement of the paper against the tables."""

from synbasin.atomic import write_text
from synbasin.claims.evidence import FigureTables
from synbasin.claims.judge import judge
from synbasin.claims.wording import markdown
from synbasin.experiment import Experiment
from synbasin.pipeline.jobs.job import Job
from synbasin.pipeline.outputs import store
from synbasin.tables.export import write_csv

KINDS = ("trials", "theory", "prediction")  # the inputs of each experiment, after the limits


def run(job: Job) -> None:
    experiments, files = job.setting("experiments", dict[str, Experiment]), iter(job.input)
    limits = store.read_frame(next(files), "recall limits")
    figures = {
        name: FigureTables(one, *(store.read_frame(next(files), kind, one) for kind in KINDS))
        for name, one in experiments.items()
    }
    claims = judge(figures, limits)

    table_file, csv_file, markdown_file = job.output
    store.write_frame(table_file, "claims", {"experiments": experiments}, claims)
    write_csv(csv_file, claims)
    write_text(markdown_file, markdown(claims))
