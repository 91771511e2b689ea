"""Several columns of the same rows, with an account of what was taken and what was left out."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..._base.arrays import Array, Floats
from ..._base.errors import InputError
from ..units import shortened
from . import shapes
from .cells import GAP
from .conditions import holds
from .headings import name_and_unit
from .lookup import find, has
from .missing import mark_reason, mark_warning, missing_marks
from .request import Paths, Reading, Wanted, listed
from .sizes import unit_factor
from .sources import Source, blaming, sources_of
from .tables import Table
from .values import cells_of, flags_of, line_of, numbers_of

_SHOWN = 4  # first values
_DESCRIBED = 8  # pooled tables


@dataclass(frozen=True, eq=False)
class Column:
    heading: str  # as in the file
    name: str  # without the unit
    unit: str | None  # as the header gives it; may be px, frame or px/frame
    values: Array  # floats as written, text for labels, or booleans for flags


@dataclass(frozen=True, eq=False)
class Columns:
    columns: list[Column | None]  # in the order asked for; None if an optional one is absent
    left_out: dict[str, int]  # rows, by reason
    report: list[str]  # file, sheet, table, columns, units and first values
    warnings: list[str]
    track_column: str | None = None  # its heading, if the table has a row for each frame
    count_column: str | None = None  # its heading, if the table is a histogram


def read_columns(paths: Paths, wanted: Sequence[Wanted], reading: Reading) -> Columns:
    """The first that is wanted holds the measured values. Several tables are pooled."""

    def merit(table: Table) -> int:
        return sum(has(table, own) for own in wanted)

    parts, sources = [], []
    names = [str(own.name) for own in wanted if own.name]
    for source in sources_of(paths, reading, merit, names, first_sheet=True):
        with blaming(source):
            places: list[tuple[int, str | None] | None] = [None] * len(wanted)
            for at in sorted(range(len(wanted)), key=lambda at: wanted[at].name is None):
                places[at] = find(source.table, wanted[at], [own[0] for own in places if own])
            part, rows = take(source, wanted, places, reading)
            parts.append(_with_shape(part, source.table, rows, places))
        sources.append(str(source))
    columns = [
        pooled([part.columns[at] for part in parts], sources, own, reading)
        for at, own in enumerate(wanted)
    ]
    return replace(joined(parts), columns=columns)


def joined(parts: list[Columns]) -> Columns:
    """The account of several tables as one."""
    left_out: Counter[str] = Counter()
    for part in parts:
        left_out.update(part.left_out)
    report = [line for part in parts[:_DESCRIBED] for line in part.report]
    if len(parts) > 1:
        report.append(
            f"Pooled {len(parts)} tables"
            + f", of which {_DESCRIBED} are shown" * (len(parts) > _DESCRIBED)
            + "."
        )
    return Columns(
        [],
        dict(left_out),
        report,
        [*dict.fromkeys(warning for part in parts for warning in part.warnings)],
        next(filter(None, (part.track_column for part in parts)), None),
        next(filter(None, (part.count_column for part in parts)), None),
    )


def take(
    source: Source,
    wanted: Sequence[Wanted],
    places: Sequence[tuple[int, str | None] | None],
    reading: Reading,
) -> tuple[Columns, Array]:
    """From one table; and the rows that were used."""
    table, grid = source.table, source.table.grid
    rows, left_out = table.data_rows()
    warnings = [*grid.warnings, *filter(None, [table.warning])]
    kept = np.ones(len(rows), bool)

    def leave_out(marked: Array, reason: str) -> None:
        if count := int(np.count_nonzero(marked & kept)):
            left_out[reason] = left_out.get(reason, 0) + count
            kept[marked] = False

    for condition in listed(reading.where):
        chosen, said = holds(table, rows, condition, reading)
        leave_out(~chosen, f"not {shortened(condition)}")
        warnings += said
    values: dict[int, Array] = {}
    for at, (own, place) in enumerate(zip(wanted, places, strict=True)):
        if place is None or own.kind == "flag":
            continue
        cells = cells_of(table, rows, place[0])
        where = f" in {shortened(_heading(table, place[0]))}" if at else ""
        if not at and grid.merged:
            leave_out(np.isin(cells, grid.merged), "merged with the row above")
        leave_out(grid.kinds[cells] <= GAP, f"no value{where}")
        if own.kind == "number":
            values[at] = numbers_of(table, cells, reading.decimal)
            if (wrong := np.isnan(values[at]) & kept).any():
                cell = cells[wrong.argmax()]
                example = f"{shortened(grid.text(cell))} in line {line_of(grid, cell)}"
                leave_out(wrong, f"not a number, such as {example}")
            for mark in missing_marks(values[at], kept) if own.may_be_marked else ():
                leave_out(values[at] == mark, mark_reason(mark) + where)
                warnings.append(mark_warning(mark, shortened(_heading(table, place[0]))))
    if not kept.all():
        rows = rows[kept]
        for at in values:
            values[at] = values[at][kept]

    columns: list[Column | None] = [None] * len(wanted)
    report = [f"Read {source}" + f", {table.lines}" * (grid.header_rows is None) + ":"]
    for at, (own, place) in enumerate(zip(wanted, places, strict=True)):
        if place is None:
            continue
        if own.kind == "flag":
            values[at] = flags_of(grid, cells_of(table, rows, place[0]), own.option)
        elif own.kind == "label":
            texts, codes = grid.labels(grid.cells(rows, place[0]))
            values[at] = np.array(texts, object)[codes]
        heading, unit = table.headings[place[0]], place[1]
        if heading.unit not in (None, unit):
            warnings.append(
                f"the header says {heading.unit}, but {own.option} says {unit}, which is used"
            )
        columns[at] = Column(str(heading), name_and_unit(heading.text)[0], unit, values[at])
        report.append(_described(table, place[0], unit, own, values[at]))
    report += [f"  {note}" for note in (*table.header.notes, *grid.notes, *source.notes)]
    if hidden := np.count_nonzero(np.isin(rows, grid.hidden)) if grid.hidden else 0:
        warnings.append(
            f"{hidden} of the rows that are used are hidden or filtered out in the workbook; to "
            "leave them out, delete them, or choose rows with --where"
        )
    if wanted[0].kind == "number" and 0 in values and (line := _last_is_total(values[0])):
        warnings.append(
            f"the value in line {grid.line(rows[line])} is the mean or sum of those above it, but "
            "is used as a measurement; if it is not one, write 'Mean' beside it, or delete it"
        )
    return Columns(columns, left_out, report, [f"{source}: {text}" for text in warnings]), rows


def _heading(table: Table, column: int) -> str:
    return str(table.headings[column]) or f"#{column + 1}"


def _described(table: Table, column: int, unit: str | None, wanted: Wanted, values: Array) -> str:
    shown = [f"{v:.6g}" if wanted.kind == "number" else str(v)[:20] for v in values[:_SHOWN]]
    heading = str(table.headings[column])
    words = [f"column {column + 1}" + f" {shortened(heading)}" * bool(heading)]
    words += [f"in {unit}" if unit else "no unit"] * (wanted.kind == "number")
    first = ", ".join(shown + ["..."] * (len(values) > _SHOWN)) or "no values"
    return f"  {', '.join(words)} ({wanted.option}): {first}"


def _last_is_total(values: Floats) -> int | None:
    """The place, among the last few, of a formula's result that has no label."""
    for at in range(max(len(values) - 4, 8), len(values)):
        with np.errstate(all="ignore"):
            total = values[:at].sum()
        is_telling = values[at] != round(values[at], 2) and values[at] != values[at - 1]
        if is_telling and np.isclose(values[at], (total, total / at), rtol=1e-7, atol=0).any():
            return at
    return None


def _with_shape(
    part: Columns, table: Table, rows: Array, places: Sequence[tuple[int, str | None] | None]
) -> Columns:
    first, taken = part.columns[0], [place[0] for place in places if place]
    track, count = shapes.track_column(table, rows), None
    if first and first.values.dtype == float:
        count = shapes.count_column(table, rows, first.values, taken)
    return replace(
        part,
        track_column=None if track is None else _heading(table, track),
        count_column=None if count is None else _heading(table, count),
    )


def pooled(
    parts: list[Column | None], sources: list[str], wanted: Wanted, reading: Reading
) -> Column | None:
    """In the unit of the first."""
    first, values = parts[0], []
    if len(parts) == 1 or not any(parts):
        return first
    for part, source in zip(parts, sources, strict=True):
        if first is None or part is None:
            raise InputError(f"only some of the tables have a column for {wanted.option}; name it")
        if wanted.kind != "number" or part.unit == first.unit:
            values.append(part.values)
            continue
        try:
            if not (part.unit and first.unit):
                raise ValueError(
                    "only one of them names its unit; write it into the other's header"
                )
            values.append(part.values * unit_factor(part.unit, first.unit, reading))
        except ValueError as error:
            raise InputError(
                f"cannot pool {shortened(first.heading)} of {sources[0]} with "
                f"{shortened(part.heading)} of {source}: {error}"
            ) from None
    assert first
    return replace(first, values=np.concatenate(values))
