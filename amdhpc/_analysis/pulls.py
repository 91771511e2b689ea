"""Which runs' max_trap_force is a pull, and which is only a thermal excursion the other way."""

import numpy as np

from .._base.arrays import Floats
from .._job.geometry import axes_of
from .._job.schema.settings import Settings
from .._pace.scales import has_opposing_teams, sideways_pull, species_on_bead

#: The means that only opposed motors need, and the sign of their pulls.
SIDES = {"max_trap_force_plus": 1, "max_trap_force_minus": -1}


def pulls_both_ways(settings: Settings) -> bool:
    return has_opposing_teams(settings) or any(axis.along_x < 0 for axis in axes_of(settings))


def pulls_of(settings: Settings, peaks: Floats) -> dict[str, Floats]:
    """For each mean, the runs' values that enter it."""
    by_side = {name: peaks[side * peaks > 0] for name, side in SIDES.items()}
    if pulls_both_ways(settings):
        return {"max_trap_force": np.abs(peaks)} | by_side
    backward = species_on_bead(settings)[0].direction == "minus"
    if sideways_pull(settings):  # which may overpower the motors
        backward = bool(peaks.sum() < 0)
    return {"max_trap_force": peaks[peaks <= 0 if backward else peaks >= 0]} | by_side
