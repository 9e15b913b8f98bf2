"""Images as patterns: upright, grey, of one size, and dark where a neuron is active."""

import math
import statistics
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import ExifTags, Image, ImageOps, UnidentifiedImageError

from synbasin.pattern_files import max_sizes, tones
from synbasin.pattern_files.errors import Flaw, blaming, decoding
from synbasin.pattern_files.records import Options, PatternFile, Shape

# Named, since some of Pillow's other formats start a program.
FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "PPM", "WEBP", "AVIF", "JPEG2000", "XBM", "TGA")
MAX_KEPT_SIDE, RESIZED_SIDE = 100, 64
QUARTER_TURNS = (5, 6, 7, 8)  # EXIF's orientations
SHRINK = "Save it smaller."


def read_images(paths: Sequence[Path], options: Options) -> PatternFile:
    """A pattern for each image, or each of its frames. Sizes are checked before any is decoded."""
    if options.threshold is not None and not 0 <= options.threshold <= 1:
        raise Flaw(
            f"threshold = {options.threshold:g} is no grey level. Give one from 0 (black) to 1 "
            "(white), such as threshold: 0.5."
        )
    sizes: list[Shape] = []
    names: list[str] = []
    pixels = 0
    for path in paths:
        with _opened(path) as image:
            own = [_upright_size(frame) for frame in _frames(image)]
        pixels += sum(map(math.prod, own))
        max_sizes.at_most(pixels, max_sizes.MAX_TOTAL_PIXELS, "pixels or more in all")
        sizes += own
        names += [f"{path.stem} {i + 1}" for i in range(len(own))] if own[1:] else [path.stem]
    shape = options.shape or _common_shape(sizes)
    max_sizes.check_size(len(sizes), math.prod(shape))
    bits = []
    for path in paths:
        with _opened(path) as image:
            for frame in _frames(image):
                grey = _grey(frame, shape)
                given = options.threshold
                bits.append((tones.dark_pixels(grey) if given is None else grey < given).ravel())
    return PatternFile(np.array(bits, np.uint8), shape, tuple(names))


@contextmanager
def _opened(path: Path) -> Iterator[Image.Image]:
    """The image, with whatever goes wrong inside reported as a mistake in its file."""
    with blaming(path), path.open("rb") as file, decoding("an image"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of odd metadata, and of sizes that are refused here
        max_sizes.at_most(path.stat().st_size, max_sizes.MAX_BYTES, "bytes", SHRINK)
        Image.init()
        try:
            image = Image.open(file, formats=[name for name in FORMATS if name in Image.OPEN])
        except Image.DecompressionBombError:
            raise Flaw(f"over the limit of {max_sizes.MAX_PIXELS:,} pixels. {SHRINK}") from None
        except UnidentifiedImageError:
            raise Flaw("damaged, or not an image that can be read. Save it as PNG.") from None
        with image:
            yield image


def _frames(image: Image.Image) -> Iterator[Image.Image]:
    """Move the image to each of its frames in turn."""
    max_sizes.at_most(math.prod(image.size), max_sizes.MAX_PIXELS, "pixels", SHRINK)
    count = 1 if image.format == "MPO" else getattr(image, "n_frames", 1)  # a camera's previews
    max_sizes.at_most(count, max_sizes.MAX_FILES, "frames")
    max_sizes.at_most(count * math.prod(image.size), max_sizes.MAX_TOTAL_PIXELS, "pixels in all")
    for index in range(count):
        if index:
            image.seek(index)
            max_sizes.at_most(math.prod(image.size), max_sizes.MAX_PIXELS, "pixels", SHRINK)
        yield image


def _upright_size(image: Image.Image) -> Shape:
    """Its rows and columns, once it is turned as its EXIF says."""
    # Pillow turns a TIFF by itself, and would decode a PNG in search of its EXIF.
    ask = image.format != "TIFF" and (image.format != "PNG" or "exif" in image.info)
    turned = ask and image.getexif().get(ExifTags.Base.Orientation) in QUARTER_TURNS
    return (image.width, image.height) if turned else (image.height, image.width)


def _common_shape(sizes: Sequence[Shape]) -> Shape:
    """The size that all have, if it is small. Otherwise a small one of their usual aspect."""
    if len(set(sizes)) == 1 and max(sizes[0]) <= MAX_KEPT_SIDE:
        return sizes[0]
    side = min(RESIZED_SIDE, statistics.median_low(map(max, sizes)))
    aspect = math.exp(statistics.median(math.log(rows / columns) for rows, columns in sizes))
    return max(1, round(side * min(1, aspect))), max(1, round(side / max(1, aspect)))


def _grey(image: Image.Image, shape: Shape) -> NDArray[np.float32]:
    """The image at this shape, with levels from 0 for black to 1 for white."""
    image.draft(None, (8 * max(shape),) * 2)  # a JPEG decodes far faster at a fraction of its size
    image = ImageOps.exif_transpose(image)

    def resized(band: Image.Image) -> NDArray[np.float32]:
        return np.asarray(band.convert("F").resize(shape[::-1], Image.Resampling.BOX))

    if image.mode.startswith(("I", "F")):  # Pillow would clip these at 255
        levels = np.asarray(image, np.float32)
        if not np.isfinite(levels).all():
            raise Flaw("some pixels are not numbers. Save it as PNG.")
        white = max(1 if image.mode == "F" else 65_535, levels.max())
        return resized(Image.fromarray(levels / np.float32(white)))
    if not image.has_transparency_data:
        return resized(image.convert("L")) / np.float32(255)
    image = image.convert("RGBA")
    alpha = image.getchannel("A")
    paper = Image.new("L", image.size, 255)
    paper.paste(image.convert("L"), mask=alpha)
    if np.asarray(paper).min() > 250 and np.asarray(alpha).min() < 255:
        paper = ImageOps.invert(alpha)  # white on nothing: the outline is all there is
    return resized(paper) / np.float32(255)
