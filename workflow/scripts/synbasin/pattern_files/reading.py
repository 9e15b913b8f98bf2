"""Read a file or folder of patterns with the reader that its content calls for."""

import math
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from synbasin.model.pattern_names import ADVICE, printable
from synbasin.pattern_files import array_files, arrays, folders, images, layout, records, text
from synbasin.pattern_files.images import MAX_KEPT_SIDE, ImageFile, read_images
from synbasin.pattern_files.records import (
    Flaw,
    Options,
    PatternError,
    PatternFile,
    Scale,
    Shape,
    blaming,
    content_of,
    is_square,
    unpacked_name,
)
from synbasin.support.ranges import refuse_mask

__all__ = ["PatternError", "PatternFile", "Stored", "read_pattern_array", "read_pattern_file"]

HDF5_SUFFIXES = (".h5", ".hdf5", ".nwb")  # their signature may come after a preamble
MOST_NOTES = 8  # from the files of a folder
REFUSED_SUFFIXES = {
    (".pkl", ".pickle", ".pt", ".pth", ".joblib"): (
        "a pickle is never loaded, since it can run code. Save the patterns with np.save."
    ),
    (".xlsx", ".xls", ".ods"): "a spreadsheet's own format. Save the sheet as CSV.",
    (".json", ".yaml", ".yml"): f"JSON and YAML are not read as patterns. {text.FORMATS}",
    (".svg", ".pdf", ".eps"): "a drawing without pixels. Export it as PNG.",
    (".tar", ".tgz"): "an archive of several files. Unpack it first.",
}


class Stored(NamedTuple):
    """Patterns that another file is to be read like, as a cue for them is."""

    N: int
    shape: Shape | None
    scale: Scale


def read_pattern_file(
    path: str | os.PathLike[str],
    *,
    shape: Sequence[int] | None = None,
    threshold: float | None = None,
    invert: bool = False,
    variable: str | None = None,
    columns: Sequence[int] | None = None,
    like: Stored | None = None,
) -> PatternFile:
    """Return the patterns of a file or folder, or raise one PatternError."""
    source = Path(os.path.expanduser(path))  # noqa: PTH111, as Path's raises for an unknown user
    with blaming(source):
        options = _like(like, Options.checked(shape, threshold, invert, variable, columns))
        found = _read_folder(source, options) if source.is_dir() else _read_file(source, options)
        return _finished(found, options, like)


def read_pattern_array(
    values: Any, name: str, like: Stored | None = None, **given: Any
) -> PatternFile:
    """The same, for an array or loaded patterns, which messages call `name`."""
    refuse_mask(name, values)
    with blaming(name):
        options = _like(like, Options.checked(**given))
        options.refuse_variable()
        try:
            array = arrays.full(values)
        except ValueError:
            raise Flaw("its rows are of unequal length. Make all the same size.") from None
        if like and array.shape == like.shape:  # one picture
            array = array.ravel()
        if not hasattr(values, "picture_shape"):
            return _finished(arrays.from_array(array, options), options, like)
        # Loaded patterns are bits already, and keep what their file has told.
        if options.invert or options.columns or options.threshold is not None:
            raise Flaw("these are loaded already. Give load_patterns the options for reading them.")
        found = arrays.arrange(array, options.shape or values.picture_shape)
        found = _finished(found, options, like and like._replace(scale=Scale()))
        notes = tuple(re.sub(f"^{ADVICE}", f"{ADVICE}load_patterns ", one) for one in values.notes)
        return found._replace(names=values.names, notes=notes, scale=values._scale or Scale())


def _like(like: Stored | None, options: Options) -> Options:
    """The options, with what they leave open taken from the stored patterns."""
    if like is None:
        return options
    return options._replace(shape=options.shape or like.shape, like=like.scale)


def _finished(found: PatternFile, options: Options, like: Stored | None) -> PatternFile:
    """What a reader has found, checked, inverted if that is asked for, and with a shape."""
    p, N = found.bits.shape
    records.check_size(p, N)
    if like and like.N != N:
        raise Flaw(f"it has {N} neurons, but the stored patterns have {like.N}. Give it as many.")
    scale = found.scale or Scale(options.threshold)
    are_images = scale.greys is not None
    is_same_kind = like is not None and are_images == (like.scale.greys is not None)
    invert = options.invert or bool(like and is_same_kind and like.scale.invert)
    bits = np.ascontiguousarray(1 - found.bits if invert else found.bits)
    found = found._replace(bits=bits, scale=scale._replace(invert=invert))

    if are_images:
        found = found.noting(f"{'light' if invert else 'dark'} pixels are active")
        if not invert:
            found = found.noting(records.SWAP)
    if found.shape is None and is_square(N):
        found = found._replace(shape=(math.isqrt(N), math.isqrt(N))).noting("taken as squares")
    if blank := np.count_nonzero(bits.min(axis=1) == bits.max(axis=1)):
        found = found.noting(f"{blank} blank")
    advice = [note for note in found.notes if note.startswith(ADVICE)]
    found = found.without_notes(ADVICE)._replace(names=tuple(map(printable, found.names)))
    return found if like else found.noting(*advice)  # a cue takes its options from the stored


def _read_file(path: Path, options: Options, *, drawn: bool = False) -> PatternFile:
    """Choose the reader by the file's first bytes, or else by its suffix."""
    content, name = content_of(path), unpacked_name(path)
    suffix = name.suffix.lower()
    for suffixes, reason in REFUSED_SUFFIXES.items():
        if suffix in suffixes:
            raise Flaw(reason)

    is_npy = content.startswith(b"\x93NUMPY")
    if content.startswith(b"PK\3\4") or (suffix == ".npz" and not is_npy):
        return array_files.read_npz(content, options)
    if content.startswith(b"\x89HDF") or (suffix in HDF5_SUFFIXES and content[:6] != b"MATLAB"):
        from synbasin.pattern_files.hdf5 import read_hdf5

        return read_hdf5(content, options)
    # Version 4 has no signature, and `save -ascii` writes text under the same suffix.
    is_version_4 = suffix == ".mat" and b"\0\0" in content[:16]
    if content.startswith((b"MATLAB 5.0", b"MATLAB 7.3")) or is_version_4:
        from synbasin.pattern_files.matlab import read_mat  # SciPy is slow to import

        return read_mat(content, options)
    if content.startswith(b"PAR1\x15") or suffix in (".parquet", ".pq"):
        from synbasin.pattern_files.parquet import read_parquet

        return read_parquet(content, path, options)
    options.refuse_variable()
    if is_npy or suffix == ".npy":
        return array_files.read_npy(content, options)
    if content.startswith(images.SIGNATURES) or folders.is_image(path):
        return read_images([ImageFile(name.stem, path, content)], options)
    if array_files.is_idx(content):
        return array_files.read_idx(content, path, options)
    return text.read_text(content, options, drawn=drawn)


def _read_folder(folder: Path, options: Options) -> PatternFile:
    """A pattern for each of the folder's files."""
    paths, names, notes = folders.listing(folder)
    if folders.is_image(paths[0]):
        options.refuse_variable()
        files = [ImageFile(name, path) for name, path in zip(names, paths, strict=True)]
        return read_images(files, options).noting(*notes)
    parts: list[PatternFile] = []
    for path in paths:
        with blaming(path):
            part = _one_pattern(_read_file(path, options, drawn=True), has_siblings=len(paths) > 1)
            if parts and (part.shape, part.bits.size) != (parts[0].shape, parts[0].bits.size):
                raise Flaw(f"not of the size of {paths[0].name}. Make all patterns the same size.")
        records.check_size(len(paths), part.bits.size)
        parts.append(part.without_notes("give shape", arrays.BY_ROWS))  # a file is one pattern
    bits = np.concatenate([part.bits for part in parts])
    own = [note for part in parts for note in part.notes]
    found = PatternFile(bits, parts[0].shape, tuple(names))
    return found.noting("a pattern a file", *list(dict.fromkeys(own))[:MOST_NOTES], *notes)


def _one_pattern(part: PatternFile, has_siblings: bool) -> PatternFile:
    """One of a folder's files. A matrix that has a picture's proportions is one."""
    p, N = part.bits.shape
    if p == 1:
        return part
    is_small = max(p, N) <= min(MAX_KEPT_SIDE, layout.MAX_ASPECT * min(p, N))
    if has_siblings and part.shape is None and (is_small or p == N):
        picture = part._replace(bits=part.bits.reshape(1, -1), shape=(p, N))
        return picture.noting("each matrix is a picture")
    raise Flaw(
        f"{p} patterns, but a folder's files hold one each. Name this file itself, or "
        f"give shape: [{p}, {N}] if it is one picture."
    )
