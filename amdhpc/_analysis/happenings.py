"""What happened in each run, as far as the stored columns tell."""

import numpy as np

from .._base.arrays import Array
from .._base.endings import Ending, endings, has_column
from .._job.schema.settings import Settings
from .outcomes import at_crossings

#: What only some jobs can have, and what a job needs for it.
NEEDS = {
    **dict.fromkeys(("passed", "switched", "undecided", "two_tracks"), "a crossing"),
    "track_end": "a track.length",
    "never_landed": "a cargo that starts free (simulation.start: free)",
    "rebound": "a simulation.rebinding_time",
}


def happenings(settings: Settings, rows: Array) -> dict[str, Array]:
    """For each thing that can happen with these settings, the rows in which it did."""
    ending = endings(rows)
    found = {
        "forward": rows["run_length"] > 0,
        "backward": rows["run_length"] < 0,
        "let_go": ending == Ending.LET_GO,
        "cut_off": ending == Ending.MAX_TIME,
    }
    if settings.track.length:
        found["track_end"] = ending == Ending.TRACK_END
    if settings.simulation.rebinding_time:
        found["rebound"] = rows["rebindings"] > 0
    if settings.crossings and has_column(rows, "final_track"):
        found |= at_crossings(settings, rows) | {"two_tracks": rows["time_on_two_tracks"] > 0}
    if len(settings.crossings) > 1:
        for track, name in enumerate(settings.crossings, 1):
            found[f"switched_to_{name}"] = rows["final_track"] == track
    landed = ending != Ending.NEVER_LANDED
    found = {name: np.asarray(own & landed) for name, own in found.items()}
    return found | {"never_landed": ~landed} if settings.simulation.starts_free else found
