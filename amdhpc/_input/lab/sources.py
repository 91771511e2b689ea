"""Which tables of which files are meant."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

from ..._base.errors import InputError
from ..units import shortened
from .formats import grids_of
from .headings import folded
from .request import Paths, Reading, listed
from .splitting import tables_of
from .tables import Table

_LISTED = 40


@dataclass(eq=False)
class Source:
    path: Path
    table: Table
    number: int  # on its sheet, or 0 if it is alone there
    notes: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        title = next(iter(self.table.names), "")
        return f"{self.number} {shortened(title)}" if title else str(self.number)

    def __str__(self) -> str:
        sheet = self.table.grid.name
        parts = [str(self.path), f"sheet {shortened(sheet)}" * bool(sheet)]
        return ", ".join(filter(None, [*parts, f"table {self.title}" * bool(self.number)]))


@contextmanager
def blaming(place: object) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def listing(names: Iterable[str]) -> str:
    names = list(names)
    return ", ".join(names[:_LISTED]) + f" and {len(names) - _LISTED} more" * (len(names) > _LISTED)


def sources_of(
    paths: Paths,
    reading: Reading,
    merit: Callable[[Table], int],
    expected: list[str],
    first_sheet: bool = False,
) -> Iterator[Source]:
    """Unless the user names them, a file's table of the most `merit`, if no other has as much.

    With `first_sheet`, the first of an .xlsx workbook's equals serves. Scripts rely on that.
    """
    files = [Path(path).expanduser() for path in listed(paths)]
    if not files:
        raise InputError("give a file to read")
    if len({file.resolve() for file in files}) < len(files):
        raise InputError("a file is given twice, so its rows would count twice; give each once")
    if reading.header is not None and (not isinstance(reading.header, int) or reading.header < 0):
        raise InputError("--header: give the number of the header's line, or 0 if there is none")
    for path in files:
        with blaming(path):
            chosen = _in_file(path, reading, merit, expected + listed(reading.where), first_sheet)
        yield from chosen


def _in_file(
    path: Path,
    reading: Reading,
    merit: Callable[[Table], int],
    expected: list[str],
    first_sheet: bool,
) -> list[Source]:
    sheets, titles = listed(reading.sheet), listed(reading.table)

    def choose(names: list[str]) -> list[str]:
        places = _matching(sheets, [[name] for name in names])
        if isinstance(places, str):
            known = listing(map(shortened, names))
            raise InputError(f"it has no sheet {shortened(places)}; give --sheet one of {known}")
        return [names[at] for at in places]

    best: list[list[Source]] = []
    passed: list[str] = []
    faults: list[InputError] = []
    most = -1
    for grid in grids_of(path, choose if sheets else None, expected):
        try:
            on_sheet = _on_sheet(path, tables_of(grid, reading.header), titles, merit)
        except InputError as error:
            if sheets:
                raise InputError(f"sheet {shortened(grid.name)}: {error}") from None
            on_sheet, faults = [], [*faults, error]
        own = merit(on_sheet[0].table) if on_sheet else -1
        if on_sheet and own > most and not sheets:
            passed += [others[0].table.grid.name for others in best]
            best, most = [], own
        if on_sheet and (sheets or own == most):
            best.append(on_sheet)
        else:
            passed.append(grid.name)
    if not best:
        raise (
            faults[0]
            if faults
            else InputError(
                "it has no rows of numbers; give a table with a row for each run or frame, and "
                "with the units in its header"
            )
        )
    if len(best) > 1 and not sheets:
        names = listing(shortened(own[0].table.grid.name) for own in best)
        doubt = f"several sheets may be meant: {names}. Choose with --sheet, or give several to pool them"
        if not (first_sheet and (grid := best[0][0].table.grid).is_xlsx):
            raise InputError(doubt)
        grid.warnings.append(f"only this sheet is used, but {doubt}")
        del best[1:]
    if ambiguous := next((own for own in best if len(own) > 1 and not titles), None):
        name = ambiguous[0].table.grid.name
        raise InputError(
            f"the sheet {shortened(name)} " * bool(name) + "it " * (not name)
            + f"has several tables, one under another: {listing(own.title for own in ambiguous)}. "
            "Choose with --table, by title or number; --table '*' pools them all"
        )  # fmt: skip
    if passed:
        best[0][0].notes.append(f"Sheets not used: {listing(map(shortened, passed))} (--sheet).")
    return [source for own in best for source in own]


def _on_sheet(
    path: Path, tables: list[Table], titles: list[str], merit: Callable[[Table], int]
) -> list[Source]:
    main = [table for table in tables if not table.is_aside]
    most = max(map(merit, main), default=-1)
    asides = [table.lines for table in tables if table.is_aside and merit(table) <= most]
    tables = [table for table in tables if not table.is_aside or merit(table) > most]
    sources = [Source(path, table, at * (len(tables) > 1)) for at, table in enumerate(tables, 1)]
    if titles and sources:
        places = _matching(titles, [table.names for table in tables])
        if isinstance(places, str):
            known = listing(source.title for source in sources) if len(sources) > 1 else "1"
            raise InputError(f"it has no table {shortened(places)}; give --table one of {known}")
        chosen = [sources[at] for at in places]
    else:
        most = max(map(merit, tables), default=0)
        chosen = [source for source in sources if merit(source.table) == most]
    if len(chosen) < len(sources):
        used = set(chosen)
        others = listing(source.title for source in sources if source not in used)
        chosen[0].notes.append(f"Tables not used: {others} (--table).")
    if asides:
        chosen[0].notes.append(
            f"Taken for settings or statistics, and not used: {listing(asides)}."
        )
    return chosen


def _matching(wishes: list[str], names: Sequence[Sequence[str]]) -> list[int] | str:
    """The places of those that are named, numbered or matched by a star; or a wish that fails."""
    places: set[int] = set()
    forms = [[*map(folded, own)] for own in names]
    for wish in wishes:
        found = [at for at, own in enumerate(names) if wish in own]
        found = found or [at for at, own in enumerate(forms) if folded(wish) in own]
        if not found and "*" in wish:
            pattern = folded(wish)
            found = [
                at
                for at, own in enumerate(forms)
                if any(fnmatchcase(f, pattern) for f in own or [""])
            ]
        elif len(found) > 1:
            numbers = " or ".join(f"'#{at + 1}'" for at in found[:_LISTED])
            raise InputError(f"several are called {shortened(wish)}; give the number, {numbers}")
        number = wish.removeprefix("#")
        if not found and number.isdecimal() and 0 < int(number) <= len(names):
            found = [int(number) - 1]
        if not found:
            return wish
        places.update(found)
    return sorted(places)
