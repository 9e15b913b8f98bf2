"""Read a file or folder of patterns with the reader that its content calls for."""

import math
import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from synbasin.pattern_files import folders, max_sizes, numpy_files, text
from synbasin.pattern_files.errors import Flaw, PatternError, blaming
from synbasin.pattern_files.records import Options, PatternFile, is_square

__all__ = ["PatternError", "PatternFile", "read_pattern_file"]

IMAGE_SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*")
HDF5 = "MATLAB's v7.3 or another HDF5 file. In MATLAB: save('patterns.mat', 'patterns', '-v7')"
REFUSED_SIGNATURES = {
    (b"MATLAB 7.3", b"\x89HDF"): HDF5,
    (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ"): "it is compressed. Unpack it first.",
}
REFUSED_SUFFIXES = {
    (".pkl", ".pickle", ".pt", ".pth", ".joblib"): (
        "a pickle is never loaded, since it can run code. Save the patterns with np.save."
    ),
    (".xlsx", ".xls", ".ods"): "a spreadsheet's own format. Save the sheet as CSV.",
    (".json", ".yaml", ".yml"): f"JSON and YAML are not read as patterns. {text.FORMATS}",
    (".svg", ".pdf", ".eps"): "a drawing without pixels. Export it as PNG.",
}


def read_pattern_file(
    path: str | os.PathLike[str],
    *,
    shape: Sequence[int] | None = None,
    threshold: float | None = None,
    invert: bool = False,
    variable: str | None = None,
) -> PatternFile:
    """Return the patterns of a file or folder, or raise one PatternError."""
    source = Path(os.path.expanduser(path))  # noqa: PTH111, as Path's raises for an unknown user
    with blaming(source):
        options = Options.checked(shape, threshold, variable)
        if not isinstance(invert, bool | np.bool_):
            raise Flaw(f"invert = {invert!r} is not true or false. Give one of these.")
        found = _read_folder(source, options) if source.is_dir() else _read_file(source, options)
        p, N = found.bits.shape
        max_sizes.check_size(p, N)
    square = (math.isqrt(N), math.isqrt(N)) if is_square(N) else None
    bits = np.ascontiguousarray(1 - found.bits if invert else found.bits)
    return PatternFile(bits, found.shape or square, found.names)


def _read_file(path: Path, options: Options, *, drawn: bool = False) -> PatternFile:
    """Choose the reader by the file's first bytes, or else by its suffix."""
    max_sizes.at_most(path.stat().st_size, max_sizes.MAX_BYTES, "bytes")
    if not path.is_file():  # a pipe or a device might never end
        raise Flaw("not an ordinary file. Save the patterns in one.")
    with path.open("rb") as file:
        head = file.read(16)
    suffix = path.suffix.lower()
    for signatures, reason in REFUSED_SIGNATURES.items():
        if head.startswith(signatures):
            raise Flaw(reason)
    for suffixes, reason in REFUSED_SUFFIXES.items():
        if suffix in suffixes:
            raise Flaw(reason)

    if head.startswith(b"PK\3\4") or (suffix == ".npz" and not head.startswith(b"\x93NUMPY")):
        return numpy_files.read_npz(path, options)
    # Version 4 has no signature, and `save -ascii` writes text under the same suffix.
    if head.startswith(b"MATLAB 5.0") or (suffix == ".mat" and b"\0\0" in head):
        from synbasin.pattern_files.matlab import read_mat

        return read_mat(path, options)
    if head.startswith(b"PAR1\x15") or suffix in (".parquet", ".pq"):
        from synbasin.pattern_files.parquet import read_parquet

        return read_parquet(path, options)
    _refuse_variable(options)
    if head.startswith(b"\x93NUMPY") or suffix == ".npy":
        return numpy_files.read_npy(path, options)
    if head.startswith(IMAGE_SIGNATURES) or folders.is_image(path):
        return _read_images([path], options)
    return text.read_text(path, options, drawn=drawn)


def _refuse_variable(options: Options) -> None:
    if options.variable is not None:
        raise Flaw("variable picks an array in a .npz, .mat or Parquet file. Leave it out here.")


def _read_images(paths: list[Path], options: Options) -> PatternFile:
    from synbasin.pattern_files.images import read_images

    return read_images(paths, options)


def _read_folder(folder: Path, options: Options) -> PatternFile:
    """A pattern for each of the folder's files."""
    _refuse_variable(options)
    paths = folders.pattern_files(folder)
    if folders.is_image(paths[0]):
        return _read_images(paths, options)
    parts: list[PatternFile] = []
    for path in paths:
        with blaming(path):
            part = _read_file(path, options, drawn=True)
            p, N = part.bits.shape
            if p > 1:
                raise Flaw(
                    f"{p} patterns, but a folder's files hold one each. Name this file itself, or "
                    f"give shape: [{p}, {N}] if it is one picture."
                )
            if parts and (part.shape, N) != (parts[0].shape, parts[0].bits.size):
                raise Flaw(f"not of the size of {paths[0].name}. Make all patterns the same size.")
        max_sizes.check_size(len(paths), N)
        parts.append(part)
    bits = np.concatenate([part.bits for part in parts])
    return PatternFile(bits, parts[0].shape, tuple(path.stem for path in paths))
