"""What a time step must resolve. Each limit keeps its own share of the bias to about 0.5%."""

import math
from enum import Enum
from typing import NamedTuple

from .._job.geometry import lowest_gap
from .._job.laws import acting
from .._job.schema.settings import Settings
from .laws import laws_of
from .linkers import Linker, highest_mobilities
from .loads import Loads
from .scales import (
    contact_mobility,
    sideways_pull,
    species_on_bead,
    stokes_mobility,
    thermal_energy,
    upward_pull,
)

# Resolving a release more finely than this share of its linker's relaxation gains nothing.
FINEST = 1e-3


class Cause(Enum):
    CEILING = "the upper limit on all automatic steps"
    LINKERS = "the linkers"
    TRAP = "the trap"
    REPULSION = "the repulsion"
    DIFFUSION = "diffusion over the bead's and linkers' size"
    WALL = "the wall"
    PUSH = "the load and flow"
    PRESSING = "the force on the track"
    TURNOVER = "the rates of binding and unbinding"
    SLOWING = "the fall of the motors' speed with force"
    RELEASE = "the rise of the unbinding rate with force"
    MAX_TIME = "the brevity of the runs"
    REBINDING = "the brevity of the wait for a rebinding"


class Limit(NamedTuple):
    step: float  # s
    cause: Cause
    species: str | None = None


def repulsion_stiffness(settings: Settings, pressing: float) -> float:
    """The bead climbs a steep repulsion only as far as heat and the `pressing` force push it."""
    contact = settings.contact
    at_floor = contact.repulsion * math.exp(-contact.minimum_height / contact.screening_length)
    reached = 10 * thermal_energy(settings) / contact.screening_length + pressing
    return min(at_floor, reached) / contact.screening_length


def flickering_rates(settings: Settings, linker: Linker) -> list[tuple[float, float]]:
    """Weights, and the rates of unbinding, as heat spreads the linker's tension."""
    spread = math.sqrt(linker.stiffness * thermal_energy(settings))
    rate = linker.laws.fastest_rate
    return [(math.exp(-z * z / 2), rate(linker.tension + z * spread)) for z in range(-2, 7)]


def release_limit(settings: Settings, name: str, linker: Linker) -> float:
    """The tension flickers by heat and jumps at each step, and the rate of unbinding with it.

    A step must either resolve that, or be so short that even the peaks seldom release the motor.
    """
    if not (sensitivity := linker.laws.sensitivity):
        return math.inf
    spread = math.sqrt(linker.stiffness * thermal_energy(settings))
    rates = flickering_rates(settings, linker)
    mean = sum(weight * rate for weight, rate in rates)
    at_release = sum(weight * rate * rate for weight, rate in rates) / mean if mean else 0
    resolved = 0.125 / (linker.relaxation_rate * (spread * sensitivity) ** 2)
    flicker = max(over(0.01, at_release), resolved)

    stride = settings.motors[name].sites_per_step * settings.track.site_spacing
    jump = min(0.5 * stride * linker.stiffness * sensitivity, 50)
    dithering = 2 * acting(settings, settings.motors[name]).back_step_rate
    excess = (linker.laws.top_speed / stride + dithering) * (math.expm1(jump) - jump)
    jumps = max(over(0.005, excess), 0.3 / (linker.relaxation_rate * jump))

    fastest = max(laws_of(settings, one).top_speed for one in species_on_bead(settings))
    ramp = over(0.05, linker.stiffness * fastest * sensitivity)
    return max(min(flicker, jumps, ramp, leap_limit(linker)), FINEST / linker.relaxation_rate)


def leap_limit(linker: Linker) -> float:
    """A tension may cross a jump of the rate of unbinding and return unseen, within a step.

    That moves the jump by about the tension's spread x sqrt(relaxation rate x step) x leap x step.
    """
    return float(over(0.006, linker.laws.leap * math.sqrt(linker.relaxation_rate)) ** (2 / 3))


def turnover_rate(settings: Settings, name: str, linker: Linker) -> float:
    """How fast a motor lets go under its load, which takes time to build, or binds."""
    rate, simulation = linker.laws.fastest_rate, settings.simulation
    loaded = min(rate(linker.tension), 20 * linker.relaxation_rate)
    alone = sum(one.count for one in settings.motors.values()) <= 1
    binds = not alone or simulation.starts_free or simulation.rebinding_time
    return max(rate(0), loaded, settings.motors[name].binding_rate / 3 if binds else 0)


def long_step_limits(settings: Settings, loads: Loads, linkers: dict[str, Linker]) -> list[Limit]:
    """The longest step that each thing allows, however many of these linkers are bound."""
    heat, radius, simulation = thermal_energy(settings), settings.bead.radius, settings.simulation
    mobilities = highest_mobilities(settings, loads)
    size = min(radius, *(settings.motors[name].rest_length for name in linkers))
    push = (
        sideways_pull(settings) * mobilities.along + abs(upward_pull(settings)) * mobilities.upward
    )
    limits = [
        Limit(5e-4, Cause.CEILING),
        Limit(min(over(0.5 * size, push), over(0.02, settings.fluid.shear_rate)), Cause.PUSH),
        Limit(simulation.max_time / 100, Cause.MAX_TIME),
        Limit(simulation.rebinding_time / 10 or math.inf, Cause.REBINDING),
    ]
    for name, linker in linkers.items():
        limits += [
            Limit((0.25 * size) ** 2 / (2 * heat * linker.mobility), Cause.DIFFUSION),
            Limit(over(0.02, turnover_rate(settings, name, linker)), Cause.TURNOVER, name),
            Limit(over(0.02, linker.stiffness * linker.laws.slowing), Cause.SLOWING, name),
            Limit(release_limit(settings, name, linker), Cause.RELEASE, name),
        ]
    if settings.fluid.wall:  # the mobility falls with the gap, and a thin layer weighs little
        gap = max(lowest_gap(settings), 12)
        step = 0.045 * gap * max(radius, gap) / (heat * stokes_mobility(settings))
        limits.append(Limit(step, Cause.WALL))
    if settings.track.is_cylinder:  # or there would be too many bounces in a step
        step = over(250 * heat, loads.pressing**2 * contact_mobility(settings, 0))
        limits.append(Limit(step, Cause.PRESSING))
    return limits


def over(bound: float, rate: float) -> float:
    return bound / abs(rate) if rate else math.inf
