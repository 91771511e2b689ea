"""What a search is asked: a job, its unknowns, and the conditions of an experiment."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._analysis.fitting.observation.conditions import in_words
from .._analysis.fitting.observation.experiment import Experiment
from .._base.arrays import Floats
from .._base.errors import InputError
from .._input.lab.headings import folded
from .._input.section import KeyPath, dotted
from .._job.plan import Plan
from .horizon import Horizon, horizon_of
from .template import Template, require_effect
from .unknowns import Range, Unknown, as_factor, unknowns_of


class Group(NamedTuple):
    """The rows that were measured under one condition."""

    levels: dict[KeyPath, Any]  # for --by the key's value, for --scaled the column's
    words: str  # as the fit calls it
    size: int


@dataclass(frozen=True, eq=False)
class Study:
    template: Template
    unknowns: list[Unknown]
    experiment: Experiment
    groups: list[Group]
    horizons: list[Horizon]  # for each group

    def values_at(self, spot: Floats, box: Sequence[Range], group: int) -> dict[KeyPath, Any]:
        """The keys of the point that stands for these values of the unknowns."""
        levels = self.groups[group].levels
        values = dict(levels)
        for unknown, own, value in zip(self.unknowns, box, spot.tolist(), strict=True):
            scale = levels.get(unknown.path, 1)
            span, share = unknown.span(own, scale), own.share_of(value)
            if abs(share - 0.5) > 0.4999:  # whole numbers must still reach the box's edge
                value = span.high if (share > 0.5) == (scale > 0) else span.low
            else:
                value *= scale
            values[unknown.path] = unknown.settable(value, span)
        return values

    def holds(self, box: Sequence[Range], values: Mapping[KeyPath, Any]) -> bool:
        """Whether a point lies in the box under some condition."""

        def is_inside(unknown: Unknown, own: Range, group: Group) -> bool:
            span = unknown.span(own, group.levels.get(unknown.path, 1))
            slack = 1e-9 * max(abs(span.low), abs(span.high))
            return bool(span.low - slack <= values[unknown.path] <= span.high + slack)

        free = {unknown.path for unknown in self.unknowns}
        return any(
            all(values[path] == level for path, level in group.levels.items() if path not in free)
            and all(is_inside(*pair, group) for pair in zip(self.unknowns, box, strict=True))
            for group in self.groups
        )


def study_of(
    template: Template,
    free: Mapping[str, Any],
    at: Mapping[str, Any],
    read: Callable[[Plan], Experiment],
) -> Study:
    """Every fault of the input shows here, before anything is simulated."""
    settings = template.plan.points[0].settings
    unknowns = unknowns_of(free, settings)
    # A key such as trap.stiffness brings quantities with it, so they are looked up in a sweep.
    ends = {u.path: (u.allowed.low, u.allowed.high) for u in unknowns if u.column is None}
    experiment = read(template.held(ends, at, strict=False).crossing(ends))
    conditions, found = experiment.conditions, experiment.groups()
    groups = [
        Group(
            {own.path: level for own, level in zip(conditions, group.level, strict=True)},
            in_words(conditions, group.level),
            len(group.rows),
        )
        for group in found
    ]
    unknowns = _with_conditions(unknowns, experiment, groups)
    varied = [own.path for own in unknowns] + [own.path for own in conditions]
    horizons = [horizon_of(experiment, group.rows) for group in found]
    named = [own.name for own in experiment.quantities]
    named += [limit.quantity.name for limit in experiment.limits]
    template = template.held(varied, at).observing(named, horizons[0].is_filmed)
    study = Study(template, unknowns, experiment, groups, horizons)
    require_effect(unknowns, template.crossing(_extremes(study)))
    return study


def _with_conditions(
    unknowns: list[Unknown], experiment: Experiment, groups: list[Group]
) -> list[Unknown]:
    conditions = {own.path: own for own in experiment.conditions}
    for path, own in conditions.items():
        if own.scaled and path not in [unknown.path for unknown in unknowns]:
            raise InputError(
                "--scaled: the factor has to be estimated too; give the range of the key, as in --free "
                f"'{own.key}=LOW..HIGH', or that of the factor, as in --free '{own.name}=LOW..HIGH'"
            )
    joined = []
    for unknown in unknowns:
        key, condition = dotted(unknown.path), conditions.get(unknown.path)
        if condition is None and unknown.column is None:
            joined.append(unknown)
        elif condition is None:
            raise InputError(
                f"--free {unknown.name}: this is the factor of --scaled '{unknown.column}={key}'; "
                f"add that option, or free {key} itself"
            )
        elif not condition.scaled:
            raise InputError(f"--free {key}: --by gives its value for each row; leave one out")
        elif unknown.column and not folded(condition.column).startswith(folded(unknown.column)):
            raise InputError(
                f"--free {unknown.name}: --scaled calls its factor {condition.name}; use that name"
            )
        else:
            levels = [group.levels[unknown.path] for group in groups]
            joined.append(as_factor(unknown, condition.column, levels))
    return joined


def _extremes(study: Study) -> dict[KeyPath, list[Any]]:
    """The least and the most of each free key, and every value of the others."""
    box = [unknown.allowed for unknown in study.unknowns]
    spots = np.array([[own.low for own in box], [own.high for own in box]])
    points = [study.values_at(spot, box, g) for spot in spots for g in range(len(study.groups))]
    values = {path: [point[path] for point in points] for path in points[0]}
    return values | {u.path: [min(values[u.path]), max(values[u.path])] for u in study.unknowns}
