"""What papers report of tracks and of pulls, with errors. The track is the independent unit."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._base.arrays import Array, Floats
from ..._base.records import TableColumn
from ..medians import censored_median
from ..statistics import ratio_of_sums, share_of
from ..table import Table
from .frames import Footage
from .motion import leg_columns
from .msd import msd_columns
from .pieces import Pieces
from .plateaus import FEWEST_FRAMES
from .series import Series, sums

_LAGS = (1, 3, 10, 30)  # frames
_SHORTEST = 0.25  # the share of runs that the decay length leaves out, as many like them are missed
_FEW_TRACKS = 10  # with fewer, pulls count as independent
_FEW_LEGS = 5  # of a lone track; fewer give no error


class Entry(NamedTuple):
    value: Any
    unit: str = "1"
    heading: str = ""


class Summary(NamedTuple):
    """Of one point or one measured file."""

    entries: dict[str, Entry]
    notes: list[str]


def table_of(
    summaries: Sequence[Summary], leading: Mapping[str, TableColumn] | None = None
) -> Table:
    """A row for each. An entry that only some have is NaN for the others."""
    columns = dict(leading or {})
    for name, entry in {k: v for own in summaries for k, v in own.entries.items()}.items():
        values = [own.entries.get(name, Entry(math.nan)).value for own in summaries]
        columns[name] = TableColumn(np.array(values), entry.unit, entry.heading or name)
    return Table(columns, dict.fromkeys(note for own in summaries for note in own.notes))


def track_summary(
    frames: Footage, positions: Series, pieces: Pieces, tracks: Mapping[str, Array]
) -> Summary:
    """One frame shows no motion, so such tracks are only counted."""
    seen = tracks["frames"] > 1
    own, cut = {name: column[seen] for name, column in tracks.items()}, frames.censored[seen]
    has_pieces = (own["path_length"] > 0) | (own["pause_time"] > 0)
    units, notes = own, []
    if np.count_nonzero(has_pieces) == 1:
        legs = leg_columns(pieces)
        if len(legs["speed"]) >= _FEW_LEGS:
            units = legs
            notes.append(
                "There is only one track, so the errors come from comparing its stretches between "
                "pauses and reversals."
            )
    entries = {
        "tracks": Entry(len(seen)),
        "censored": Entry(int(frames.censored.sum())),
        **_median("median_run_length", own["displacement"], cut, "nm"),
        **_median("median_duration", own["duration"], cut, "s"),
        **_estimate("decay_length", *decay_length(own["displacement"], cut), "nm"),
        **_rates(units),
    }
    for name, column in (("share_pausing", "pauses"), ("share_reversing", "reversals")):
        entries |= _estimate(name, *share_of(own[column][has_pieces] > 0), "1")
    msd = msd_columns(positions, _LAGS)
    for k, lag in enumerate(msd["frames"]):
        heading = f"MSD at {msd['lag'][k]:.3g} s"
        entries |= _estimate(f"msd_{lag}", msd["msd"][k], msd["msd_error"][k], "nm^2", heading)
    if 2 * np.count_nonzero(has_pieces) < len(seen):
        notes.append("Most tracks have too few frames to show a speed or a pause.")
    if cut.any():
        notes.append(
            "Censored tracks were cut short. The medians and the decay length allow for it."
        )
    return Summary(entries, notes + _if_empty(frames))


def _rates(units: Mapping[str, Array]) -> dict[str, Entry]:
    moving = np.nan_to_num(units["path_length"] / units["speed"])
    covered = moving + units["pause_time"]
    return {
        **_ratio("speed", units["path_length"], moving, "nm/s"),
        **_ratio("pause_frequency", units["pauses"], covered, "1/s"),
        **_ratio("pause_duration", units["pause_time"], units["pauses"], "s"),
        **_ratio("reversal_frequency", units["reversals"], covered, "1/s"),
        **_ratio("share_of_time_paused", units["pause_time"], covered, "1"),
    }


def decay_length(lengths: Floats, censored: Array) -> tuple[float, float]:
    """Of an exponential law, by maximum likelihood, beyond the shortest quarter of the runs."""
    if not len(lengths):
        return math.nan, math.nan
    beyond = lengths - np.quantile(lengths, _SHORTEST)
    return _ratio_with_error(beyond[beyond > 0], ~censored[beyond > 0])


def pull_summary(
    frames: Footage, forces: Series, pulls: Mapping[str, Array], min_stall: float
) -> Summary:
    stalled, every = pulls["stalled"], np.ones(len(pulls["track"]), bool)
    tracks, unit = np.unique(pulls["track"], return_inverse=True)
    if len(tracks) < _FEW_TRACKS:
        unit = np.arange(len(every))

    def mean(name: str, values: Array, chosen: Array, units: str) -> dict[str, Entry]:
        own = np.unique(unit[chosen], return_inverse=True)[1]
        counts = np.bincount(own)
        return _ratio(name, sums(own, values[chosen], len(counts)), counts, units)

    force = pulls["stall_force"]
    entries = {
        "tracks": Entry(len(forces)),
        "pulls": Entry(len(every)),
        "stalls": Entry(int(stalled.sum())),
        **mean("peak_force", np.abs(pulls["peak_force"]), every, "pN"),
        **mean("pull_duration", pulls["duration"], every, "s"),
        **mean("stall_force", np.abs(force), stalled, "pN"),
        **mean("stall_time", pulls["stall_time"], stalled, "s"),
        **mean("share_stalled", stalled, every, "1"),
    }
    notes = []
    if (force > 0).any() and (force < 0).any():
        entries |= mean("stall_force_plus", force, force > 0, "pN")
        entries |= mean("stall_force_minus", force, force < 0, "pN")
    if (pulls["peak_force"] < 0).any():
        notes.append("Some pulls go toward -x. Forces are averaged without their signs.")
    if (pulls["unfinished"] & frames.censored[pulls["track"]]).any():
        notes.append(
            "Some pulls were still going on when their track ended, so the mean times are too short."
        )
    if frames.measured and pulls["throughout"].any():
        notes.append(
            "A trace never falls below the threshold, so it is one pull. If its force is not zero "
            "at rest, subtract that offset first."
        )
    elif frames.measured and (count := np.count_nonzero(pulls["unfinished"])):
        notes.append(
            f"The trace ends or breaks off during {count} of the pulls. If the motor still held, "
            "the mean times are too short."
        )
    if (least := (FEWEST_FRAMES - 1) * forces.interval) > 1.01 * min_stall:
        notes.append(
            f"A plateau needs {FEWEST_FRAMES} frames, so stalls under {least:.3g} s are missed."
        )
    return Summary(entries, notes + _if_empty(frames))


def _if_empty(frames: Footage) -> list[str]:
    note = "A point has no tracks if no run has finished yet, or none lasted a whole exposure."
    return [note] * (not len(frames.labels))


def _ratio_with_error(numerators: Array, denominators: Array) -> tuple[float, float]:
    if not denominators.sum() > 0:
        return math.nan, math.nan
    value, error = ratio_of_sums(numerators, denominators)
    return float(value), float(error)


def _ratio(name: str, numerators: Array, denominators: Array, unit: str) -> dict[str, Entry]:
    own = denominators > 0
    return _estimate(name, *_ratio_with_error(numerators[own], denominators[own]), unit)


def _estimate(
    name: str, value: float, error: float, unit: str, heading: str = ""
) -> dict[str, Entry]:
    return {name: Entry(value, unit, heading), f"{name}_error": Entry(error, unit)}


def _median(name: str, values: Floats, cut: Array, unit: str) -> dict[str, Entry]:
    value, low, high = censored_median(values, cut, cut) if len(values) else [math.nan] * 3
    parts = {"": value, "_low": max(low, 0.0), "_high": high}
    return {name + suffix: Entry(part, unit) for suffix, part in parts.items()}
