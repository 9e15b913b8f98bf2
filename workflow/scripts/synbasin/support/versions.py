"""What results are made with: the code, the libraries and the processor. None is imported."""

import hashlib
import platform
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from synbasin.support import disk

# Folders and files of the library, for `code_hash`.
SIMULATION_CODE = ("support", "model", "simulation")
ALL_CODE = (".",)
SIMULATION_LIBRARIES = ("numpy", "numba", "llvmlite")
TABLE_LIBRARIES = ("scipy", "pandas", "pyarrow")
# What Linux lists of a processor beside its name, on x86-64 and on Arm.
PROCESSOR_NUMBERS = ("cpu family", "model", "CPU implementer", "CPU part")


@cache
def code_hash(*parts: str) -> str:
    """A hash of the bytes of these folders and files of the library. Any edit changes it."""
    content = hashlib.sha256()
    for path in (path for part in parts for path in source_files(disk.LIBRARY / part)):
        text = path.read_bytes().replace(b"\r\n", b"\n")  # as git may check it out
        content.update(hashlib.sha256(text).digest())
    return content.hexdigest()


def source_files(path: Path) -> Iterator[Path]:
    """The file, or those of the package, less what editors leave, such as `cue copy.py`."""
    if path.suffix in (".py", ".html"):
        yield path
    elif (path / "__init__.py").exists():
        for member in sorted(path.iterdir()):
            if member.stem.isidentifier():
                yield from source_files(member)


def own_version() -> str:
    return str(sys.modules["synbasin"].__version__)


def simulation_versions() -> dict[str, str]:
    """The versions of all that a simulation's numbers pass through."""
    libraries = {name: version_of(name) for name in SIMULATION_LIBRARIES}
    return {"python": platform.python_version(), **libraries}


def all_versions() -> dict[str, str]:
    """The versions of all that a table's numbers pass through."""
    libraries = {name: version_of(name) for name in TABLE_LIBRARIES}
    return {"synbasin": own_version(), **simulation_versions(), **libraries}


@cache
def version_of(library: str) -> str:
    """An installed library's version, found without importing it."""
    spec = find_spec(library)
    folder = Path(spec.origin or "").parent.parent if spec else Path()
    records = list(folder.glob(f"{library}-*.dist-info"))
    if len(records) == 1:
        return records[0].stem.partition("-")[2]
    from importlib import metadata  # sure, but it takes a fifth of a job's start-up

    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "unknown" if spec else "not installed"


@cache
def processor() -> str:
    """Such as "AMD EPYC, cpu family 25, model 17": a virtual machine's name alone says little."""
    facts = {}
    with suppress(OSError), Path("/proc/cpuinfo").open(errors="replace") as lines:
        for line in lines:
            key, colon, value = line.partition(":")
            if not colon:  # the first core's entry has ended
                break
            facts[key.strip()] = value.strip()
    numbers = [f"{key} {facts[key]}" for key in PROCESSOR_NUMBERS if key in facts]
    return ", ".join([facts.get("model name", platform.machine()), *numbers])
