"""The forces that a step is sized for, in pN: by rules of thumb, and by the bead's own mechanics."""

import math
from collections.abc import Callable
from typing import NamedTuple

from .._job.schema.motors import Species
from .._job.schema.settings import Settings
from .laws import laws_of
from .scales import (
    has_opposing_teams,
    mobilities_at,
    sideways_pull,
    species_on_bead,
    steady_load,
    upward_pull,
)

_HAZARD_SURVIVED = 3  # one motor in twenty gets so far


class Loads(NamedTuple):
    tensions: dict[str, float]  # what a lone linker of each species bears
    lift: float
    pressing: float  # how hard loads and a motor that is held back press the bead on a track


def rough_loads(settings: Settings) -> Loads:
    """At 60 degrees to the track, a linker's tension is twice the load along it."""
    lift = upward_pull(settings)
    tension = 2 * sideways_pull(settings) + max(lift, 0)
    stall = max(laws_of(settings, one).stall_force for one in species_on_bead(settings))
    held = _is_held(settings) or settings.track.roadblocks
    return Loads(
        dict.fromkeys(settings.motors, tension), lift, _pressing(settings, stall * bool(held))
    )


def true_loads(settings: Settings) -> Loads:
    tensions = {
        name: releasing_force(settings, one, _lasting_pull(settings, one))
        for name, one in settings.motors.items()
    }
    lift = max(_lift_at(settings, _hover(settings, one)) for one in species_on_bead(settings))
    return Loads(tensions, lift, _pressing(settings, greatest_pull(settings)))


def tensed(loads: Loads, true: Loads) -> Loads:
    tensions = {name: max(own, true.tensions[name]) for name, own in loads.tensions.items()}
    return loads._replace(tensions=tensions, lift=max(loads.lift, true.lift))


def releasing_force(settings: Settings, species: Species, pull: float) -> float:
    """What a lone motor's law of unbinding is given under this pull along the track."""
    if species.released_by == "axial_force" and not species.vertical_detachment_force:
        return pull
    return _lone_tension(settings, species, pull)


def _lone_tension(settings: Settings, species: Species, pull: float) -> float:
    """The pull may tilt the linker until the bead touches the track."""
    laws, radius = laws_of(settings, species), settings.bead.radius
    lowest = radius + settings.contact.minimum_height

    def holds(length: float) -> bool:
        tension = laws.tension(length)
        rise = math.sqrt(max(1 - (pull / tension) ** 2, 0)) if tension > pull else -1
        height = (radius + length) * rise - radius
        return height + radius >= lowest and tension * rise >= _lift_at(settings, height)

    return max(laws.tension(_least(holds, species.rest_length)), 0)


def settled_pull(settings: Settings, species: Species) -> float:
    """What a first motor pulls against after settle_time, in which it cannot let go."""
    laws, pull = laws_of(settings, species), _lasting_pull(settings, species)
    friction, time = 1 / mobilities_at(settings, 0).along, settings.simulation.settle_time
    holding = laws.stiffness if settings.crossings else settings.trap.stiffness
    resistance = min(friction + holding * time, laws.stiffness * time)
    # The mean speed on the way there is about that at half the force.
    share = 0.5 if holding * time > friction else 1
    walked = _least(lambda force: force - pull >= resistance * laws.speed(share * force), pull)
    return min(walked, max(laws.stall_force, pull))


def _lasting_pull(settings: Settings, species: Species) -> float:
    """A trap that is off centre slackens as the bead swings round on its linker."""
    length, trap = species.rest_length, settings.trap
    swing = math.sqrt(length * (2 * settings.bead.radius + length))
    return steady_load(settings) + trap.stiffness * max(abs(trap.position) - swing, 0)


def _lift_at(settings: Settings, height: float) -> float:
    contact = settings.contact
    return upward_pull(settings) + contact.repulsion * math.exp(-height / contact.screening_length)


def _hover(settings: Settings, species: Species) -> float:
    """The height at which an upright linker bears the lift."""
    laws = laws_of(settings, species)
    return _least(lambda h: laws.tension(h) >= _lift_at(settings, h), species.rest_length)


def _least(holds: Callable[[float], bool], start: float) -> float:
    """The least value from `start` on that is large enough, to 1% of the way there."""
    if holds(start):
        return start
    low, high = 1e-6, 1e12
    while high > 1.01 * low:
        middle = math.sqrt(low * high)
        low, high = (low, middle) if holds(start + middle) else (middle, high)
    return start + high


def _is_held(settings: Settings) -> bool:
    opposed = has_opposing_teams(settings)
    return bool(opposed or settings.trap.stiffness or settings.crossings)


def _pressing(settings: Settings, motors_pull: float) -> float:
    return 2 * (sideways_pull(settings) + motors_pull) + max(-upward_pull(settings), 0)


def greatest_pull(settings: Settings) -> float:
    """A roadblock holds the bead back only through another motor."""
    species = species_on_bead(settings)
    team = sum(one.count for one in species) > 1 or species[0].count_distribution != "fixed"
    held = _is_held(settings) or (settings.track.roadblocks and team)
    return max(_pull_built(settings, one) for one in species) if held else 0


def _pull_built(settings: Settings, species: Species) -> float:
    """A motor that is held back builds force until it stalls, lets go, or runs out of time."""
    laws, simulation = laws_of(settings, species), settings.simulation
    growth = laws.stiffness * laws.top_speed
    most = min(laws.stall_force, growth * (simulation.settle_time + simulation.max_time))
    force, hazard = max(growth * simulation.settle_time, 0.1), 0.0
    while force < most and hazard < _HAZARD_SURVIVED:
        hazard += laws.hindered_rate(force) * 0.2 * force / growth
        force *= 1.2
    return min(force, most)
