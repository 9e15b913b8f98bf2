"""Images as patterns: of one size, and with a neuron active where a pixel is dark.

First comes the choice of the grey level that parts a picture's dark pixels from its light ones.
"""

import io
import math
import re
import statistics
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import ExifTags, Image, ImageOps, TiffImagePlugin, UnidentifiedImageError

from synbasin.pattern_files import arrays, records
from synbasin.pattern_files.records import (
    Flaw,
    Options,
    PatternFile,
    Scale,
    Shape,
    blaming,
    content_of,
    decoding,
)

Greys = NDArray[np.float32]  # from 0 for black to 1 for white

MIN_SHARE = 0.15  # of dark or of light pixels in a photograph
FLAT = 3 / 255  # the spread of a plain ground
# Ink is darker than its ground by so much, and by so many times that ground's spread.
INK_CONTRAST, INK_SPREADS = 0.4, 4
NOISE_AGREEMENT = 0.7  # neighbours lie on one side of the lighting less often than this, in noise
SAME_GREY = 0.05  # pixels that differ by more are just different, however much

# Named, since some of Pillow's other formats start a program.
FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "PPM", "WEBP", "AVIF", "JPEG2000", "XBM", "TGA")
TIFF_SIGNATURES = (b"II*\0", b"MM\0*")
SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", *TIFF_SIGNATURES)
QUARTER_TURNS = (5, 6, 7, 8)  # EXIF's orientations
TAG = ExifTags.Base
WHITE_IS_ZERO = 0  # a TIFF's photometric interpretation
PREVIEW_OR_MASK = 0b101  # the bits of a TIFF's NewSubfileType that say so
SIGNED = 2
SAMPLE_FORMATS = {1: "whole numbers", SIGNED: "signed whole numbers", 3: "floats"}
SHRINK = "Save it smaller."

MAX_KEPT_SIDE, RESIZED_SIDE = 100, 64


class Split(NamedTuple):
    threshold: float
    is_median: bool = False


def otsu_split(grey: Greys) -> Split:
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


# Decode an image with Pillow: its frames, their upright size, and their grey levels.


@contextmanager
def opened(content: bytes) -> Iterator[Image.Image]:
    """The image, with whatever goes wrong inside reported as a Flaw."""
    with decoding("an image"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of odd metadata, and of sizes that are refused here
        Image.init()
        formats = [name for name in FORMATS if name in Image.OPEN]
        try:
            image = Image.open(io.BytesIO(content), formats=formats)
        except Image.DecompressionBombError:
            raise Flaw(f"over the limit of {records.MAX_PIXELS:,} pixels. {SHRINK}") from None
        except UnidentifiedImageError:
            raise Flaw(_why_unreadable(content)) from None
        with image:
            yield image


def frames(image: Image.Image) -> Iterator[Image.Image]:
    """Move the image to each frame in turn, but for those that it calls previews or masks."""
    records.at_most(math.prod(image.size), records.MAX_PIXELS, "pixels", SHRINK)
    count = 1 if image.format == "MPO" else getattr(image, "n_frames", 1)  # a camera's previews
    records.at_most(count, records.MAX_FILES, "frames")
    records.at_most(count * math.prod(image.size), records.MAX_TOTAL_PIXELS, "pixels in all")
    stack = re.match(r"ImageJ=.*\nimages=(\d+)", str(_tags(image).get(TAG.ImageDescription)))
    if stack and int(stack[1]) > count:
        raise Flaw(f"a stack of {stack[1]} pictures that has pages for {count}. Save it as .npy.")
    for index in [k for k in range(count) if not _is_extra(image, k)] or range(count):
        image.seek(index)
        records.at_most(math.prod(image.size), records.MAX_PIXELS, "pixels", SHRINK)
        yield image


def _is_extra(image: Image.Image, index: int) -> bool:
    if image.format != "TIFF":
        return index == 0 and getattr(image, "default_image", False)  # an animated PNG's poster
    image.seek(index)
    is_preview = _tags(image).get(TAG.SubfileType) == 2  # in an older tag
    return bool(is_preview or _tags(image).get(TAG.NewSubfileType, 0) & PREVIEW_OR_MASK)


def _tags(image: Image.Image) -> Any:
    return getattr(image, "tag_v2", {})


def upright_size(image: Image.Image) -> Shape:
    """Its rows and columns, once it is turned as its metadata say."""
    if image.format in ("JPEG", "MPO"):  # in other formats the metadata may follow the pixels
        is_turned = image.getexif().get(TAG.Orientation) in QUARTER_TURNS
        return image.size if is_turned else (image.height, image.width)
    upright = ImageOps.exif_transpose(image)
    return upright.height, upright.width


def grey_levels(image: Image.Image, shape: Shape, notes: set[str]) -> Greys:
    """The image upright and at this shape, with levels from 0 for black to 1 for white.

    What had to be decided is added to `notes`.
    """
    image.draft(None, (8 * max(shape),) * 2)  # a JPEG decodes far faster at a fraction of its size
    upright = ImageOps.exif_transpose(image)

    def resized(band: Image.Image) -> Greys:
        return np.asarray(band.convert("F").resize(shape[::-1], Image.Resampling.BOX))

    tags = _tags(image)
    # Pillow would clip the first two at 255, and takes signed bytes for unsigned ones.
    if upright.mode.startswith(("I", "F")) or tags.get(TAG.SampleFormat) == (SIGNED,):
        return resized(Image.fromarray(_deep_levels(upright, tags)))
    grey = _on_white(upright, notes) if upright.has_transparency_data else upright.convert("L")
    if image.format == "XBM":  # a set bit is ink, and Pillow makes it white
        grey = ImageOps.invert(grey)
    return resized(grey) / np.float32(255)


def _deep_levels(image: Image.Image, tags: Any) -> Greys:
    """The levels of a signed or deep image, to which Pillow does not apply a TIFF's `tags`."""
    levels = np.asarray(image)
    if TAG.BitsPerSample in tags and levels.dtype.kind != "f":
        sign = "i" if tags.get(TAG.SampleFormat) == (SIGNED,) else "u"
        levels = levels.astype(f"{sign}{levels.itemsize}")
    levels = levels.astype(np.float32)
    if not np.isfinite(levels).all():
        raise Flaw("some pixels are not numbers. Save it as PNG.")
    full = 1 if image.mode == "F" else 2 ** min(tags.get(TAG.BitsPerSample, [16])[0], 16) - 1
    full = tags.get(TAG.MaxSampleValue, [full])[0] or full
    levels = levels / np.float32(max(full, levels.max()))
    is_negative = tags.get(TAG.PhotometricInterpretation) == WHITE_IS_ZERO
    return np.asarray(1 - levels if is_negative else levels)


def _on_white(image: Image.Image, notes: set[str]) -> Image.Image:
    """A partly transparent image, in grey."""
    image = image.convert("RGBA")
    alpha = image.getchannel("A")
    paper = Image.new("L", image.size, 255)
    paper.paste(image.convert("L"), mask=alpha)
    if np.asarray(paper).min() > 250 and np.asarray(alpha).min() < 255:
        notes.add("white on a transparent ground counts as dark")  # or nothing would be left
        return ImageOps.invert(alpha)
    return paper


def _why_unreadable(content: bytes) -> str:
    """Pillow has the same error for a damaged file as for a TIFF whose kind of pixel it lacks."""
    if content.startswith(TIFF_SIGNATURES):
        tags, file = TiffImagePlugin.ImageFileDirectory_v2(content[:8]), io.BytesIO(content)
        file.seek(tags.next)
        tags.load(file)
        if TAG.BitsPerSample in tags and tags.keys() & {TAG.StripOffsets, TAG.TileOffsets}:
            bits, kind = tags[TAG.BitsPerSample], tags.get(TAG.SampleFormat, [1])[0]
            channels = f" in {len(bits)} channels" if len(bits) > 1 else ""
            return (
                f"a TIFF of {bits[0]}-bit {SAMPLE_FORMATS.get(kind, 'values')}{channels}, in a "
                "form that cannot be read. Save it as PNG, or its array as .npy."
            )
    return "damaged, or not an image that can be read. Save it as PNG."


# From decoded images to patterns


class ImageFile(NamedTuple):
    name: str
    path: Path
    content: bytes | None = None  # if it is read already, or is only a part of that file
    place: str = ""  # of such a part


def read_images(files: Sequence[ImageFile], options: Options) -> PatternFile:
    """A pattern for each image, or each of its frames."""
    if options.threshold is not None and not 0 <= options.threshold <= 1:
        raise Flaw(
            f"threshold = {options.threshold:g} is no grey level. Give one from 0 (black) to 1 "
            "(white), such as threshold: 0.5."
        )
    options.refuse_columns()
    sizes, names = _sizes_and_names(files)
    shape = options.shape or _common_shape(sizes)
    records.check_size(len(sizes), math.prod(shape))

    bits = np.empty((len(sizes), math.prod(shape)), np.uint8)
    greys, splits = np.empty(bits.shape, np.float16), []
    notes: set[str] = set()
    for row, grey in enumerate(_grey_levels(files, shape, notes)):
        if options.threshold is None:
            grey = grey.round(5)  # resizing leaves rounding errors
        splits.append(_split(grey, options))
        bits[row], greys[row] = (grey < splits[-1].threshold).ravel(), grey.ravel()
    if options.threshold is not None and options.like is None:
        _refuse_all_alike(bits, greys, options.threshold)

    scale = Scale(greys=greys, thresholds=tuple(split.threshold for split in splits))
    found = PatternFile(bits, shape, tuple(names), scale=scale)
    return found.noting(
        *_size_notes(sizes, shape, options), *_threshold_notes(splits, options), *notes
    )


@contextmanager
def _opened(file: ImageFile) -> Iterator[Image.Image]:
    with (
        blaming(file.path, file.place),
        opened(file.content or content_of(file.path)) as one,
    ):
        yield one


def _sizes_and_names(files: Sequence[ImageFile]) -> tuple[list[Shape], list[str]]:
    """Those of each frame."""
    sizes: list[Shape] = []
    names: list[str] = []
    total = 0
    for file in files:
        with _opened(file) as image:
            own = [upright_size(frame) for frame in frames(image)]
        total += sum(map(math.prod, own))
        records.at_most(total, records.MAX_TOTAL_PIXELS, "pixels or more in all")
        sizes += own
        names += [f"{file.name} {i + 1}" for i in range(len(own))] if own[1:] else [file.name]
    return sizes, names


def _common_shape(sizes: Sequence[Shape]) -> Shape:
    """The size that all have, if it is small. Otherwise a small one of their usual aspect."""
    if len(set(sizes)) == 1 and max(sizes[0]) <= MAX_KEPT_SIDE:
        return sizes[0]
    side = min(RESIZED_SIDE, statistics.median_low(map(max, sizes)))
    aspect = math.exp(statistics.median(math.log(rows / columns) for rows, columns in sizes))
    return max(1, round(side * min(1, aspect))), max(1, round(side / max(1, aspect)))


def _grey_levels(files: Sequence[ImageFile], shape: Shape, notes: set[str]) -> Iterator[Greys]:
    for file in files:
        with _opened(file) as image:
            own = [grey_levels(frame, shape, notes) for frame in frames(image)]
        yield from own


def _split(grey: Greys, options: Options) -> Split:
    """The given threshold; or that of the stored picture which this is a copy of; or its own."""
    like = options.like
    if options.threshold is not None:
        return Split(options.threshold)
    if like and like.greys is not None and like.greys.shape[1] == grey.size:
        return Split(like.thresholds[most_alike(grey, like.greys)])
    return otsu_split(grey)


def _refuse_all_alike(bits: np.ndarray, greys: np.ndarray, threshold: float) -> None:
    """As happens when a camera fills only 12 of 16 bits."""
    low, high = float(greys.min()), float(greys.max())
    if bits.min() == bits.max() and low < high:
        raise Flaw(
            f"threshold = {threshold:g} makes all neurons alike, as the grey levels run from "
            f"{low:.3g} to {high:.3g}. Give one between these, or none."
        )


def _size_notes(sizes: Sequence[Shape], shape: Shape, options: Options) -> list[str]:
    different = set(sizes)
    if different == {shape}:
        return []
    old = (
        arrays.dimensions(sizes[0]) if len(different) == 1 else f"{len(different)} different sizes"
    )
    return [f"resized from {old}", *([] if options.shape else ["give shape for another size"])]


def _threshold_notes(splits: Sequence[Split], options: Options) -> list[str]:
    if options.threshold is not None:
        return [f"dark is below {options.threshold:g}"]
    if options.like and options.like.greys is not None:
        return ["dark is as in the stored picture that is most alike"]
    medians = sum(split.is_median for split in splits)
    exceptions = f", but in {medians} its median" if medians else ""
    return [f"a threshold for each picture by Otsu's method{exceptions}"]
