"""``amdhpc tracks``"""

from argparse import ArgumentParser, Namespace

from ..options import add_films
from ..reading_options import add_reading_options

PURPOSE = "find runs, pauses and reversals in simulated or measured tracks"


def add_arguments(parser: ArgumentParser) -> None:
    add_films(parser, "track")
    add = parser.add_argument
    add("--pause-speed", default="100 nm/s", metavar="SPEED",
        help="a slower piece of a track is a pause; default: '%(default)s'")  # fmt: skip
    add("--min-segment", default=3, type=int, metavar="FRAMES",
        help="the fewest frames of a piece; default: %(default)s")  # fmt: skip
    add_reading_options(parser)


def execute(arguments: Namespace) -> None:
    from ..._api.tracks import motion_options
    from ..instruments import report_motion

    flags = "--pause-speed", "--min-segment"
    report_motion(arguments, *motion_options(arguments.pause_speed, arguments.min_segment, flags))
