"""Solve the mean field over a grid of theta and f."""

from synbasin.design.capacity_map import capacity_map
from synbasin.pipeline.jobs.job import Job
from synbasin.pipeline.outputs import store
from synbasin.tables.export import write_csv


def run(job: Job) -> None:
    f, theta, (table_file, csv_file) = job.settings["f"], job.settings["theta"], job.output
    table = capacity_map(f, theta)
    settings = {"f": f, "theta": theta, "self_coupling": False}
    store.write_frame(table_file, "capacity map", settings, table)
    write_csv(csv_file, table)
