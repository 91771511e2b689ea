"""Where each theory applies, and with which parameters.

A theory lists the keys that it covers. Any other key that is not at its default rules it out, so a
key that is added to the schema never gets a curve that knows nothing of it.
"""

import math
from collections.abc import Collection
from typing import Any

from .. import theory
from .._base.constants import BOLTZMANN
from .._input.section import KeyPath, dotted
from .._job.point import Point
from .._job.schema.motors import Species, cluster_radius
from .._job.schema.settings import Settings
from .._job.sphere_keys import ignored_keys
from .._pace.laws import laws_of

_HARMLESS = {
    "simulation.runs", "simulation.seed", "simulation.time_step", "simulation.step_scale",
    "simulation.target_error", "simulation.first_bound", "simulation.settle_time",
    "simulation.max_time", "output",
    "motors.resume_rate", "motors.atp_km", "motors.preset",  # these act only through other keys
}  # fmt: skip
_PAPER = {
    "bead.radius", "fluid.viscosity", "fluid.temperature", "track.height", "motors.count",
    "motors.linker", "motors.rest_length", "motors.stiffness", "motors.capture_radius",
    "motors.binding_rate", "motors.unbinding_rate", "motors.detachment_force", "motors.velocity",
    "motors.stall_force",
}  # fmt: skip
_TUG_OF_WAR = _PAPER | {
    "track.site_exclusion", "motors.direction", "motors.backward_velocity", "motors.anchors",
    "motors.capture", "motors.cluster_size", "motors.cluster_spacing", "bead.shape",
}  # fmt: skip
_LONE_ON_A_POINT = (
    "bead.shape", "fluid.atp", "track.site_spacing", "track.site_exclusion", "motors.direction",
    "motors.catch_rate", "motors.catch_force", "motors.force_unbinding", "motors.velocity_exponent",
    "motors.backward_velocity", "motors.force_velocity", "motors.back_step_rate",
    "motors.sites_per_step",
)  # fmt: skip


class NoTheory(ValueError):
    """The message says which premise fails, as words to follow "no theory:"."""


class OtherModel(NoTheory):
    """The theory is not about this kind of job at all, so there is nothing to cure."""


def _require(holds: object, reason: str, kind: type[NoTheory] = NoTheory) -> None:
    if not holds:
        raise kind(reason)


def _require_only(settings: Settings, covered: Collection[str]) -> None:
    ignored = ignored_keys(settings)

    def is_free(path: KeyPath) -> bool:
        name = dotted((path[0], *path[2:]) if path[0] == "motors" else path)
        return name in _HARMLESS or name in covered or path in ignored

    plain = settings.with_defaults()
    defaults = {path: value for path, _, value in plain.leaves()}
    leaves = [
        (path, kind, value)
        for path, kind, value in settings.leaves()
        if path[0] != "observe" and value != defaults.get(path, ...)
    ]
    for path, _, value in leaves:
        if is_free(path):
            plain = plain.replaced(path, value)
    for path, kind, value in leaves:
        # A stored job has the defaults that follow other keys written out.
        if not is_free(path) and value != Point(plain, {}).values.get(path, ...):
            shown = "" if isinstance(value, tuple) else f" = {kind.shown(value)}"
            shown = shown.lower() if isinstance(value, bool) else shown
            _require(path in defaults, f"it does not cover {path[0]}", OtherModel)
            raise OtherModel(f"it does not cover {dotted(path)}{shown}")
    for name, motor in settings.motors.items():
        linear = motor.linker in ("spring", "cable")
        _require(linear, f"it does not cover {name}'s linker", OtherModel)
        _require(motor.unbinding_rate and motor.velocity, f"{name} must walk and unbind")


def paper_motor(settings: Settings, *also_covered: str) -> Species:
    """The only species of a point that lies within the paper's model, without load."""
    motor, *others = settings.motors.values()
    _require(not others, "it is for one species", OtherModel)
    _require_only(settings, {*_PAPER, *also_covered})
    _require(motor.binding_rate or motor.count == 1, "the motors must bind")
    return motor


def rates_of(motor: Species) -> dict[str, Any]:
    return {"binding_rate": motor.binding_rate, "unbinding_rate": motor.unbinding_rate}


def bead_mobility(settings: Settings, height: float = 0) -> float:
    gap = settings.track.height + height
    return float(
        theory.bead_mobility(settings.fluid.viscosity, radius=settings.bead.radius, gap=gap)
    )


def _drag_is_slight(settings: Settings) -> bool:
    if settings.bead.is_point:
        return True
    mobility = bead_mobility(settings)
    return all(s.velocity / mobility < 0.05 * s.detachment_force for s in settings.motors.values())


def lone_motor(settings: Settings) -> Species:
    """The species, if one motor pulls a bead that has settled."""
    is_point = settings.bead.is_point
    motor = paper_motor(settings, "load.force", *_LONE_ON_A_POINT * is_point)
    _require(motor.count == 1, "it is for one motor", OtherModel)
    if not is_point and (settings.load.force or not _drag_is_slight(settings)):
        # The paper's bead takes 0.2 s in water, and 2 s at 100 mPa s.
        needed = float(
            f"{0.2 * math.sqrt(settings.fluid.viscosity * settings.bead.radius / 1e3):.1g}"
        )
        _require(
            settings.simulation.settle_time >= needed,
            f"it is for a settled bead; give settle_time at least {needed:g} s",
        )
    return motor


def single_motor(settings: Settings, column: str, angle: float = 60) -> float:
    """Theory's velocity or run length at a point that `lone_motor` accepts."""
    (motor,) = settings.motors.values()
    if settings.bead.is_point:  # it bears the load and nothing else, so this is exact
        way, laws = 1 if motor.direction == "plus" else -1, laws_of(settings, motor)
        velocity = way * laws.speed(way * settings.load.force)
        if column != "run_length":
            return velocity
        _require(rate := laws.hindered_rate(abs(settings.load.force)), "the motor must unbind")
        return velocity / rate
    load, mobility = settings.load.force, bead_mobility(settings)
    law = {"velocity": motor.velocity, "stall_force": motor.stall_force}
    if column != "run_length":
        return float(theory.motor_velocity(load, mobility, **law))
    bell = {"unbinding_rate": motor.unbinding_rate, "detachment_force": motor.detachment_force}
    return float(theory.motor_run_length(load, mobility, angle=angle, **law, **bell))


def unloaded_motor(settings: Settings) -> Species:
    """The species, if the master equation's premise holds: neither load nor drag matters."""
    motor = paper_motor(settings, "motors.slowed_by")
    _require(_drag_is_slight(settings), "it neglects the drag, which is large here")
    return motor


def free_mobility(settings: Settings, height: float) -> float:
    """The bead's, if it diffuses through a velocity window without feeling its tether."""
    motor, mobility = paper_motor(settings, "motors.slowed_by"), bead_mobility(settings, height)
    variance = 2 * BOLTZMANN * settings.fluid.temperature * mobility
    longest = settings.bead.radius * motor.rest_length / 10 / variance
    _require(
        settings.observe.velocity.window <= longest,
        f"the tether confines the bead within a window of over {longest:.1g} s",
    )
    return mobility


def is_tug_of_war(settings: Settings) -> bool:
    return sorted(s.direction for s in settings.motors.values()) == ["minus", "plus"]


def tug_of_war(settings: Settings) -> theory.TugOfWar:
    """The mean field's answer, with the axes of its occupancy in the order of the species."""
    _require(is_tug_of_war(settings), "it is for two species that oppose each other")
    _require_only(settings, _TUG_OF_WAR)
    shared = not settings.track.site_exclusion
    _require(shared, "its motors pass one another; set track.site_exclusion: false")
    _require(_drag_is_slight(settings), "it neglects the drag, which is large here")
    teams = {}
    for name, motor in settings.motors.items():
        _require(
            settings.bead.is_point or _spread(settings, name) <= motor.rest_length,
            f"every {name} must reach the track; give anchors within a rest_length of [0, 0]",
        )
        laws = {key: getattr(motor, key) for key in theory.Team._fields[1:]}
        teams[motor.direction] = theory.Team(int(motor.count), **laws)
    try:
        means = theory.tug_of_war(
            **teams, first_bound=settings.motors[settings.first_bound].direction
        )
    except ValueError:
        raise NoTheory("the teams are too large") from None
    return means if next(iter(teams)) == "plus" else means._replace(occupancy=means.occupancy.T)


def _spread(settings: Settings, name: str) -> float:
    """How far one of this species' anchors may lie from that of the first bound motor."""
    motor = settings.motors[name]
    if motor.anchors or not motor.count:
        return max(math.hypot(*anchor) for anchor in motor.anchors or [(0, 0)])
    if name == settings.first_bound and motor.count == motor.cluster_size:
        return 2 * cluster_radius(motor)
    return 2 * settings.bead.radius
