"""The keys of the tracks, and of the bead's contact with them."""

from typing import Annotated

from ..._input.compound_kinds import Angle, Share
from ..._input.kinds import Choice, Integer, Quantity, Switch
from ..._input.section import Section, key
from .ranges import LENGTH, OFFSET


class Track(Section):
    """The microtubule or other filament. It is straight, lies along x and parallel to the wall, and
    has its plus end toward +x."""

    shape: Annotated[str, Choice("line", "cylinder")] = key(
        "line",
        "A line is one row of binding sites, below which the bead cannot sink, as in the paper. A "
        "cylinder is a microtubule with protofilaments, which the cargo can go round.",
    )
    height: Annotated[float, LENGTH] = key(
        24.0, "The distance from the wall to the top of the track."
    )
    site_spacing: Annotated[float, LENGTH] = key(
        8.0,
        "The distance between binding sites along the track. It is also the length of a motor's "
        "step, unless its sites_per_step is more than 1.",
    )
    radius: Annotated[float, LENGTH] = key(12.0, "The track's radius, if it is a cylinder.")
    protofilaments: Annotated[int, Integer(1, 64)] = key(
        13, "The number of rows of binding sites, if the track is a cylinder."
    )
    site_exclusion: Annotated[bool, Switch()] = key(
        True,
        "Whether a bound motor keeps others off its site. With false, motors may share a site, "
        "and so pass one another.",
    )
    roadblocks: Annotated[float, Share(0, 1)] = key(
        0.0,
        "The fraction of the sites that are blocked, as by tau. No motor binds or steps there. "
        "Each run blocks other sites, at random.",
    )
    length: Annotated[float | None, Quantity(1, 1e9, "nm")] = key(
        None,
        "The track's length. The cargo starts over the middle, and a run is cut short (censored) "
        "when a motor walks off an end. Default: endless.",
    )

    @property
    def is_cylinder(self) -> bool:
        return self.shape == "cylinder"


class Crossing(Section):
    """Another track that crosses the main one, under a name of your choice. It is parallel to the
    wall, and has the main track's radius, sites and length. Crossings need track.shape:
    cylinder."""

    position: Annotated[float, OFFSET] = key(
        1000.0, "Where along the main track it crosses. The cargo starts at 0."
    )
    angle: Annotated[float, Angle(-360, 360)] = key(
        90.0,
        "The direction of its plus end, seen from above, counterclockwise from that of the main "
        "track.",
    )
    height: Annotated[float | None, LENGTH] = key(
        None, "The distance from the wall to its top. Default: track.height."
    )


class Contact(Section):
    """What happens where a sphere touches the track or the wall. By default it just bounces off."""

    minimum_height: Annotated[float, Quantity(0, 1e4, "nm")] = key(
        0.0,
        "The smallest gap between the bead's surface and the track. The bead bounces back there.",
    )
    repulsion: Annotated[float, Quantity(0, 1e6, "pN")] = key(
        0.0,
        "A force that pushes the bead off the track, as like charges do. Across a gap h it is "
        "repulsion * exp(-h / screening_length).",
    )
    screening_length: Annotated[float, LENGTH] = key(
        1.0, "The range of the repulsion, such as the Debye length."
    )
    wall_gap: Annotated[float, LENGTH] = key(
        1.0,
        "The smallest gap between the bead and the wall. It matters only beside a cylinder, where "
        "the bead can sink that far.",
    )
