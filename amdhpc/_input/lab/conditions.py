"""The rows that a condition such as ``force>2`` chooses."""

import math
import operator
import re
from contextlib import suppress

import numpy as np

from ..._base.arrays import Array, Floats
from ..._base.errors import InputError
from ..units import parse_in_base_units, rounded, shortened
from .cells import EMPTY, WHOLE, is_numeral, number_in, tidied
from .headings import folded, is_unit
from .lookup import find
from .request import Reading, Wanted
from .sizes import unit_factor
from .sources import listing
from .tables import Table
from .values import cells_of, numbers_of, switch_in

_CONDITION = re.compile(r"(.+?)\s*(<=|>=|!=|==|=|<|>)\s*(.*)")
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_QUANTITY = re.compile(r"([-+]?[\d.,]+(?:[eE][-+]?\d+)?) ?([^\d.,].*)")


def holds(table: Table, rows: Array, condition: str, reading: Reading) -> tuple[Array, list[str]]:
    """For each row; and warnings."""
    match = _CONDITION.fullmatch(tidied(condition))
    if not match:
        raise InputError(
            f"--where: cannot read {shortened(condition)}; write it in quotes, as 'construct=K560', "
            "'force>2' or 'force=0.8..1.2'"
        )
    name, sign, wanted = match.groups()
    found = find(table, Wanted("--where", name))
    assert found
    cells = cells_of(table, rows, found[0])
    try:
        chosen = _holds(table, cells, found[1], sign, wanted, reading)
    except ValueError as error:
        raise InputError(f"--where {shortened(condition)}: {error}") from None
    warnings = []
    if empty := np.count_nonzero(table.grid.kinds[cells] == EMPTY) * bool(wanted):
        fate = "kept" if sign == "!=" else "left out"
        warnings.append(
            f"{empty} rows have nothing in {shortened(name)}, and are {fate} by --where"
        )
    if not chosen.any():
        present = listing(map(shortened, table.grid.labels(cells[:10_000])[0][:12]))
        warnings.append(f"no row has {shortened(condition)}; the column holds {present}")
    return chosen, warnings


def _holds(
    table: Table, cells: Array, unit: str | None, sign: str, wanted: str, reading: Reading
) -> Array:
    grid, parts = table.grid, [part.strip() for part in wanted.split("..")]
    numeric = grid.kinds[cells] >= WHOLE
    are_bounds = len(parts) <= 2 - (sign in _ORDERS)
    texts, codes = grid.labels(cells[~numeric])
    chosen = np.zeros(len(cells), bool)
    if are_bounds and all(map(_DATE.fullmatch, parts)):
        if numeric.any() or not any(map(_DATE.match, texts)):
            raise ValueError(
                "the column has no dates in this form; write the date as the file does"
            )
        days = np.array([_day(text) for text in texts])[codes]
        return _compared(days, sign, [*map(_day, parts)])
    if are_bounds and (bounds := _quantities(parts)):
        values = numbers_of(table, cells, reading.decimal)
        if stated := bounds[-1][1]:
            if not unit and np.any(values[numeric] != 0):
                raise ValueError("the column names no unit, so write the number without one")
            unit = unit or stated
            values[~numeric] = np.array([_size(text, unit) for text in texts])[codes]
            bounds = [(rounded(n * unit_factor(u or stated, unit, reading)), u) for n, u in bounds]
        elif not values[numeric].any() and any(map(_has_unit, texts[:100])):
            raise ValueError("the column's cells have units, so write the unit too")
        if not np.isnan(values).all():
            return _compared(values, sign, [number for number, _ in bounds])
    if sign in _ORDERS:
        raise ValueError(f"it needs one number after {sign}, and numbers in the column")
    state = switch_in(wanted)
    chosen[~numeric] = np.array(
        [
            folded(text) == folded(wanted) or (state is not None and switch_in(text) == state)
            for text in texts
        ],
        bool,
    )[codes]
    if state is not None:
        chosen[numeric] = numbers_of(table, cells[numeric], reading.decimal) == state
    return ~chosen if sign == "!=" else chosen


def _day(text: str) -> float:
    return float(text[:10].replace("-", "")) if _DATE.match(text) else math.nan


def _quantities(parts: list[str]) -> list[tuple[float, str]] | None:
    """Numbers, each with its unit or none. In 1..2 pN, both are in pN."""
    bounds, unit = [], ""
    for part in reversed(parts):
        if not is_numeral(part):
            match = _QUANTITY.fullmatch(part)
            if not match or not _has_unit(part):
                return None
            part, unit = match.groups()
        if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", part):
            raise ValueError(f"the comma in {part} is ambiguous; write 1.5 or 1500")
        bounds.append((number_in(part.replace(",", "."), "."), unit))
    return None if any(math.isnan(number) for number, _ in bounds) else bounds[::-1]


def _size(text: str, unit: str) -> float:
    """Of a cell such as "-2 pN", if it is of the unit's kind. NaN if it is not."""
    if match := _QUANTITY.fullmatch(text):
        with suppress(ValueError):
            return rounded(number_in(match[1].replace(",", "."), ".") * unit_factor(match[2], unit))
    return math.nan


def _has_unit(text: str) -> bool:
    """In 1A or 2nd, the letters are none."""
    match = _QUANTITY.fullmatch(text)
    if not match or is_unit(match[2]) or match[2] == "M":
        return bool(match)
    try:
        return len(match[2]) > 1 and bool(parse_in_base_units(f"1 {match[2]}")[1])
    except ValueError:
        return False


def _compared(values: Floats, sign: str, bounds: list[float]) -> Array:
    if sign in _ORDERS:
        return np.asarray(_ORDERS[sign](values, bounds[0]))
    within = (values >= min(bounds)) & (values <= max(bounds))
    return ~within if sign == "!=" else within
