"""The options of the commands that read a laboratory's files."""

from argparse import ArgumentParser, Namespace
from typing import Any

_READING = ("sheet", "table", "where", "decimal", "pixel", "interval", "header")
_FRAME_COLUMNS = {
    "track": "the track's number or name",
    "time": "the time or the frame's number",
    "x": "the position in x",
    "y": "the position in y",
    "force": "the force",
}


def add_reading_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("reading a measured file").add_argument
    for name, meaning in _FRAME_COLUMNS.items():
        add(f"--{name}", metavar="COLUMN",
            help=f"the column with {meaning}, if it is not found by its name")  # fmt: skip
    add("--pixel", metavar="SIZE", help="the size of a pixel, such as '160 nm'")
    add("--interval", metavar="TIME", help="the time from frame to frame, such as '0.1 s'")
    add("--where", action="append", metavar="CONDITION",
        help="use only some rows, as in 'construct=K560', 'force>2' or 'force=0.8..1.2'; "
        "may be repeated")  # fmt: skip
    add("--sheet", action="append", metavar="NAME",
        help="the sheet, Prism table or MATLAB variable to read; to pool several, repeat it or "
        "write 'day*'")  # fmt: skip
    add("--table", action="append", metavar="TITLE",
        help="the table to read where a sheet has several, by title or number; "
        "repeat it to pool")  # fmt: skip
    add("--header", type=int, metavar="LINE",
        help="the line with the column headings, or 0 for none; default: found by itself")  # fmt: skip
    add(
        "--decimal",
        choices=("point", "comma"),
        help="the decimal mark, if the file leaves it unclear",
    )


def reading_arguments(arguments: Namespace) -> dict[str, Any]:
    """Those of these options that were given, by their names in Python."""
    given = {name: getattr(arguments, name, None) for name in (*_READING, *_FRAME_COLUMNS)}
    return {name: value for name, value in given.items() if value is not None}
