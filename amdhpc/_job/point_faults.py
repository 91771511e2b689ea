"""What a point cargo cannot do."""

from collections.abc import Iterator

from .._input.section import KeyPath
from .schema.settings import Settings

_SPHERE = "or use bead.shape: sphere"


def point_faults(settings: Settings) -> Iterator[tuple[KeyPath, str]]:
    if settings.track.is_cylinder:
        yield ("track", "shape"), f"a point cargo cannot go round a cylinder; use line, {_SPHERE}"
    if settings.crossings:
        yield ("crossings",), f"a point cargo keeps to one track; remove them, {_SPHERE}"
    if settings.fluid.shear_rate:
        yield (
            ("fluid", "shear_rate"),
            f"a point cargo feels no flow; give its force as load.force, {_SPHERE}",
        )
    for path, force in (
        (("load", "vertical_force"), settings.load.vertical_force),
        (("trap", "vertical_stiffness"), settings.trap.vertical_stiffness),
    ):
        if force:
            yield path, f"a point cargo moves only along the track; remove it, {_SPHERE}"
    if settings.load.force and not settings.trap.stiffness:
        adrift = "load.force would carry a free point cargo away at once, as it has no drag"
        if settings.simulation.rebinding_time:
            yield ("simulation", "rebinding_time"), f"{adrift}; remove it, add a trap, {_SPHERE}"
        if settings.simulation.starts_free:
            yield ("simulation", "start"), f"{adrift}; start bound, add a trap, {_SPHERE}"
