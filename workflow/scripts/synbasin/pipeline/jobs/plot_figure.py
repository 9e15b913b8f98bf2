"""Draw an experiment's figure from its tables."""

from synbasin.experiment import Experiment
from synbasin.pipeline.jobs.job import Job
from synbasin.pipeline.outputs import store
from synbasin.plots.figure import draw
from synbasin.plots.sources import Tables
from synbasin.plots.style import save

# In the order of the rule's inputs.
KINDS = ("table", "summary", "trials", "theory", "prediction", "course")


def run(job: Job) -> None:
    experiment, files = job.setting("experiment", Experiment), zip(KINDS, job.input, strict=True)
    tables = {kind: store.read_frame(path, kind, experiment) for kind, path in files}
    save(draw(experiment, Tables(**tables)), job.output)
