"""What can be fitted: the columns of the runs, and with a camera those of tracks and pulls."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from ...._base.errors import InputError
from ...._input.lab.headings import folded
from ...._input.units import shortened
from ...._job.columns import columns_of
from ...._job.plan import Plan
from ...tracking.motion import TRACK_UNITS
from ...tracking.stalls import PULL_UNITS

Source = Literal["runs", "tracks", "stalls"]

LENGTHS = ("run_length", "displacement", "path_length")
TIMES = ("duration", "frames")
_LABELS = ("point", "run", "censored", "ending", "final_track")
_OF_CAMERA = {"tracks": TRACK_UNITS, "stalls": PULL_UNITS}
#: These add up only now and then, so a run that has more of them is the likelier to be cut short.
SPORADIC = ("pauses", "pause_time", "reversals", "rebindings", "time_on_two_tracks")
_GROWING = (*LENGTHS, *TIMES, "landing_time", "stall_time", *SPORADIC)
_DIRECTED = (
    "run_length", "velocity", "head_velocity", "final_trap_force", "max_trap_force", "peak_force",
    "stall_force",
)  # fmt: skip


class Quantity(NamedTuple):
    name: str
    unit: str
    source: Source = "runs"

    @property
    def grows(self) -> bool:
        """Only what adds up over a run is bounded from below by a run that was cut short."""
        return self.name in _GROWING

    @property
    def is_size(self) -> bool:
        """It is never negative."""
        return (self.grows and not self.directed) or self.name == "speed"

    @property
    def directed(self) -> bool:
        """Its sign turns with the direction of transport."""
        return self.name in _DIRECTED


def quantities_of(plan: Plan) -> list[Quantity]:
    """`duration` comes once for each source."""
    columns = columns_of(plan)
    found = [Quantity(name, own.unit) for name, own in columns.items() if name not in _LABELS]
    found.append(Quantity("velocity", "nm/s"))
    if plan.has_camera:
        found += camera_quantities("tracks")
        found += camera_quantities("stalls") if "max_trap_force" in columns else []
    return found


def camera_quantities(source: Source) -> list[Quantity]:
    return [Quantity(name, unit or "1", source) for name, unit in _OF_CAMERA[source].items()]


def named(known: Sequence[Quantity], name: str) -> list[Quantity]:
    """By its name alone, or as in stalls.duration."""
    wanted = folded(name)
    return [own for own in known if wanted in map(folded, (own.name, f"{own.source}.{own.name}"))]


def meanings(known: Sequence[Quantity], name: str, option: str) -> list[Quantity]:
    if found := named(known, name):
        return found
    cure = f"use one of {', '.join(dict.fromkeys(own.name for own in known))}"
    if named(camera_quantities("tracks"), name):
        cure = "that needs observe.camera in the job"
    elif named(camera_quantities("stalls"), name):
        cure = "that needs observe.camera and a trap in the job"
    raise InputError(f"{option}: this result has no {shortened(name)}; {cure}")


def source_of(choices: Sequence[Sequence[Quantity]]) -> Source:
    """Whose `duration` is meant: that of the other quantities, or else the camera's track."""
    sure = {own[0].source for own in choices if len(own) == 1}
    order: tuple[Source, ...] = ("stalls", "tracks", "runs")
    return next((source for source in order if source in sure), "tracks")


def chosen(choices: Sequence[Quantity], source: Source) -> Quantity:
    return next((own for own in choices if own.source == source), choices[0])
