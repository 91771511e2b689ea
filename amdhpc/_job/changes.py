"""Whether a job carries on a stored one: only its runs, targets and points may differ."""

from dataclasses import replace

from .._input.section import KeyPath, dotted
from .columns import columns_of
from .plan import Plan
from .point import TARGET, Point
from .sweep import RUNS


def first_difference(stored: Plan, plan: Plan) -> str | None:
    """Words that name the key which keeps `plan` from carrying on `stored`, or None."""
    if plan.seed is not None and plan.seed != stored.seed:
        return f"simulation.seed was {stored.seed} and is now {plan.seed}"
    before, now = list(stored.settings.motors), list(plan.settings.motors)
    if before != now:
        return f"motors had the species {before} and now has {now}"
    before, now = list(stored.settings.crossings), list(plan.settings.crossings)
    if before != now:
        return f"crossings had the tracks {before} and now has {now}"
    places = successors(stored, plan)
    for index, old in enumerate(stored.points):
        if index not in places:
            return _missing_point(stored, plan, old)
        new = plan.points[places[index]]
        for path, value in old.values.items():
            allowed = path == TARGET or (path == RUNS and new.runs > value)
            if new.values[path] != value and not allowed:
                was, is_now = (plan.kinds[path].shown(v) for v in (value, new.values[path]))
                cure = f" (to keep the runs, ask for {was} or more)" * (path == RUNS)
                if path[:2] == ("observe", "camera"):
                    cure = (
                        " (stored runs cannot be filmed afterwards, but with simulation.seed: "
                        f"{stored.seed} the job runs them again under any camera)"
                    )
                return f"{dotted(path)} was {was} and is now {is_now}{cure}"
    return _other_columns(stored, plan)


def successors(stored: Plan, plan: Plan) -> dict[int, int]:
    """For each stored point, the one of `plan` that carries it on, if there is any."""
    free: dict[str, list[int]] = {}
    for index in _tightest_first(plan):
        free.setdefault(plan.points[index].stream, []).append(index)
    places = {}
    for index in _tightest_first(stored):
        old = stored.points[index]
        if twins := free.get(old.stream):
            as_tight = sum(plan.points[twin].target <= old.target for twin in twins)
            places[index] = twins.pop(max(as_tight - 1, 0))
    return places


def asks_for_more(stored: Plan, plan: Plan) -> bool:
    """Whether a job that carries on `stored` allows more runs, or has a tighter target."""
    pairs = (
        (stored.points[old], plan.points[new]) for old, new in successors(stored, plan).items()
    )
    return any(new.runs > old.runs or new.target < old.target for old, new in pairs)


def is_reordered(stored: Plan, plan: Plan) -> bool:
    """Whether a job that carries on `stored` has its points or its swept keys in another order."""
    moved = any(old != new for old, new in successors(stored, plan).items())
    return moved or stored.swept != plan.swept


def _other_columns(stored: Plan, plan: Plan) -> str | None:
    """A key that becomes swept may bring columns, which cannot be made up for the stored runs."""
    before, now = columns_of(stored), columns_of(plan)
    if before.keys() == now.keys():
        return None
    new_keys = [path for path in plan.swept if path not in stored.swept]
    causes = [p for p in new_keys if columns_of(_also_sweeping(stored, p)).keys() != before.keys()]
    keys = " and ".join(dotted(path) for path in causes or new_keys)
    columns = ", ".join(name for name in before | now if (name in before) != (name in now))
    return f"{keys} was not swept and now is, and the stored runs lack its columns ({columns})"


def _also_sweeping(plan: Plan, path: KeyPath) -> Plan:
    return replace(plan, grids=(*plan.grids, {path: []}))


def _tightest_first(plan: Plan) -> list[int]:
    return sorted(range(len(plan.points)), key=lambda index: plan.points[index].target)


def _missing_point(stored: Plan, plan: Plan, old: Point) -> str:
    for path, value in old.swept.items():
        if path not in (RUNS, TARGET) and all(p.swept.get(path) != value for p in plan.points):
            shown = plan.kinds[path].shown(value)
            return f"the sweep of {dotted(path)} had the value {shown} and lacks it now"
    for path in plan.swept:
        if path != TARGET and path not in stored.swept:
            return f"{dotted(path)} was not swept and now is, which changes the random numbers"
    return f"the sweep had the point ({old.label}) and lacks it now"
