"""What a figure compares: points of one result or of several, and their names in a legend."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..._analysis.analysis import Analysis
from ..._base.arrays import Array
from ..._input.section import KeyPath
from ..._job.plan import Plan
from ..._job.schema.settings import Settings
from ..words import capital, plain, point_words


@dataclass(frozen=True, eq=False)
class Source:
    analysis: Analysis
    name: str = ""  # of its file, where it is drawn with others
    points: Sequence[int] | None = None  # if only some are of interest

    @cached_property
    def cases(self) -> list["Case"]:
        """The points with rows, be they only of beads that never landed."""
        rows = self.analysis.by_point
        return [Case(self, p) for p in self.points or range(len(rows)) if len(rows[p])]


@dataclass(frozen=True)
class Case:
    source: Source
    point: int

    @property
    def analysis(self) -> Analysis:
        return self.source.analysis

    @property
    def plan(self) -> Plan:
        return self.analysis.plan

    @property
    def settings(self) -> Settings:
        return self.analysis.settings_at(self.point)

    @property
    def values(self) -> dict[KeyPath, Any]:
        return self.plan.points[self.point].values

    @property
    def runs(self) -> Array:
        """Without beads that never landed."""
        return self.analysis.runs_at(self.point)

    def has(self, column: str) -> bool:
        return column in self.analysis.statistics

    def __getitem__(self, column: str) -> Any:
        """This point's cell of the summary."""
        return self.analysis.statistics[column].values[self.point]

    def bound(self, column: str) -> int:
        """1 if that cell is a lower bound, -1 if an upper one, or else 0."""
        return int(self.analysis.bounds[column][self.point])


def cases_at(analysis: Analysis, points: Sequence[int]) -> list[Case]:
    """They are named as if the result had no other points."""
    source = Source(analysis, points=points)
    return [Case(source, point) for point in points]


def by_source(cases: Sequence[Case]) -> dict[Source, list[Case]]:
    groups: dict[Source, list[Case]] = {}
    for case in cases:
        groups.setdefault(case.source, []).append(case)
    return groups


def labels_of(cases: Sequence[Case], omit: Sequence[KeyPath] = ()) -> list[str]:
    """Each one's file, and the swept values that tell it from the others of that file."""
    labels = {}
    for source, own in by_source(cases).items():
        words = point_words(source.analysis.plan, [case.point for case in own], omit)
        for case, text in zip(own, words, strict=True):
            labels[case] = (
                joined(plain(source.name, spaced=False), text) if source.name else capital(text)
            )
    return [labels[case] for case in cases]


def full_labels(cases: Sequence[Case]) -> list[str]:
    """As they are among all points of their results, so that a figure of some says which it has."""
    others = [case for source in by_source(cases) for case in source.cases]
    every = list(dict.fromkeys([*cases, *others]))
    labels = dict(zip(every, labels_of(every), strict=True))
    return [labels[case] for case in cases]


def joined(*parts: str) -> str:
    return ", ".join(filter(None, parts))
