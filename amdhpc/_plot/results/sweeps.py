"""Which swept key a figure runs along, and which points form a line."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..._input.section import KeyPath
from ..._job.sphere_keys import ignored_keys
from .cases import Case, Source, labels_of
from .history import comparable

_Key = tuple[KeyPath, str]  # as it compares between results, with its unit


class Series(NamedTuple):
    """Points of one result that differ in one key alone."""

    cases: Sequence[Case]
    along: KeyPath
    column: str = ""  # of the summary
    mixed: bool = False  # other keys change along with that one
    label: str = ""

    @property
    def first(self) -> Case:
        return self.cases[0]

    @property
    def places(self) -> list[Any]:
        return [case.values[self.along] for case in self.cases]

    @property
    def has_place(self) -> bool:
        """A point cargo has no radius, say, to be drawn at."""
        return self.along not in ignored_keys(self.first.settings)


def are_numbers(values: Sequence[Any]) -> bool:
    """A key that some point leaves unset has no place on a scale."""
    return all(isinstance(value, int | float) and not isinstance(value, bool) for value in values)


def series_of(cases: Sequence[Case], along: KeyPath) -> list[Series]:
    groups: dict[tuple[object, ...], list[Case]] = {}
    for case in cases:
        others = tuple(case.values[path] for path in case.plan.swept if path != along)
        groups.setdefault(others, []).append(case)
    if are_numbers([case.values[along] for case in cases]):
        for group in groups.values():
            group.sort(key=lambda case: case.values[along])
    return [Series(group, along) for group in groups.values()]


def joined_dots(all_series: Sequence[Series]) -> list[Series]:
    """Where keys are swept in step, each series is a lone dot. A result's dots then form one line."""
    joined = []
    for source in dict.fromkeys(series.first.source for series in all_series):
        own = [series for series in all_series if series.first.source is source]
        places = [place for series in own for place in series.places]
        lone = 1 < len(own) == len(places) == len(set(places))
        if lone and are_numbers(places) and all(series.has_place for series in own):
            cases = [series.first for series in sorted(own, key=lambda series: series.places)]
            own = [own[0]._replace(cases=cases, mixed=True)]
        joined += own
    return joined


def labelled(all_series: Sequence[Series]) -> list[Series]:
    labels = labels_of([s.first for s in all_series], omit=[s.along for s in all_series])
    return [series._replace(label=label) for series, label in zip(all_series, labels, strict=True)]


def sweeps_of(sources: Sequence[Source]) -> list[list[Series]]:
    """The series of each axis that it takes to show all sweeps, with the most widely shared first.

    A result without a sweep is a single dot on each axis whose key it has.
    """
    merits = {source: _merits(source) for source in sources}
    waiting, sweeps = [source for source in sources if merits[source]], []
    while waiting:
        ranks = {
            key: (sum(key in merits[other] for other in waiting), merit)
            for source in waiting
            for key, merit in merits[source].items()
        }
        best = max(ranks, key=ranks.__getitem__)
        members = [s for s in sources if not merits[s] or (s in waiting and best in merits[s])]
        sweeps.append(
            [
                series
                for source in members
                if (along := _keys(source).get(best))
                for series in series_of(source.cases, along)
            ]
        )
        waiting = [source for source in waiting if source not in members]
    return sweeps


def _keys(source: Source) -> dict[_Key, KeyPath]:
    plan = source.analysis.plan
    return {(comparable(plan, path), kind.unit): path for path, kind in plan.kinds.items()}


def _merits(source: Source) -> dict[_Key, tuple[bool, int]]:
    """Of each key that varies. Numbers are best, and then the key with the most values."""
    plan, merits = source.analysis.plan, {}
    for path in plan.swept if len(source.cases) > 1 else ():
        values = [point.values[path] for point in plan.points]
        if len(set(values)) > 1:
            key = comparable(plan, path), plan.kinds[path].unit
            merits[key] = are_numbers(values), len(set(values))
    return merits
