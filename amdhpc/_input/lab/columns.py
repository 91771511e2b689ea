"""Several columns of the same rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..._base.arrays import Array
from ..cells import name_and_unit
from ..measurements import Choice, read_measurements
from .request import Paths, Reading, Wanted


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
    path = Path(paths[0] if isinstance(paths, list | tuple) else paths)  # type: ignore[arg-type]
    where = (reading.where,) if isinstance(reading.where, str) else tuple(reading.where or ())
    sheet = (
        reading.sheet if isinstance(reading.sheet, str) else next(iter(reading.sheet or ()), None)
    )
    columns: list[Column | None] = []
    for own in wanted:
        choice = Choice(own.name, None, where, sheet, reading.decimal)
        data = read_measurements(path, choice, own.usual[0] if own.usual else "")
        values = data.values != 0 if own.kind == "flag" else np.asarray(data.values)
        columns.append(Column(data.heading, *name_and_unit(data.heading), values))
    return Columns(columns, data.left_out, list(data.notes), [])
