"""What a reader of the figures must know. It is said on the terminal, and never drawn."""

import re
from collections.abc import Sequence

import numpy as np

from .cases import Case, Source, by_source

_MOST_NAMED = 4


class Notes:
    """Each once, with the figures that it concerns."""

    def __init__(self) -> None:
        self._figures: dict[str, list[str]] = {}
        self._excused: set[tuple[str, Source]] = set()
        self.figure = ""  # that is being drawn

    def add(self, text: str, source: Source | None = None, general: bool = False) -> None:
        where = f"in {source.name}, " if source and source.name else ""
        figures = self._figures.setdefault(where + text, [])
        if self.figure and not general and self.figure not in figures:
            figures.append(self.figure)

    def no_theory(self, reason: str, case: Case) -> None:
        """A figure gives the first reason for each result."""
        source, reason = case.source, reason.partition(" = {")[0]  # without a formula's text
        if (self.figure, source) not in self._excused:
            self._excused.add((self.figure, source))
            reason = re.sub("^its ", "the theory's ", re.sub("^it ", "the theory ", reason))
            self.add(f"a theory curve is left out, because {reason}", source)

    def heavy_tails(self, cases: Sequence[Case]) -> None:
        for source, own in by_source(cases).items():
            if any(case["heavy_tail"] for case in own):
                heavy = source.analysis.statistics["heavy_tail"].values
                points = [str(point) for point in np.flatnonzero(heavy)]
                where = f" at point{'s' * (len(points) > 1)} {listed(points, 8)}" * (
                    not heavy.all()
                )
                self.add(
                    f"the errors may be too small{where}, because there are few runs or a few very "
                    "long ones dominate; the summary says what to do",
                    source, general=True,
                )  # fmt: skip

    def unfinished(self, cases: Sequence[Case]) -> None:
        for source in by_source(cases):
            if not source.analysis.complete:
                self.add(
                    "the job is unfinished, so the figures are partial: they have too few long runs",
                    source, general=True,
                )  # fmt: skip

    def never_landed(self, cases: Sequence[Case]) -> None:
        for source in by_source(cases):
            if points := [str(case.point) for case in source.cases if not case["runs"]]:
                where = f"point{'s' * (len(points) > 1)} {listed(points, 8)}"
                text = f"no bead landed at {where}, so there are no runs to draw there"
                self.add(text, source, general=True)

    def cut_short(self, cases: Sequence[Case], consequence: str) -> None:
        for source, own in by_source(cases).items():
            if any(case["censored"] for case in own):
                self.add(f"runs that were cut short {consequence}", source)

    @property
    def lines(self) -> list[str]:
        return [
            f"{listed(figures)}: {text}" if figures else text
            for text, figures in self._figures.items()
        ]


def listed(names: Sequence[str], most: int = _MOST_NAMED) -> str:
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
