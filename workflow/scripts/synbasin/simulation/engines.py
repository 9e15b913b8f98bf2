"""Which engine simulates: a kernel that has passed its check, or else the reference engine."""

import threading
from functools import cache

from synbasin.simulation.kernel import targets
from synbasin.simulation.kernel.cache import cached_build
from synbasin.simulation.kernel.native import Kernel
from synbasin.versions import processor, simulation_versions

ENGINES = ("native", "numpy")
_loading = threading.Lock()  # LLVM is not safe in threads


def kernel_for(engine: str | None = None) -> Kernel | None:
    """The best kernel, compiled first if no cache has it. None stands for the reference engine."""
    if engine == "numpy":
        return None
    with _loading:
        kernel, failures = _load(targets.usable())
    if kernel is None and engine == "native":
        raise RuntimeError(
            f"engine = 'native', but there is no kernel. {' '.join(failures)} "
            "Leave engine out to use the reference engine."
        )
    return kernel


def origin() -> dict[str, str]:
    """What this process simulates with, for its results to record."""
    kernel = kernel_for()
    engine = kernel.target if kernel else "numpy"
    return {"engine": engine, "processor": processor(), **simulation_versions()}


@cache
def _load(usable: tuple[str, ...]) -> tuple[Kernel | None, list[str]]:
    """The kernel for the best of these targets that works, and why the better ones did not."""
    if not usable:
        return None, [f"{targets.KERNEL_VARIABLE} is set to {targets.NO_KERNEL}."]
    made = cached_build(usable)
    kernel = Kernel(made.target, made.code) if made.target else None
    return kernel, [failure.sentence for failure in made.failures]
