"""List or delete the results that no experiment uses. Only the workflow's own are candidates.

The settings say where each folder of results/ lies, since an importing workflow may have moved it.
"""

import glob
import re
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from synbasin.pipeline import paths, store
from synbasin.pipeline.jobs.job import Job, version_of_file
from synbasin.pipeline.staleness import receipt_of
from synbasin.support.disk import PARTIAL_SUFFIX

FINGERPRINTED = re.compile(r".*-[0-9a-f]{16}(/(seed|trial)[\w.-]+)?\.parquet")
SECONDS_OF_QUIET = 3
# The folders of fingerprinted files, and where in each they lie.
FILES = {
    paths.PATTERNS: "*/*.parquet",
    paths.TRIALS: "*/*.parquet",
    paths.PREDICTIONS: "*.parquet",
}


def list_unused(job: Job) -> None:
    print(f"Unused by this config: {_listed(_unused_files(job))}. The target `prune` deletes them.")


def prune(job: Job) -> None:
    files = _unused_files(job)
    amount = _listed(files)
    for path in files:
        path.unlink()
        receipt_of(path).unlink(missing_ok=True)
    for folder in {path.parent for path in files if _is_in_own_folder(path)}:
        if not any(folder.iterdir()):
            folder.rmdir()
    print(f"Deleted {amount}.")


def _unused_files(job: Job) -> list[Path]:
    """The results that the present config does not use."""
    used = {Path(path).resolve() for path in job.settings["used"]}
    return sorted(
        path for path in set(_stored(job.settings["folders"])) if path.resolve() not in used
    )


def _listed(files: list[Path]) -> str:
    """Print them, with a folder in place of its many trials or patterns, and say how much it is."""
    for place in sorted({path.parent if _is_in_own_folder(path) else path for path in files}):
        print(place)
    return f"{len(files)} files, {sum(path.stat().st_size for path in files) / 1e6:.1f} MB"


def _is_in_own_folder(path: Path) -> bool:
    return bool(re.search(r"-[0-9a-f]{16}$", path.parent.name))


def _stored(folders: dict[str, str]) -> Iterator[Path]:
    """Every file in these folders that synbasin has written."""
    for folder, files in FILES.items():
        found = _matching(folders[folder], files)
        yield from (path for path in found if FINGERPRINTED.fullmatch(path.as_posix()))
    yield from _abandoned(folders)
    for table in _matching(folders[paths.TABLES], "*.trials.parquet"):
        with suppress(store.StoreError):
            about = store.read_about(table)
            places = (folders[one] for one in (paths.TABLES, paths.FIGURES, paths.REPORTS))
            outputs = paths.results_of(about["settings"]["name"], *places)
            # A copy that the user has kept stays, and so does what a notebook has saved.
            if table in map(Path, outputs) and not about.get("saved"):
                yield from filter(Path.exists, map(Path, outputs))


def _abandoned(folders: dict[str, str]) -> list[Path]:
    """Half-written files that no running job goes on with."""
    partial = f".*{PARTIAL_SUFFIX}"
    files = [path for folder in folders.values() for path in _matching(folder, partial)]
    for folder in (paths.PATTERNS, paths.TRIALS):
        files += _matching(folders[folder], f"*/{partial}")
    before = {path: version_of_file(path) for path in files}
    if files:
        time.sleep(SECONDS_OF_QUIET)
    return [path for path, then in before.items() if then and version_of_file(path) == then]


def _matching(folder: str, pattern: str) -> Iterator[Path]:
    """A link to a folder elsewhere is not followed."""
    for path in map(Path, glob.glob(glob.escape(folder) + pattern)):  # noqa: PTH207
        if not ("/" in pattern and path.parent.is_symlink()):
            yield path
