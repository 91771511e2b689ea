"""What ``tracks`` and ``stalls`` share: from files to a summary or rows, and to a figure."""

from argparse import Namespace
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Literal, NamedTuple, TypeVar

import numpy as np

from .._analysis.analysis import Analysis
from .._analysis.summary import parameter_columns
from .._analysis.table import Table
from .._analysis.tracking.findings import Motion, Pulls
from .._analysis.tracking.frames import Footage
from .._analysis.tracking.series import Series
from .._analysis.tracking.simulated import filmed, has_trap
from .._analysis.tracking.summaries import Summary, table_of
from .._api.results import analysis_of, load
from .._api.tracks import measured_frames
from .._base.errors import InputError
from .._base.records import TableColumn
from .._input.lab.formats import is_result
from .._input.lab.frames import read_frames
from .._input.lab.request import FrameColumns, Reading
from .._plot.instruments import figure_of, sketch_of
from .._plot.needs import require_matplotlib
from .._plot.saving import require_figure_name, save_figure
from .._plot.words import capital, plain, point_words
from .._run.console import say
from .._store.journal import journal_path
from .reading_options import reading_arguments

Found = TypeVar("Found", Motion, Pulls)


class _Source(NamedTuple):
    path: Path
    analysis: Analysis | None  # of a result
    frames: Iterable[Footage]  # of each point; a result's are read one at a time
    report: list[str]
    warnings: list[str]


def report(
    arguments: Namespace,
    need: Literal["x", "force"],
    analyse: Callable[[Footage, Series], Found],
    rows_of: Callable[[Found], dict[str, TableColumn]],
) -> None:
    if arguments.output:
        require_matplotlib()
        require_figure_name(arguments.output)
    sources, csv = _sources(arguments, need), arguments.csv
    several, sketches, header = len(sources) > 1, [], True
    any_result = any(source.analysis for source in sources)
    for index, source in enumerate(sources):
        if several and not csv:
            print("\n" * bool(index) + f"{source.path}:")
        for line in source.report:
            say(line) if csv else print(line)
        summaries, labels = [], _labels(source, sources) if arguments.output else []
        for point, frames in enumerate(source.frames):
            series = frames.positions if need == "x" else frames.forces
            assert series is not None
            found = analyse(frames, series)
            if csv:
                leading = {"file": str(source.path)} if several else {}
                leading |= {"point": str(point) if source.analysis else ""} if any_result else {}
                _print_rows(leading, rows_of(found), header)
                header = False
            else:
                summaries.append(found.summary())
            if arguments.output:
                sketches.append(sketch_of(found, labels[point]))
        if not csv:
            _print_summary(source, summaries)
        for warning in source.warnings:
            say(f"warning: {warning}")
    if arguments.output:
        save_figure(figure_of(sketches), arguments.output)


def _sources(arguments: Namespace, need: Literal["x", "force"]) -> list[_Source]:
    """All are opened first, so that a fault in the last stops the command before it prints."""
    given = reading_arguments(arguments)
    names = FrameColumns(**{f.name: given.get(f.name) for f in fields(FrameColumns)})
    reading = Reading(**{f.name: given.get(f.name) for f in fields(Reading)})
    sources = []
    for path in arguments.files:
        if _is_simulated(path):
            sources.append(_simulated(path, need))
        else:
            own = read_frames(path, names, reading, need)
            sources.append(_Source(path, None, [measured_frames(own)], own.report, own.warnings))
    if given and all(source.analysis for source in sources):
        raise InputError(
            f"--{next(iter(given))} is for a measured file, not a result; leave it out"
        )
    return sources


def _is_simulated(path: Path) -> bool:
    """An unfinished job has only its journal."""
    if path.suffix in (".journal", ".yaml", ".yml"):
        return True
    return is_result(path) if path.is_file() else bool(path.name) and journal_path(path).is_file()


def _simulated(path: Path, need: str) -> _Source:
    analysis = analysis_of(load(path))
    if need == "force" and not has_trap(analysis):
        raise InputError(
            f"{path} has no trap, so there are no forces to read; set trap.stiffness in the job, "
            "and run it again"
        )
    if not analysis.plan.has_camera:
        interval = "1 ms" if need == "force" else "100 ms"
        raise InputError(
            f"{path} has no camera frames; add a camera to the job, such as "
            f"'observe: {{camera: {{interval: {interval}}}}}', and run it again with --overwrite"
        )
    frames = (filmed(analysis, point) for point in range(len(analysis.plan.points)))
    partial = [f"{path} is unfinished, so only the runs done so far are used"] * (
        not analysis.complete
    )
    return _Source(path, analysis, frames, [], partial)


def _print_summary(source: _Source, summaries: Sequence[Summary]) -> None:
    plan = source.analysis.plan if source.analysis else None
    swept = parameter_columns(plan, plan.swept) if plan else None
    print("\n" * bool(source.report) + str(table_of(summaries, swept)), flush=True)


def _labels(source: _Source, sources: Sequence[_Source]) -> list[str]:

    namesakes = sum(other.path.name == source.path.name for other in sources)
    name = plain(source.path.name if namesakes == 1 else str(source.path), spaced=False)
    if source.analysis is None:
        return [name]
    plan = source.analysis.plan
    points = point_words(plan, range(len(plan.points)))
    return [
        f"{name}, {own}".removesuffix(", ") if len(sources) > 1 else capital(own) for own in points
    ]


def _print_rows(leading: Mapping[str, str], rows: Mapping[str, TableColumn], header: bool) -> None:
    table = Table(rows)
    if "stalled" in table:
        for name in ("stall_force", "stall_time"):
            table[name] = np.where(table["stalled"], table[name].astype(object), "")
        table["stalled"] = np.where(table["stalled"], "true", "false")
    printed = Table()
    printed.update(
        {name: np.full(len(table["track"]), own) for name, own in leading.items()}, **table
    )
    text = printed.to_csv()
    print(text if header else text.partition("\n")[2], end="", flush=True)
