"""The keys of a species of motor."""

import math
from typing import Annotated, Any

from ..._input.compound_kinds import Share
from ..._input.formula import Formula, Law
from ..._input.kinds import Choice, Count, Curve, Integer, Number, Pairs, Quantity, Row
from ..._input.section import Section, empty_section, key
from .. import limits
from .ranges import FORCE, FORCE_SCALE, LENGTH, OFFSET, RATE, SPEED

_RATE_LAW = Law(Curve(Quantity(0, 1e4, "pN"), RATE), "F")
_SPEED_LAW = Law(Curve(FORCE, Quantity(-1e6, 1e6, "nm/s")), "F")

PRESETS = ("kinesin-1", "kinesin-2", "kinesin-3", "ddb", "yeast-dynein")

Rows = tuple[Row, ...]


class ForceCurve(Curve):
    """A linker's tension against its extension."""

    def parse(self, value: Any) -> Any:
        rows = super().parse(value)
        if rows[-1][1] == rows[-2][1] or rows[-1][1] <= 0:
            raise ValueError(
                "the last row must rise to a positive force, or nothing holds the bead"
            )
        if rows[-1][0] == rows[-2][0]:
            raise ValueError(
                "the table is continued with its last slope, so it cannot end in a jump; add a row"
            )
        return rows

    def fault_between(self, before: Row, after: Row) -> str | None:
        falling = "a falling force is unstable; make it rise or stay"
        return super().fault_between(before, after) or (falling if after[1] < before[1] else None)


class _WalkingSpeed(Quantity):
    def parse(self, value: Any) -> Any:
        if self.parse_difference(value) < 0:
            raise ValueError(
                "is a speed, and cannot be negative; for a motor that walks toward -x, drop the "
                "sign and add direction: minus"
            )
        return super().parse(value)


class Assisted(Section):
    """Other laws of unbinding, for a motor that its linker pulls forward. A key that you leave out
    has the same value as under a hindering load."""

    unbinding_rate: Annotated[float | None, RATE] = key(
        None, "The unbinding_rate under an assisting load."
    )
    detachment_force: Annotated[float | None, FORCE_SCALE] = key(
        None, "The detachment_force under an assisting load."
    )
    catch_rate: Annotated[float | None, RATE] = key(None, "The catch_rate under an assisting load.")
    catch_force: Annotated[float | None, FORCE_SCALE] = key(
        None, "The catch_force under an assisting load."
    )
    force_unbinding: Annotated[Rows | Formula | None, _RATE_LAW] = key(
        None,
        "The rate of unbinding against the size F of an assisting load, as a table or a formula.",
    )


class Species(Section):
    """A species is one kind of motor, under a name of your choice. The name sets nothing: use
    preset for a measured motor. Each motor is anchored on the cargo, and joined to its head on the
    track by an elastic linker."""

    preset: Annotated[str | None, Choice(*PRESETS)] = key(
        None,
        "A measured motor, whose values replace the defaults below. Keys that you give yourself "
        "override it. 'amdhpc motors' lists them.",
    )
    count: Annotated[float, Count(0, limits.MOTORS)] = key(
        100,
        "The number of these motors on the whole cargo, placed at random. On a large sphere only "
        "a few of them reach the track at a time.",
    )
    count_distribution: Annotated[str, Choice("fixed", "poisson")] = key(
        "fixed",
        "With fixed, every cargo has count motors. With poisson, the number varies from run to "
        "run, as in a bead assay, and count is its mean, which need not be whole.",
    )
    cluster_size: Annotated[int, Integer(1, 100)] = key(
        1,
        "Place the motors in groups of this many, as on a scaffold. The motors of a group form a "
        "regular polygon.",
    )
    cluster_spacing: Annotated[float, LENGTH] = key(
        20.0, "The distance between neighbouring motors of a group."
    )
    anchors: Annotated[Rows | None, Pairs(OFFSET, OFFSET)] = key(
        None,
        "Place each motor yourself, as [along, across] the track, measured over the bead's "
        "surface from its lowest point. This sets count. The motor that starts bound comes first, "
        "at [0, 0].",
    )
    anchor_diffusion: Annotated[float, Quantity(0, 1e9, "nm^2/s")] = key(
        0.0,
        "The diffusion coefficient of the motors' anchors on the cargo's surface, as in a "
        "vesicle's membrane. With 0 they are fixed.",
    )
    direction: Annotated[str, Choice("plus", "minus")] = key(
        "plus",
        "The end of the track toward which the motor walks: plus (+x) as a kinesin-1 does, or "
        "minus as a dynein does.",
    )
    linker: Annotated[str, Choice("spring", "cable", "worm_like_chain", "table")] = key(
        "spring",
        "How the linker's force depends on its length. A spring pulls and pushes. A cable only "
        "pulls, and is slack below its rest_length. A worm_like_chain needs contour_length and "
        "persistence_length, and a table needs force_extension.",
    )
    rest_length: Annotated[float, Quantity(0.1, 1e5, "nm")] = key(
        80.0,
        "The linker's length without force, from the cargo's surface to the track. It is also the "
        "distance at which the motor binds.",
    )
    stiffness: Annotated[float, Quantity(1e-6, 1e3, "pN/nm")] = key(
        0.1, "The spring constant of a spring or a cable."
    )
    contour_length: Annotated[float | None, Quantity(0.1, 1e6, "nm")] = key(
        None, "The length of a worm_like_chain when it is fully stretched."
    )
    persistence_length: Annotated[float | None, LENGTH] = key(
        None, "The persistence length of a worm_like_chain."
    )
    force_extension: Annotated[Rows | Formula | None, Law(ForceCurve(OFFSET, FORCE), "x")] = key(
        None,
        "For linker: table, the tension against the extension x, which is the linker's length "
        "minus rest_length.",
    )
    capture: Annotated[str, Choice("shell", "reach")] = key(
        "shell",
        "Which sites a motor can bind. With shell, those whose distance from its anchor is "
        "rest_length, give or take capture_radius. With reach, all that are within rest_length.",
    )
    capture_radius: Annotated[float | None, Quantity(0.01, 1e4, "nm")] = key(
        None,
        "With capture: shell, how far a site's distance may differ from rest_length. Default: "
        "half of track.site_spacing.",
    )
    binding_rate: Annotated[float, RATE] = key(
        5.0, "The rate at which a motor binds while it can reach a free site."
    )
    inactivation_rate: Annotated[float, RATE] = key(
        0.0,
        "The rate at which an unbound motor turns inactive, as by folding up. An inactive motor "
        "cannot bind.",
    )
    activation_rate: Annotated[float, RATE] = key(
        0.0, "The rate at which an inactive motor turns active again."
    )
    unbinding_rate: Annotated[float, RATE] = key(
        1.0,
        "The rate at which a motor without load lets go. Under a force F it is unbinding_rate * "
        "exp(F / detachment_force), which is Bell's law.",
    )
    detachment_force: Annotated[float, FORCE_SCALE] = key(
        3.0, "The force that makes unbinding e times as fast, in Bell's law."
    )
    catch_rate: Annotated[float, RATE] = key(
        0.0,
        "Makes a catch bond, which holds better under load, by adding catch_rate * exp(-F / "
        "catch_force) to the rate of unbinding.",
    )
    catch_force: Annotated[float, FORCE_SCALE] = key(
        1.0, "The force that weakens the term with catch_rate by a factor of e."
    )
    force_unbinding: Annotated[Rows | Formula | None, _RATE_LAW] = key(
        None,
        "Your own law for the rate of unbinding against the force F. It replaces unbinding_rate, "
        "detachment_force, catch_rate and catch_force.",
    )
    assisted: Assisted = empty_section()
    released_by: Annotated[str, Choice("tension", "axial_force")] = key(
        "tension",
        "Which force is the F in the laws of unbinding: the linker's whole tension, or only its "
        "part along the track (axial_force).",
    )
    vertical_detachment_force: Annotated[float | None, FORCE_SCALE] = key(
        None,
        "Lets a pull away from the track speed up unbinding. The rate is multiplied by exp(that "
        "pull / vertical_detachment_force). Default: no such effect.",
    )
    velocity: Annotated[float, _WalkingSpeed(0, 1e6, "nm/s")] = key(
        1000.0,
        "The motor's speed without load. It is never negative: direction says which way it walks.",
    )
    stall_force: Annotated[float, FORCE_SCALE] = key(
        6.0, "The hindering load at which the motor stops."
    )
    velocity_exponent: Annotated[float, Number(0.05, 20)] = key(
        1.0,
        "The shape of the force-velocity curve. Under a hindering load F, the speed is velocity * "
        "(1 - (F / stall_force)^velocity_exponent).",
    )
    backward_velocity: Annotated[float, SPEED] = key(
        0.0,
        "The speed at which a load of twice the stall force, or more, drives the motor backward. "
        "It rises linearly from zero at stall.",
    )
    force_velocity: Annotated[Rows | Formula | None, _SPEED_LAW] = key(
        None,
        "Your own law for the velocity against the load F, which is negative if it assists. It "
        "replaces velocity, stall_force, velocity_exponent and backward_velocity.",
    )
    slowed_by: Annotated[str, Choice("axial_force", "total_force")] = key(
        "axial_force",
        "Which force slows the motor: the part of its linker's force along the track "
        "(axial_force), or all of it whenever that part hinders (total_force).",
    )
    back_step_rate: Annotated[float, RATE] = key(
        0.0,
        "The rate of random back steps. As many forward steps are added, so the mean velocity "
        "stays the same, and a stalled motor steps to and fro.",
    )
    pause_rate: Annotated[float, RATE] = key(
        0.0,
        "The rate at which a bound motor pauses. It makes no step while paused, but can let go as "
        "usual.",
    )
    resume_rate: Annotated[float, RATE] = key(
        0.0,
        "The rate at which a paused motor walks on, which is one over the mean length of a pause.",
    )
    atp_km: Annotated[float | None, Quantity(1e-6, 1e7, "uM")] = key(
        None,
        "The Michaelis constant for ATP. With fluid.atp, the rates of stepping and of unbinding "
        "are multiplied by ATP / (ATP + atp_km). Default: ATP has no effect.",
    )
    sites_per_step: Annotated[int, Integer(1, 100)] = key(
        1, "The length of a step, in units of track.site_spacing."
    )
    left_step_share: Annotated[float, Share(0, 1)] = key(
        0.0,
        "On a cylinder, the fraction of steps that also move to the next protofilament on the "
        "motor's left.",
    )
    right_step_share: Annotated[float, Share(0, 1)] = key(
        0.0, "The same fraction for the protofilament on its right."
    )


def cluster_radius(species: Species) -> float:
    size = species.cluster_size
    return species.cluster_spacing / (2 * math.sin(math.pi / size)) if size > 1 else 0.0
