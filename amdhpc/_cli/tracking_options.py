"""The options that say what a pause and a stall are, for ``tracks``, ``stalls`` and ``fit``."""

from collections.abc import Callable

from .._base.tracking_defaults import MIN_SEGMENT, MIN_STALL, PAUSE_SPEED, THRESHOLD


# fmt: off
def add_pause_options(add: Callable[..., object]) -> None:
    add("--pause-speed", default=PAUSE_SPEED, metavar="SPEED",
        help="a piece of a track that is slower than this is a pause; "
        "default: '%(default)g nm/s'")
    add("--min-segment", default=MIN_SEGMENT, type=int, metavar="FRAMES",
        help="a track is cut into pieces of steady speed, each of at least this many frames; "
        "default: %(default)s")


def add_stall_options(add: Callable[..., object]) -> None:
    add("--threshold", default=THRESHOLD, metavar="FORCE",
        help="a pull lasts as long as the force stays above this; default: '%(default)g pN'")
    add("--min-stall", default=MIN_STALL, metavar="TIME",
        help="the force must level off for at least this long to count as a stall; "
        "default: '%(default)g s'")
# fmt: on
