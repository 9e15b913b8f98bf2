from synbasin.design.capacity_map import capacity_map
from synbasin.pipeline import store
from synbasin.pipeline.job import running
from synbasin.tables.export import write_csv

with running(globals()) as job:
    design = job.params.design
    table = capacity_map(design.map_f, design.map_theta)
    settings = {"f": design.map_f, "theta": design.map_theta, "self_coupling": False}
    store.write_frame(job.output.table, "capacity map", settings, table)
    write_csv(job.output.csv, table)
