"""The size of a column's unit. Pixels and frames have only the size that the user states."""

import re

from ..units import parse_quantity
from .request import Reading


def unit_factor(given: str, unit: str, reading: Reading | None = None) -> float:
    """What turns numbers in `given` into `unit`. Raises ValueError."""
    if unit == "1":
        if given != "1":
            raise ValueError("this is a plain number, which takes no unit")
        return 1.0
    reading, factor, parts = reading or Reading(), 1.0, given.split("/")
    for at, part in enumerate(parts):
        for pattern, stated, base, cure in (
            (
                "px|pix|pixels?",
                reading.pixel,
                "nm",
                "a pixel's size with --pixel, such as '160 nm'",
            ),
            ("frames?", reading.interval, "s", "a frame's time with --interval, such as '0.1 s'"),
        ):
            if re.fullmatch(pattern, part.strip(), re.IGNORECASE):
                if stated is None:
                    raise ValueError(f"the values are in {given}; give {cure}")
                factor *= parse_quantity(stated, base) ** (-1 if at else 1)
                parts[at] = base
    return factor * parse_quantity(f"1 {'/'.join(parts)}", unit)
