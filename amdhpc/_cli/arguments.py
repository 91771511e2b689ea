"""The commands and their options."""

import argparse
import difflib
from pathlib import Path
from typing import Any, NoReturn

from .._about import CITATION, VERSION
from .._errors import InputError


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when an option is added.
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        if message.startswith("unrecognized arguments: ") and ": -" not in message:
            message += " (a value with a space needs quotes, as in --set 'load.force=1 pN')"
        raise InputError(f"{message}; see '{self.prog} --help'")


def _assignment(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise argparse.ArgumentTypeError(f"{text!r} is not KEY=VALUE, such as simulation.runs=100")
    return key.strip(), value.strip()


def _add_job(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("job", metavar="JOB", type=Path, help="the job file")
    parser.add_argument(
        "--set", action="append", default=[], type=_assignment, metavar="KEY=VALUE",
        help="override a key, such as --set 'load.force=2 pN'; may be repeated",
    )  # fmt: skip


def _parsers() -> tuple[argparse.ArgumentParser, list[str]]:
    parser = _Parser(
        prog="amdhpc",
        description="Adhesive motor dynamics. 'amdhpc JOB' is short for 'amdhpc run JOB'.",
        epilog="Exit status: 0 done; 2 bad input; 75 stopped with work left, so run it again; "
        f"1 anything else. Please cite {CITATION}.",
    )
    parser.add_argument("--version", action="version", version=f"amdhpc {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose)

    run = command("run", "run a job, or carry it on")
    _add_job(run)
    run.add_argument("-o", "--output", type=Path, metavar="FILE", help="the result file")
    run.add_argument("--ranks", type=int, metavar="N", help="start N local MPI ranks")
    run.add_argument("--time-limit", metavar="TIME", help="stop after this long, such as 2h")
    run.add_argument("--overwrite", action="store_true", help="replace the output's results")
    run.add_argument(
        "--serial-hdf5", action="store_true", help="write from rank 0, not through MPI-IO"
    )
    run.add_argument("--quiet", action="store_true", help="show no progress")
    new = command("new", "write a commented job to start from")
    new.add_argument("file", nargs="?", type=Path, metavar="FILE", help="default: standard output")
    _add_job(command("check", "show a job's resolved parameters, warnings and estimated cost"))
    summary = command("summary", "show a row per point, with standard errors")
    summary.add_argument("--csv", action="store_true", help="comma-separated, at full precision")
    plot = command("plot", "draw every figure that a result has data for")
    plot.add_argument("-o", "--output", type=Path, metavar="DIR", help="default: NAME_plots")
    for reader in (summary, plot):
        reader.add_argument("file", type=Path, metavar="FILE", help="the result file")
    command("info", "show versions, the kernel, the MPI library and the kind of HDF5")
    command("schema", "print the JSON Schema of job files, for editors")
    return parser, list(commands.choices)


def parse(words: list[str]) -> argparse.Namespace:
    parser, commands = _parsers()
    if not words:
        raise InputError(
            "give a job file or a command; 'amdhpc new job.yaml' writes a first job. See --help"
        )
    if words[0] not in (*commands, "-h", "--help", "--version"):
        meant = difflib.get_close_matches(words[0], commands, 1)
        if meant and words[0].isalpha() and not Path(words[0]).exists():
            raise InputError(
                f"{words[0]!r} is neither a command nor a file; did you mean {meant[0]!r}?"
            )
        words = ["run", *words]
    return parser.parse_args(words)
