"""Solve the mean field over a grid of theta and f."""

from synbasin.experiment.tables import write_csv
from synbasin.paper.design_findings import capacity_map
from synbasin.pipeline import store
from synbasin.pipeline.jobs.job import Job


def run(job: Job) -> None:
    f, theta, (table_file, csv_file) = job.settings["f"], job.settings["theta"], job.output
    table = capacity_map(f, theta)
    settings = {"f": f, "theta": theta, "self_coupling": False}
    store.write_frame(table_file, "capacity map", settings, table)
    write_csv(csv_file, table)
