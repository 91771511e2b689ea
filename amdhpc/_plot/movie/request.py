"""What a user may ask of a movie: its size and its views."""

import numbers
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from ..._base.errors import InputError
from ..._job.schema.settings import Settings
from .layout import GRAPHS, LEGIBLE, Size, type_scale

DEFAULT_SIZE = Size(800, 448)  # whole blocks of 16 pixels, as video encoders like
_LEAST_PIXELS, _MOST_PIXELS = 64, 4096
_OF_A_SPHERE = ("side", "top", "end", "close", "path", *GRAPHS)
_OF_A_POINT = ("side", "forces", *GRAPHS)
_FIRST_TO_GO = ("close", "forces", "bound", "path", "end", "top", "trap", "position")


class Request(NamedTuple):
    size: Size
    views: tuple[str, ...]


def request_of(settings: Settings, size: Any = None, views: Any = None) -> Request:
    pixels = DEFAULT_SIZE if size is None else _size(size)
    return Request(pixels, _usual(settings, pixels) if views is None else _views(settings, views))


def _size(given: Any) -> Size:
    sides = list(given) if isinstance(given, tuple | list) else []
    if isinstance(given, str) and (match := re.fullmatch(r"(\d{1,9}) *[xX×] *(\d{1,9})", given)):
        sides = [int(side) for side in match.groups()]
    if len(sides) != 2 or not all(isinstance(side, numbers.Integral) for side in sides):
        raise InputError(f"--size: {given!r} is not a width and height in pixels, such as 1280x720")
    if not all(_LEAST_PIXELS <= side <= _MOST_PIXELS for side in sides):
        raise InputError(
            f"--size: the width and the height must be from {_LEAST_PIXELS} to {_MOST_PIXELS} "
            f"pixels, not {sides[0]}x{sides[1]}"
        )
    return Size(*map(int, sides))


def _usual(settings: Settings, size: Size) -> tuple[str, ...]:
    """A small picture gets fewer, so that its type stays legible."""
    if settings.bead.is_point:
        views = ["side", "forces"]
    elif settings.crossings:
        views = ["side", "end", "top", "path"]
    else:
        views = ["side", "end" if settings.track.is_cylinder else "top", "close"]
    views += ["trap" if settings.trap.stiffness else "position", "bound"]
    for name in _FIRST_TO_GO:
        if name in views and type_scale(size, len(views)) < LEGIBLE:
            views.remove(name)
    return tuple(views)


def _views(settings: Settings, given: Any) -> tuple[str, ...]:
    parts = given.split(",") if isinstance(given, str) else given
    parts = parts if isinstance(parts, Iterable) else [parts]
    views = [name for part in parts if (name := str(part).strip().lower())]
    own = _OF_A_POINT if settings.bead.is_point else _OF_A_SPHERE
    possible = [name for name in own if name != "trap" or settings.trap.stiffness]
    cure = f"choose from {', '.join(possible)}"
    if not views:
        raise InputError(f"--views: name at least one view; {cure}")
    for name in views:
        if name not in possible:
            raise InputError(f"--views: {_why_not(name)}; {cure}")
        if views.count(name) > 1:
            raise InputError(f"--views: {name!r} is named twice; name each view once")
    return tuple(views)


def _why_not(view: str) -> str:
    if view == "trap":
        return "the view 'trap' shows the trap's force, and trap.stiffness is 0 in this run"
    if view in _OF_A_SPHERE:
        return f"a point cargo moves along a line, so it has no view {view!r}"
    if view in _OF_A_POINT:
        return f"only a point cargo has the view {view!r}"
    return f"there is no view {view!r}"
