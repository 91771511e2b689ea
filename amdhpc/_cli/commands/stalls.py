"""``amdhpc stalls``"""

from argparse import ArgumentParser, Namespace

from ..options import add_films
from ..reading_options import add_reading_options
from ..tracking_options import add_stall_options

PURPOSE = "find pulls and stalls in simulated or measured force traces from a trap"


def add_arguments(parser: ArgumentParser) -> None:
    add_films(parser, "pull")
    add_stall_options(parser.add_argument)
    add_reading_options(parser)


def execute(arguments: Namespace) -> None:
    from ..._analysis.tracking.findings import Pulls
    from ..._api.tracks import pull_options, pull_rows
    from ..instruments import report

    rules = pull_options(arguments.threshold, arguments.min_stall, ("--threshold", "--min-stall"))
    report(arguments, "force", lambda frames, forces: Pulls(frames, forces, *rules), pull_rows)
