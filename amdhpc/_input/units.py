"""Numbers and quantities as people type them. Every failure is a ValueError with the cure."""

import math
import re
import unicodedata
from decimal import Decimal

from . import limits
from .common_units import BASE_UNITS, SIZES
from .unit_names import base_unit, convert

_NUMBER = r"[-+]?(?:[0-9]+(?:_[0-9]+)*\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?"
_QUANTITY = re.compile(rf"({_NUMBER})\s*(.*)", re.DOTALL)
_SUPERSCRIPTS = re.compile("[⁻⁺]?[⁰¹²³⁴-⁹]+")
_EXPONENT = r"\s*[({]?([-+]?[0-9]+)[)}]?(?![0-9.])"
# A superscript that was copied from a PDF may have lost its height: 2 x 10-5.
_TIMES_TEN = re.compile(rf"^([-+]?[0-9.]+)\s*[xX*]\s*10\s*(?:\^|(?=-)){_EXPONENT}")
_POWER_OF_TEN = re.compile(rf"^([-+]?)10\s*\^{_EXPONENT}")
_WARMEST = 100  # °C; a larger temperature without a unit is probably in K
_SIGNS = str.maketrans("−–‐·⋅∙×•μ∕⁄", "---*****u//")


def shortened(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def rounded(value: float) -> float:
    """Twelve digits, so that 1 um and 1e-6 m become the very same number of nm."""
    return float(f"{value:.12g}") + 0.0


def _normalised(value: object) -> str:
    if isinstance(value, dict | list | tuple):
        raise ValueError("expected one value here; to try several, put the key under 'sweep'")
    text = str(value)
    if len(text) > limits.QUANTITY_CHARACTERS:
        raise ValueError(f"this is over {limits.QUANTITY_CHARACTERS} characters long; shorten it")
    text = _SUPERSCRIPTS.sub(r"^\g<0>", re.sub("[º˚∘◦]", "°", text))
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS).replace("**", "^").strip()
    if re.search(r"[0-9],[0-9]", text):
        raise ValueError(
            f"the comma in {text!r} is ambiguous; write decimals with a point (1.5) "
            "and thousands without a separator (1500)"
        )
    if re.search(r", +[-+]?[0-9]", text):
        raise ValueError(f"{text!r} is several values; under 'sweep', list them as [1, 2, 3] pN")
    return _POWER_OF_TEN.sub(r"\g<1>1e\2", _TIMES_TEN.sub(r"\1e\2", text))


def parse_number(value: object) -> Decimal:
    text = _normalised(value)
    if not re.fullmatch(_NUMBER, text):
        raise ValueError(f"{shortened(text)} is not a plain number; write one such as 100 or 1e4")
    return Decimal(text)


def parse_quantity(value: object, unit: str, difference: bool = False) -> float:
    """The value in `unit`. As a difference, 5 °C is 5 K."""
    text = _normalised(value)
    match = _QUANTITY.fullmatch(text)
    if not match:
        raise ValueError(f"{shortened(text)} is not a number with a unit; write e.g. '1 {unit}'")
    number, given = float(match[1]), match[2]
    if not given:
        if number == 0:
            return 0.0
        likely = "°C" if unit == "K" and number < _WARMEST and not difference else unit
        raise ValueError(f"{text} has no unit; write e.g. '{text} {likely}'")
    size = SIZES.get(unit, {}).get(given)
    if size and _is_ordinary(number):
        number *= size
    elif given.removeprefix("1") != unit:
        number = convert(number, given, unit) - (convert(0, given, unit) if difference else 0)
    if not math.isfinite(number):
        raise ValueError(f"{text!r} is too large; use a smaller value")
    return rounded(number)


def _is_ordinary(number: float) -> bool:
    """Whether its product with a power of ten rounds to the same as pint's would."""
    return number == 0 or (1e-100 < abs(number) < 1e100 and rounded(number) == number)


def parse_in_base_units(value: object) -> tuple[float, str]:
    """A plain number as it is, or a quantity of any kind in pN, nm, s and uM, with its unit."""
    match = _QUANTITY.fullmatch(_normalised(value))
    if not match or not match[2]:
        return float(parse_number(value)), ""
    unit = match[2] if match[2] in BASE_UNITS else base_unit(match[2])
    return parse_quantity(value, unit or "count"), unit
