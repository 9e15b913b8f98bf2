"""Started beside the first jobs, so that the trials find the kernel ready."""

from contextlib import suppress

from synbasin.simulation.engines import kernel_for

with suppress(KeyboardInterrupt):
    kernel_for()
