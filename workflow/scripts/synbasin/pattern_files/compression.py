"""A file's content, unpacked if it is compressed."""

import bz2
import gzip
import lzma
from collections.abc import Callable
from pathlib import Path
from typing import Any

from synbasin.pattern_files import max_sizes
from synbasin.pattern_files.errors import Flaw, decoding

OPENERS: dict[bytes, Callable[..., Any]] = {  # by a file's first bytes
    b"\x1f\x8b": gzip.open,
    **{b"BZh%d" % level: bz2.open for level in range(1, 10)},
    b"\xfd7zXZ": lzma.open,
}
SUFFIXES = (".gz", ".bz2", ".xz")


def content_of(path: Path) -> bytes:
    max_sizes.at_most(path.stat().st_size, max_sizes.MAX_BYTES, "bytes")
    if not path.is_file():  # a pipe or a device might never end
        raise Flaw("not an ordinary file. Save the patterns in one.")
    with path.open("rb") as file:
        head = file.read(8)
    for signature, opener in OPENERS.items():
        if head.startswith(signature):
            with decoding("a compressed file"), opener(path) as file:
                content: bytes = file.read(max_sizes.MAX_BYTES + 1)
            max_sizes.at_most(len(content), max_sizes.MAX_BYTES, "bytes or more when unpacked")
            return content
    return path.read_bytes()


def unpacked_name(path: Path) -> Path:
    """The path without an ending such as .gz."""
    return path.with_suffix("") if path.suffix.lower() in SUFFIXES else path
