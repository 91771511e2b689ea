"""One stored run, computed again from its seed with frames up to its very end."""

import math
import pickle
from collections.abc import Callable

from .._base.arrays import Array
from .._base.errors import Error
from .._base.records import Roadblocks, Trace
from .._job.plan import Plan
from . import load
from .engine import Engine, RunFailed, Span
from .parameters import Filming, model_for, work_for

# Format 1 sampled these too rarely for a run of fewer steps.
_CORRECTED, _CORRECTED_BELOW = ("mean_in_range", "mean_angle"), 512


class Mismatch(Error):
    """The run that was computed is not the stored one. The message says how they differ."""


def replayed(
    plan: Plan, stored: Array, frames: int, count_steps: Callable[[int], object]
) -> tuple[Trace, Roadblocks]:
    """`stored` is the run's row. There are at most `frames` frames, however long the run."""
    point, run = int(stored["point"]), int(stored["run"])
    landing = stored["landing_time"] if "landing_time" in (stored.dtype.names or ()) else 0
    if not 0 <= stored["duration"] + landing < math.inf or min(stored["duration"], landing) < 0:
        raise Mismatch(f"its stored duration is {stored['duration']}")
    filmed = Filming(float(stored["duration"]), float(landing), frames)
    given = model_for(plan, plan.points[point], filmed)
    work = work_for(plan)
    work.models[point] = pickle.dumps(given)
    engine = Engine(work._replace(traced=frozenset([run])))
    engine.accept([Span(point, run, run + 1)], {})
    while True:
        try:
            engine.advance(0.1)
        except RunFailed as failure:
            raise Mismatch(f"now it fails ({failure.args[2]})") from None
        harvest = engine.harvest()
        count_steps(harvest.steps)
        if len(harvest.rows):
            break
    fixed_step = "pace" in given and not given["pace"]["long_steps"]
    _compare(
        stored, harvest.rows[0], fixed_step and given["observers"]["traced"] <= _CORRECTED_BELOW
    )
    kernel = load()
    begun = kernel.Run(kernel.Model(given, work.table), kernel.Watch(bool), point, run, False, None)
    return harvest.traces[point, run], begun.roadblocks


def _compare(stored: Array, fresh: Array, brief: bool) -> None:
    differences = [
        f"{name} is {fresh[name]} for the stored {stored[name]}"
        for name in stored.dtype.names or ()
        if fresh[name] != stored[name]
        and not (math.isnan(fresh[name]) and math.isnan(stored[name]))
        and not (brief and name in _CORRECTED)
    ]
    if differences:
        more = f", and {len(differences) - 2} more columns differ" * (len(differences) > 2)
        raise Mismatch(", ".join(differences[:2]) + more)
