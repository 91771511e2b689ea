"""Where the tracks lie, for figures and movies alike."""

from typing import NamedTuple

import numpy as np

from .._base.arrays import Floats
from .._job.geometry import axes_of, track_radius
from .._job.schema.settings import Settings
from .words import plain


class Placement(NamedTuple):
    name: str
    middle: Floats  # on the axis
    along: Floats


def placements(settings: Settings) -> list[Placement]:
    return [
        Placement(
            plain(name),
            np.array([axis.middle, 0, axis.top - track_radius(settings)]),
            np.array([axis.along_x, axis.along_y, 0]),
        )
        for name, axis in zip(
            ["the main track", *settings.crossings], axes_of(settings), strict=True
        )
    ]
