"""``amdhpc tracks``"""

from argparse import ArgumentParser, Namespace

from ..options import add_films
from ..reading_options import add_reading_options
from ..tracking_options import add_pause_options

PURPOSE = "find runs, pauses and reversals in simulated or measured tracks"
DETAILS = (
    "Each track is cut into pieces of steady speed. The summary gives run lengths, speeds, "
    "pauses and reversals with their errors. Simulated and measured tracks are treated alike, so "
    "you can compare them."
)
EXAMPLES = (
    "amdhpc tracks job.h5 spots.csv -o tracks.png",
    "amdhpc tracks spots.csv --pixel '160 nm' --interval '0.1 s' --csv",
)


def add_arguments(parser: ArgumentParser) -> None:
    add_films(parser, "track")
    add_pause_options(parser.add_argument)
    add_reading_options(parser)


def execute(arguments: Namespace) -> None:
    from ..._analysis.tracking.findings import Motion
    from ..._api.tracks import motion_options, track_rows
    from ..instruments import report

    flags = "--pause-speed", "--min-segment"
    rules = motion_options(arguments.pause_speed, arguments.min_segment, flags)
    report(arguments, "x", lambda frames, positions: Motion(frames, positions, *rules), track_rows)
