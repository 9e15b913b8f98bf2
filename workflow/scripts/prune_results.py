from pathlib import Path

from synbasin.pipeline.job import running
from synbasin.pipeline.prune import report_unused

with running(globals()) as job:
    root = Path(job.log[0]).parents[2]  # the log has any prefix that the results have
    report_unused(job.params.plan, root, job.params.delete)
