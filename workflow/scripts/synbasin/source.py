"""A hash of the code that some modules execute. `syntax` says what of a file counts.

It follows every import statement within the library, also those inside functions.
"""

import hashlib
import json
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

from synbasin import layout, syntax
from synbasin.atomic import write_text


@dataclass(frozen=True)
class Code:
    """These modules, and all of the library that they import, directly or not."""

    modules: tuple[str, ...]
    wording_counts: bool  # it does for a figure or a table, and does not for mere numbers

    def hash(self) -> str:
        return _hash(self)

    def files(self) -> set[Path]:
        """Those of the modules, and of all that they import from the library, directly or not."""
        found: set[Path] = set()
        waiting = [path for module in self.modules for path in files_of(module)]
        while waiting:
            if (path := waiting.pop()) not in found:
                found.add(path)
                names = (_absolute(name, path) for name in summary_of(path).imports)
                waiting += [file for name in names for file in files_of(name)]
        return found


@cache
def _hash(code: Code) -> str:
    summaries = map(summary_of, code.files())
    digests = [one.with_wording if code.wording_counts else one.logic for one in summaries]
    return hashlib.sha256(" ".join(sorted(digests)).encode()).hexdigest()


@cache
def files_of(module: str) -> tuple[Path, ...]:
    """What importing this name executes first: the packages above it, and then itself."""
    if module == "synbasin":
        return (layout.LIBRARY / "__init__.py",)
    package, _, name = module.rpartition(".")
    above = files_of(package) if package else ()
    if not above or above[-1].name != "__init__.py":  # another library's, or a name in a module
        return above
    options = above[-1].with_name(f"{name}.py"), above[-1].parent / name / "__init__.py"
    return (*above, *filter(Path.is_file, options))


def _absolute(name: str, path: Path) -> str:
    """The full name of a module that this file imports."""
    if not name.startswith("."):
        return name
    return resolve_name(
        name, ".".join(("synbasin", *path.parent.relative_to(layout.LIBRARY).parts))
    )


@cache
def summary_of(path: Path) -> syntax.Summary:
    """It is kept in the cache, as parsing would take longer than a trial."""
    text = path.read_bytes()
    kept = layout.cache_folder() / "source" / hashlib.sha256(_method() + text).hexdigest()[:32]
    with suppress(OSError, ValueError, TypeError):
        return syntax.Summary(*json.loads(kept.read_bytes()))
    summary = syntax.summarise(text, path)
    with suppress(OSError):
        write_text(kept, json.dumps(summary))
    return summary


@cache
def _method() -> bytes:
    return Path(syntax.__file__).read_bytes()
