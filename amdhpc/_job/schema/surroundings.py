"""The keys of the bead, the fluid and the forces from outside."""

from typing import Annotated

from ..._input.kinds import Choice, Quantity, Switch
from ..._input.section import Section, key
from .ranges import FORCE, OFFSET

_DENSITY = Quantity(0, 25, "g/cm^3")
_TRAP_STIFFNESS = Quantity(0, 100, "pN/nm")


class Bead(Section):
    """The cargo: a bead, a vesicle or any other rigid sphere, or else a point."""

    shape: Annotated[str, Choice("sphere", "point")] = key(
        "sphere",
        "A sphere diffuses, turns and feels drag. A point has no size, drag or thermal motion, "
        "and all of its motors reach the track. It needs no time step, and is far faster.",
    )
    radius: Annotated[float, Quantity(5, 1e5, "nm")] = key(
        1000.0, "The sphere's radius, which is half of the diameter that suppliers quote."
    )
    density: Annotated[float | None, _DENSITY] = key(
        None,
        "The sphere's density, which gives it a weight in the fluid. Default: it is weightless.",
    )

    @property
    def is_point(self) -> bool:
        return self.shape == "point"


class Fluid(Section):
    """The buffer or cytoplasm around the cargo, above a wall such as the coverslip."""

    viscosity: Annotated[float, Quantity(1e-3, 1e7, "mPa s")] = key(
        1.0, "The dynamic viscosity, which sets the cargo's drag. Water has 1 mPa s."
    )
    temperature: Annotated[float, Quantity(1, 1000, "K")] = key(
        293.0,
        "The temperature, which sets the thermal motion. It does not change the viscosity, or the "
        "motors' rates unless a formula uses kT.",
    )
    density: Annotated[float, _DENSITY] = key(
        0.998, "The fluid's density, for buoyancy. It matters only if bead.density is given."
    )
    shear_rate: Annotated[float, Quantity(-1e6, 1e6, "/s")] = key(
        0.0,
        "A flow along the track, whose speed is this rate times the distance from the wall. "
        "Positive flows toward the plus end.",
    )
    atp: Annotated[float | None, Quantity(0, 1e7, "uM")] = key(
        None,
        "The concentration of ATP. It acts on the species that have an atp_km, or a formula that "
        "uses ATP. Default: saturating.",
    )
    wall: Annotated[bool, Switch()] = key(
        True,
        "Whether there is a wall below the track, which adds drag and stops the bead. Use false "
        "for a suspended microtubule.",
    )


class Load(Section):
    """A constant force on the cargo's centre, as in a force clamp."""

    force: Annotated[float, FORCE] = key(
        0.0,
        "The force along the track. Positive pulls toward the minus end (-x), and so hinders a "
        "kinesin. Give a loaded sphere a simulation.settle_time too.",
    )
    vertical_force: Annotated[float, FORCE] = key(
        0.0, "The force at right angles to the wall. Positive lifts the bead."
    )


class Trap(Section):
    """A stationary optical trap, which pulls the cargo to its centre like a spring. There is none
    unless you give a stiffness."""

    stiffness: Annotated[float, _TRAP_STIFFNESS] = key(
        0.0, "The trap's stiffness parallel to the wall, along and across the track."
    )
    vertical_stiffness: Annotated[float, _TRAP_STIFFNESS] = key(
        0.0, "The trap's stiffness at right angles to the wall."
    )
    height: Annotated[float | None, Quantity(-1e6, 1e6, "nm")] = key(
        None,
        "The gap between the bead and the track at which the trap's vertical force is zero. "
        "Default: the gap at which the bead starts.",
    )
    position: Annotated[float, OFFSET] = key(
        0.0, "Where the trap's centre lies along the track. The cargo starts at 0."
    )
