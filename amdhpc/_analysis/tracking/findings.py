"""All that is found in one point's or one file's frames, for tables and figures."""

from dataclasses import dataclass
from functools import cached_property

from ..._base.arrays import Array
from .frames import Footage
from .motion import track_columns
from .pieces import Pieces, pieces_of
from .series import Series
from .stalls import Smooth, pulls_in, smoothed
from .summaries import Summary, pull_summary, track_summary


@dataclass(frozen=True, eq=False)
class Motion:
    frames: Footage
    positions: Series
    pause_speed: float
    min_segment: int

    @cached_property
    def pieces(self) -> Pieces:
        return pieces_of(self.positions, self.pause_speed, self.min_segment)

    @cached_property
    def columns(self) -> dict[str, Array]:
        return track_columns(self.positions, self.pieces)

    def summary(self) -> Summary:
        return track_summary(self.frames, self.positions, self.pieces, self.columns)


@dataclass(frozen=True, eq=False)
class Pulls:
    frames: Footage
    forces: Series
    threshold: float
    min_stall: float

    @cached_property
    def smooth(self) -> Smooth:
        return smoothed(self.forces, self.threshold, self.min_stall)

    @cached_property
    def columns(self) -> dict[str, Array]:
        return pulls_in(self.smooth, self.threshold, self.min_stall)

    def summary(self) -> Summary:
        return pull_summary(self.frames, self.forces, self.columns, self.min_stall)
