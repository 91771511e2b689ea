"""Where each view goes, in a picture of any shape.

Lengths are pixels of a picture whose type has its usual size. A larger picture is magnified.
"""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

#: The views that are drawn against time. They stay together, and the others show the cargo.
GRAPHS = ("position", "bound", "trap")

LEGIBLE = 0.85  # of the type's usual size
_AMPLE_ROOM, _LEAST_ROOM = 42_000, 28_000  # square pixels for a view
_GRAPH_SHAPE = 2.0
_GRAPH_WEIGHT = 0.75  # its claim to room, against a view of the cargo


class Size(NamedTuple):
    width: int
    height: int


class Box(NamedTuple):
    left: float
    bottom: float
    width: float
    height: float

    def inset(self, left: float, bottom: float, right: float, top: float) -> "Box":
        """Margins give way before the box vanishes."""
        across = min(1, 0.7 * self.width / (left + right))
        up = min(1, 0.7 * self.height / (bottom + top))
        return Box(
            self.left + across * left, self.bottom + up * bottom,
            self.width - across * (left + right), self.height - up * (bottom + top),
        )  # fmt: skip

    def columns(self, shares: Sequence[float]) -> list["Box"]:
        widths = [self.width * share / sum(shares) for share in shares]
        lefts = itertools.accumulate(widths, initial=self.left)
        return [self._replace(left=x, width=w) for x, w in zip(lefts, widths, strict=False)]

    def rows(self, shares: Sequence[float]) -> list["Box"]:
        """From the top down."""
        heights = [self.height * share / sum(shares) for share in shares]
        bottoms = [self.bottom + self.height - drop for drop in itertools.accumulate(heights)]
        return [self._replace(bottom=y, height=h) for y, h in zip(bottoms, heights, strict=True)]


def type_scale(size: Size, views: int) -> float:
    """Type grows with the room that each view has. A small picture is cramped to stay legible."""
    area = size.width * size.height
    roomy = math.sqrt(area / (_AMPLE_ROOM * (3.5 + max(views, 2))))  # the title and key count too
    cramped = math.sqrt(area / (_LEAST_ROOM * (1.5 + views)))
    return min(max(roomy, min(cramped, LEGIBLE)), size.width / 300, size.height / 220)


def arranged(room: Box, views: Sequence[str], shapes: Mapping[str, float]) -> dict[str, Box]:
    """In reading order, such that each comes closest to its shape, which is width over height.

    None should be far smaller than another.
    """
    wishes = {name: _GRAPH_SHAPE if name in GRAPHS else shapes[name] for name in views}

    def misfit(boxes: Mapping[str, Box]) -> float:
        shape = sum(math.log(b.width / b.height / wishes[name]) ** 2 for name, b in boxes.items())
        areas = [math.log(box.width * box.height) for box in boxes.values()]
        return shape + 0.3 * (max(areas) - min(areas)) ** 2

    def best(box: Box, names: Sequence[str]) -> dict[str, Box]:
        return min(_in_rows(box, names, wishes), key=misfit)

    kinds = dict.fromkeys(name in GRAPHS for name in views)
    groups = [[name for name in views if (name in GRAPHS) == kind] for kind in kinds]
    claims = [
        _GRAPH_WEIGHT * len(own) ** 0.7 if own[0] in GRAPHS else len(own) ** 0.7 for own in groups
    ]
    choices = [
        {k: v for box, own in zip(split, groups, strict=True) for k, v in best(box, own).items()}
        for split in (room.columns(claims), room.rows(claims))
    ]
    return min(choices, key=misfit)


def _in_rows(
    room: Box, names: Sequence[str], wishes: Mapping[str, float]
) -> Iterator[dict[str, Box]]:
    """Every way to break the views into rows. Graphs make one row or one column."""
    for breaks in itertools.product((False, True), repeat=len(names) - 1):
        if names[0] in GRAPHS and len(set(breaks)) > 1:
            continue
        rows = [[names[0]]]
        for name, new_row in zip(names[1:], breaks, strict=True):
            rows.append([name]) if new_row else rows[-1].append(name)
        shapes = [[wishes[name] for name in row] for row in rows]
        boxes = room.rows([1 / sum(own) for own in shapes])
        cells = [cell for box, own in zip(boxes, shapes, strict=True) for cell in box.columns(own)]
        yield dict(zip(names, cells, strict=True))
