"""Faults in the tracks, and in where the bead starts among them."""

from collections.abc import Iterator

from .._input.section import KeyPath
from .geometry import axes_of, height_at_start, start_height
from .schema.settings import Settings


def track_faults(settings: Settings) -> Iterator[tuple[KeyPath, str]]:
    if settings.fluid.shear_rate and not settings.fluid.wall:
        yield (
            ("fluid", "shear_rate"),
            "a shear flow needs the wall; remove it, or set fluid.wall: true",
        )
    for name, species in settings.motors.items():
        left, right = species.left_step_share, species.right_step_share
        path = "motors", name, "left_step_share" if left else "right_step_share"
        if (left or right) and not settings.track.is_cylinder:
            yield (
                path,
                "a side step needs protofilaments; set track.shape: cylinder, or remove it",
            )
        elif left + right > 1 + 1e-9:
            yield path, f"and right_step_share add up to {left + right:g}; keep the sum within 1"
    if settings.track.is_cylinder:
        yield from _cylinder_faults(settings)
    elif settings.crossings:
        yield ("crossings",), "only cylinders can cross; set track.shape: cylinder"


def _cylinder_faults(settings: Settings) -> Iterator[tuple[KeyPath, str]]:
    diameter, contact = 2 * settings.track.radius, settings.contact
    sections = [("track",), *(("crossings", name) for name in settings.crossings)]
    for section, axis in zip(sections, axes_of(settings), strict=True):
        if settings.fluid.wall and axis.top < diameter:
            yield (
                (*section, "height"),
                f"puts the track inside the wall, as it is the height of the track's top; use at "
                f"least {diameter:g} nm, twice track.radius, or set fluid.wall: false",
            )
        overlap = contact.minimum_height - height_at_start(settings, axis)
        if overlap > 1e-9 and section != ("track",):
            yield (
                (*section, "position"),
                f"the bead starts {overlap:.3g} nm too close to this track, and overlaps it; move "
                "the crossing farther from x = 0, or change its height or angle",
            )
    gap = settings.track.height + start_height(settings)
    if settings.fluid.wall and contact.wall_gap > gap:
        yield ("contact", "wall_gap"), f"is above the bead's starting gap of {gap:g} nm; lower it"
