"""What a user says about the measurements, checked and brought to one form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...._base.errors import InputError
from ...._input.kinds import Kind, Number, nearest
from ...._input.lab.request import FrameColumns, Reading, Wanted
from ...._input.section import KeyPath, dotted
from ...._input.units import shortened
from ...._job.plan import Plan
from ..observation.film import Rules


class Asked(NamedTuple):
    """One fitted column. What is None is to be found."""

    column: str | None
    quantity: str | None
    unit: str | None


class Link(NamedTuple):
    """Between a column and a key."""

    column: str
    path: KeyPath
    kind: Kind
    scaled: bool

    @property
    def option(self) -> str:
        return "--scaled" if self.scaled else "--by"

    def wanted(self, as_text: bool = False) -> Wanted:
        is_number = isinstance(self.kind, Number) and (self.scaled or not as_text)
        return Wanted(self.option, self.column, "number" if is_number else "label")


@dataclass(frozen=True, eq=False)
class Request:
    """Flags and weights are a column's name, or in Python a value for each row."""

    asked: Sequence[Asked]
    least: Any = None
    most: Any = None
    detect: Sequence[str] = ()
    flags: Any = None
    flags_mark_ends: bool = False
    weights: Any = None
    links: Sequence[Link] = ()
    reading: Reading = field(default_factory=Reading)
    frame_columns: FrameColumns = field(default_factory=FrameColumns)
    rules: Rules = field(default_factory=Rules)

    @property
    def flag_option(self) -> str:
        return "--observed" if self.flags_mark_ends else "--censored"


def request_of(plan: Plan, options: Mapping[str, Any], rules: Rules) -> Request:
    """From the arguments of `Results.fit`."""
    given = {name: value for name, value in options.items() if value is not None}

    def taken(names: Sequence[str]) -> dict[str, Any]:
        return {name: given.pop(name) for name in names if name in given}

    if "censored" in given and "observed" in given:
        raise InputError("--observed is the opposite of --censored; give only one of them")
    links = _links(plan, given.pop("by", ()), False) + _links(plan, given.pop("scaled", ()), True)
    if len({link.path for link in links}) < len(links):
        raise InputError("--by and --scaled name one key twice; give each key one column")
    if isinstance(given.get("where"), list | tuple) and not given["where"]:
        del given["where"]
    request = Request(
        _asked(*(listed(given.pop(name, ())) for name in ("column", "quantity", "unit"))),
        given.pop("min", None),
        given.pop("max", None),
        listed(given.pop("detect", ())),
        flags_mark_ends="observed" in given,
        flags=given.pop("observed", given.pop("censored", None)),
        weights=given.pop("weights", None),
        links=links,
        reading=Reading(**taken(list(Reading.__dataclass_fields__))),
        frame_columns=FrameColumns(**taken(list(FrameColumns.__dataclass_fields__))),
        rules=rules,
    )
    if given:
        raise TypeError(f"fit() got an unexpected keyword argument {next(iter(given))!r}")
    return request


def listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, list | tuple) else [given]


def _asked(columns: list[Any], quantities: list[Any], units: list[Any]) -> list[Asked]:
    count = max(len(columns) or len(quantities), 1)
    for option, given in (("--as", quantities), ("--unit", units)):
        if len(given) not in (0, count):
            raise InputError(
                f"{option}: {len(given)} given for {count} column{'s' * (count > 1)}; give one for each "
                "--column, in the same order, or none. Write '' for one that the header gives"
            )
    lists = [
        [None if own in (None, "") else str(own) for own in given] or [None] * count
        for given in (columns, quantities, units)
    ]
    return [Asked(*own) for own in zip(*lists, strict=True)]


def _links(plan: Plan, given: Any, scaled: bool) -> list[Link]:
    option = "--scaled" if scaled else "--by"
    texts = [f"{c}={k}" for c, k in given.items()] if isinstance(given, Mapping) else listed(given)
    paths, links = {dotted(path): path for path in plan.points[0].values}, []
    for text in texts:
        column, _, key = (part.strip() for part in str(text).rpartition("="))
        if not (column and key):
            example = "nM=motors.kinesin.count" if scaled else "force=load.force"
            raise InputError(f"{option}: write COLUMN=KEY, such as '{example}'")
        if key not in paths:
            cure = "write it in full, as in a sweep"
            if column in paths:
                cure = f"the column comes first, as in '{key}={column}'"
            elif near := nearest(key, paths):
                cure = f"did you mean {near}?"
            raise InputError(f"{option}: the job has no key {shortened(key)}; {cure}")
        kind = plan.kinds[paths[key]]
        if scaled and not isinstance(kind, Number):
            raise InputError(f"--scaled: {key} is not a number; use --by")
        links.append(Link(column, paths[key], kind, scaled))
    return links
