"""The kinds of figure: what each shows, and what a job needs to have it."""

from typing import NamedTuple


class Family(NamedTuple):
    shows: str
    needs: str = "finished runs"


_TRAP, _CROSSING = "a trap", "a crossing"


def _observed(shows: str, observable: str, also: str = "") -> Family:
    return Family(shows, f"a finished job with {observable} under observe{also}")


FAMILIES = {
    "overview": Family("the main results in up to four panels"),
    "survival": Family("the share of runs that go farther than each length"),
    "survival_in_time": Family(
        "the share of runs that last longer than each time",
        "runs whose survival is drawn against length; otherwise survival itself is against time",
    ),
    "run_length": Family("a histogram of the run lengths"),
    "run_velocity": Family("a histogram of each run's length over its duration"),
    "most_bound": Family("the most motors that were bound at once in a run"),
    "detachment_force": Family(
        "a histogram of the trap's force at detachment", "a trap, and runs that detach"
    ),
    "peak_force": Family("a histogram of the largest trap force in each run", _TRAP),
    "landing_time": Family("the share of beads that have not landed yet", "simulation.start: free"),
    "rebindings": Family("how often a run's bead was caught again", "a simulation.rebinding_time"),
    "sweep": Family("a mean against the swept key", "a sweep with runs at two points or more"),
    "endings": Family(
        "how the runs ended", "a cylinder, roadblocks, track ends, a free start or rebinding"
    ),
    "crossing_outcomes": Family("the shares of runs that passed, switched or fell off", _CROSSING),
    "final_tracks": Family("the share of runs that ended on each track", "two crossings or more"),
    "paths": Family("the tracks from above, and where runs ended", "track.shape: cylinder"),
    "bound_motors": _observed("the time spent with each number of bound motors", "bound_motors"),
    "bound_by_species": _observed(
        "the bound motors of each species", "bound_motors", ", and two species or more"
    ),
    "motors_in_range": _observed("how many motors could reach the track", "motors_in_range"),
    "single_run_in_range": _observed("the motors in range in single runs", "motors_in_range.runs"),
    "height": _observed("the bead's height above the track", "height", ", and a sphere"),
    "escape_rate": _observed("the unbinding rates of motors under tension", "escape_rate"),
    "velocity": _observed("a histogram of the velocity over short windows", "velocity"),
    "velocity_by_bound": _observed("the velocities for each number of bound motors", "velocity"),
    "interval_velocity": _observed("the velocities between changes of bound motors", "velocity"),
    "velocity_against_bound": _observed("the mean velocity against the bound motors", "velocity"),
    "load_share": _observed("how evenly bound motors share the load", "load_share"),
    "camera": Family("the first runs as the camera saw them", "camera under observe"),
    "trajectory": Family("one run with its motors, over time", "trajectories under observe"),
}
