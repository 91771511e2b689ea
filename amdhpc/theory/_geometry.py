"""Which motors can reach the track."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .._base.arrays import Floats
from ._arguments import floats, with_units


@with_units()
def area_fraction(height: ArrayLike, rest_length: float = 80, radius: float = 1000) -> Floats:
    """The share of a bead's surface from which a motor can reach the track, the paper's a_b(h).

    :param height: Of the bead's surface above the track, in nm.
    :param rest_length: How far a motor reaches, in nm.
    :param radius: The bead's radius, in nm.
    """
    # A ring of the sphere about the x axis has the same area wherever it is; the part of it
    # within reach follows from the law of cosines.
    centre = floats(height)[..., None] + radius
    smallest = np.clip(centre - rest_length, 0, radius)
    half_length = np.sqrt(radius**2 - smallest**2)
    turns = (np.arange(400) + 0.5) * (math.pi / 800)
    rings = np.sqrt(radius**2 - (half_length * np.sin(turns)) ** 2)
    cosines = (rings**2 + centre**2 - rest_length**2) / (2 * rings * centre)
    shares = np.arccos(np.clip(cosines, -1, 1)) / math.pi
    return floats(np.average(shares, axis=-1, weights=np.cos(turns)) * half_length[..., 0] / radius)
