"""Draw a block of one network's random patterns."""

from synbasin.experiment.pieces import Block, Ensemble
from synbasin.pipeline.jobs.job import Job
from synbasin.pipeline.jobs.work import write_block


def run(job: Job) -> None:
    ensemble, (output,), arguments = job.setting("ensemble", Ensemble), job.output, job.arguments
    write_block(output, Block(ensemble, arguments.seed, arguments.trial, arguments.block))
