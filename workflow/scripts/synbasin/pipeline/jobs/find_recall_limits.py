"""Find where the dynamics at N = infinity lose the target, for the claims on capacity."""

from synbasin.model import Model
from synbasin.paper.evidence import recall_limits
from synbasin.pipeline import store
from synbasin.pipeline.jobs.job import Job


def run(job: Job) -> None:
    models, (output,) = job.setting("models", tuple[Model, ...]), job.output
    store.write_frame(output, "recall limits", {"models": models}, recall_limits(models))
