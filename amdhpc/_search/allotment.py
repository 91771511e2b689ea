"""A round's points: each spot under each condition, with its runs and how long they may last."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._advice.estimates import likely_effort, likely_team
from .._base.arrays import Floats
from .._input.section import KeyPath
from .._job.schema.settings import Settings
from .._job.sweep import RUNS
from .design import Box, Spot
from .horizon import Horizon
from .study import Study

_MAX_TIME: KeyPath = ("simulation", "max_time")
_FEWEST_RUNS, _FEWEST_COSTLY_RUNS = 12, 3
_COSTLY = 10  # times the effort of the round's cheaper points
_NEVER_COSTLY = 2e5  # steps times motors: some milliseconds


class Order(NamedTuple):
    """For one point."""

    values: dict[KeyPath, Any]  # all that is swept
    group: int
    spot: Floats
    is_shortened: bool  # its max_time is below the job's

    @property
    def runs(self) -> int:
        return int(self.values[RUNS])


def orders_for(
    study: Study, horizons: Sequence[Horizon], box: Box, spots: Sequence[Spot], runs: Floats
) -> list[Order]:
    """`runs` are for each group. Spots that a whole-numbered key makes alike share a point."""
    total = sum(spot.weight for spot in spots)
    wishes: dict[tuple[tuple[KeyPath, Any], ...], list[tuple[int, Spot]]] = {}
    for group in range(len(study.groups)):
        for spot in spots:
            values = tuple(study.values_at(spot.values, box, group).items())
            wishes.setdefault(values, []).append((group, spot))
    orders, efforts = [], []
    plan = study.template.at([*map(dict, wishes)], None)
    for point, (values, alike) in zip(plan.points, wishes.items(), strict=True):
        settings, (group, spot) = point.settings, max(alike, key=lambda wish: wish[1].weight)
        own = {_MAX_TIME: max(horizons[g].max_time(settings) for g, _ in alike)} | dict(values)
        own[RUNS] = max(sum(runs[g] * one.weight / total for g, one in alike), _FEWEST_RUNS)
        orders.append(Order(own, group, spot.values, own[_MAX_TIME] < settings.simulation.max_time))
        efforts.append(_effort(settings.replaced(_MAX_TIME, own[_MAX_TIME])))
    # A few endless runs show as well as many that the truth lies elsewhere. If it does not, the
    # next box leaves the cheap points out, and these are costly no more.
    for order, effort in zip(orders, efforts, strict=True):
        peers = [e for other, e in zip(orders, efforts, strict=True) if other.group == order.group]
        bearable = max(_COSTLY * float(np.quantile(peers, 0.25)), _NEVER_COSTLY)
        wanted = order.values[RUNS] * min(1, bearable / effort)
        order.values[RUNS] = _coarse(max(wanted, _FEWEST_COSTLY_RUNS))
    return orders


def _effort(settings: Settings) -> float:
    """An estimate from the keys. A timing would make the answer depend on the machine."""
    return likely_effort(settings) * (1 + sum(likely_team(settings)))


def _coarse(runs: float) -> int:
    """To two digits, so that the last bits of a fit have no say in the next round."""
    return round(round(runs, 1 - math.floor(math.log10(runs))))
