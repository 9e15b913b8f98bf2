"""Draw a block of one network's random patterns."""

from synbasin.pipeline.jobs.job import Job
from synbasin.pipeline.outputs.blocks import write_block
from synbasin.work.pieces import Block, Ensemble


def run(job: Job) -> None:
    ensemble, (output,), arguments = job.setting("ensemble", Ensemble), job.output, job.arguments
    write_block(output, Block(ensemble, arguments.seed, arguments.trial, arguments.block))
