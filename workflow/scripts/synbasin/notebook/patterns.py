"""A user's own patterns."""

import os
from collections.abc import Sequence
from dataclasses import replace

from numpy.typing import ArrayLike

from synbasin.pattern_files.reading import Stored, read_pattern_file
from synbasin.pattern_files.records import Scale
from synbasin.simulation.patterns import Patterns, pack


def load_patterns(
    path: str | os.PathLike[str],
    *,
    shape: Sequence[int] | None = None,
    threshold: float | None = None,
    invert: bool = False,
    variable: str | None = None,
    columns: Sequence[int] | None = None,
    like: ArrayLike | Patterns | None = None,
) -> Patterns:
    """Read your own patterns from a file of arrays, text or an image, or from a folder of images.

    Parameters
    ----------
    path : str or Path
        The file or folder.
    shape : (rows, columns), optional
        Of a pattern as a picture. Images are resized to it.
    threshold : float, optional
        The grey level from 0 to 1 below which a pixel is active, or the value above which an
        array's entry is.
    invert : bool
        Swap active and silent.
    variable : str, optional
        The array to take from a .npz, .mat or HDF5 file.
    columns : (first, last), optional
        The columns of a table that are neurons, counted from 1.
    like : Patterns, optional
        Read the file as a cue for these patterns: at their shape, and on their grey scale. An
        image gets the threshold of the stored picture that it is most like.

    Returns
    -------
    Patterns
        They serve as a (p, N) array of 0 and 1, and also have `picture_shape` and `names`.
        Their display says what was left out or decided.

    Examples
    --------
    >>> import numpy as np
    >>> import synbasin as sb
    >>> np.save("mine.npy", np.eye(3, 8, dtype=int))
    >>> sb.load_patterns("mine.npy").shape
    (3, 8)
    """
    stored = None
    if like is not None:
        others = pack(like)
        stored = Stored(others.shape[1], others.picture_shape, others._scale or Scale())
    file = read_pattern_file(
        path,
        shape=shape,
        threshold=threshold,
        invert=invert,
        variable=variable,
        columns=columns,
        like=stored,
    )
    return replace(
        pack(file.bits),
        picture_shape=file.shape,
        names=file.names,
        notes=file.notes,
        _scale=file.scale,
    )
