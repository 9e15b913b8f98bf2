"""List the files of a folder that hold its patterns."""

import re
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from synbasin.model.pattern_names import natural_order
from synbasin.pattern_files import records
from synbasin.pattern_files.records import Flaw, left_out, unpacked_name

IMAGE_SUFFIXES = {
    *(".png", ".jpg", ".jpeg", ".jpe", ".jfif", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".avif"),
    *(".jp2", ".pbm", ".pgm", ".ppm", ".pnm", ".xbm", ".tga"),
    *(".heic", ".heif", ".jxl"),  # unreadable, but to pass over a photograph would be worse
}
# For want of images, the files of the first of these kinds that the folder has.
DATA_SUFFIXES = ({".txt", ".csv", ".tsv", ".dat", ".pat", ".npy"}, {".mat", ".npz"})
STRAY = re.compile(r"[.~]|(readme|licen[cs]e|notes?|copying)\b", re.I)
HIDDEN = (".", "__MACOSX")


class Listing(NamedTuple):
    paths: list[Path]
    names: list[str]  # such as "heart", or in a sub-folder "7/img_12"
    notes: list[str]


def listing(folder: Path) -> Listing:
    """Its pattern files in natural order. Only if it has none, those of its sub-folders."""
    entries, notes = _entries(folder), []
    paths = _pattern_files(entries)
    if not paths:
        entries = _files_below(entries, {folder.resolve()})
        paths, notes = _pattern_files(entries), ["from its sub-folders"]
    if not paths:
        example = f", such as {entries[0]}" if entries else ""
        raise Flaw(f"no images or other pattern files in this folder. Name one file{example}.")
    names = [unpacked_name(path).relative_to(folder).with_suffix("").as_posix() for path in paths]
    chosen = set(paths)
    others = [path.relative_to(folder).as_posix() for path in entries if path not in chosen]
    return Listing(paths, names, notes + left_out(others))


def reads_sub_folders(folder: Path) -> bool:
    """Whether it can be listed, and has no pattern files of its own."""
    try:
        return not _pattern_files(_entries(folder))
    except (Flaw, OSError):
        return False


def would_list(folder: Path, file: Path) -> bool:
    """Whether a new file lies where the folder's patterns are looked for."""
    if file.parent == folder:
        return True
    return file.is_relative_to(folder) and reads_sub_folders(folder)


def is_image(path: Path) -> bool:
    return unpacked_name(path).suffix.lower() in IMAGE_SUFFIXES


def _entries(folder: Path) -> list[Path]:
    """Its files and folders, less the hidden ones."""
    entries = list(islice(folder.iterdir(), records.MAX_FILES + 1))
    records.at_most(len(entries), records.MAX_FILES, "files or more")
    return sorted((path for path in entries if not path.name.startswith(HIDDEN)), key=_natural)


def _files_below(entries: list[Path], seen: set[Path]) -> list[Path]:
    """These entries, with the files in each folder in place of that folder.

    A link may lead to a folder that was `seen` already, which is then not read again.
    """
    files = []
    for path in entries:
        if path.is_dir() and path.resolve() not in seen:
            seen.add(path.resolve())
            files += _files_below(_entries(path), seen)
        else:
            files.append(path)
        records.at_most(len(files), records.MAX_FILES, "files or more")
    return files


def _pattern_files(entries: list[Path]) -> list[Path]:
    # A link that leads nowhere stays, to be reported.
    files = [path for path in entries if path.is_file() or not path.exists()]
    # Compressed files count only where there are no others, of which they may be old copies.
    for some in ([path for path in files if unpacked_name(path) == path], files):
        if images := [path for path in some if is_image(path)]:
            return images
        for suffixes in DATA_SUFFIXES:
            data = [path for path in some if unpacked_name(path).suffix.lower() in suffixes]
            if data := [path for path in data if not STRAY.match(path.name)]:
                return data
    return []


def _natural(path: Path) -> tuple[list[str | int], str]:
    return natural_order(path.stem), path.name
