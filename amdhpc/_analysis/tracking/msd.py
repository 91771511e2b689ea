"""The mean square displacement, over all pairs of frames of all tracks."""

from collections.abc import Iterable

import numpy as np

from ..._base.arrays import Array
from ..._input.units import rounded
from ..statistics import ratio_of_sums
from .series import Series, bounds_of, sums

MSD_UNITS = {
    "lag": "s",
    "msd": "nm^2",
    "msd_error": "nm^2",
    "msd_x": "nm^2",
    "msd_x_error": "nm^2",
    "msd_y": "nm^2",
    "msd_y_error": "nm^2",
    "pairs": "1",
    "tracks": "1",
}


def msd_columns(positions: Series, lags: Iterable[int]) -> dict[str, Array]:
    """Those of MSD_UNITS and `frames`, for each of these lags in frames that some track spans."""
    numbers = positions.frame_numbers()
    spans = numbers[positions.bounds[1:] - 1]
    # Tracks are laid so far apart that no lag leads from one to the next.
    longest = int(spans.max(initial=0))
    numbers += bounds_of(spans + longest + 1)[positions.owner]
    rows = []
    for lag in lags:
        if lag > longest:
            break
        later = np.searchsorted(numbers, numbers + lag).clip(max=len(numbers) - 1)
        earlier = np.flatnonzero(numbers[later] == numbers + lag)
        if len(earlier):
            rows.append((lag, *_row(positions, earlier, later[earlier])))
    names = "frames", *MSD_UNITS
    return {name: np.array([row[k] for row in rows]) for k, name in enumerate(names)}


def _row(positions: Series, earlier: Array, later: Array) -> list[float]:
    owner = positions.owner[earlier]
    pairs = np.bincount(owner, minlength=len(positions))
    x, y = (
        sums(owner, (axis[later] - axis[earlier]) ** 2, len(pairs)) for axis in positions.values
    )
    row = [rounded(float(np.mean(positions.time[later] - positions.time[earlier])))]
    for squares in (x + y, x, y):
        row += map(float, ratio_of_sums(squares[pairs > 0], pairs[pairs > 0]))
    return [*row, len(earlier), int(np.count_nonzero(pairs))]
