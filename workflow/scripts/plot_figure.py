from synbasin.pipeline import store
from synbasin.pipeline.job import running
from synbasin.plots.figure import draw
from synbasin.plots.sources import Tables
from synbasin.plots.style import save

with running(globals()) as job:
    experiment = job.params.experiment
    tables = (store.read_frame(job.input[kind], kind, experiment) for kind in Tables._fields)
    save(draw(experiment, Tables(*tables)), job.output)
