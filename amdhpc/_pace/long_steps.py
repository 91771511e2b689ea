"""The steps that `time_step: auto` takes under given loads."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from .._job.schema.settings import Settings
from .limits import Cause, Limit, long_step_limits, repulsion_stiffness
from .linkers import Linker, greatest_height, highest_mobilities, linker_of
from .loads import Loads
from .scales import contact_mobility, thermal_energy

#: Quanta in a period. Steps are its divisors, of which it has many, and so end on round times.
PERIOD = 55440
_STRIDES = [stride for stride in range(1, 236) if PERIOD % stride == 0]
_STRIDES += [PERIOD // stride for stride in reversed(_STRIDES)]

# Bounds on stiffness x mobility x step. The method is stable up to 2, and exact for springs in line.
ALL_LINKERS = 1.9
MARGIN = 0.27  # in linkers, which makes the bound 1.5 for a lone one
_TOWARD_TRACK = 0.9
_CHAIN = 0.5
_TRAP = 0.25
_REPULSION = 5.0  # where the bead is 10 kT up the slope, and seldom gets
_HEIGHT_BIAS = 0.2  # nm


class LongSteps(NamedTuple):
    """1 / step is the sum of `shared` and of the bound motors' rates, if no limit is shorter."""

    limits: list[Limit]
    shared: dict[Cause, float]  # 1/s
    levels: dict[
        str, list[tuple[float, float]]
    ]  # by species: lengths, and a motor's rate up to each
    linkers: dict[str, Linker]  # of the species on the bead
    scale: float

    @property
    def longest(self) -> float:
        return min(*(limit.step for limit in self.limits), 1 / sum(self.shared.values()))

    @property
    def unscaled_quantum(self) -> float:
        return float(f"1e{math.ceil(math.log10(2 * self.longest) - 1e-9)}") / PERIOD

    @property
    def quantum(self) -> float:
        return self.unscaled_quantum * self.scale

    def rate(self, bound: Sequence[float]) -> float:
        """The least 1 / step that the linkers, the trap and the repulsion allow."""
        own = zip(self.levels.values(), bound, strict=True)
        return sum(self.shared.values()) + sum(n * levels[0][1] for levels, n in own)

    def step(self, bound: Sequence[float]) -> Limit:
        """The step with so many motors of each species bound, and what sets it."""
        rates = dict(self.shared)
        own = {
            name: n * self.levels[name][0][1] for name, n in zip(self.levels, bound, strict=True)
        }
        rates[Cause.LINKERS] += sum(own.values())
        cause = max(rates, key=rates.__getitem__)
        species = max(self.linkers, key=own.__getitem__) if cause is Cause.LINKERS else None
        together = Limit(1 / sum(rates.values()), cause, species)
        shortest = min(*self.limits, together, key=lambda limit: limit.step)
        most = shortest.step / self.unscaled_quantum + 1e-6
        strides = max((n for n in _STRIDES if n <= most), default=1)
        return shortest._replace(step=strides * self.quantum)


def steps_under(settings: Settings, loads: Loads) -> LongSteps:
    linkers = {name: linker_of(settings, loads, name) for name in settings.motors}
    levels = {name: _levels(settings, loads, linker) for name, linker in linkers.items()}
    present = {name: linkers[name] for name, one in settings.motors.items() if one.count}
    mobilities, trap = highest_mobilities(settings, loads), settings.trap
    trapped = max(trap.stiffness * mobilities.along, trap.vertical_stiffness * mobilities.upward)
    repulsion = repulsion_stiffness(settings, loads.pressing)
    repelled_to = settings.contact.minimum_height + 5 * settings.contact.screening_length
    shared = {
        Cause.LINKERS: MARGIN * max(levels[name][0][1] for name in present),
        Cause.TRAP: trapped / _TRAP,
        Cause.REPULSION: repulsion * contact_mobility(settings, repelled_to) / _REPULSION,
    }
    limits = long_step_limits(settings, loads, present)
    return LongSteps(limits, shared, levels, present, settings.simulation.step_scale)


def _levels(settings: Settings, loads: Loads, linker: Linker) -> list[tuple[float, float]]:
    rising = contact_mobility(settings, greatest_height(settings, loads))
    per_stiffness = max(
        linker.mobility / stable_up_to(linker), rising / toward_track(settings, linker)
    )
    return [(length, stiffness * per_stiffness) for length, stiffness in linker.levels]


def stable_up_to(linker: Linker) -> float:
    return _CHAIN if linker.stiffens else ALL_LINKERS


def toward_track(settings: Settings, linker: Linker) -> float:
    """A pressed bead rides too high by about this bound x its rise in a step / 20."""
    spread = math.sqrt(2 * thermal_energy(settings) / linker.stiffness)
    return float(min(_TOWARD_TRACK, (20 * _HEIGHT_BIAS / spread) ** (2 / 3)))
