"""Arrays from a program, as the columns that a file would give."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...._base.arrays import Array
from ...._base.errors import InputError
from ...._input.lab.columns import Column, Columns
from ...._input.lab.headings import folded, name_and_unit
from ...._input.lab.missing import mark_reason, mark_warning, missing_marks
from ...._input.lab.request import Wanted
from ...._input.units import shortened


def array_columns(table: Mapping[Any, Any], wanted: Sequence[Wanted]) -> Columns:
    found = [_column(table, own) for own in wanted]
    present = [column for column in found if column]
    for own, column in zip(wanted, found, strict=True):
        if column and column.values.shape != present[0].values.shape[:1]:
            each = "true or false" if own.kind == "flag" else "value"
            raise InputError(
                f"give a flat list of values, and for {own.option[2:]} one {each} for each run"
            )
    known = np.all([np.isfinite(c.values) for c in present if c.values.dtype.kind == "f"], axis=0)
    known = np.broadcast_to(known, present[0].values.shape)
    left_out, warnings = Counter({"no value": int(np.sum(~known))}), []
    for own, column in zip(wanted, found, strict=True):
        if column and own.may_be_marked:
            for mark in missing_marks(column.values, known):
                left_out[mark_reason(mark)] += int(np.sum(known & (column.values == mark)))
                known = known & (column.values != mark)
                name = shortened(column.heading) if column.heading else "the list"
                warnings.append(mark_warning(mark, name))
    columns = [c and Column(c.heading, c.name, c.unit, c.values[known]) for c in found]
    return Columns(columns, dict(+left_out), [], warnings)


def _column(table: Mapping[Any, Any], wanted: Wanted) -> Column | None:
    names = {folded(name_and_unit(str(key))[0]): key for key in table}
    names |= {folded(str(key)): key for key in table} | {str(key): key for key in table}
    asked = wanted.usual if wanted.name is None else [wanted.name]
    keys = [names[form] for name in asked for form in (name, folded(name)) if form in names]
    if not keys and wanted.name is None and wanted.otherwise == "only" and len(table) == 1:
        keys = list(table)
    if not keys:
        if wanted.name is None and wanted.otherwise == "none":
            return None
        raise InputError(
            f"{wanted.option}: no column {shortened(asked[0])}; use one of "
            + ", ".join(shortened(key) for key in table)
        )
    given, heading = table[keys[0]], keys[0] if isinstance(keys[0], str) else ""
    name, unit = name_and_unit(heading)
    if isinstance(getattr(given, "magnitude", getattr(given, "value", None)), np.ndarray):
        unit = str(getattr(given, "units", None) or given.unit)  # of pint, unyt or astropy
        given = getattr(given, "magnitude", None) if hasattr(given, "magnitude") else given.value
    return Column(heading, name, unit, _values(given, wanted))


def _values(given: Any, wanted: Wanted) -> Array:
    if wanted.kind == "label":
        return np.asarray(given).astype(str)
    try:
        numbers: Array = np.ma.filled(np.ma.asarray(given, dtype=float), np.nan)
    except (TypeError, ValueError):
        raise InputError(
            "the values are not numbers; give a file's path, or a list of numbers"
        ) from None
    if not numbers.ndim:
        raise InputError("give a flat list of values, one for each run")
    if wanted.kind == "flag" and not np.isin(numbers, (0, 1)).all():
        raise InputError(f"give for {wanted.option[2:]} one true or false for each value")
    return numbers == 1 if wanted.kind == "flag" else numbers
