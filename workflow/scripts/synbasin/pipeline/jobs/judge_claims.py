"""Hold each checkable statement of the paper against the tables."""

from synbasin.experiment.experiment import Experiment
from synbasin.experiment.tables import write_csv
from synbasin.paper.evidence import FigureTables
from synbasin.paper.judge import judge, markdown
from synbasin.pipeline import store
from synbasin.pipeline.jobs.job import Job
from synbasin.support.disk import write_text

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
