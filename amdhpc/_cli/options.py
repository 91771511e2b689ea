"""The arguments that several commands share."""

import argparse
from pathlib import Path


def assignment(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise argparse.ArgumentTypeError(f"{text!r} is not KEY=VALUE, such as simulation.runs=100")
    return key.strip(), value.strip()


def add_job(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("job", metavar="JOB", type=Path, help="the job, a YAML file")
    parser.add_argument(
        "--set", action="append", default=[], type=assignment, metavar="KEY=VALUE",
        help="change a key without editing the job, as in --set 'load.force=2 pN'. May be "
        "repeated. For a swept key it replaces the swept values. A mapping, as in "
        "--set 'bead={radius: 50 nm}', keeps the section's other keys",
    )  # fmt: skip


def add_result(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the result file (.h5) of a job")


def add_films(parser: argparse.ArgumentParser, row: str) -> None:
    add = parser.add_argument
    add("files", type=Path, nargs="+", metavar="FILE",
        help="a result with a camera, or a measured table with a row for each frame; "
        "several are drawn over each other")  # fmt: skip
    add("--csv", action="store_true", help=f"a row for each {row}, in place of the summary")
    add("-o", "--output", type=Path, metavar="FIGURE", help="draw a figure: .png, .pdf or .svg")
