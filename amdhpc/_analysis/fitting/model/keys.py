"""The keys that a fit estimates, and the points that it uses."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...._base.arrays import Floats
from ...._base.errors import InputError
from ...._input.kinds import Integer, Kind
from ...._input.section import KeyPath, dotted
from ...._job.schema.settings import Settings
from ..observation.conditions import Condition
from ..observation.simulated import SimulatedPoint

MOST_KEYS = 3


@dataclass(frozen=True, eq=False)
class Key:
    """A key of the job, or the factor by which it follows from a measured column."""

    path: KeyPath
    kind: Kind
    values: Floats  # at each point
    multiple: int  # of which a job's value must be one; 0 for any value
    logarithmic: bool = False
    bounds: tuple[float, float] | None = None  # by default, those of the values
    per: Condition | None = None

    @property
    def name(self) -> str:
        return self.per.name if self.per else dotted(self.path)

    @property
    def unit(self) -> str:
        own = "1/s" if self.kind.unit == "/s" else self.kind.unit or "1"
        per = self.per.unit if self.per else ""
        return f"{own}/({per})" if set(per) & set("/ *") else f"{own}/{per}" if per else own

    @property
    def low(self) -> float:
        return self.bounds[0] if self.bounds else float(self.values.min())

    @property
    def high(self) -> float:
        return self.bounds[1] if self.bounds else float(self.values.max())

    def place_of(self, values: Floats) -> Floats:
        """From -1 to 1 over the range."""
        scale = np.log if self.logarithmic else np.asarray
        low, high = scale(self.low), scale(self.high)
        return np.asarray(2 * (scale(values) - low) / (high - low) - 1)

    def value_at(self, places: Floats) -> Floats:
        low, high, share = self.low, self.high, (places + 1) / 2
        inner = low * (high / low) ** share if self.logarithmic else low + (high - low) * share
        return np.asarray(np.where(places == 1, high, inner))

    def words(self, value: float, digits: int = 3) -> str:
        per = f"per {self.per.unit}" if self.per and self.per.unit else ""
        number = f"{float(f'{value:.{digits}g}'):.{max(digits, 6)}g}"
        return " ".join(filter(None, (number, self.kind.unit, per)))


def digits_for(low: float, high: float) -> int:
    """Enough to reach about the second digit of this interval's width."""
    return int(np.clip(2.5 + np.log10(max(abs(low), abs(high)) / (high - low)), 3, 6))


def swept_kinds(points: Sequence[SimulatedPoint]) -> dict[KeyPath, Kind]:
    plans = dict.fromkeys(point.analysis.plan for point in points)
    return {path: plan.kinds[path] for plan in plans for path in plan.swept}


def points_at(points: Sequence[SimulatedPoint], fixed: Mapping[str, Any]) -> list[SimulatedPoint]:
    swept = {dotted(path): (path, kind) for path, kind in swept_kinds(points).items()}
    for name, given in fixed.items():
        if name not in swept:
            known_keys = f"the swept keys are {', '.join(swept)}" if swept else "no key is"
            raise InputError(f"--at: {name!r} is not swept; {known_keys}")
        path, kind = swept[name]
        try:
            wanted = kind.parse(given)
        except ValueError as error:
            raise InputError(f"--at {name}: {error}") from None
        known = dict.fromkeys(kind.shown(point.values[path]) for point in points)
        points = [point for point in points if point.values[path] == wanted]
        if not points:
            raise InputError(f"--at {name}: no point has {given}; use one of {', '.join(known)}")
    return list(points)


def key_over(points: Sequence[SimulatedPoint], path: KeyPath) -> Key:
    values, kind = [point.values[path] for point in points], points[0].analysis.plan.kinds[path]
    if any(isinstance(value, bool) or not isinstance(value, int | float) for value in values):
        raise InputError(
            f"the swept key {dotted(path)} is not a number, so it cannot be estimated; fit each "
            f"of its values in turn, as with --at '{dotted(path)}={kind.shown(values[0])}'"
        )
    return Key(path, kind, np.array(values, float), multiple_of(path, kind, points[0].settings))


def multiple_of(path: KeyPath, kind: Kind, settings: Settings) -> int:
    """Of which a job's value must be one; 0 for any value."""
    if path[0] != "motors" or path[2:] != ("count",):
        return int(isinstance(kind, Integer))
    species = settings.motors[path[1]]
    group = 1 if settings.bead.is_point else species.cluster_size
    return int(group * (species.count_distribution == "fixed"))


def keys_of(points: Sequence[SimulatedPoint], known: Sequence[KeyPath] = ()) -> list[Key]:
    """Those that vary among the points, other than the `known` ones."""
    keys = [
        key_over(points, path)
        for path in swept_kinds(points)
        if path not in known and len({point.values[path] for point in points}) > 1
    ]
    if not keys:
        raise InputError(
            f"a fit needs finished runs at several values of a key{' beside that of --by' * bool(known)}"
            ", and this result has only one; run a job with a sweep, such as "
            "'sweep: {motors.kinesin.count: [25, 50, 100, 150]}', or give the job with --free"
        )
    if len(keys) > MOST_KEYS:
        last = keys[-1]
        raise InputError(
            f"a fit estimates up to three keys, and {', '.join(key.name for key in keys)} are swept; "
            f"fix the others, as with --at '{last.name}={last.words(last.values[0], 12)}'"
        )
    return keys
