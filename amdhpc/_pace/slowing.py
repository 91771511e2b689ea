"""How far `time_step: fast` slows the motions of a tethered cargo.

More friction leaves Boltzmann's law alone. It is harmless while the cargo still explores its tether
long before a motor binds or lets go, and as long as it does not drag behind its motors.
"""

import math
from typing import NamedTuple

from .._input.compound_kinds import FAST
from .._job.laws import acting
from .._job.schema.motors import Species
from .._job.schema.settings import Settings
from .braking import braked_mobility
from .laws import laws_of
from .limits import over
from .linkers import highest_mobilities
from .loads import greatest_pull, releasing_force, rough_loads, true_loads
from .scales import mobilities_at, species_on_bead, thermal_energy

_MIXING = 0.05  # the time to explore, over that between events
_WITHOUT_TOW = 0.25  # of that, as a cargo that is not towed lags behind its motors
_JOLTS = 0.07  # the spread of a motor's steps over that of the braked slip; costs 2% of a run
_MANY_STAYS = 25
_LEAST, _MOST = 1.5, 1000.0  # factors; a smaller one is not worth its bias


class Slowing(NamedTuple):
    friction: float  # a factor, on moving and turning
    fastest_anchor: float  # nm^2/s, of a bound motor
    braking: float  # a further factor that a lone motor's slip may take, or 0 if no team's may
    tows: bool  # the cargo makes the slowed share of its motors' steps at once

    @property
    def of_cargo(self) -> bool:
        return self.friction > 1 or self.braking > 0


NO_SLOWING = Slowing(1.0, math.inf, 0.0, False)


def slowing_of(settings: Settings) -> Slowing:
    """A trap's peak force counts every thermal swing, so a trapped cargo is never slowed."""
    if not settings.simulation.is_fast or settings.trap.stiffness:
        return NO_SLOWING
    tows = not settings.crossings  # or it could be towed into one
    allowed = _MIXING * settings.simulation.step_scale * (1 if tows else _WITHOUT_TOW)
    allowed /= _event_rate(settings)
    friction = _rounded(min(allowed / _mixing_time(settings), _MOST))
    friction = friction if friction >= _LEAST else 1.0
    sliding = max(species.anchor_diffusion for species in settings.motors.values())
    fastest_anchor = _rounded(settings.bead.radius**2 / (2 * allowed))
    if sliding < _LEAST * fastest_anchor:
        fastest_anchor = math.inf
    braking = _rounded(min(allowed / _slipping_time(settings), _jolt_factor(settings)) / friction)
    braking = braking if braking >= 1 and _is_held_from_below(settings) else 0.0
    return Slowing(friction, fastest_anchor, braking, tows and (friction > 1 or braking > 0))


def slowing_if_fast(settings: Settings) -> Slowing:
    return slowing_of(settings.replaced(("simulation", "time_step"), FAST))


def slows_anything(settings: Settings) -> bool:
    """Whether fast steps would, for a job with any time step."""
    return slowing_if_fast(settings) != NO_SLOWING


def slowed(settings: Settings, slowing: Slowing) -> Settings:
    """A job whose cargo is always as slow, under the same forces."""
    fluid, factor = settings.fluid, slowing.friction
    thicker = {"viscosity": fluid.viscosity * factor, "shear_rate": fluid.shear_rate / factor}
    motors = {
        name: one.model_copy(update={"anchor_diffusion": bound_anchor_diffusion(one, slowing)})
        for name, one in settings.motors.items()
    }
    return settings.model_copy(update={"fluid": fluid.model_copy(update=thicker), "motors": motors})


def bound_anchor_diffusion(species: Species, slowing: Slowing) -> float:
    return min(species.anchor_diffusion, slowing.fastest_anchor)


def _mixing_time(settings: Settings) -> float:
    """For the cargo to swing once round its longest tether."""
    diffusion = thermal_energy(settings) * mobilities_at(settings, 0).along
    return (settings.bead.radius + _reach(settings)) ** 2 / (4 * diffusion)


def _slipping_time(settings: Settings) -> float:
    """The same for its lowest point alone."""
    diffusion = thermal_energy(settings) * mobilities_at(settings, 0).at_anchor
    return _reach(settings) ** 2 / (4 * diffusion)


def _jolt_factor(settings: Settings) -> float:
    """What a braked slip cannot take up of a team's uneven steps shakes the bead, as heat would.

    Motors then bind a little too seldom, which adds up in a run that outlasts many of them.
    """
    species = [(one, laws_of(settings, one)) for one in species_on_bead(settings)]
    strides = [one.sites_per_step * settings.track.site_spacing for one, _ in species]
    jolting = max(
        stride * (laws.top_speed + 2 * acting(settings, one).back_step_rate * stride)
        for stride, (one, laws) in zip(strides, species, strict=True)
    )
    stays = settings.simulation.max_time * max(laws.fastest_rate(0) for _, laws in species)
    share = _JOLTS * settings.simulation.step_scale * (1 if stays <= _MANY_STAYS else 2 / 3)
    mobility = highest_mobilities(settings, rough_loads(settings)).at_anchor
    return over(share * thermal_energy(settings) * mobility, jolting)


def _is_held_from_below(settings: Settings) -> bool:
    """Elsewhere the anchors are far from the lowest point, and braking that gains little."""
    if settings.crossings or (settings.track.is_cylinder and not settings.fluid.wall):
        return False
    loads = rough_loads(settings)
    return _LEAST * braked_mobility(settings, loads) < highest_mobilities(settings, loads).at_anchor


def _reach(settings: Settings) -> float:
    return max(_thermal_length(settings, one) for one in species_on_bead(settings))


def _thermal_length(settings: Settings, species: Species) -> float:
    """A soft linker stretches far beyond its rest length."""
    laws, heat = laws_of(settings, species), thermal_energy(settings)
    stretch = 1.0
    while laws.tension(species.rest_length + stretch) * stretch < heat and stretch < 1e6:
        stretch *= 1.1
    return species.rest_length + stretch


def _event_rate(settings: Settings) -> float:
    """How often a motor binds or lets go, or a run ends."""
    tensions, pull = true_loads(settings).tensions, greatest_pull(settings)
    rates = [1 / settings.simulation.max_time]
    for name, species in settings.motors.items():
        if species.count:
            laws = laws_of(settings, species)
            held = releasing_force(settings, species, min(pull, laws.stall_force) / 2)
            flicker = laws.tension(_thermal_length(settings, species))
            rates += [laws.fastest_rate(force) for force in (0, flicker, tensions[name], held)]
            rates.append(species.binding_rate / 5)
            if length := settings.track.length:
                rates.append(2 * laws.top_speed / length)
    return max(rates)


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")
