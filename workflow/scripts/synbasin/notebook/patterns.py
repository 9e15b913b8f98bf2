"""A user's own patterns."""

import os
from collections.abc import Sequence
from dataclasses import replace

from synbasin.pattern_files.reading import read_pattern_file
from synbasin.simulation.patterns import Patterns, pack


def load_patterns(
    path: str | os.PathLike[str],
    *,
    shape: Sequence[int] | None = None,
    threshold: float | None = None,
    invert: bool = False,
    variable: str | None = None,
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
        The array to take from a .npz or .mat file.

    Returns
    -------
    Patterns
        They serve as a (p, N) array of 0 and 1, and also have `picture_shape` and `names`.

    Examples
    --------
    >>> import numpy as np
    >>> import synbasin as sb
    >>> np.save("mine.npy", np.eye(3, 8, dtype=int))
    >>> sb.load_patterns("mine.npy").shape
    (3, 8)
    """
    file = read_pattern_file(
        path, shape=shape, threshold=threshold, invert=invert, variable=variable
    )
    return replace(pack(file.bits), picture_shape=file.shape, names=file.names, from_file=True)
