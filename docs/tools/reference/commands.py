"""The commands, from their --help."""

import argparse
import re
import textwrap
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from amdhpc._cli.arguments import COMMANDS, _parser

from ..pages import table

_WORTH_REPEATING = 35  # characters of a meaning; a longer one is told once, and linked to
_STATUSES = {
    "0": "Done.",
    "2": "Bad input. The message names the key or option, and what to do.",
    "75": "Stopped with work left. Run the same command again to go on.",
    "1": "Anything else, such as a full disk.",
}
_VARIABLES = {
    "`AMDHPC_STOP_FILE`": "A job [saves its work and stops](../how-to/cluster.md#stop-and-go-on) "
    "when the file of this name appears.",
    "`AMDHPC_EVERY_RANK`": "With `1`, every rank of a launcher does commands such as `plot`.",
    "`AMDHPC_KERNEL`": "`avx512`, `avx2` or `generic`: the processor instructions to compute with. "
    "It changes the speed, and never the results.",
}


@cache
def parsers() -> dict[str, argparse.ArgumentParser]:
    """Those of the commands, and under "" the one above them."""
    top = _parser("")
    (commands,) = (action for action in top._actions if action.dest == "command")  # noqa: SLF001
    assert isinstance(commands.choices, dict)
    return {"": top, **commands.choices}


def parts() -> Iterator[str]:
    yield "# Commands"
    yield (
        "`amdhpc job.yaml` is short for `amdhpc run job.yaml`, and `python -m amdhpc` is the same\n"
        "program. With `--help`, a command tells you what stands here, and gives examples."
    )
    rows = [[f"[{name}](#{name})", _sentence(own.PURPOSE)] for name, own in COMMANDS.items()]
    yield table([["Command", "Purpose"], *rows])
    told_under: dict[tuple[str, str], str] = {}
    for name in COMMANDS:
        yield from _command(name, parsers()[name], told_under)
    yield "## Output and exit status"
    yield "Results go to standard output and messages to standard error, so `>` saves only results."
    yield table([["Status", "Meaning"], *map(list, _STATUSES.items())])
    yield "If one rank crashes, the MPI launcher may report a status of its own."
    yield "## Environment variables"
    yield table([["Variable", "Meaning"], *map(list, _VARIABLES.items())])


def _command(
    name: str, parser: argparse.ArgumentParser, told_under: dict[tuple[str, str], str]
) -> Iterator[str]:
    actions = [action for action in parser._actions if action.dest != "help"]  # noqa: SLF001
    needed = [action for action in actions if not action.option_strings]
    options = [action for action in actions if action.option_strings]
    yield f"## {name}"
    yield (
        "`"
        + " ".join(["amdhpc", name, *map(_spelled, needed), *["[options]"] * bool(options)])
        + "`"
    )
    yield textwrap.fill(_sentence(parser.description or ""), 100, break_on_hyphens=False)
    rows, shared = [], defaultdict(list)
    for action in needed + options:
        if action.help == argparse.SUPPRESS:
            continue
        row = f"`{_spelled(action)}`", _sentence((action.help or "") % vars(action))
        first = told_under.setdefault(row, name) if action in options else name
        if first == name or len(row[1]) <= _WORTH_REPEATING:
            rows.append(list(row))
        else:
            shared[first].append(f"`{action.option_strings[-1]}`")
    rows += [[", ".join(flags), f"As for [{first}](#{first})."] for first, flags in shared.items()]
    yield table([["Argument", "Meaning"], *rows]) if rows else ""


def _spelled(action: argparse.Action) -> str:
    value = str(action.metavar or "|".join(action.choices or [action.dest.upper()]))
    shapes = {"0": "", "?": f"[{value}]", "+": f"{value} ...", "*": f"[{value} ...]"}
    return f"{', '.join(action.option_strings)} {shapes.get(str(action.nargs), value)}".strip()


def _sentence(text: str) -> str:
    text = re.sub(
        r"(?<![\w'])(--[a-z-]+ '[^']*')|(?<![\w'])'([^']*)'", _as_code, " ".join(text.split())
    )
    text = re.sub(r"(?<![\w`-])(?=--)(--[a-z-]+)(?=[^`]*(?:`[^`]*`[^`]*)*$)", r"`\1`", text)
    is_word = re.match(r"[a-z]+(?![\w.]\w|_)\b", text) and not text.startswith("amdhpc")
    return (text[0].upper() + text[1:] if is_word else text).rstrip(".") + "."


def _as_code(quoted: re.Match[str]) -> str:
    """A value keeps the quotes that a shell needs around it. A command or a line has none."""
    is_value = quoted[1] or not quoted[2].startswith(("amdhpc ", "#"))
    return f"`{quoted[0] if is_value else quoted[2]}`"
