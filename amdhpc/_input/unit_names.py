"""Units as papers print them. Only products of powers: pint's parser would do any arithmetic."""

import contextlib
import itertools
import math
import re
from collections.abc import Iterator
from contextvars import ContextVar
from functools import cache, lru_cache
from typing import Any

from . import limits

_FACTOR = re.compile(
    r"\s*([/*]?)\s*(°?[^\W\d]+)(?:\s*\^?\s*(?:([-+]?\d)|[({]([-+]?\d)[)}])(?!\d))?"
)
_SPELLINGS = {"mPas": "mPa*s", "Pas": "Pa*s", "cp": "cP", "°C": "degC", "°F": "degF", "°K": "K"}
_THERMAL = re.compile(r"(?<![^\W\d])k(?:_?\{?[Bb]\}?)?[ *]?T(?![^\W\d])")
_TEMPERATURE = re.compile(
    r"(?:°|o|deg(?:ree)?s?\.?)?[ _]*(c|celsius|centigrade|f|fahrenheit|k|kelvins?)", re.IGNORECASE
)
_SCALES = {"c": "degC", "f": "degF", "k": "K"}
_GLUED = re.compile(r"([fpnum]?N|m?Pa|[numc]?m|k?g)(s|sec|[nuc]?m)(m?)")
_SHORT_WORDS = ("sec", "min", "deg", "rad", "hr", "hrs")  # as symbols these mean nothing else

_temperature: ContextVar[float | None] = ContextVar("temperature", default=None)


@contextlib.contextmanager
def at_temperature(kelvin: float | None) -> Iterator[None]:
    """Within this, kT is a unit of energy."""
    token = _temperature.set(kelvin)
    try:
        yield
    finally:
        _temperature.reset(token)


def convert(number: float, given: str, unit: str) -> float:
    """Where the literal reading does not fit `unit`, another that does is taken: pNs as pN s."""
    if unit == "K" and (scale := _TEMPERATURE.fullmatch(given)):
        given = _SCALES[scale[1][0].lower()]
    try:
        readings = _readings(given, _temperature.get())
    except ValueError as error:
        case = " (letter case matters in symbols)" * str(error).endswith("known unit")
        raise ValueError(f"{error}; use e.g. {unit}{case}") from None
    target = _readings(unit, None)[0][1]
    for size, source in readings:
        with contextlib.suppress(Exception):
            return float(_registry().Quantity(number * size, source).m_as(target))
    raise ValueError(
        f"{given!r} ({readings[0][1]}) is the wrong kind of unit; use one that converts to {unit}"
    )


def base_unit(given: str) -> str:
    """The product of pN, nm, s and uM that is of the same kind."""
    powers = dict(_readings(given, _temperature.get())[0][1].dimensionality)
    force, molar = powers.pop("[mass]", 0), powers.pop("[substance]", 0)
    length, time = (
        powers.pop("[length]", 0) - force + 3 * molar,
        powers.pop("[time]", 0) + 2 * force,
    )
    if powers:
        raise ValueError(
            f"{given!r} is not made of force, length, time and concentration; leave it out"
        )
    factors = {"pN": force, "nm": length, "uM": molar, "s": time}
    words = {name: name + f"^{abs(n):g}" * (abs(n) != 1) for name, n in factors.items()}
    above = " ".join(words[name] for name in factors if factors[name] > 0)
    return above + "".join(f"/{words[name]}" for name in factors if factors[name] < 0)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@lru_cache(maxsize=1024)
def _readings(text: str, kelvin: float | None) -> list[tuple[float, Any]]:
    """Each as a number times a unit, the literal one first."""
    size, choices = 1.0, []
    for name, sign, power in _factors(text):
        if name == "kT":
            if kelvin is None:
                raise ValueError("kT has no single value, as the temperature is swept or unknown")
            size *= kelvin ** (sign * power)
            choices.append([(_unit("boltzmann_constant") * _unit("K")) ** (sign * power)])
        else:
            choices.append(_meanings(name, sign, power))
    return [(size, math.prod(rest, start=first)) for first, *rest in itertools.product(*choices)]


def _factors(text: str) -> list[tuple[str, int, int]]:
    """Each name, with -1 if it divides, and its power."""
    rest = re.sub(r"^1\s*(?=/)", "", _THERMAL.sub("kT", text))
    rest = re.sub(r"\bper\b", "/", rest, flags=re.IGNORECASE).replace("° ", "°")
    rest = re.sub(r"(?<=[a-zA-Z])[.-](?=[a-zA-Z])", " ", rest).strip().removesuffix(".")
    rest = re.sub(r"\b(?:square|sq) (\w+)", r"\1^2", rest)
    rest = re.sub(
        r"/\s*\(([^()/]+)\)", lambda m: "/" + "/".join(m[1].replace("*", " ").split()), rest
    )
    factors: list[tuple[str, int, int]] = []
    while rest:
        match = _FACTOR.match(rest)
        if not match or len(factors) == limits.UNIT_FACTORS:
            raise ValueError(
                f"cannot read the unit {text!r}: a unit is at most {limits.UNIT_FACTORS} names "
                "with one-digit powers, joined by spaces, * or /"
            )
        factors.append((match[2], -1 if match[1] == "/" else 1, int(match[3] or match[4] or 1)))
        rest = rest[match.end() :]
    if not factors:
        raise ValueError(f"cannot read the unit {text!r}")
    return factors


def _meanings(name: str, sign: int, power: int) -> list[Any]:
    units = [_unit(_SPELLINGS.get(name, name)), _word(name.lower())]
    meanings = [unit ** (sign * power) for unit in units if unit is not None]
    if glued := _GLUED.fullmatch(name):
        *first, last = (_unit(part) for part in glued.groups() if part)
        meanings.append(math.prod(first, start=last**power) ** sign)
    if not meanings:
        raise ValueError(f"{name!r} is not a known unit")
    return meanings


def _word(name: str) -> Any:
    """A unit that is spelled out, so that its letter case tells nothing."""
    if name == "hz":
        return _unit("Hz")
    unit = _unit(name)
    spelled_out = len(name) > 3 and str(unit)[:4] == name[:4]
    return unit if spelled_out or name.removesuffix("s") in _SHORT_WORDS else None


def _unit(name: str) -> Any:
    try:
        return _registry().Unit(name)
    except Exception:
        return None
