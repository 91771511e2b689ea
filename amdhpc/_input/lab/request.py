"""What the user asks of a measured file."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

Paths = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]


def listed(given: Any) -> list[str]:
    """Of an option that takes one value or several."""
    if isinstance(given, Iterable) and not isinstance(given, str):
        return [*map(str, given)]
    return [] if given is None else [str(given)]


@dataclass(frozen=True)
class Reading:
    """The options of every command that reads one. Several sheets or tables are pooled."""

    sheet: str | Sequence[str] | None = None
    table: str | int | Sequence[str | int] | None = None
    where: str | Sequence[str] | None = None
    decimal: str | None = None
    pixel: str | None = None
    interval: str | None = None
    header: int | None = None  # its line, or 0 if there is none


@dataclass(frozen=True)
class Wanted:
    """A column to read. A row without a number or label in it is left out."""

    option: str  # the flag that names it, for messages
    name: str | None = None  # as the user gave it
    kind: Literal["number", "label", "flag"] = "number"
    usual: Sequence[str] = ()  # without a name: the first of these that the table has
    otherwise: Literal["only", "none", "refuse"] = "only"  # only: the only column with numbers

    @property
    def may_be_marked(self) -> bool:
        """As missing, by a number such as -999. A count or a condition may well stand out."""
        return self.kind == "number" and self.option not in ("--weights", "--by", "--scaled")


@dataclass(frozen=True)
class FrameColumns:
    """The columns of a table with a row for each frame, where their names are unusual."""

    track: str | None = None
    time: str | None = None
    x: str | None = None
    y: str | None = None
    force: str | None = None
