"""A trap's peak forces, measured and simulated, counted as the summary counts them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...._base.arrays import Floats
from ...._job.schema.settings import Settings
from ...pulls import pulls_both_ways, pulls_of


class Peaks(NamedTuple):
    """NaN marks a run that is left out."""

    measured: Floats
    points: list[Floats]
    notes: list[str]


def real_pulls(measured: Floats, points: list[Floats], settings: Sequence[Settings]) -> Peaks:
    """Without thermal swings the other way; and by size, where motors pull both ways."""

    def pulls(own: Settings, peaks: Floats) -> Floats:
        if pulls_both_ways(own):
            return np.abs(peaks)
        real = pulls_of(own, peaks[np.isfinite(peaks)])["max_trap_force"]
        return np.where(np.isin(peaks, real), peaks, np.nan)

    way = -1 if measured.sum() < 0 else 1
    onward = way * measured >= 0
    if not any(map(pulls_both_ways, settings)):
        return Peaks(np.where(onward, measured, np.nan), list(map(pulls, settings, points)), [])
    if not onward.all():  # then the directions say much about who wins
        return Peaks(measured, points, ["The measured forces go both ways, so their signs count."])
    note = "The motors pull both ways, so forces are compared without their signs."
    return Peaks(measured, [way * np.abs(own) for own in map(pulls, settings, points)], [note])
