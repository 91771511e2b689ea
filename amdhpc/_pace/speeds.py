"""How fast a motor can step while its linker is no longer than some length.

The sphere proposes steps at that speed. A formula's table goes on to forces that no linker reaches.
"""

import math
from collections.abc import Sequence

import numpy as np

from .._input.formula import Formula
from .._job.laws import acting
from .._job.schema.motors import Species
from .._job.schema.settings import Settings
from .laws import laws_of
from .scales import thermal_energy
from .slopes import largest_size

_MOST_LEVELS = 8


def with_top_speeds(
    settings: Settings, species: Species, levels: Sequence[tuple[float, ...]]
) -> list[tuple[float, ...]]:
    """Levels of lengths and rates, split where the top speed doubles, with that speed."""
    speeds = _speed_levels(settings, species)

    def holding(own: Sequence[tuple[float, ...]], length: float) -> list[float]:
        return next(values for longest, *values in own if longest >= length)

    lengths = sorted({level[0] for level in (*levels, *speeds)})
    return [(length, *holding(levels, length), *holding(speeds, length)) for length in lengths]


def _speed_levels(settings: Settings, species: Species) -> list[tuple[float, float]]:
    if not isinstance(species.force_velocity, Formula):
        return [(math.inf, math.inf)]
    laws, rows = laws_of(settings, species), np.array(acting(settings, species).force_velocity)
    # A linker is looked at after a time step, in which heat and the motor have stretched it.
    stride = species.sites_per_step * settings.track.site_spacing
    unseen = 2 * stride + 4 * math.sqrt(thermal_energy(settings) / laws.stiffness)
    fastest, stretch = largest_size(rows, rows[0, 0], rows[-1, 0]), stride
    levels: list[tuple[float, float]] = []
    least = 0.0  # the speed at which the last level began
    while stretch < 1e6:
        length = species.rest_length + stretch
        force = max(laws.tension(length + unseen), -laws.tension(0), 0)
        if 1.5 * (speed := largest_size(rows, -force, force)) >= fastest:
            break
        if levels and speed <= (1.1 if len(levels) == 1 else 2) * least:
            levels.pop()
        elif len(levels) < _MOST_LEVELS:
            least = speed
        else:
            break
        levels.append((length, speed))
        stretch *= 1.25
    return [*levels, (math.inf, fastest)]
