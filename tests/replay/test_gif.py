"""The GIF is written picture by picture."""

import gc
import tracemalloc
from pathlib import Path

import numpy as np
from PIL import Image, ImageSequence

from amdhpc._plot.movie.encoders import encoder_for
from amdhpc._plot.movie.layout import Size

SHADES = np.array([[255, 255, 255], [0, 0, 0], [0, 114, 178], [213, 94, 0]], np.uint8)


def noise(seed):
    return SHADES[np.random.default_rng(seed).integers(4, size=(60, 90))]


def test_it_reads_back_as_it_was_drawn_even_where_nothing_moves():
    drawn = [noise(seed) for seed in (0, 1, 1, 2, 0)]
    with encoder_for(Path("run.gif"), Size(90, 60)) as encode:
        encode(drawn)
    with Image.open("run.gif") as movie:
        assert movie.info["loop"] == 0
        read = [np.array(frame.convert("RGB")) for frame in ImageSequence.Iterator(movie)]
    assert np.array_equal(read, drawn)


def test_a_long_one_holds_no_more_than_a_short_one():
    """Python does not trace Pillow's memory, so its images are counted."""
    held = []

    def drawn():
        for seed in range(110):
            if seed in (9, 109):
                images = sum(issubclass(type(own), Image.Image) for own in gc.get_objects())
                held.append((images, tracemalloc.get_traced_memory()[0]))
            yield noise(seed)

    with encoder_for(Path("run.gif"), Size(90, 60)) as encode:
        encode([noise(0)])  # for the imports
        tracemalloc.start()
        try:
            encode(drawn())
        finally:
            tracemalloc.stop()
    images, size = np.diff(held, axis=0)[0]
    assert images <= 0
    assert size < 100 * 60 * 90  # less than the further pictures would take, at a byte a pixel
