"""Choose the grey level that parts a picture's dark pixels from its light ones."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Greys = NDArray[np.float32]  # from 0 for black to 1 for white

MIN_SHARE = 0.15  # of dark or of light pixels in a photograph
FLAT = 3 / 255  # the spread of a plain ground
# Ink is darker than its ground by so much, and by so many times that ground's spread.
INK_CONTRAST, INK_SPREADS = 0.4, 4
NOISE_AGREEMENT = 0.7  # neighbours lie on one side of the lighting less often than this, in noise
SAME_GREY = 0.05  # pixels that differ by more are just different, however much


class Split(NamedTuple):
    threshold: float
    is_median: bool = False


def split(grey: Greys) -> Split:
    """Otsu's split, which is exact for two tones and indifferent to brightness and contrast."""
    levels, counts = np.unique(grey, return_counts=True)
    if len(levels) == 1:
        return Split(0.5)
    between = (levels[:-1].astype(float) + levels[1:]) / 2
    below = np.cumsum(counts)[:-1].astype(float)
    above = grey.size - below
    sums = np.cumsum(levels.astype(float) * counts)
    contrast = sums[:-1] / below - (sums[-1] - sums[:-1]) / above
    best = np.argmax(below * above * contrast**2)
    is_sparse = min(below[best], above[best]) < MIN_SHARE * grey.size
    # A lamp in the night takes the split for itself. A figure on a bare ground deserves it.
    if is_sparse and not _is_figure(grey, grey < between[best]):
        return Split(float(between[np.argmin(np.abs(below - above))]), is_median=True)
    return Split(float(between[best]))


def most_alike(grey: Greys, others: NDArray[np.float16]) -> int:
    """The row of `others` that this picture is likeliest to be a damaged copy of."""
    differences = [np.minimum(abs(other - grey.ravel()), SAME_GREY).sum() for other in others]
    return int(np.argmin(differences))


def _is_figure(grey: Greys, dark: NDArray[np.bool_]) -> bool:
    """Whether the few dark or light pixels are the picture, and the rest only its ground."""
    ground = dark if dark.mean() > 0.5 else ~dark
    contrast = grey[ground].mean() - grey[~ground].mean()
    is_ink = contrast > max(INK_CONTRAST, INK_SPREADS * _spread(grey[ground]))
    if is_ink or _spread(grey) <= FLAT:
        return True
    # Uneven light is smooth, and noise differs from pixel to pixel. A scene is neither.
    rest = grey - _lighting(grey, ground)
    is_above = rest > np.median(rest[ground])
    pairs = ground[:, 1:] & ground[:, :-1]
    agree = (is_above[:, 1:] == is_above[:, :-1])[pairs]
    return bool(_spread(rest[ground]) <= FLAT or agree.sum() < NOISE_AGREEMENT * pairs.sum())


def _lighting(grey: Greys, ground: NDArray[np.bool_]) -> NDArray[np.float64]:
    """The quadratic surface that fits the ground best, without the figure's blurred edge."""
    y, x = np.indices(grey.shape) / max(grey.shape)
    terms = np.stack([np.ones(grey.shape), x, y, x * x, x * y, y * y], axis=-1)
    from_figure = abs(grey - grey[~ground].mean())
    fitted = ground & (from_figure >= np.quantile(from_figure[ground], 0.2))
    return np.asarray(terms @ np.linalg.lstsq(terms[fitted], grey[fitted])[0])


def _spread(values: NDArray[np.floating]) -> float:
    low, high = np.quantile(values, [0.25, 0.75])
    return float(high - low)
