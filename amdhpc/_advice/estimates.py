"""Rough expectations for a point, for warnings, cost estimates and the order of work."""

import math
from functools import lru_cache
from typing import NamedTuple

from .. import theory
from .._job.geometry import start_height
from .._job.laws import acting
from .._job.schema.motors import Assisted, Species
from .._job.schema.settings import Settings
from .._pace.choice import free_step, long_steps
from .._pace.scales import active_share, first_species, lone_motor, steady_load, stokes_mobility
from .landing import landing_chance
from .point_events import likely_events, point_duration, walking_share

# About what a run costs besides its steps, or a point cargo's besides its events.
_STEPS_TO_START, EVENTS_TO_START = 500, 50

_area_fraction = lru_cache(maxsize=1024)(theory.area_fraction)


def _within_reach(settings: Settings, species: Species) -> float:
    """The mean number of motors that reach the track when the bead is as low as it gets."""
    if species.anchors or settings.bead.is_point:
        return species.count
    area = _area_fraction(
        settings.contact.minimum_height, species.rest_length, settings.bead.radius
    )
    return species.count * active_share(species) * float(area)


def _bound_at_start(settings: Settings, species: Species) -> float:
    """With start: all_bound, those that reach the track from the starting height."""
    if settings.simulation.start != "all_bound":
        return 0
    if settings.bead.is_point:
        return species.count * active_share(species)
    height, radius, reach = start_height(settings), settings.bead.radius, settings.reach(species)[1]

    def reaches(along: float, across: float) -> bool:
        angle = math.hypot(along, across) / radius
        aside = across * math.sin(angle) / angle if angle else 0
        return math.hypot(aside, height + radius * (1 - math.cos(angle))) <= reach

    if species.anchors:
        return active_share(species) * sum(reaches(*anchor) for anchor in species.anchors)
    near = species.count * float(_area_fraction(height, reach, radius)) if reach > height else 0
    beside_first = species.cluster_size * (species is first_species(settings))
    return min(species.count, active_share(species) * (near + beside_first))


def likely_bound(settings: Settings, species: Species) -> float:
    """Bound motors in the long runs, which are the ones that start in a crowded patch."""
    at_start = _bound_at_start(settings, species)
    if species.binding_rate == 0:
        return max(min(1, species.count), at_start)
    mean = _within_reach(settings, species)
    crowded = mean + 2 * math.sqrt(mean * species.cluster_size) + species.cluster_size
    duty = species.binding_rate / (species.binding_rate + acting(settings, species).unbinding_rate)
    return max(min(species.count, 1 + duty * crowded), at_start)


def likely_team(settings: Settings) -> list[float]:
    """The same on average, which is about halfway to the number in long runs."""
    return [
        (first + likely_bound(settings, species)) / 2
        for first, species in zip(lone_motor(settings), settings.motors.values(), strict=True)
    ]


def likely_team_step(settings: Settings) -> float:
    return long_steps(settings).step(likely_team(settings)).step


def likely_steps(settings: Settings) -> float:
    """The mean steps of a run, which for a point cargo are its events."""
    if settings.bead.is_point:
        return likely_events(settings)
    return _likely_time(settings) / (settings.simulation.fixed_step or likely_team_step(settings))


def likely_effort(settings: Settings) -> float:
    """The cost of a run, in steps."""
    start = EVENTS_TO_START if settings.bead.is_point else _STEPS_TO_START
    return likely_steps(settings) + start


def _likely_time(settings: Settings) -> float:
    simulation = settings.simulation
    time = simulation.settle_time + likely_duration(settings) + simulation.rebinding_time
    if simulation.starts_free:
        chance, wait = landing_chance(settings)
        time = chance * time + wait
    return time


class RunSize(NamedTuple):
    """What is known of a run before any is made. All but `step` are in steps, or in events."""

    step: float  # s
    certain: float  # such as settling, and the last wait for a rebinding
    likely: float  # on top of that
    to_track_end: float  # in all, at full speed
    to_max_time: float  # in all
    most: float  # with a crowd of motors bound, and after the longest wait for a landing


def run_size(settings: Settings) -> RunSize:
    simulation, motors = settings.simulation, settings.motors.values()
    certain = simulation.settle_time + simulation.rebinding_time
    if settings.bead.is_point:
        time = simulation.settle_time + point_duration(settings)
        alone = step = time / likely_events(settings)
        crowded = step / 4  # the rate of events is only an estimate
    elif fixed := simulation.fixed_step:
        time, alone, step, crowded = _likely_time(settings), fixed, fixed, fixed
    else:
        teams = (
            lone_motor(settings),
            likely_team(settings),
            [likely_bound(settings, species) for species in motors],
        )
        time, steps = _likely_time(settings), long_steps(settings)
        alone, step, crowded = (steps.step(team).step for team in teams)
        if simulation.starts_free or simulation.rebinding_time:
            alone = max(alone, steps.step([0] * len(motors)).step)
            crowded = min(crowded, free_step(settings))
    limit = simulation.settle_time + simulation.max_time
    certain = limit if _lasts_until_max_time(settings) else min(certain, limit)
    walk, speed = simulation.max_time, max(acting(settings, one).velocity for one in motors)
    if settings.track.length and speed:
        walk = min(walk, settings.track.length / 2 / speed)
    latest = limit + simulation.rebinding_time + simulation.max_time * simulation.starts_free
    return RunSize(
        step=step,
        certain=certain / alone,
        likely=max(time - certain, time / 10) / step + 1,
        to_track_end=(simulation.settle_time + walk) / step + 1,
        to_max_time=limit / step + 1,
        most=latest / min(crowded, step) + 1,
    )


def _lasts_until_max_time(settings: Settings) -> bool:
    """Because no motor can let go, or none can catch a free bead."""
    motors = settings.motors.values()
    if not any(one.count and one.count_distribution == "fixed" for one in motors):
        return False
    if settings.simulation.starts_free and not any(one.binding_rate for one in motors):
        return True
    laws: list[Species | Assisted] = [law for one in motors for law in (one, one.assisted)]
    lets_go = any(law.unbinding_rate or law.catch_rate or law.force_unbinding for law in laws)
    return not (lets_go or settings.track.length or settings.crossings)


def likely_duration(settings: Settings) -> float:
    """For a sphere, from the master equation for the first species, with a shared load."""
    if settings.bead.is_point:
        return point_duration(settings)
    species = acting(settings, first_species(settings))
    # The fitted area fraction is about half the geometric one.
    others = sum(_within_reach(settings, s) for s in settings.motors.values()) / 2
    if species.anchors or sum(s.count for s in settings.motors.values()) == 1:
        weights = {math.ceil(species.count): 1.0}
    else:
        others = min(others, 20)
        weights = {
            k + species.cluster_size: math.exp(-others) * others**k / math.factorial(k)
            for k in range(int(6 * others + 6))
        }
    drag = species.velocity / (0.35 * stokes_mobility(settings))
    rivals = sum(
        other.stall_force * _within_reach(settings, other)
        for other in settings.motors.values()
        if other.direction != species.direction
    )
    load = steady_load(settings) + drag + species.stall_force * (settings.trap.stiffness > 0)
    load += min(rivals, species.stall_force * max(weights)) / 2
    limit = settings.simulation.max_time
    if settings.track.length and species.velocity:
        limit = min(
            limit, settings.track.length / (species.velocity * walking_share(settings, species))
        )
    time, at_start = 0.0, sum(_bound_at_start(settings, s) for s in settings.motors.values())
    for motors, weight in weights.items():
        lifetime, flux = 0.0, 1.0
        for bound in range(1, motors + 1):
            # A linker at 60 degrees bears twice its share of the load.
            exponent = min(2 * load / (bound * species.detachment_force), 30)
            visit = min(
                flux / (bound * max(species.unbinding_rate, 1e-12) * math.exp(exponent)), 1e15
            )
            lifetime += visit
            # A run that starts with more motors bound comes down through each number once more.
            flux = visit * (motors - bound) * species.binding_rate + (bound + 0.5 < at_start)
        time -= weight * lifetime * math.expm1(-limit / lifetime)
    return time
