"""From the words of the command line to a command and its arguments."""

import argparse
import difflib
import textwrap
from collections.abc import Sequence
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
_FIRST_STEPS = (
    "amdhpc new first.yaml --example one_kinesin",
    "amdhpc first.yaml",
    "amdhpc plot first.h5",
)
_STATUSES = (
    "The exit status is 0 when done, 2 for bad input, 75 when a job stopped with work left (run "
    "the same command again), and 1 for anything else."
)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when an option is added.
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **options
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see '{self.prog} --help'")


def _parser(first_word: str) -> argparse.ArgumentParser:
    parser = _Parser(
        prog="amdhpc",
        description=_wrapped(
            "Simulate how molecular motors carry a cargo along a track (adhesive motor dynamics), "
            "and compare that with measurements. You describe the cargo and its motors in a YAML "
            "file, the job. 'amdhpc COMMAND --help' explains a command, and 'amdhpc JOB' is short "
            "for 'amdhpc run JOB'."
        ),
        epilog=f"{_listed(_FIRST_STEPS)}\n\n{_wrapped(_STATUSES)}\n\n"
        + _wrapped(f"Please cite {CITATION}."),
    )
    parser.add_argument("--version", action="version", version=f"amdhpc {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name in [first_word] if first_word in COMMANDS else COMMANDS:
        command = COMMANDS[name]
        purpose = command.PURPOSE
        about = f"{purpose[0].upper()}{purpose[1:]}. {command.DETAILS}"
        examples = _listed(command.EXAMPLES)
        command.add_arguments(
            commands.add_parser(name, help=purpose, description=_wrapped(about), epilog=examples)
        )
    return parser


def _wrapped(text: str) -> str:
    return textwrap.fill(text, 78, break_on_hyphens=False)


def _listed(examples: Sequence[str]) -> str:
    return "\n  ".join(["examples:", *examples]) if examples else ""


def parse(words: list[str]) -> argparse.Namespace:
    if not words:
        raise InputError(
            "give a job file or a command; 'amdhpc new job.yaml' writes a first job, and "
            "'amdhpc --help' lists the commands"
        )
    if words[0] in ("help", "version") and not Path(words[0]).exists():
        words = [*words[1:2], f"--{words[0]}"]
    if words[0] not in (*COMMANDS, "-h", "--help", "--version"):
        meant = difflib.get_close_matches(words[0], COMMANDS, 1)
        if meant and words[0].isalpha() and not Path(words[0]).exists():
            raise InputError(
                f"{words[0]!r} is neither a command nor a file; did you mean {meant[0]!r}?"
            )
        words = ["run", *words]
    arguments, unknown = _parser(words[0]).parse_known_args(words)
    if unknown:
        quotes = " (a value with a space needs quotes, as in --set 'load.force=1 pN')"
        raise InputError(
            f"unrecognized arguments: {' '.join(unknown)}{quotes * (unknown[0][:1] != '-')}; "
            f"see 'amdhpc {arguments.command} --help'"
        )
    return arguments
