"""A column's cells, to numbers or flags."""

import numpy as np

from ..._base.arrays import Array, Floats
from ..._base.errors import InputError
from ..units import shortened
from .cells import (
    COMMA,
    COMMA_OR_THOUSANDS,
    FORMULA,
    HUNDREDS,
    POINT,
    POINT_OR_THOUSANDS,
    number_in,
)
from .grid import Grid
from .tables import Table

_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_SWITCHES = {
    **dict.fromkeys(("true", "yes", "on", "y", "t", "wahr", "ja", "vrai", "oui"), True),
    **dict.fromkeys(("false", "no", "off", "n", "f", "falsch", "nein", "faux", "non"), False),
}


def line_of(grid: Grid, cell: int) -> int:
    return grid.line(int(np.searchsorted(grid.starts, np.intc(cell), "right")) - 1)


def cells_of(table: Table, rows: Array, column: int) -> Array:
    grid = table.grid
    cells = grid.cells(rows, column)
    if len(unsaved := cells[grid.kinds[cells] == FORMULA]):
        raise InputError(
            f"line {line_of(grid, unsaved[0])} has a formula without a saved value in the column "
            f"{shortened(str(table.headings[column]) or column + 1)}; open the workbook in Excel or "
            "LibreOffice, and save it"
        )
    return cells


def numbers_of(table: Table, cells: Array, decimal: str | None) -> Floats:
    if decimal is not None and decimal not in _MARKS:
        raise InputError(f"--decimal: use point or comma, not {shortened(decimal)}")
    return table.grid.numbers(cells, _MARKS[decimal] if decimal else _decimal_mark(table, cells))


def _decimal_mark(table: Table, cells: Array) -> str:
    grid = table.grid
    kinds = grid.kinds[cells]
    points, commas = (np.count_nonzero(kinds == kind) for kind in (POINT, COMMA))
    if points and commas:
        cell = cells[np.argmax(kinds == (POINT if points <= commas else COMMA))]
        raise InputError(
            f"a column has both decimal points and decimal commas, as {grid.text(cell)} in line "
            f"{line_of(grid, cell)}; make them alike"
        )
    if points or commas:
        return "." if points else ","
    doubtful = kinds == COMMA_OR_THOUSANDS
    if (kinds == HUNDREDS).any():
        doubtful |= kinds == POINT_OR_THOUSANDS
    everywhere = grid.kinds[grid.starts[table.first] : grid.starts[table.end]]
    if not doubtful.any():
        # 1.234 among decimal commas is over a thousand.
        is_grouped = (kinds == POINT_OR_THOUSANDS).any() and (everywhere == COMMA).any()
        if not is_grouped or (everywhere == POINT).any():
            return "."
        doubtful = kinds == POINT_OR_THOUSANDS
    elif (has_points := (everywhere == POINT).any()) != (everywhere == COMMA).any():
        return "." if has_points else ","
    cell = cells[doubtful.argmax()]
    raise InputError(
        f"{grid.text(cell)} in line {line_of(grid, cell)} could have a decimal mark or a "
        "thousands separator; name the decimal mark with --decimal comma or --decimal point"
    )


def switch_in(text: str) -> bool | None:
    number = number_in(text.replace(",", "."), ".")
    return bool(number) if number in (0, 1) else _SWITCHES.get(text.lower())


def flags_of(grid: Grid, cells: Array, option: str) -> Array:
    """A flag may also be a cross, or the option's own word."""
    texts, codes = grid.labels(cells)
    word = option.lstrip("-")
    words = {"": False, "x": True, word: True, f"un{word}": False, f"not {word}": False}
    states = [words.get(text.lower(), switch_in(text)) for text in texts]
    if None in states:
        cell = cells[np.argmax(codes == states.index(None))]
        raise InputError(
            f"{option}: line {line_of(grid, cell)} has {shortened(grid.text(cell))}; use 1, true or "
            f"yes for a run that is {word}, and 0, false, no or nothing for the others"
        )
    return np.asarray(np.array(states, bool)[codes])
