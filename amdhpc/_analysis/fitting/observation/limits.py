"""The limits of what an experiment could detect, as users state them."""

import math
import re
from typing import Any, NamedTuple

from ...._base.errors import InputError
from ...._base.quantities import magnitude
from ...._input.kinds import as_switch
from ...._input.units import parse_number, parse_quantity, rounded, shortened
from .quantities import Quantity

_CONDITION = re.compile(r"\s*([^<>=!≤≥]+?)\s*(<=|>=|==|[=<>≤≥])\s*([^<>=]+)")


class Limit(NamedTuple):
    """Runs from `least` to `most` were seen, both included."""

    quantity: Quantity
    least: float
    most: float
    reason: str  # for leaving a row out


def split(text: str) -> tuple[str, str, str]:
    """The name, the sign and the value."""
    if not (match := _CONDITION.fullmatch(text) if isinstance(text, str) else None):
        raise InputError(
            f"--detect: cannot read {shortened(text)}; write it in quotes, as 'run_length>0.4 um', "
            "'frames>=5' or 'duration=0.5..10 s'"
        )
    return match[1], match[2].replace("≤", "<=").replace("≥", ">="), match[3].strip()


def subject_of(text: str) -> tuple[str | None, str]:
    """The column, if the limit names one as in 'Dwell as duration>1 s', and the quantity."""
    column, _, quantity = split(text)[0].rpartition(" as ")
    return column.strip() or None, quantity.strip()


def detected(text: str, quantity: Quantity, usual: str) -> Limit:
    """`usual` is the unit in which the quantity was measured."""
    _, sign, value = split(text)
    parts = value.split("..", 1) if sign[0] == "=" else [value]
    if len(parts) == 2 and re.fullmatch(r"[-+\d.eE\s]+", parts[0]):  # one unit for both ends
        parts[0] += " " + re.sub(r"^\s*[-+\d.]+([eE][-+]?\d+)?", "", parts[1])
    ends = [_number(part, quantity, f"--detect {shortened(text)}", usual) for part in parts]
    least, most = {
        ">": (math.nextafter(ends[0], math.inf), math.inf),
        ">=": (ends[0], math.inf),
        "<": (-math.inf, math.nextafter(ends[0], -math.inf)),
        "<=": (-math.inf, ends[0]),
    }.get(sign, (min(ends), max(ends)))
    return Limit(quantity, least, most, f"not {shortened(text.strip())}")


def bounded(least: Any, most: Any, quantity: Quantity, usual: str, factor: float) -> list[Limit]:
    """From --min and --max. A plain number is in the `usual` unit, of which `factor` is the size."""
    low = -math.inf if least is None else _number(least, quantity, "--min", usual, factor)
    high = math.inf if most is None else _number(most, quantity, "--max", usual, factor)
    if low >= high:
        raise InputError("--min must be smaller than --max")
    both = [
        Limit(quantity, low, math.inf, "below --min"),
        Limit(quantity, -math.inf, high, "above --max"),
    ]
    return [limit for limit, given in zip(both, (least, most), strict=True) if given is not None]


def _number(given: Any, quantity: Quantity, option: str, usual: str, factor: float = 1) -> float:
    unit = "" if quantity.unit == "1" else quantity.unit
    try:
        if isinstance(given, str):
            if not unit and (state := as_switch(given.strip())) is not None:
                return float(state)
            return parse_quantity(given, unit) if unit else float(parse_number(given))
        if hasattr(given, "units") or hasattr(given, "unit"):
            return float(magnitude(given, unit, "it"))
        if math.isnan(given):
            raise ValueError("NaN is not a limit; leave it out")
        return rounded(given * factor)
    except (ValueError, TypeError) as error:
        # Whoever leaves the unit out means that of the column.
        fault = re.sub(
            f"(has no unit.* ){re.escape(unit)}'$", lambda m: f"{m[1]}{usual}'", str(error)
        )
        raise InputError(f"{option}: {fault}") from None
