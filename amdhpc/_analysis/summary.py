"""A row for each point: its parameters, and its means with their errors, and its medians."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from .._base.arrays import Array
from .._base.endings import has_column, landed
from .._base.records import TableColumn
from .._input.compound_kinds import Share
from .._input.kinds import Number
from .._input.section import KeyPath, dotted
from .._job.columns import columns_of
from .._job.plan import Plan
from .means import terms_of
from .medians import medians_of
from .outcomes import outcomes
from .pulls import SIDES, pulls_both_ways
from .statistics import ratio_of_sums, share_of
from .tails import is_heavy
from .targets import missed_targets

# Scripts count on the place of `partial`, so these means come after it.
_LATER = (
    "cut_off_trap_force", "final_y", "time_on_two_tracks", "landing_time", "rebindings",
    "distance_along_tracks", "speed_along_tracks", *SIDES,
)  # fmt: skip
IN_X = " in x"  # ends a heading where crossings may lead the cargo elsewhere
_UNITS = {"velocity": "nm/s", "distance_along_tracks": "nm", "speed_along_tracks": "nm/s"}


def split_by_point(plan: Plan, rows: Array) -> list[Array]:
    """`rows` are sorted by point."""
    return np.split(rows, np.searchsorted(rows["point"], np.arange(1, len(plan.points))))


def point_columns(plan: Plan, rows: Array) -> dict[str, TableColumn]:
    """Of a finished job, with every parameter, as in the result file."""
    statistics = statistic_columns(plan, split_by_point(plan, rows), [False] * len(plan.points))
    return parameter_columns(plan, all_parameters(plan)) | statistics


def all_parameters(plan: Plan) -> list[KeyPath]:
    return [p for p in plan.points[0].values if p[0] != "observe" and plan.kinds[p].sweepable]


def parameter_columns(plan: Plan, paths: Sequence[KeyPath]) -> dict[str, TableColumn]:
    columns = {"point": TableColumn(np.arange(len(plan.points)), "1", "point")}
    namesakes = Counter(path[-1] for path in paths)
    for path in paths:
        longer = dotted(path[1:] if path[0] in ("motors", "crossings") else path)
        heading = path[-1] if namesakes[path[-1]] == 1 else longer
        is_share = isinstance(plan.kinds[path], Share)
        columns[dotted(path)] = TableColumn(*_parameter(plan, path), heading, is_share)
    return columns


def _parameter(plan: Plan, path: KeyPath) -> tuple[Array, str]:
    """Numbers with their unit, or else text, as soon as one value is a word such as auto."""
    kind, values = plan.kinds[path], [point.values[path] for point in plan.points]
    if all(isinstance(value, bool) for value in values):
        return np.array(values), ""
    numerical = isinstance(kind, Number) or kind.unit
    if not numerical or any(isinstance(value, str) for value in values):
        return np.array([kind.shown(value) for value in values]), ""
    numbers = np.array([math.nan if value is None else value for value in values])
    return numbers, "1/s" if kind.unit == "/s" else kind.unit or "1"


def statistic_columns(
    plan: Plan, by_point: Sequence[Array], partial: Sequence[bool]
) -> dict[str, TableColumn]:
    columns: dict[str, TableColumn] = {}
    headings = _headings(plan)
    units = {name: column.unit for name, column in columns_of(plan).items()}
    units |= _UNITS | dict.fromkeys(("cut_off_trap_force", *SIDES), "pN")
    estimates, medians, counts, heavy = [], [], [], []
    for point, rows in zip(plan.points, by_point, strict=True):
        terms, runs = terms_of(point.settings, rows), landed(rows)
        means = {name: ratio_of_sums(*own) for name, own in terms.items()}
        shares = {name: share_of(own) for name, own in outcomes(point.settings, rows).items()}
        estimates.append({**means, **shares})
        counts.append((len(runs), int(runs["censored"].sum()), len(rows) - len(runs)))
        medians.append(medians_of(point.settings, runs))
        heavy.append(is_heavy(point.settings, terms, runs))

    def add(name: str, values: Sequence[object] | Array, unit: str = "1") -> None:
        columns[name] = TableColumn(np.array(values), unit, headings.get(name, name))

    def add_estimates(names: Sequence[str]) -> None:
        for name in names:
            values, errors = np.array([point[name] for point in estimates]).T
            add(name, values, units.get(name, "1"))
            add(f"{name}_error", errors, units.get(name, "1"))

    later = [name for name in estimates[0] if name in _LATER or name.startswith("share_")]
    if not any(point.settings.track.length for point in plan.points):
        later = [name for name in later if name != "share_track_end"]
    if not any(pulls_both_ways(point.settings) for point in plan.points):
        later = [name for name in later if name not in SIDES]
    started, censored, missed = np.array(counts).T
    add("runs", started)
    add("censored", censored)
    add_estimates(
        [name for name in estimates[0] if name not in _LATER and not name.startswith("share_")]
    )
    add("partial", partial)
    if has_column(by_point[0], "landing_time"):
        add("never_landed", missed)
    add_estimates(later)
    for name in medians[0]:
        parts = np.array([point[name] for point in medians]).T
        for suffix, values in zip(("", "_low", "_high"), parts, strict=True):
            add(f"median_{name}{suffix}", values, units[name])
    if plan.has_target:
        add("target_missed", missed_targets(plan, by_point, partial))
    add("heavy_tail", heavy)
    return columns


def _headings(plan: Plan) -> dict[str, str]:
    tracks = ["the main track", *plan.settings.crossings]
    headings = {f"mean_bound_{s}": f"bound {name}" for s, name in enumerate(plan.settings.motors)}
    headings |= {
        f"motor_count_{s}": f"{name} per bead" for s, name in enumerate(plan.settings.motors)
    }
    headings |= {f"share_track_{k}": f"share on {name}" for k, name in enumerate(tracks)}
    if plan.settings.crossings:
        in_x = ("run_length", "median_run_length", "velocity", "head_velocity")
        headings |= {name: name + IN_X for name in in_x}
    return headings
