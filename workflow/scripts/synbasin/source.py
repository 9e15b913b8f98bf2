"""A hash of the code that some modules execute, so that results are made again when it changes.

It follows every import statement within the library, also those inside functions. Comments and
layout do not count: `syntax.py` has the rules.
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
    # Whether labels and messages count. They do for a figure or a table, but not for mere numbers.
    wording_counts: bool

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
    """The library's files that importing this name executes: its packages, and then itself."""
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
    """A file's digests and imports. They are kept on disk, as parsing is slower than a trial."""
    text = path.read_bytes()
    name = hashlib.sha256(_summarising_code() + text).hexdigest()[:32]
    kept = layout.cache_folder() / "source" / name
    with suppress(OSError, ValueError, TypeError):
        return syntax.Summary(*json.loads(kept.read_bytes()))
    summary = syntax.summarise(text, path)
    with suppress(OSError):
        write_text(kept, json.dumps(summary))
    return summary


@cache
def _summarising_code() -> bytes:
    """The text of `syntax.py`. A change there outdates every cached summary."""
    return Path(syntax.__file__).read_bytes()
