"""The kinds of value that a job key can have: how each is read, written and described."""

import difflib
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from pydantic_core import core_schema

from . import limits
from .units import parse_number, parse_quantity, rounded, shortened

Row = tuple[float, float]


def nearest(word: str, choices: Iterable[str]) -> str | None:
    return next(iter(difflib.get_close_matches(word[:100].lower(), list(choices), 1)), None)


def is_list(value: object) -> bool:
    return isinstance(value, list | tuple | range)


class Kind:
    unit = ""
    sweepable = True

    def parse(self, value: Any) -> Any:
        raise NotImplementedError

    def json_schema(self) -> dict[str, Any]:
        raise NotImplementedError

    def allowed(self) -> str:
        raise NotImplementedError

    def dump(self, value: Any) -> Any:
        return value

    def shown(self, value: Any) -> str:
        return "not set" if value is None else str(self.dump(value))

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return core_schema.no_info_plain_validator_function(self._parse_given)

    def _parse_given(self, value: Any) -> Any:
        if value is None:
            raise ValueError(f"has no value; give it one ({self.allowed()}), or remove the key")
        return self.parse(value)


class Compound:
    """A value whose named parts are keys too. It is `replaced` as a section is."""

    def parts(self) -> Iterator[tuple[str, Kind, Any]]:
        raise NotImplementedError


@dataclass(frozen=True)
class Number(Kind):
    least: float
    most: float

    def parse(self, value: Any) -> Any:
        return self._checked(rounded(float(parse_number(value))))

    def parse_difference(self, value: Any) -> float:
        return float(parse_number(value))

    def _checked(self, value: Any) -> Any:
        if not self.least <= value <= self.most:
            raise ValueError(f"{self.dump(value)} is out of range; use {self.allowed()}")
        return value

    def allowed(self) -> str:
        return f"{self.least:g} to {self.most:g} {self.unit}".strip()

    def json_schema(self) -> dict[str, Any]:
        return {"type": ["number", "string"]}


@dataclass(frozen=True)
class Quantity(Number):
    unit: str = ""

    def parse(self, value: Any) -> Any:
        return self._checked(parse_quantity(value, self.unit))

    def parse_difference(self, value: Any) -> float:
        return parse_quantity(value, self.unit, difference=True)

    def dump(self, value: Any) -> Any:
        return f"{value:.12g} {self.unit}"

    def json_schema(self) -> dict[str, Any]:
        return {"anyOf": [{"type": "string"}, {"const": 0}]}


class Integer(Number):
    def parse(self, value: Any) -> Any:
        number = parse_number(value)
        if re.fullmatch(r"[1-9][0-9]{0,2}\.000", str(value)):
            raise ValueError(
                f"{value} is ambiguous, as the point may mark thousands; write it without"
            )
        if number != number.to_integral_value():
            raise ValueError(f"{value} is not a whole number; round it")
        return int(self._checked(number))

    def allowed(self) -> str:
        return f"{self.least} to {self.most}"

    def json_schema(self) -> dict[str, Any]:
        return {"type": ["integer", "string"]}


class Count(Integer):
    """Whole, or the mean of a whole number. Which one is right depends on other keys."""

    def parse(self, value: Any) -> Any:
        if re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", str(value)):
            raise ValueError(f"{value} is ambiguous; write thousands without the point")
        number = Number.parse(self, value)
        return int(number) if number.is_integer() else number

    def json_schema(self) -> dict[str, Any]:
        return Number.json_schema(self)


def _letters(name: str) -> str:
    return re.sub(r"[-‐–_\s]+", "", name.lower())


class Choice(Kind):
    def __init__(self, *names: str) -> None:
        self.names = names

    def parse(self, value: Any) -> Any:
        given = _letters(str(value))
        for name in self.names:
            if _letters(name) == given:
                return name
        raise ValueError(f"{shortened(value)} is not a choice; use {self.allowed()}")

    def allowed(self) -> str:
        return ", ".join(self.names[:-1]) + " or " + self.names[-1]

    def json_schema(self) -> dict[str, Any]:
        return {"enum": list(self.names)}


def as_switch(value: object) -> bool | None:
    words = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
    return None if isinstance(value, Mapping) else words.get(str(value).lower())


class Switch(Kind):
    def parse(self, value: Any) -> Any:
        if (state := as_switch(value)) is None:
            raise ValueError(f"{shortened(value)} is not a choice; use true or false")
        return state

    def allowed(self) -> str:
        return "true or false"

    def json_schema(self) -> dict[str, Any]:
        return {"type": "boolean"}


@dataclass(frozen=True)
class Text(Kind):
    longest: int

    def parse(self, value: Any) -> Any:
        text = str(value)
        if isinstance(value, Mapping) or is_list(value) or not text.strip():
            raise ValueError("expected text; put it in quotes if it has brackets or a colon")
        if len(text) > self.longest or not text.isprintable():
            raise ValueError(f"use at most {self.longest} printable characters")
        return text

    def allowed(self) -> str:
        return "text"

    def json_schema(self) -> dict[str, Any]:
        return {"type": "string"}


@dataclass(frozen=True)
class Pairs(Kind):
    first: Quantity
    second: Quantity
    sweepable = False
    fewest = 1

    def parse(self, value: Any) -> Any:
        if not is_list(value) or not self.fewest <= len(value) <= limits.TABLE_ROWS:
            raise ValueError(f"expected {self.allowed()}")
        rows = []
        for number, row in enumerate(value, 1):
            try:
                if not is_list(row) or len(row) != 2:
                    raise ValueError(f"write it as [1 {self.first.unit}, 1 {self.second.unit}]")
                rows.append((self.first.parse(row[0]), self.second.parse(row[1])))
            except ValueError as error:
                raise ValueError(f"row {number}: {error}") from None
        return tuple(rows)

    def dump(self, value: Any) -> Any:
        return [[self.first.dump(x), self.second.dump(y)] for x, y in value]

    def allowed(self) -> str:
        units = f"[{self.first.unit}, {self.second.unit}]"
        return f"a list of {self.fewest} to {limits.TABLE_ROWS} rows {units}"

    def json_schema(self) -> dict[str, Any]:
        row = {"type": "array", "items": self.first.json_schema(), "minItems": 2, "maxItems": 2}
        return {"type": "array", "items": row}


class Curve(Pairs):
    fewest = 2

    def parse(self, value: Any) -> Any:
        rows = super().parse(value)
        for number, (before, after) in enumerate(pairwise(rows), 2):
            if fault := self.fault_between(before, after):
                raise ValueError(f"row {number}: {fault}")
            if number > 2 and rows[number - 3][0] == after[0]:
                raise ValueError(f"row {number}: a jump has just two rows; remove the middle one")
        return rows

    def fault_between(self, before: Row, after: Row) -> str | None:
        if after == before:
            return "it repeats the row before it; remove it"
        return "the first column must increase; sort the rows" if after[0] < before[0] else None
