"""Whether a fixed step is sound. Euler's method needs stiffness x mobility x time step, summed over
all forces, to stay well below 1."""

import math
from collections.abc import Iterator

from .._job.laws import acting
from .._job.schema.motors import Species
from .._job.schema.settings import Settings
from .._pace.corrections import escape_from_repulsion, switching_rate
from .._pace.laws import laws_of
from .._pace.limits import Cause, Limit, over, release_limit, repulsion_stiffness, turnover_rate
from .._pace.linkers import linker_of, slack_under
from .._pace.loads import Loads, rough_loads, tensed, true_loads
from .._pace.scales import (
    active_share,
    mobilities_at,
    species_on_bead,
    steady_load,
    stokes_mobility,
    thermal_energy,
)
from .causes import keys_behind
from .estimates import likely_bound

_ADVISED, _DOUBTFUL, _REFUSED, _GROWING = 0.25, 0.5, 1.0, 2.0
_BIAS = 0.01


def cure(longest: float) -> str:
    decade = 10.0 ** math.floor(math.log10(longest))
    return f"use time_step: auto, or time_step: {math.floor(longest / decade) * decade:.1g} s"


def _linker_stiffness(settings: Settings, species: Species, tension: float = 0) -> float:
    heat, laws = thermal_energy(settings), laws_of(settings, species)
    if not laws.contour:
        return laws.stiffness
    # A chain stiffens without bound, so take it at the largest force that it must bear.
    load = steady_load(settings) + max(settings.load.vertical_force, 0)
    tension = max(2 * load, 2 * species.stall_force * (species.velocity > 0), tension)
    slack = slack_under(laws, tension + 10 * heat / laws.contour, settings.reach(species)[1])
    return laws.chain_stiffness(slack)


def _loads(settings: Settings) -> Loads:
    return tensed(rough_loads(settings), true_loads(settings))


def _likely_stiffness(settings: Settings) -> float:
    tensions = _loads(settings).tensions
    return sum(
        _linker_stiffness(settings, species, tensions[name])
        * max(1, likely_bound(settings, species))
        for name, species in settings.motors.items()
        if species.count
    )


def _relaxation_rates(settings: Settings, stiffness: float) -> dict[str, float]:
    """How fast each force moves the bead, in 1/s, where `stiffness` is that of all bound linkers."""
    species, contact, trap = species_on_bead(settings), settings.contact, settings.trap
    reach, heat = max(one.rest_length for one in species), thermal_energy(settings)
    mobilities, vertical_force = mobilities_at(settings, reach), settings.load.vertical_force
    sliding = max(one.anchor_diffusion for one in species) / heat
    near_floor = mobilities_at(settings, contact.minimum_height + 5 * contact.screening_length)
    repulsion = repulsion_stiffness(settings, 2 * steady_load(settings) + max(-vertical_force, 0))
    push = steady_load(settings) * mobilities.along + abs(vertical_force) * stokes_mobility(
        settings
    )
    stiffest = max(_linker_stiffness(settings, one) for one in species)
    return {
        "the linkers": stiffness * mobilities.at_anchor,
        "the sliding anchors": stiffest * sliding,
        "the trap": max(
            trap.stiffness * mobilities.along, trap.vertical_stiffness * mobilities.upward
        ),
        "the repulsion": repulsion * near_floor.upward,
        "the load and flow": push / reach,
        "the bead's tumbling": 4.5 * heat * stokes_mobility(settings) / settings.bead.radius**2,
    }


def _verdict(settings: Settings, stiffness: float, bound: float, words: str) -> str | None:
    if (step := settings.simulation.fixed_step) is None:
        return None
    rates = _relaxation_rates(settings, stiffness)
    number = sum(rates.values()) * step
    if number < bound:
        return None
    return (
        f"{step:g} s {words}, chiefly for {max(rates, key=rates.__getitem__)} "
        f"(a step lasts {number:.2g} times as long as the bead takes to respond, and must be much "
        "shorter than that); " + cure(_sound_step(settings, stiffness))
    )


def _sound_step(settings: Settings, stiffness: float = 0) -> float:
    rates = _relaxation_rates(settings, max(stiffness, _likely_stiffness(settings)))
    limits = [limit for limit, _ in _accuracy_limits(settings)]
    return min(_ADVISED / sum(rates.values()), min(limits) / 2)


def _accuracy_limits(settings: Settings) -> Iterator[tuple[float, str]]:
    """Steps beyond which some mean is off by over 1%, and why."""
    loads = _loads(settings)
    yield (
        over(0.5, escape_from_repulsion(settings)),
        "the bead starts where contact.repulsion is strong, and the first step throws it too high",
    )
    for name, species in settings.motors.items():
        if not species.count:
            continue
        linker = linker_of(settings, loads, name)
        yield (
            over(2 * _BIAS, switching_rate(species) * (1 - active_share(species))),
            f"it cannot follow the inactivation_rate of {name!r}, so a motor that has just let go "
            "binds again too seldom",
        )
        stride = species.sites_per_step * settings.track.site_spacing
        steps = linker.laws.top_speed / stride + 2 * acting(settings, species).back_step_rate
        yield (
            2 * _BIAS / max(steps, 1e-30),
            f"a motor can step only once in each time step, which slows {name!r}",
        )
        yield (
            over(2 * _BIAS, species.pause_rate and max(species.pause_rate, species.resume_rate)),
            f"it must be much shorter than the pauses of {name!r} and the walks between them "
            "(pause_rate, resume_rate), or the speed is biased",
        )
        yield (
            2 * _BIAS / max(turnover_rate(settings, name, linker), 1e-30),
            f"it must be much shorter than the times in which {name!r} binds and unbinds "
            "(binding_rate, unbinding_rate and the load), or runs come out too long",
        )
        # Euler's method heats a linker, and heat raises the mean rate by the exponential of this.
        law = linker.laws
        exponent = min(thermal_energy(settings) * linker.stiffness * law.sensitivity**2 / 2, 2)
        heating = 4 * _BIAS / max(exponent * linker.relaxation_rate, 1e-30)
        release = Limit(heating, Cause.RELEASE, name)
        yield (
            min(heating, 2 * release_limit(settings, name, linker)),
            f"the unbinding rate of {name!r} ({keys_behind(settings, release)}) changes too much "
            "with its linker's tension within one step, which biases durations and velocities",
        )


def instability(settings: Settings) -> str | None:
    if settings.bead.is_point:
        return None
    stiffest = max(_linker_stiffness(settings, one) for one in species_on_bead(settings))
    return _verdict(settings, stiffest, _REFUSED, "is unstable even with one motor bound")


def step_doubts(settings: Settings) -> Iterator[str]:
    if (step := settings.simulation.fixed_step) is None or settings.bead.is_point:
        return
    words = "is too long for the likely number of bound motors"
    if any(one.linker == "worm_like_chain" for one in species_on_bead(settings)):
        words = "is too long for worm-like chains that stiffen under this load"
    if doubt := _verdict(settings, _likely_stiffness(settings), _DOUBTFUL, words):
        yield doubt
    for limit, why in _accuracy_limits(settings):
        if step > limit:
            yield f"{step:g} s is too long: {why}; {cure(_sound_step(settings))}"
    if _loses_drift(settings, step):
        yield (
            f"{step:g} s is so short for this viscosity that part of the bead's tiny motion in a step "
            "is lost to rounding, which biases its height; use time_step: auto"
        )


def _loses_drift(settings: Settings, step: float) -> bool:
    if settings.track.is_cylinder or not settings.fluid.wall:
        return False
    reach = max(species.rest_length for species in species_on_bead(settings))
    low, high = (mobilities_at(settings, height).upward for height in (reach / 2, reach))
    drift = thermal_energy(settings) * (high - low) / (reach / 2) * step
    return high > 1.1 * low and drift < 1e-7 * reach


def instability_seen(settings: Settings, most_bound: int) -> str | None:
    """After the job: whether some run had so many motors bound that its errors grew."""
    if settings.bead.is_point:
        return None
    softest = min(_linker_stiffness(settings, one) for one in species_on_bead(settings))
    words = f"was too long for the {most_bound} motors that some run had bound"
    return _verdict(settings, most_bound * softest, _GROWING, words)
