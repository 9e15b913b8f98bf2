"""Decode an image with Pillow: its frames, their upright size, and their grey levels."""

import io
import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from PIL import ExifTags, Image, ImageOps, TiffImagePlugin, UnidentifiedImageError

from synbasin.pattern_files import max_sizes
from synbasin.pattern_files.errors import Flaw, decoding
from synbasin.pattern_files.records import Shape
from synbasin.pattern_files.tones import Greys

# Named, since some of Pillow's other formats start a program.
FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "PPM", "WEBP", "AVIF", "JPEG2000", "XBM", "TGA")
TIFF_SIGNATURES = (b"II*\0", b"MM\0*")
SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", *TIFF_SIGNATURES)
QUARTER_TURNS = (5, 6, 7, 8)  # EXIF's orientations
TAG = ExifTags.Base
WHITE_IS_ZERO = 0  # a TIFF's photometric interpretation
SAMPLE_FORMATS = {1: "whole numbers", 2: "signed whole numbers", 3: "floats"}
SHRINK = "Save it smaller."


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
            raise Flaw(f"over the limit of {max_sizes.MAX_PIXELS:,} pixels. {SHRINK}") from None
        except UnidentifiedImageError:
            raise Flaw(_why_unreadable(content)) from None
        with image:
            yield image


def frames(image: Image.Image) -> Iterator[Image.Image]:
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


def upright_size(image: Image.Image) -> Shape:
    """Its rows and columns, once it is turned as its metadata say."""
    if image.format in ("JPEG", "MPO"):  # in other formats the metadata may follow the pixels
        is_turned = image.getexif().get(TAG.Orientation) in QUARTER_TURNS
        return image.size if is_turned else (image.height, image.width)
    upright = ImageOps.exif_transpose(image)
    return upright.height, upright.width


def grey_levels(image: Image.Image, shape: Shape) -> Greys:
    """The image upright and at this shape, with levels from 0 for black to 1 for white."""
    image.draft(None, (8 * max(shape),) * 2)  # a JPEG decodes far faster at a fraction of its size
    upright = ImageOps.exif_transpose(image)

    def resized(band: Image.Image) -> Greys:
        return np.asarray(band.convert("F").resize(shape[::-1], Image.Resampling.BOX))

    if upright.mode.startswith(("I", "F")):  # Pillow would clip these at 255
        return resized(Image.fromarray(_deep_levels(upright, getattr(image, "tag_v2", {}))))
    grey = _on_white(upright) if upright.has_transparency_data else upright.convert("L")
    if image.format == "XBM":  # a set bit is ink, and Pillow makes it white
        grey = ImageOps.invert(grey)
    return resized(grey) / np.float32(255)


def _deep_levels(image: Image.Image, tags: Any) -> Greys:
    """The levels of an image of over 8 bits, to which Pillow does not apply a TIFF's `tags`."""
    levels = np.asarray(image, np.float32)
    if not np.isfinite(levels).all():
        raise Flaw("some pixels are not numbers. Save it as PNG.")
    full = 1 if image.mode == "F" else 2 ** min(tags.get(TAG.BitsPerSample, [16])[0], 16) - 1
    full = tags.get(TAG.MaxSampleValue, [full])[0] or full
    levels = levels / np.float32(max(full, levels.max()))
    is_negative = tags.get(TAG.PhotometricInterpretation) == WHITE_IS_ZERO
    return np.asarray(1 - levels if is_negative else levels)


def _on_white(image: Image.Image) -> Image.Image:
    """A partly transparent image, in grey."""
    image = image.convert("RGBA")
    alpha = image.getchannel("A")
    paper = Image.new("L", image.size, 255)
    paper.paste(image.convert("L"), mask=alpha)
    if np.asarray(paper).min() > 250 and np.asarray(alpha).min() < 255:
        return ImageOps.invert(alpha)  # white on nothing: the outline is all there is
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
