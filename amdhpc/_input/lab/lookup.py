"""Which of a table's columns a name means."""

from collections.abc import Sequence

import numpy as np

from ..._base.errors import InputError
from ..units import shortened
from .cells import WHOLE, is_numeral
from .header import SAMPLE, could_be_headings
from .headings import folded, name_and_unit
from .request import Wanted
from .sources import listing
from .tables import Table


def called(table: Table, name: str) -> list[int]:
    """The columns whose headings fit the name best."""
    form = folded(name)
    ranks = [heading.closeness(name, form) for heading in table.header.headings]
    best = max(ranks, default=0)
    return [at for at, rank in enumerate(ranks) if rank == best > 0]


def usually_called(table: Table, names: Sequence[str]) -> list[int]:
    return next(filter(None, (called(table, name) for name in names)), [])


def has(table: Table, wanted: Wanted) -> bool:
    if wanted.name is None:
        return bool(usually_called(table, wanted.usual))
    name = str(wanted.name)
    return bool(usually_called(table, (name, name_and_unit(name)[0])))


def choices(table: Table, places: Sequence[int] | None = None) -> str:
    names = [str(heading) for heading in table.headings]
    return listing(
        shortened(names[at] or f"#{at + 1}") for at in places or range(len(table.headings))
    )


def find(table: Table, wanted: Wanted, taken: Sequence[int] = ()) -> tuple[int, str | None] | None:
    """Its place and its unit, which the user may state after the name, as in ``x (um)``."""
    name, stated = wanted.name, None
    if name is None:
        found = usually_called(table, wanted.usual) or _otherwise(table, wanted, taken)
    else:
        found = _given(table, str(name), wanted.option)
        if not found:
            bare, stated = name_and_unit(str(name))
            found = _given(table, bare, wanted.option) if stated else []
        if not found:
            raise InputError(
                f"{wanted.option}: no column {shortened(name)}; use one of {choices(table)}"
            )
    if found and table.header.may_be_shifted and not str(name).lstrip("#")[:1].isdecimal():
        raise InputError(
            f"the header is one cell shorter than the rows, so it is unclear which column has no "
            f"heading; add it, or give the column's place, as {wanted.option} '#{found[0] + 2}'"
        )
    if len(found) > 1 and name is not None:  # a group, in which one column has the usual name
        usual = {*map(folded, wanted.usual)}
        found = [at for at in found if folded(table.headings[at].name) in usual] or found
    if len(found) > 1 and not _are_copies(table, found):
        numbers = " or ".join(str(at + 1) for at in found[:20])
        raise InputError(
            f"{wanted.option}: several columns may be meant, {choices(table, found)}; give the "
            f"whole name, or the number, {numbers}"
        )
    return (found[0], stated or table.headings[found[0]].unit) if found else None


def _given(table: Table, name: str, option: str) -> list[int]:
    place = name.removeprefix("#")
    is_place = place.isdecimal() and len(place) < 9 and 0 < int(place) <= len(table.headings)
    if is_place and place != name:
        return [int(place) - 1]
    found = called(table, name)
    if found or not is_numeral(name):
        return found
    if not table.header.headings:
        first = table.grid.row(table.first)
        may_head = name in first and could_be_headings(first) and not table.header.is_stated
        if may_head and str(first.index(name) + 1) != name:
            line = table.grid.line(table.first)
            raise InputError(
                f"{option}: line {line} may be a header of numbers, or a first row of values; "
                f"say --header {line} if it is the header, or --header 0 if there is none"
            )
    if is_place and any(is_numeral(heading.text) for heading in table.headings):
        raise InputError(
            f"{option}: the columns are headed by numbers, and none by {name}; use one of "
            f"{choices(table)}, or write '#{name}' for the column at that place"
        )
    return [int(place) - 1] if is_place else []


def _otherwise(table: Table, wanted: Wanted, taken: Sequence[int]) -> list[int]:
    if wanted.otherwise == "none":
        return []
    if wanted.otherwise == "only":
        rows = np.arange(table.first, min(table.end, table.first + 5 * SAMPLE))
        numeric = (table.grid.kinds_in(rows, len(table.headings)) >= WHOLE).any(0)
        found = [at for at in np.flatnonzero(numeric).tolist() if at not in taken]
        found = [at for at in found if not (at == 0 and table.header.names_rows)]
        if len(found) == 1:
            return found
    raise InputError(f"say which column is meant, with {wanted.option} and one of {choices(table)}")


def _are_copies(table: Table, places: list[int]) -> bool:
    """As when pandas writes a column of frames, and an index that repeats it."""
    grid, rows = table.grid, np.arange(table.first, table.end)
    if len({table.headings[at] for at in places}) > 1:
        return False
    first = grid.numbers(grid.cells(rows, places[0]), ".")
    return not np.isnan(first).all() and all(
        np.array_equal(first, grid.numbers(grid.cells(rows, at), "."), equal_nan=True)
        for at in places[1:]
    )
