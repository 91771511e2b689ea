"""``amdhpc stalls``"""

from argparse import ArgumentParser, Namespace

from ..options import add_films
from ..reading_options import add_reading_options
from ..tracking_options import add_stall_options

PURPOSE = "find pulls and stalls in simulated or measured force traces from a trap"
DETAILS = (
    "A pull is a stretch of time in which the force is above a threshold. It has stalled if the "
    "force levels off. The summary gives peak forces, stall forces and stall times with their "
    "errors. Simulated and measured traces are treated alike, so you can compare them."
)
EXAMPLES = (
    "amdhpc stalls job.h5 trace.csv -o stalls.png",
    "amdhpc stalls trace.csv --threshold '2 pN' --min-stall '50 ms' --csv",
)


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
