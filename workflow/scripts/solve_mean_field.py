from synbasin.pipeline import store
from synbasin.pipeline.job import running
from synbasin.tables.curves import theory_table

with running(globals()) as job:
    experiment = job.params.experiment
    store.write_frame(job.output[0], "theory", experiment, theory_table(experiment))
