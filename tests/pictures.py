"""Stand-ins for photographs and for handwriting."""

import numpy as np
from PIL import Image, ImageDraw
from scipy.ndimage import gaussian_filter

FIVE_LINES = """experiments:
  photos:
    measure: recall
    patterns: photos/
    learning: least_squares
"""


def photographs(folder, count=6):
    """Smooth, noisy, in colour, of several sizes, and much alike."""
    folder.mkdir()
    rng, sky = np.random.default_rng(0), np.linspace(1, -1, 120)[:, None, None]
    for k in range(count):
        scene = sky + 25 * gaussian_filter(rng.normal(size=(120, 160, 3)), (9, 9, 1))
        pixels = np.clip(128 + 60 * scene + rng.normal(0, 6, scene.shape), 0, 255).astype(np.uint8)
        Image.fromarray(pixels).resize((160 + 8 * k, 120 + 6 * k)).save(folder / f"IMG_{k + 8}.JPG")
    (folder / "Thumbs.db").write_bytes(b"\xd0\xcf")


def strokes(count=100, side=20, seed=0):
    """Scribbles that share a blank border, and overlap in the middle. A row each."""
    rng, pictures = np.random.default_rng(seed), []
    for _ in range(count):
        image = Image.new("1", (side, side))
        corners = rng.uniform(0.2 * side, 0.8 * side, (4, 2)).round()
        ImageDraw.Draw(image).line(list(map(tuple, corners)), fill=1, width=2)
        pictures.append(np.asarray(image, np.uint8).ravel())
    return np.array(pictures)
