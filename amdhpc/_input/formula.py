"""A law that is given as a formula with named constants, where a table could stand."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from . import limits
from .expression import FUNCTIONS, KEYWORDS, Expression, fault_at, parse_expression
from .kinds import Compound, Curve, Kind, Number, is_list, nearest
from .units import parse_in_base_units, parse_quantity, rounded, shortened

HEAT, ATP = "kT", "ATP"
_TEXT = "formula"
_LARGEST = 1e30
_MEANT = {
    "e": "write exp(a) for e^a", "pi": "give its value beside the formula, as pi: 3.14159265",
    "kBT": f"write {HEAT}", "k_BT": f"write {HEAT}", "kB": f"write {HEAT}", "T": f"write {HEAT}",
}  # fmt: skip


@dataclass(frozen=True)
class Constant(Number):
    """In pN, nm, s and uM. One that was given with a unit takes only values with one."""

    least: float = -_LARGEST
    most: float = _LARGEST
    unit: str = ""

    def parse(self, value: Any) -> Any:
        return self._checked(rounded(self.parse_difference(value)))

    def parse_difference(self, value: Any) -> float:
        return parse_quantity(value, self.unit) if self.unit else parse_in_base_units(value)[0]

    def dump(self, value: Any) -> Any:
        if self.unit:
            return f"{value:.12g} {self.unit}"
        return int(value) if abs(value) < 1e12 and value % 1 == 0 else value


@dataclass(frozen=True)
class Formula(Compound):
    text: str = field(compare=False)
    variable: str
    constants: tuple[tuple[str, float], ...]  # in the order of the text
    units: tuple[str, ...] = field(compare=False)
    letters: str  # the text without spaces, which change nothing

    @property
    def expression(self) -> Expression:
        return parse_expression(self.text)

    def uses(self, name: str) -> bool:
        return name in self.expression.names

    def parts(self) -> Iterator[tuple[str, Kind, Any]]:
        for (name, value), unit in zip(self.constants, self.units, strict=True):
            yield name, Constant(unit=unit), value

    def replaced(self, path: tuple[str, ...], value: Any) -> "Formula":
        return replace(self, constants=tuple((dict(self.constants) | {path[0]: value}).items()))


@dataclass(frozen=True)
class Law(Kind):
    """A table, or a formula in `variable` for its second column."""

    table: Curve
    variable: str
    sweepable = False

    def parse(self, value: Any) -> Any:
        if is_list(value):
            return self.table.parse(value)
        if isinstance(value, Mapping) and value.get(_TEXT) is not None:
            return self._formula(value)
        raise ValueError(f"expected {self.allowed()}, as in {{{_TEXT}: a * {self.variable}, a: 2}}")

    def _formula(self, given: Mapping[str, Any]) -> Formula:
        if isinstance(given[_TEXT], Mapping) or is_list(given[_TEXT]):
            raise ValueError("a formula is one text; put it in quotes if it begins with a bracket")
        text = " ".join(str(given[_TEXT]).split())
        names = parse_expression(text).names
        named = [name for name in given if name != _TEXT]
        own = (self.variable, HEAT, ATP)
        if len(named) > limits.FORMULA_CHARACTERS:
            raise ValueError("there are more constants than a formula can use; remove some")
        for name, (_, start) in names.items():
            if name not in own and name not in named:
                unused = [other for other in named if other not in names]
                raise fault_at(text, start, self._unknown(name, unused))
        for name in named:
            if name in (*own, *FUNCTIONS, *KEYWORDS):
                cure = {HEAT: "set fluid.temperature", ATP: "set fluid.atp"}.get(name, "rename it")
                raise ValueError(
                    f"{name} has a meaning of its own, and cannot be a constant; {cure}"
                )
            if name not in names:
                raise ValueError(
                    f"the formula does not use the constant {shortened(name)}; use it or remove it"
                )
        values = {name: _constant(name, given[name]) for name in names if name not in own}
        constants = tuple((name, value) for name, (value, _) in values.items())
        units = tuple(unit for _, unit in values.values())
        return Formula(text, self.variable, constants, units, text.replace(" ", ""))

    def _unknown(self, name: str, unused: list[str]) -> str:
        alike = [other for other in (self.variable, HEAT, ATP) if other.lower() == name.lower()]
        if name in _MEANT:
            return f"unknown name {name!r}; {_MEANT[name]}"
        if alike or unused:
            meant = alike[0] if alike else nearest(name, unused) or unused[0]
            return f"unknown name {name!r}; did you mean {meant!r}?"
        return (
            f"unknown name {name!r}; the variable is {self.variable}. If {name} is a constant, "
            f"give its value beside the formula, as {name}: 1"
        )

    def dump(self, value: Any) -> Any:
        if not isinstance(value, Formula):
            return self.table.dump(value)
        return {_TEXT: value.text} | {name: kind.dump(v) for name, kind, v in value.parts()}

    def shown(self, value: Any) -> str:
        if not isinstance(value, Formula):
            return super().shown(value)
        return "{" + ", ".join(f"{name}: {v}" for name, v in self.dump(value).items()) + "}"

    def allowed(self) -> str:
        return f"{self.table.allowed()}, or a formula in {self.variable}"

    def json_schema(self) -> dict[str, Any]:
        text = {"type": ["string", "number"], "maxLength": limits.FORMULA_CHARACTERS}
        formula = {
            "type": "object",
            "properties": {_TEXT: text},
            "additionalProperties": Constant().json_schema(),
        }
        return {"anyOf": [self.table.json_schema(), formula]}


def is_formula(given: object) -> bool:
    return isinstance(given, Mapping) and _TEXT in given


def _constant(name: str, given: Any) -> tuple[float, str]:
    try:
        if given is None:
            raise ValueError("has no value; give it a number")
        unit = parse_in_base_units(given)[1]
        return Constant(unit=unit).parse(given), unit
    except ValueError as error:
        raise ValueError(f"the constant {name}: {error}") from None
