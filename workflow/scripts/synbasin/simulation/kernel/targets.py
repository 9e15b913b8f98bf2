"""The few targets that the kernel is compiled for, and which of them this processor can run.

LLVM knows hundreds of processors, and makes other code for each. We can test only a few.
"""

import os
import platform
from functools import cache
from typing import Any

KERNEL_VARIABLE = "SYNBASIN_KERNEL"  # names the best target that may be used
NO_KERNEL = "none"

# The levels of the x86-64 ABI, best first, with what each adds to the next in LLVM's words.
X86_LEVELS = {
    "x86-64-v4": {"avx512f", "avx512bw", "avx512cd", "avx512dq", "avx512vl"},
    "x86-64-v3": {"avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe", "xsave"},
    "x86-64-v2": {"cx16", "popcnt", "sahf", "sse3", "sse4.1", "sse4.2", "ssse3"},
    "x86-64": set(),
}


def named() -> list[str]:
    """The targets of this architecture, best first. Any but x86-64 has one, under its own name."""
    architecture = platform.machine().lower()
    return list(X86_LEVELS) if architecture in ("x86_64", "amd64") else [architecture]


def allowed() -> list[str]:
    """Those that the user has not ruled out."""
    names = [*named(), NO_KERNEL]
    given = os.environ.get(KERNEL_VARIABLE, "")
    best = given.strip().lower() or names[0]
    if best not in names:
        raise ValueError(
            f"{KERNEL_VARIABLE} = {given!r} is not known. "
            f"Give one of {', '.join(names)}, or unset it."
        )
    return names[names.index(best) : -1]


def usable() -> tuple[str, ...]:
    """Those of them that this processor can run."""
    return tuple(target for target in allowed() if _needs(target) <= host_features())


def _needs(target: str) -> set[str]:
    levels = list(X86_LEVELS)
    included = levels[levels.index(target) :] if target in levels else []
    return {feature for level in included for feature in X86_LEVELS[level]}


@cache
def host_features() -> frozenset[str]:
    """What both the processor and the operating system support. Nothing, if LLVM cannot tell."""
    try:
        features = llvm().get_host_cpu_features()
    except (ImportError, OSError, RuntimeError):
        return frozenset()
    return frozenset(name for name, is_present in features.items() if is_present)


def machine_for(target: str) -> Any:
    """LLVM's code generator for a target."""
    cpu = "generic" if target == platform.machine().lower() else target
    return llvm().Target.from_default_triple().create_target_machine(cpu=cpu, opt=3, jit=True)


@cache
def llvm() -> Any:
    """Imported on first use, since the reference engine works without it."""
    import llvmlite.binding

    llvmlite.binding.initialize_native_target()
    llvmlite.binding.initialize_native_asmprinter()
    return llvmlite.binding
