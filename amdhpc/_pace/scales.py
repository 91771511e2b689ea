"""The mobilities and forces that a point's estimates start from."""

import math
from functools import lru_cache
from typing import NamedTuple

from .. import mobility
from .._base.constants import BOLTZMANN, GRAM_PER_CM3, GRAVITY, MILLIPASCAL_SECOND
from .._job.geometry import axes_of, start_height, trap_height
from .._job.schema.motors import Species
from .._job.schema.settings import Settings


class Mobilities(NamedTuple):
    """In nm / (pN s)."""

    along: float
    upward: float
    at_anchor: float  # along the wall, at the bead's lowest point, where it also rolls


def thermal_energy(settings: Settings) -> float:
    return BOLTZMANN * settings.fluid.temperature


def stokes_mobility(settings: Settings) -> float:
    return 1 / (6 * math.pi * settings.fluid.viscosity * MILLIPASCAL_SECOND * settings.bead.radius)


def mobilities_at(settings: Settings, height: float) -> Mobilities:
    """For a bead at this height above the main track."""
    gap = (settings.track.height + height) / settings.bead.radius
    factors = _near_wall(gap) if settings.fluid.wall else (1, 1, 1.75)
    stokes = stokes_mobility(settings)
    return Mobilities(*(stokes * factor for factor in factors))


@lru_cache(maxsize=4096)
def _near_wall(gap: float) -> tuple[float, float, float]:
    wall = mobility.mobility(gap)
    at_anchor = wall.tt_par - 2 * wall.tr + 0.75 * wall.rr_par
    return float(wall.tt_par), float(wall.tt_perp), float(at_anchor)


def contact_mobility(settings: Settings, height: float) -> float:
    """Toward a track from this height. A bead that rolls round a cylinder also meets it sideways."""
    top = max(axis.top for axis in axes_of(settings))
    mobilities = mobilities_at(settings, height + top - settings.track.height)
    if not settings.track.is_cylinder:
        return mobilities.upward
    tilt = min(2 * top / settings.bead.radius, 1)  # its squared sine, where the bead meets the wall
    return mobilities.upward + tilt * (mobilities.along - mobilities.upward)


def active_share(species: Species) -> float:
    switching = species.activation_rate + species.inactivation_rate
    return species.activation_rate / switching if switching else 1


def first_species(settings: Settings) -> Species:
    first = settings.motors[settings.first_bound]
    return first if first.count else next(one for one in settings.motors.values() if one.count)


def lone_motor(settings: Settings) -> list[float]:
    """The bound motors of each species when a run starts."""
    first = first_species(settings)
    return [float(species is first) for species in settings.motors.values()]


def species_on_bead(settings: Settings) -> list[Species]:
    return [species for species in settings.motors.values() if species.count]


def has_opposing_teams(settings: Settings) -> bool:
    return len({species.direction for species in species_on_bead(settings)}) > 1


def buoyant_weight(settings: Settings) -> float:
    if settings.bead.density is None:
        return 0
    excess = (settings.bead.density - settings.fluid.density) * GRAM_PER_CM3
    return 4 / 3 * math.pi * settings.bead.radius**3 * excess * GRAVITY


def steady_load(settings: Settings) -> float:
    """The size of the constant force along the track, the drag of a flow included."""
    drag = 1.7 * settings.fluid.shear_rate * settings.bead.radius / stokes_mobility(settings)
    return abs(settings.load.force - drag)


def sideways_pull(settings: Settings) -> float:
    """The same with the pull of a trap that is off centre."""
    return steady_load(settings) + settings.trap.stiffness * abs(settings.trap.position)


def upward_pull(settings: Settings) -> float:
    offset = trap_height(settings) - start_height(settings)
    steady = settings.load.vertical_force - buoyant_weight(settings)
    return steady + settings.trap.vertical_stiffness * offset
