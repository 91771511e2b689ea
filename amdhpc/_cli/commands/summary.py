"""``amdhpc summary``"""

from argparse import ArgumentParser, Namespace

from ..._run.console import say
from ..options import add_result

PURPOSE = "show a result's medians and means, with their errors"
DETAILS = (
    "It prints a row for each point of the sweep, and says under the table which numbers are "
    "reliable. It also works while the job is still running."
)
EXAMPLES = ("amdhpc summary job.h5", "amdhpc summary job.h5 --csv")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--csv", action="store_true", help="print the table as CSV, with all digits"
    )
    add_result(parser)


def execute(arguments: Namespace) -> None:
    from ..._api.results import analysis_of, load

    analysis = analysis_of(load(arguments.file))
    table = analysis.summary()
    if arguments.csv:
        print(table.to_csv(), end="")
        for note in analysis.notes:
            say(note)
    else:
        print(table)
