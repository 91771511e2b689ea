"""The keys behind each limit on the step, and its cure."""

from .._input.section import dotted
from .._job.schema.settings import Settings
from .._pace.limits import Cause, Limit
from .._pace.slowing import NO_SLOWING, slowing_if_fast

_LINKER = "*.stiffness *.force_extension *.contour_length *.persistence_length"
_ESCAPE = "*.force_unbinding *.assisted.force_unbinding"
_LOAD = "load.force load.vertical_force bead.density fluid.shear_rate trap.position trap.height"
_MOBILITY = "bead.radius fluid.viscosity"
# A star stands for the limit's species, or for all.
_KEYS = {
    Cause.CEILING: "",
    Cause.LINKERS: f"{_LINKER} *.anchor_diffusion {_MOBILITY}",
    Cause.TRAP: f"trap.stiffness trap.vertical_stiffness {_MOBILITY}",
    Cause.REPULSION: "contact.repulsion contact.screening_length",
    Cause.DIFFUSION: f"{_MOBILITY} *.rest_length *.anchor_diffusion",
    Cause.WALL: f"{_MOBILITY} track.height",
    Cause.PUSH: _LOAD,
    Cause.PRESSING: f"*.stall_force *.force_velocity {_LOAD}",
    Cause.TURNOVER: f"*.binding_rate *.unbinding_rate *.catch_rate *.assisted.unbinding_rate "
    f"*.assisted.catch_rate {_ESCAPE} *.detachment_force {_LOAD}",
    Cause.SLOWING: f"*.stall_force *.velocity *.backward_velocity *.velocity_exponent "
    f"*.force_velocity {_LINKER}",
    Cause.RELEASE: f"*.detachment_force *.catch_force *.vertical_detachment_force "
    f"*.assisted.detachment_force *.assisted.catch_force {_ESCAPE} {_LINKER}",
    Cause.MAX_TIME: "simulation.max_time",
    Cause.REBINDING: "simulation.rebinding_time",
}
_CURES = {
    Cause.PUSH: "Lower that force, or raise fluid.viscosity",
    Cause.PRESSING: "Lower that force, or give the motors a rate of unbinding that rises with it",
    Cause.TURNOVER: "Lower the fastest of these rates, or the load that raises it",
    Cause.SLOWING: "Let the speed fall over a wider range of force, or soften the linker",
    Cause.RELEASE: "Let the rate rise over a wider range of force, or soften the linker",
    Cause.MAX_TIME: "Raise simulation.max_time",
    Cause.REBINDING: "Raise simulation.rebinding_time, or set it to 0",
}


def keys_behind(settings: Settings, limit: Limit) -> str:
    """Those that the job has moved from their defaults, or else the foremost."""
    names = [limit.species] if limit.species else list(settings.motors)
    paths = [
        tuple(key.split(".")) if key[0] != "*" else ("motors", name, *key.split(".")[1:])
        for key in _KEYS[limit.cause].split()
        for name in names
    ]
    plain = settings.with_defaults()
    defaults = {path: value for path, _, value in plain.leaves()}
    moved = {path for path, _, value in settings.leaves() if value != defaults.get(path)}
    chosen = dict.fromkeys([path for path in paths if path in moved] or paths[:1])
    return ", ".join(map(dotted, chosen))


def cure_of(settings: Settings, cause: Cause) -> str:
    if cause in _CURES:
        return _CURES[cause]
    slowing = slowing_if_fast(settings)
    helps = slowing != NO_SLOWING if cause is Cause.LINKERS else slowing.friction > 1
    if helps and not settings.simulation.is_fast:
        return "Use time_step: fast, which slows the cargo's jiggling and keeps the means within 3%"
    sliding = any(species.anchor_diffusion for species in settings.motors.values())
    return (
        "The usual cure is a higher fluid.viscosity"
        + ", with a lower anchor_diffusion" * sliding
        + ": ten times as much gives steps ten times as long. The cargo still visits the same "
        "positions, but it diffuses and turns ten times as slowly, so motors find the track later. "
        "Its drag is ten times as large too; keep that well below the stall force"
    )
