"""``amdhpc replay``"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..options import add_result

PURPOSE = "make a movie of any run of a result"
DETAILS = (
    "The run is simulated again from its seed, so the job need not have recorded it. The movie "
    "shows the cargo and its motors, with any crossings, roadblocks and trap."
)
EXAMPLES = (
    "amdhpc replay job.h5 -o run.gif",
    "amdhpc replay crossing.h5 --run switched --size 1280x720 --views side,top -o switch.mp4",
)


def add_arguments(parser: ArgumentParser) -> None:
    add_result(parser)
    add = parser.add_argument
    # fmt: off
    add("-o", "--output", type=Path, required=True, metavar="MOVIE", help="a .gif or .mp4 file")
    add("--point", default="0", metavar="P",
        help="which point of a sweep, as the summary numbers them; default: 0")
    add("--run", default="median", metavar="WHICH",
        help="a run's number; or shortest, median or longest by run length, or strongest in a "
        "trap; or what happened in it: forward, backward, let_go, cut_off, track_end, rebound, "
        "never_landed, and at a crossing passed, switched, fell_off, undecided or two_tracks. "
        "Commas join them, as in longest,backward; default: median")
    add("--views", metavar="NAMES",
        help="what to show, in this order, between commas: side, top, end, close and path for a "
        "sphere; side and forces for a point cargo; and the graphs position, bound and trap; "
        "default: those that suit the job")
    add("--size", metavar="WxH",
        help="the width and height in pixels, which must be even for an MP4; default: 800x448")
    add("--seconds", type=float, default=10, metavar="S",
        help="how long the movie plays; default: 10")
    add("--quiet", action="store_true", help="show no progress")
    # fmt: on


def execute(arguments: Namespace) -> None:
    from ..._api.replay import filmed
    from ..._api.run_choice import stored_row
    from ..._run.console import say
    from ..._store.reading import read_output

    stored = read_output(arguments.file)
    row = stored_row(stored.ledger, arguments.point, arguments.run)
    movie = arguments.output, arguments.seconds, arguments.size, arguments.views
    filmed(stored, row, *movie, arguments.quiet)
    point = stored.ledger.plan.points[row["point"]]
    say(
        f"point {row['point']}, run {row['run']}{point.whereabouts}: {row['run_length']:.0f} nm "
        f"in {row['duration']:.3g} s, exactly as stored"
    )
    print(arguments.output)
