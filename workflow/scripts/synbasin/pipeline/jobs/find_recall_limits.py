"""Find where the dynamics at N = infinity lose the target, for the claims on capacity."""

from synbasin.claims.recall_limits import recall_limits
from synbasin.model import Model
from synbasin.pipeline.jobs.job import Job
from synbasin.pipeline.outputs import store


def run(job: Job) -> None:
    models, (output,) = job.setting("models", tuple[Model, ...]), job.output
    store.write_frame(output, "recall limits", {"models": models}, recall_limits(models))
