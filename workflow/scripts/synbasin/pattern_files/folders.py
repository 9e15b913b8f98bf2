"""List the files of a folder that hold its patterns."""

import re
import unicodedata
from itertools import islice
from pathlib import Path

from synbasin.pattern_files import max_sizes
from synbasin.pattern_files.errors import Flaw

IMAGE_SUFFIXES = {
    *(".png", ".jpg", ".jpeg", ".jpe", ".jfif", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".avif"),
    *(".jp2", ".pbm", ".pgm", ".ppm", ".pnm", ".xbm", ".tga"),
    *(".heic", ".heif", ".jxl"),  # unreadable, but to pass over a photograph would be worse
}
DATA_SUFFIXES = {".txt", ".csv", ".tsv", ".dat", ".pat", ".npy"}
STRAY = re.compile(r"[.~]|(readme|licen[cs]e|notes?|copying)\b", re.I)


def pattern_files(folder: Path) -> list[Path]:
    """Its images, or for want of any its files of text and arrays, in natural order."""
    entries = list(islice(folder.iterdir(), max_sizes.MAX_FILES + 1))
    max_sizes.at_most(len(entries), max_sizes.MAX_FILES, "files or more")
    entries = sorted((path for path in entries if path.name[0] != "."), key=_natural)
    # A link that leads nowhere stays, to be reported.
    files = [path for path in entries if path.is_file() or not path.exists()]
    images = [path for path in files if is_image(path)]
    data = [p for p in files if p.suffix.lower() in DATA_SUFFIXES and not STRAY.match(p.name)]
    if images or data:
        return images or data
    example = f", such as {entries[0]}" if entries else ""
    raise Flaw(f"no images in this folder. Name one file, or the folder that holds them{example}.")


def is_image(path: Path) -> bool:
    return path.suffix.lower() in IMAGE_SUFFIXES


def _natural(path: Path) -> tuple[list[str | int], str]:
    """A key that sorts 2 before 10, and does so alike on every system."""
    parts = re.split("([0-9]+)", unicodedata.normalize("NFC", path.stem).casefold())
    return [int(part) if i % 2 else part for i, part in enumerate(parts)], path.name
