"""``amdhpc fit``"""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..._run.console import say
from ..options import assignment
from ..reading_options import add_reading_options, reading_arguments
from ..tracking_options import add_pause_options, add_stall_options

if TYPE_CHECKING:
    from ..._api.fit import Fit

PURPOSE = "estimate up to three keys from measured values"

_OPTIONS = (
    "column", "quantity", "unit", "min", "max", "detect", "censored", "observed", "weights", "by",
    "scaled", "at", "pause_speed", "min_segment", "threshold", "min_stall",
)  # fmt: skip


def add_arguments(parser: ArgumentParser) -> None:
    # fmt: off
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a result with a sweep, or a job with --free")
    add("data", type=Path, nargs="+", metavar="DATA", help="the measurements; several are pooled")
    add("--csv", action="store_true", help="a row for each key, at full precision")
    add("-o", "--output", type=Path, metavar="FIGURE", help="draw the fit: .png, .pdf or .svg")

    add = parser.add_argument_group("what was measured").add_argument
    add("--column", action="append", metavar="NAME",
        help="the column to fit, by name or number; repeat it to fit several together")
    add("--as", action="append", dest="quantity", metavar="QUANTITY",
        help="what each column is: run_length (default), duration, velocity, or another column of "
        "the runs, or with a camera of 'tracks' or 'stalls'")
    add("--unit", action="append", help="of each column, such as um; default: the header's")
    add("--min", metavar="VALUE", help="the least that could be detected, such as '0.4 um'")
    add("--max", metavar="VALUE", help="the most that could be detected")
    add("--detect", action="append", metavar="LIMIT",
        help="a limit on any quantity, such as 'run_length>0.4 um'; may be repeated")
    add("--censored", metavar="COLUMN", help="1 marks a run that was cut short")
    add("--observed", metavar="COLUMN", help="the opposite: 1 marks a run whose end was seen")
    add("--weights", metavar="COLUMN", help="how many runs each row stands for, as in a histogram")

    add = parser.add_argument_group("conditions").add_argument
    add("--by", action="append", metavar="COLUMN=KEY",
        help="each row was measured at this value of a key, as in 'force=load.force'")
    add("--scaled", action="append", metavar="COLUMN=KEY",
        help="the key is an unknown factor times the column, as a count is of a concentration")
    add("--at", action="append", default=[], metavar="KEY=VALUE",
        help="use only the points with this swept value; may be repeated")

    add = parser.add_argument_group("with a job, to simulate what the fit needs").add_argument
    add("--free", action="append", default=[], metavar="KEY=LOW..HIGH",
        help="a key to estimate, and where to look; up to three")
    add("--set", action="append", default=[], type=assignment, metavar="KEY=VALUE",
        help="override a key of the job; may be repeated")
    add("--ranks", type=int, metavar="N", help="how many processes simulate")
    add("--time-limit", metavar="TIME", help="stop after this long; the same command carries on")
    add("--quiet", action="store_true", help="show no progress")

    add_reading_options(parser)
    add = parser.add_argument_group("with a camera, as for 'tracks' and 'stalls'").add_argument
    add_pause_options(add)
    add_stall_options(add)
    # fmt: on


def execute(arguments: Namespace) -> None:
    from ..._api.fit import fit_sweep
    from ..._api.results import analysis_of, load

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
        from ..._plot.fit import save_figure

        save_figure(figure, arguments.output)
