"""From the words of the command line to a command and its arguments."""

import argparse
import difflib
from pathlib import Path
from typing import Any, NoReturn

from .._base.about import CITATION, VERSION
from .._base.errors import InputError
from .commands import (
    check,
    fit,
    info,
    motors,
    new,
    plot,
    replay,
    run,
    schema,
    stalls,
    summary,
    tracks,
)

# In the order of the help.
COMMANDS = {
    "run": run,
    "new": new,
    "motors": motors,
    "check": check,
    "summary": summary,
    "plot": plot,
    "tracks": tracks,
    "stalls": stalls,
    "fit": fit,
    "replay": replay,
    "info": info,
    "schema": schema,
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when an option is added.
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        if message.startswith("unrecognized arguments: ") and ": -" not in message:
            message += " (a value with a space needs quotes, as in --set 'load.force=1 pN')"
        raise InputError(f"{message}; see '{self.prog} --help'")


def _parser(first_word: str) -> argparse.ArgumentParser:
    parser = _Parser(
        prog="amdhpc",
        description="Adhesive motor dynamics. 'amdhpc JOB' is short for 'amdhpc run JOB'.",
        epilog="Exit status: 0 done; 2 bad input; 75 stopped with work left, so run it again; "
        f"1 anything else. Please cite {CITATION}.",
    )
    parser.add_argument("--version", action="version", version=f"amdhpc {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name in [first_word] if first_word in COMMANDS else COMMANDS:
        command = COMMANDS[name]
        purpose = command.PURPOSE
        command.add_arguments(commands.add_parser(name, help=purpose, description=purpose))
    return parser


def parse(words: list[str]) -> argparse.Namespace:
    if not words:
        raise InputError(
            "give a job file or a command; 'amdhpc new job.yaml' writes a first job. See --help"
        )
    if words[0] not in (*COMMANDS, "-h", "--help", "--version"):
        meant = difflib.get_close_matches(words[0], COMMANDS, 1)
        if meant and words[0].isalpha() and not Path(words[0]).exists():
            raise InputError(
                f"{words[0]!r} is neither a command nor a file; did you mean {meant[0]!r}?"
            )
        words = ["run", *words]
    return _parser(words[0]).parse_args(words)
