"""``amdhpc stalls``"""

from argparse import ArgumentParser, Namespace

from ..options import add_films
from ..reading_options import add_reading_options

PURPOSE = "find pulls and stalls in a trap's simulated or measured force"


def add_arguments(parser: ArgumentParser) -> None:
    add_films(parser, "pull")
    add = parser.add_argument
    add("--threshold", default="1 pN", metavar="FORCE",
        help="a pull lasts while the force is larger; default: '%(default)s'")  # fmt: skip
    add("--min-stall", default="0.1 s", metavar="TIME",
        help="the shortest plateau that is a stall; default: '%(default)s'")  # fmt: skip
    add_reading_options(parser)


def execute(arguments: Namespace) -> None:
    from ..._api.tracks import pull_options
    from ..instruments import report_pulls

    flags = "--threshold", "--min-stall"
    report_pulls(arguments, *pull_options(arguments.threshold, arguments.min_stall, flags))
