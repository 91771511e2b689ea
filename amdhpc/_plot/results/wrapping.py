"""Breaking titles and labels into lines that fit."""

import textwrap

from ..style import points

CHARACTER_WIDTH = 0.55  # of the font's size


def wrapped(text: str, inches: float, size: str) -> str:
    """In the font size that this setting of matplotlib gives."""
    return broken(text, max(12, int(72 * inches / (CHARACTER_WIDTH * points(size)))))


def broken(text: str, characters: int) -> str:
    """At commas if that can be, so that a value stays with its name, or else into even lines."""
    lines = _lines(text, characters)
    parts = text.split(", ")
    if max(map(len, parts)) < characters:
        tied = ", ".join(part.replace(" ", "\0") for part in parts)
        return "\n".join(_lines(tied, characters)).replace("\0", " ")
    even = (_lines(text, width) for width in range(len(text) // len(lines), characters))
    return "\n".join(next((own for own in even if len(own) == len(lines)), lines))


def _lines(text: str, characters: int) -> list[str]:
    return textwrap.wrap(text, characters, break_long_words=False, break_on_hyphens=False)
