"""Kinds of value that have a second spelling."""

import re
from dataclasses import dataclass
from typing import Any

from .kinds import Number, Quantity
from .units import parse_number, rounded, shortened

AUTO, FAST = "auto", "fast"


@dataclass(frozen=True)
class QuantityOrAuto(Quantity):
    def parse(self, value: Any) -> Any:
        if str(value).strip().lower() in (AUTO, "automatic"):
            return AUTO
        if str(value).strip().lower() == FAST:
            return FAST
        if str(value).isalpha():
            raise ValueError(
                f"{shortened(value)} is not a choice; use {AUTO}, {FAST}, or a time such as 10 us"
            )
        return super().parse(value)

    def allowed(self) -> str:
        return f"{AUTO}, {FAST}, or {super().allowed()}"

    def dump(self, value: Any) -> Any:
        return value if value in (AUTO, FAST) else super().dump(value)


class Share(Number):
    """A fraction, which may be written as a percentage."""

    def parse(self, value: Any) -> Any:
        share = rounded(self.parse_difference(value))
        if not self.least <= share <= self.most:
            raise ValueError(f"{value} is out of range; use {self.allowed()}")
        return share

    def parse_difference(self, value: Any) -> float:
        percent = re.fullmatch(r"(.*?)\s*(?:%|％|percent|per cent)", str(value).strip(), re.I)
        return float(parse_number(percent[1]) / 100 if percent else parse_number(value))

    def allowed(self) -> str:
        return f"{super().allowed()}, or a percentage such as 2 %"


@dataclass(frozen=True)
class Angle(Quantity):
    unit: str = "deg"

    def parse(self, value: Any) -> Any:
        return super().parse(_with_named_degrees(value))

    def parse_difference(self, value: Any) -> float:
        return super().parse_difference(_with_named_degrees(value))


def _with_named_degrees(value: Any) -> Any:
    return re.sub(r"\s*[°º]$", " deg", value.strip()) if isinstance(value, str) else value
