"""``amdhpc fit``"""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..._base.errors import InputError
from ..._run.console import say
from ..options import assignment
from ..reading_options import add_reading_options, reading_arguments
from ..tracking_options import add_pause_options, add_stall_options

if TYPE_CHECKING:
    from ..._api.fit import Fit

PURPOSE = "estimate a model's parameters from your measurements"
DETAILS = (
    "It finds the values of up to three keys, such as the number of motors, at which the simulated "
    "runs are most like the measured ones. It prints each with a 95% interval, and tests whether "
    "the model fits at all."
)
EXAMPLES = (
    "amdhpc fit job.yaml beads.csv --free motors.kinesin.count=20..300",
    "amdhpc fit sweep.h5 beads.csv --column Length --min '0.4 um' -o fit.png",
)

_OPTIONS = (
    "column", "quantity", "unit", "min", "max", "detect", "censored", "observed", "weights", "by",
    "scaled", "at", "pause_speed", "min_segment", "threshold", "min_stall",
)  # fmt: skip


def add_arguments(parser: ArgumentParser) -> None:
    # fmt: off
    add = parser.add_argument
    add("file", type=Path, metavar="FILE",
        help="a result that sweeps the keys to estimate, or a job file together with --free")
    add("data", type=Path, nargs="+", metavar="DATA",
        help="your measurements, with a row for each run: CSV, Excel, Prism or MATLAB. "
        "Several files are pooled")
    add("--csv", action="store_true", help="print the estimates as CSV, with all digits")
    add("-o", "--output", type=Path, metavar="FIGURE",
        help="draw the data with the best model, into this .png, .pdf or .svg file")

    add = parser.add_argument_group("what was measured").add_argument
    add("--column", action="append", metavar="NAME",
        help="the column to fit, by name or number; repeat it to fit several together")
    add("--as", action="append", dest="quantity", metavar="QUANTITY",
        help="what each column holds: run_length, duration, velocity or another quantity of a run, "
        "or with a camera a column of 'amdhpc tracks' or 'amdhpc stalls'; default: the quantity "
        "that the column is named after, or else run_length")
    add("--unit", action="append",
        help="the unit of each column, such as um; default: the one in its heading")
    add("--min", metavar="VALUE",
        help="the smallest value that the experiment could detect, such as '0.4 um'")
    add("--max", metavar="VALUE", help="the largest value that it could detect")
    add("--detect", action="append", metavar="LIMIT",
        help="which runs the experiment could see, by any quantity: 'run_length>0.4 um', or "
        "'Dwell as duration>0.5 s' if its column has another name; may be repeated")
    add("--censored", metavar="COLUMN",
        help="the column with a 1 for each run that was cut short, as by the end of the movie")
    add("--observed", metavar="COLUMN",
        help="the opposite: the column with a 1 for each run that was seen to end")
    add("--weights", metavar="COLUMN",
        help="the column that counts the runs of each row, if the table is a histogram")

    add = parser.add_argument_group("measurements under several conditions").add_argument
    add("--by", action="append", metavar="COLUMN=KEY",
        help="the column that gives a key's value for each row, as in 'force=load.force'")
    add("--scaled", action="append", metavar="COLUMN=KEY",
        help="the key is proportional to the column, by a factor that is estimated, as in "
        "'concentration=motors.kinesin.count'")
    add("--at", action="append", default=[], metavar="KEY=VALUE",
        help="hold a swept key at one of its values, and estimate the others; may be repeated")

    add = parser.add_argument_group("with a job file, to simulate what the fit needs").add_argument
    add("--free", action="append", default=[], metavar="KEY=LOW..HIGH",
        help="a key to estimate, and the range to search; repeat it for up to three keys")
    add("--set", action="append", default=[], type=assignment, metavar="KEY=VALUE",
        help="change a key of the job, as in 'load.force=2 pN'; may be repeated")
    add("--ranks", type=int, metavar="N", help="simulate on N cores of this computer")
    add("--time-limit", metavar="TIME",
        help="stop after this long, such as 2h; the same command then goes on from there")
    add("--quiet", action="store_true", help="show no progress")

    add_reading_options(parser)
    add = parser.add_argument_group("with a camera, as for 'tracks' and 'stalls'").add_argument
    add_pause_options(add)
    add_stall_options(add)
    # fmt: on


def execute(arguments: Namespace) -> None:
    from ..._api.fit import fit_sweep
    from ..._api.results import analysis_of, load
    from ..._input.lab.formats import is_result

    if is_result(arguments.data[-1]) and arguments.file.is_file() and not is_result(arguments.file):
        raise InputError(
            f"give the result first, and then the measurements: {arguments.data[-1]} {arguments.file}"
        )
    show(fit_sweep(analysis_of(load(arguments.file)), **options_of(arguments)), arguments)


def options_of(arguments: Namespace) -> dict[str, Any]:
    """What is said about the measurements, by the names in Python."""
    own = {name: getattr(arguments, name) for name in _OPTIONS}
    return {"values": arguments.data} | own | reading_arguments(arguments)


def show(fit: "Fit", arguments: Namespace) -> None:
    from ..._api.fit import report_of

    if arguments.csv:
        print(fit.table().to_csv(), end="", flush=True)
        say(report_of(fit))
    else:
        print(report_of(fit), flush=True)
    for warning in fit.warnings:
        say(f"warning: {warning}")
    if arguments.output:
        figure = fit.figure()
        from ..._plot.saving import save_figure

        save_figure(figure, arguments.output)
