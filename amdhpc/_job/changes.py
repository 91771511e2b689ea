"""Whether a job carries on a stored one: it may add runs and points, and change nothing else."""

from .job import Job
from .point import Point
from .section import dotted
from .sweep import RUNS


def first_difference(stored: Job, job: Job) -> str | None:
    """Words that name the key which keeps `job` from carrying on `stored`, or None."""
    if job._seed is not None and job._seed != stored._seed:
        return f"simulation.seed was {stored._seed} and is now {job._seed}"
    before, now = list(stored._settings.motors), list(job._settings.motors)
    if before != now:
        return f"motors had the species {before} and now has {now}"
    points = {point.identity: point for point in job._points}
    for old in stored._points:
        if old.identity not in points:
            return _missing_point(stored, job, old)
        new = points[old.identity]
        for path, value in old.values.items():
            if new.values[path] != value and not (path == RUNS and new.runs > value):
                was, is_now = (job._kinds[path].shown(v) for v in (value, new.values[path]))
                cure = f" (to keep the runs, ask for {was} or more)" * (path == RUNS)
                return f"{dotted(path)} was {was} and is now {is_now}{cure}"
    return None


def _missing_point(stored: Job, job: Job, old: Point) -> str:
    for path in job._swept:
        if path not in stored._swept:
            return f"{dotted(path)} was not swept and now is, which changes the random numbers"
    for path, value in old.swept.items():
        if path != RUNS and all(point.swept.get(path) != value for point in job._points):
            shown = job._kinds[path].shown(value)
            return f"the sweep of {dotted(path)} had the value {shown} and lacks it now"
    return f"the sweep had the point ({old.label}) and lacks it now"
