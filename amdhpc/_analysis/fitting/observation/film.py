"""Frames to a row for each track or pull, by the same rules for measured and simulated ones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...._base.arrays import Array, Integers
from ...._base.tracking_defaults import MIN_SEGMENT, MIN_STALL, PAUSE_SPEED, THRESHOLD
from ...tracking.frames import Footage
from ...tracking.motion import track_columns
from ...tracking.pieces import pieces_of
from ...tracking.series import Series
from ...tracking.stalls import pull_columns
from .quantities import Quantity
from .samples import Runs


class Rules(NamedTuple):
    pause_speed: float = PAUSE_SPEED
    min_segment: int = MIN_SEGMENT
    threshold: float = THRESHOLD
    min_stall: float = MIN_STALL
    sees_y: bool = True  # a kymograph does not


@dataclass(frozen=True, eq=False)
class Film:
    frames: Footage
    rules: Rules

    def rows(self, quantities: Sequence[Quantity]) -> tuple[Integers, Runs]:
        """Pulls if one is asked about, or else tracks; and the index of each one's track."""
        by_pull = any(own.source == "stalls" for own in quantities)
        if not len(self.frames.labels):
            empty = {own.name: np.zeros(0) for own in quantities}
            return np.zeros(0, np.int64), Runs(empty, np.zeros(0, bool))
        track = self._pulls["track"] if by_pull else np.arange(len(self.frames.labels))
        cut = self.frames.censored[track]
        if quantities[0].source == "stalls":
            cut = cut & self._pulls["unfinished"]
        columns = {
            name: self._pulls[name] if source == "stalls" else self._of_tracks(name)[track]
            for name, _, source in quantities
        }
        # So that three frames of 0.1 s are not longer than 0.3 s.
        return track, Runs({n: np.round(own.astype(float), 9) for n, own in columns.items()}, cut)

    @cached_property
    def _positions(self) -> Series:
        positions = self.frames.positions
        assert positions is not None
        return replace(positions, values=positions.values * [[1], [self.rules.sees_y]])

    def _of_tracks(self, name: str) -> Array:
        series = self.frames.positions or self.frames.forces
        assert series is not None
        # Three need no search for pieces, which takes far longer than the fit.
        if name in ("frames", "duration"):
            return series.counts if name == "frames" else series.durations
        if name == "displacement":
            places, bounds = self._positions.values, self._positions.bounds
            return np.asarray(np.hypot(*(places[:, bounds[1:] - 1] - places[:, bounds[:-1]])))
        return self._tracks[name]

    @cached_property
    def _tracks(self) -> dict[str, Array]:
        pieces = pieces_of(self._positions, self.rules.pause_speed, self.rules.min_segment)
        return track_columns(self._positions, pieces)

    @cached_property
    def _pulls(self) -> dict[str, Array]:
        assert self.frames.forces is not None
        return pull_columns(self.frames.forces, self.rules.threshold, self.rules.min_stall)
