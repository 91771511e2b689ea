"""All that was measured and all that is known of the measuring, in the result's units."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ...._base.arrays import Array, Floats
from ...._base.errors import InputError
from .conditions import Condition, Group, groups_of
from .film import Rules
from .limits import Limit
from .quantities import Quantity
from .rounding import Steps

FEWEST = 5  # runs that ended, to make anything of


class Written(NamedTuple):
    """How a quantity stood in the file."""

    heading: str
    unit: str
    factor: float  # from that unit to the result's


@dataclass(frozen=True, eq=False)
class Experiment:
    quantities: Sequence[Quantity]  # the fitted ones. A censored run bounds the first alone
    values: Mapping[str, Floats]  # theirs, and those of any limit that was measured too
    censored: Array
    written: Mapping[str, Written]
    limits: Sequence[Limit] = ()
    conditions: Sequence[Condition] = ()
    bins: Mapping[str, Steps] = field(default_factory=dict)  # of a histogram
    rules: Rules = field(default_factory=Rules)  # by which frames are analysed
    noun: str = "rows"  # what is counted
    left_out: Mapping[str, int] = field(default_factory=dict)  # by reason
    report: Sequence[str] = ()  # what was read
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    marks_cuts: bool = True  # a table of tracks may not show which ones the film's end cut

    @property
    def size(self) -> int:
        return len(self.censored)

    def groups(self) -> list[Group]:
        return groups_of(self.conditions, np.arange(self.size))

    def levels(self) -> list[tuple[Any, ...]]:
        return [group.level for group in self.groups()]


def account(left_out: Mapping[str, int]) -> str:
    return "; ".join(f"{count} {reason}" for reason, count in left_out.items())


def require_enough(ended: Floats, left_out: Mapping[str, int], doubts: Sequence[str]) -> None:
    if len(ended) < FEWEST:
        raise InputError(
            f"a fit needs at least {FEWEST} measured values that are not censored, and has "
            f"{len(ended)}"
            + f". Left out: {account(left_out)}" * bool(left_out)
            + "".join(f". Note: {own}" for own in doubts)
        )
    if np.ptp(ended) == 0:
        raise InputError("all measured values are the same; choose another column with --column")
