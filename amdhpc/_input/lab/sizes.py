"""The size of a column's unit. Pixels and frames have only the size that the user states."""

import re

from ..._base.errors import InputError
from ..units import parse_quantity
from .headings import spelled
from .request import Reading

PIXELS = re.compile("px|pix|pixels?", re.IGNORECASE)
FRAMES = re.compile("frames?", re.IGNORECASE)


def stated_size(given: object, option: str, unit: str) -> float | None:
    if given is None:
        return None
    try:
        size = parse_quantity(given, unit)
    except ValueError as error:
        raise InputError(f"{option}: {error}") from None
    if size <= 0:
        raise InputError(f"{option}: give a size above 0")
    return size


def unit_factor(given: str, unit: str, reading: Reading | None = None) -> float:
    """What turns numbers in `given` into `unit`. Raises ValueError."""
    if given == unit:
        return 1.0
    if unit == "1":
        raise ValueError("this is a plain number, which takes no unit")
    reading = reading or Reading()
    size, source = _physical(given, reading, is_time=unit == "s")
    target_size, target = _physical(unit, reading, is_time=False)
    return size * parse_quantity(f"1 {source}", target) / target_size


def _physical(given: str, reading: Reading, is_time: bool) -> tuple[float, str]:
    """A kymograph's pixel along its time axis is a frame."""
    factor = 1.0
    parts = (
        spelled(given, "") if re.search("px|pix|frame", given, re.IGNORECASE) else given
    ).split("/")
    for at, part in enumerate(map(str.strip, parts)):
        if FRAMES.fullmatch(part) or (PIXELS.fullmatch(part) and is_time):
            size, parts[at] = stated_size(reading.interval, "--interval", "s"), "s"
            cure = "the time from frame to frame with --interval, such as '0.1 s'"
        elif PIXELS.fullmatch(part):
            size, parts[at] = stated_size(reading.pixel, "--pixel", "nm"), "nm"
            cure = "a pixel's size with --pixel, such as '160 nm'"
        else:
            continue
        if size is None:
            raise ValueError(f"the values are in {given}; give {cure}")
        factor *= 1 / size if at else size
    return factor, "/".join(parts)
