"""A whole fit: from an experiment and simulated points to estimates, with an account of both."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..._base.errors import InputError
from ..._input.section import dotted
from ..._job.plan import Plan
from .likelihood.solution import Comparison, Solution, solve
from .model.designs import designs_of, points_for, swept_range
from .model.keys import Key, key_over, keys_of, points_at, swept_kinds
from .observation.conditions import Condition, Group, groups_of, in_words
from .observation.detection import Seen, seen_in
from .observation.experiment import FEWEST, Experiment, require_enough
from .observation.samples import Window
from .observation.simulated import SimulatedPoint
from .verdict import warnings_on

_WRONG_UNIT = 30  # a factor between the measured and all simulated sizes


class TooFewRuns(InputError):
    """The simulated runs hardly reach the measured ones."""


@dataclass(frozen=True)
class Scope:
    """What is to be estimated. By default, every key that varies among the points."""

    at: Mapping[str, Any] = field(default_factory=dict)
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # by the keys' names
    logarithmic: Mapping[str, bool] = field(default_factory=dict)
    searched: bool = False  # the points were made for this fit, and `ranges` names the unknowns
    checked: bool = True  # may raise TooFewRuns


@dataclass(frozen=True, eq=False)
class Answer:
    solution: Solution
    experiment: Experiment
    plan: Plan  # of the simulation
    comparisons: list[Comparison]
    levels: list[tuple[Any, ...]]  # for each comparison, the value of each condition
    window: Window  # of the first quantity
    mirrored: frozenset[str]  # the quantities that are taken toward -x
    searched: bool
    left_out: dict[str, int]
    notes: list[str]
    warnings: list[str]


def fit(experiment: Experiment, points: Sequence[SimulatedPoint], scope: Scope) -> Answer:
    conditions, first = experiment.conditions, experiment.quantities[0].name
    points = points_at(points, scope.at)
    keys = _unknowns(points, conditions, scope)
    seen = seen_in(experiment, points)
    if scope.checked:
        _require_like_sizes(experiment, seen, scope)
    groups, left_out, warnings = _usable_groups(experiment, seen, points)
    levels = [group.level for group in groups]
    keys, designs = designs_of(keys, points, conditions, levels, scope.ranges)
    comparisons = [
        Comparison(
            in_words(conditions, group.level), seen.measured.part(group.rows),
            [seen.points[p] for p in design.points], design,
        )
        for group, design in zip(groups, designs, strict=True)
    ]  # fmt: skip
    for comparison in comparisons if scope.checked else ():
        _require_runs(comparison, first, seen.window, scope)
    solution = solve(keys, experiment.quantities, comparisons, seen.window, scope.logarithmic)

    if not all(point.analysis.complete for point in points):
        warnings.append(
            "the job is unfinished, and lacks its longest runs; finish it, and fit again"
        )
    warnings += warnings_on(solution, experiment, comparisons, seen.unmarked, scope.searched)
    notes = [*experiment.notes, *seen.notes]
    for at, own in enumerate(conditions):
        if own.is_numeric and not np.isin([level[at] for level in levels], own.values).all():
            notes.append(
                f"{own.column} varies from row to row, so rows with similar values are taken "
                f"together at their mean, in {len({level[at] for level in levels})} groups."
            )
    return Answer(
        solution, experiment, points[0].analysis.plan, comparisons, levels, seen.window,
        seen.mirrored, scope.searched, left_out, notes, [*experiment.warnings, *warnings],
    )  # fmt: skip


def _unknowns(
    points: Sequence[SimulatedPoint], conditions: Sequence[Condition], scope: Scope
) -> list[Key]:
    if scope.searched:
        paths = {dotted(path): path for path in points[0].values}
        paths |= {own.name: own.path for own in conditions}
        return [key_over(points, paths[name]) for name in scope.ranges]
    keys = keys_of(points, [own.path for own in conditions if not own.scaled])
    for own in conditions:
        if own.path not in ([key.path for key in keys] if own.scaled else swept_kinds(points)):
            raise InputError(
                f"{'--scaled' if own.scaled else '--by'}: this result does not sweep {own.key}; add "
                "it to the job's sweep, or give the job with --free"
            )
    return keys


def _usable_groups(
    experiment: Experiment, seen: Seen, points: Sequence[SimulatedPoint]
) -> tuple[list[Group], dict[str, int], list[str]]:
    """Those that were simulated and have enough runs; why rows were left out; and warnings."""
    conditions, first = experiment.conditions, seen.measured.values[experiment.quantities[0].name]
    ended = ~seen.measured.censored | (first < 0)
    left_out, warnings = Counter(seen.left_out), []
    require_enough(first[seen.kept & ended], left_out, experiment.warnings)

    def is_simulated(group: Group) -> bool:
        return len(points_for(points, conditions, group.level)[0]) > 0

    groups = [Group(own.level, own.rows[seen.kept[own.rows]]) for own in experiment.groups()]
    if not all(map(is_simulated, groups)):  # then gather only the rows that the sweep covers
        inside = seen.kept.copy()
        for own in conditions:
            if own.is_numeric and not own.scaled:
                swept = swept_range(points, own)
                inside &= (own.values >= swept.low) & (own.values <= swept.high)
        groups = [*filter(is_simulated, groups_of(conditions, np.flatnonzero(inside)))]
    if lost := int(seen.kept.sum()) - sum(len(group.rows) for group in groups):
        cause = _not_simulated(conditions, points)
        if not groups:
            raise InputError(f"--by: no row was measured under a simulated condition: {cause}")
        left_out["under a condition that was not simulated"] = lost
        warnings.append(
            f"{lost} {experiment.noun} are left out, as they were not simulated: {cause}"
        )

    def is_enough(group: Group) -> bool:
        values = first[group.rows][ended[group.rows]]
        return len(values) >= FEWEST and bool(np.ptp(values))

    for group in groups:
        if len(group.rows) and not is_enough(group):
            left_out[f"at {in_words(conditions, group.level)}, which has too few runs"] = len(
                group.rows
            )
    if not (groups := [*filter(is_enough, groups)]):
        raise InputError(
            f"no condition has {FEWEST} different measured values that are not censored; check "
            "the column of --by or --scaled, or give more runs"
        )
    return groups, dict(left_out), warnings


def _not_simulated(conditions: Sequence[Condition], points: Sequence[SimulatedPoint]) -> str:
    def listed(values: Sequence[Any], own: Condition) -> str:
        if own.is_numeric:
            ends = dict.fromkeys(f"{value:g}" for value in (min(values), max(values)))
            return f"{' to '.join(ends)} {own.kind.unit}".strip()
        return ", ".join(dict.fromkeys(map(own.kind.shown, values)))

    causes = [
        f"{own.column} has {listed(own.values.tolist(), own)}, and {own.key} has "
        f"{listed([point.values[own.path] for point in points], own)}"
        for own in conditions
        if not own.scaled
    ]
    return f"{'; '.join(causes)}. Check the column's unit, or sweep the key over its values"


def _require_like_sizes(experiment: Experiment, seen: Seen, scope: Scope) -> None:
    for name, own, _ in experiment.quantities:
        sizes = [np.abs(point.values[name]) for point in seen.points if len(point.censored)]
        size = np.nanmedian(np.abs(seen.measured.values[name]))
        if not sizes or own == "1" or size == 0:
            continue
        small, large = min(map(np.median, sizes)), max(np.quantile(x, 0.9) for x in sizes)
        if not small / _WRONG_UNIT <= size <= large * _WRONG_UNIT:
            typical = small if size < small else max(map(np.median, sizes))
            raise TooFewRuns(
                "no point fits, and the simulation has too few runs in the measured range. The "
                f"median {name} is {size:.3g} {own} in the data and {typical:.3g} {own} at the "
                f"nearest simulated point. If the data are not in {experiment.written[name].unit}, "
                "give their unit with --unit; otherwise "
                + ("change the range of --free" if scope.searched else "move the sweep")
            )


def _require_runs(comparison: Comparison, first: str, window: Window, scope: Scope) -> None:
    ended = [int(np.sum(~window.seen(own.sample(first)).censored)) for own in comparison.points]
    if sorted([0, *ended])[-2] < FEWEST:
        where = f" at {comparison.condition}" * bool(comparison.condition)
        cure = "raise simulation.runs or max_time, or move the sweep"
        raise TooFewRuns(
            f"the simulation has too few runs in the measured range{where}: {sum(ended)} end within "
            f"it, and a fit needs {FEWEST} at each of two points. Check --min, --max and --detect, "
            + ("or change the range of --free" if scope.searched else cure)
        )
