from synbasin.pipeline.blocks import write_block
from synbasin.pipeline.job import running

with running(globals()) as job:
    write_block(job.output[0], job.params.block)
