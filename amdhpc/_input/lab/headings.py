"""A column's name and unit, and how well a name that the user typed fits it."""

import re
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property

from .cells import is_numeral, number_in, tidied

_LENGTH = r"(?:[nuμmc]?m|microns?|(?:nano|micro|milli)met(?:er|re)s?|px|pix|pixels?)"
_TIME = r"(?:[muμ]?s|m?secs?|(?:milli)?seconds?|mins?|minutes?|frames?)"
_RATE = rf"({_LENGTH})(?:(?: ?/ ?|[ _.]per[ _.]|[ _.])({_TIME})|[ _.*·]+({_TIME})[ ^.]*[-.]1)"
_UNIT = re.compile(rf"{_RATE}|{_LENGTH}|{_TIME}|pN", re.IGNORECASE)
_BRACKETED = re.compile(r"(.*?)[\s_]*[(\[]\s*(?:in )?([^()\[\]]+?)\s*[)\]]", re.IGNORECASE)
_SUFFIXED = re.compile(
    rf"(.+?)(?:[ _.]in[ _.]| / |, |[ _/]|\.+)({_UNIT.pattern})\.?", re.IGNORECASE
)
_QUANTITY = re.compile(
    r"length|distance|displacement|duration|velocity|speed|force|dwell|lifetime", re.IGNORECASE
)
_CONCENTRATION = re.compile(r"conc|\b(?:atp|adp)", re.IGNORECASE)
_LONGEST = 200  # characters of a name that may end in a unit


def name_and_unit(heading: str) -> tuple[str, str | None]:
    if len(heading) <= _LONGEST:
        for pattern in (_BRACKETED, _SUFFIXED):
            match = pattern.fullmatch(heading)
            if match and not (pattern is _SUFFIXED and is_numeral(match[1])):  # 2 pN is a condition
                return match[1], spelled(match[2], match[1])
    return heading, None


def spelled(unit: str, name: str) -> str:
    """The usual spelling. Headers come in any letter case, so the name tells µm from µM."""
    match = _UNIT.fullmatch(unit)
    if not match:
        return unit
    if re.fullmatch("[nuμm]m", unit.lower()) and not is_quantity(name):
        is_molar = (unit[0].islower() and unit[1] == "M") or _CONCENTRATION.search(name)
        return unit[0].lower() + ("M" if is_molar else "m")
    unit = f"{match[1]}/{match[2] or match[3]}" if match[1] else unit
    return re.sub(r"\b(m?sec|min)s\b", r"\1", unit.lower()).replace("pn", "pN")


def is_unit(text: str) -> bool:
    return bool(re.fullmatch(r"[(\[].*[)\]]", text) or _UNIT.fullmatch(text))


def has_usual_unit(heading: str) -> bool:
    name, unit = name_and_unit(heading)
    return bool(name and unit and _UNIT.fullmatch(unit))


def is_quantity(text: str) -> bool:
    """Whether it names something that is measured of a run."""
    return bool(_QUANTITY.search(text))


def is_telling(text: str) -> bool:
    """Whether it is a heading by its words alone, and no title."""
    return is_quantity(text) or has_usual_unit(text)


def folded(name: str) -> str:
    """The form in which names are compared. Signs and decimal marks count."""
    text = tidied(name).casefold().replace("μ", "u")
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    return re.sub(r"[\s_/:,()\[\]]|(?<=\w)-(?=\w)| - |(?<!\d)\.|\.(?!\d)", "", text)


@dataclass(frozen=True)
class Heading:
    text: str = ""  # of the header's main row
    unit: str | None = None
    group: str = ""  # which stands over several columns
    aliases: tuple[str, ...] = ()  # from the header's other rows

    @classmethod
    def of(cls, text: str, group: str = "") -> "Heading":
        shared = name_and_unit(group)[1] if has_usual_unit(group) else None
        return cls(text, name_and_unit(text)[1] or shared, group)

    def __str__(self) -> str:
        is_shown = name_and_unit(self.text)[1] or name_and_unit(self.group)[1]
        unit = f"({self.unit})" if self.unit and not is_shown else ""
        return " ".join(part for part in (self.group, self.text, unit) if part)

    @property
    def name(self) -> str:
        return name_and_unit(self.text)[0]

    def closeness(self, name: str, form: str) -> int:
        """0 if it is not called so. `form` is the folded name, which may end in a star."""
        if name == self.text:
            return 5
        if is_numeral(self.text):
            return 4 * (
                number_in(form, ".") == number_in(self.text.replace(",", "."), ".")
            ) or self._forms.get(form, 0)
        if form.endswith("*"):
            return int(fnmatchcase(folded(self.name), form))
        return self._forms.get(form, 0)

    @cached_property
    def _forms(self) -> dict[str, int]:
        group = name_and_unit(self.group)[0]
        ranked = (
            (self.group, group),
            (*self.aliases, *(name_and_unit(alias)[0] for alias in self.aliases)),
            (self.name, f"{group} {self.name}", f"{self.group} {self.name}"),
            (self.text, str(self), f"{self.name} {self.unit or ''}" * bool(self.unit)),
        )
        return {folded(n): rank for rank, names in enumerate(ranked, 1) for n in names if n.strip()}
