"""A point's steps under a revision of the rules, and the same in the kernel's terms."""

import math
from typing import Any, NamedTuple

from .._job.plan import FIRST_REVISION, REVISION
from .._job.schema.settings import Settings
from .braking import LEAST_SLIP, braked
from .corrections import Correction, kernel_corrections, settled_limit
from .limits import Cause
from .loads import rough_loads, tensed, true_loads
from .long_steps import PERIOD, LongSteps, steps_under
from .scales import lone_motor
from .slowing import NO_SLOWING, slowed, slowing_of
from .speeds import with_top_speeds

_FIXED_SAMPLING, _LONG_SAMPLING = 512, 64  # steps between samples, with one motor bound
MOST_QUANTA = 2**60  # far more than can be simulated, and several such times still add up
_MATTERS = 2  # a factor between two steps


class Choice(NamedTuple):
    steps: LongSteps
    corrections: set[Correction]
    unbraked: LongSteps


def choose(settings: Settings, revision: int = REVISION) -> Choice:
    """With fast steps, those of a tethered cargo."""
    if (slowing := slowing_of(settings)) == NO_SLOWING:
        return _choose_unslowed(settings, revision)
    choice = _choose_unslowed(slowed(settings, slowing), revision, slowing.braking)
    if settings.simulation.starts_free:
        free = _choose_unslowed(settings, revision).corrections & {Correction.GENTLE_START}
        return choice._replace(corrections=choice.corrections | free)
    return choice


def free_step(settings: Settings) -> float:
    """That of a cargo with no motor bound, which is never slowed."""
    return _choose_unslowed(settings, REVISION).steps.step([0] * len(settings.motors)).step


def _choose_unslowed(settings: Settings, revision: int, braking: float = 0) -> Choice:
    loads = rough_loads(settings)
    steps = steps_under(settings, loads)
    if revision == FIRST_REVISION:
        return Choice(steps, set(), steps)
    true, alone, made = true_loads(settings), lone_motor(settings), set()
    if steps.step(alone).cause in (Cause.PRESSING, Cause.REPULSION):
        eased = loads._replace(pressing=true.pressing)
        if (longer := steps_under(settings, eased)).step(alone).step > _MATTERS * steps.step(
            alone
        ).step:
            loads, steps, made = eased, longer, {Correction.IDLE_STALL}
    tense = tensed(loads, true)
    shorter = steps if tense == loads else steps_under(settings, tense)
    if not settings.simulation.starts_free and settings.simulation.settle_time:
        shorter = shorter._replace(limits=[*shorter.limits, settled_limit(settings, shorter)])
    if _MATTERS * shorter.step(alone).step < steps.step(alone).step:
        steps, loads = shorter, tense
        made.add(Correction.TENSE_LINKERS)
    taken = braked(settings, loads, steps, braking) if braking else steps
    return Choice(taken, made | kernel_corrections(settings, taken), steps)


def long_steps(settings: Settings) -> LongSteps:
    """Those of a fresh job."""
    return choose(settings).steps


def quanta(time: float, quantum: float) -> int:
    return min(round(time / quantum), MOST_QUANTA)


def kernel_pace(
    settings: Settings, revision: int
) -> tuple[dict[str, Any], list[list[tuple[float, ...]]]]:
    """The kernel's Pace, and each species' levels of Stiffening."""
    simulation = settings.simulation
    corrections: set[Correction] = set()
    if quantum := simulation.fixed_step:
        pace: dict[str, Any] = {"long_steps": False, "period": 1, "longest": 1}
        pace |= {"base_rate": 0, "base_slip_rate": 0}
        levels = [[(math.inf, 0.0, 0.0)] for _ in settings.motors]
        between_samples = _FIXED_SAMPLING
    else:
        steps, corrections, unbraked = choose(settings, revision)
        quantum, unit = steps.quantum, steps.unscaled_quantum
        pace = {
            "long_steps": True,
            "period": PERIOD,
            "longest": int(steps.longest / unit + 1e-6),
            "base_rate": sum(steps.shared.values()) * unit,
            "base_slip_rate": (sum(unbraked.shared.values()) - sum(steps.shared.values())) * unit,
        }
        levels = [
            [
                (length, rate * unit, (free - rate) * unit)
                for (length, rate), (_, free) in zip(own, unbraked.levels[name], strict=True)
            ]
            for name, own in steps.levels.items()
        ]
        between_samples = _LONG_SAMPLING * round(steps.step(lone_motor(settings)).step / quantum)
    # A sample moves every free sliding anchor, so with many of them there are fewer samples.
    sliding = sum(one.count for one in settings.motors.values() if one.anchor_diffusion)
    slowing = slowing_of(settings)
    return pace | {
        "mobility_share": 1 / slowing.friction,
        "fastest_anchor": slowing.fastest_anchor,
        "least_slip": LEAST_SLIP,
        "tows": slowing.tows,
        "longest_free": max(int(free_step(settings) / quantum), 1) if slowing.of_cargo else 0,
        "quantum": quantum,
        "settle": quanta(simulation.settle_time, quantum),
        "max_time": quanta(simulation.max_time, quantum),
        "rebinding": quanta(simulation.rebinding_time, quantum),
        "between_samples": between_samples * min(1 + int(sliding // 16), 64),
        "gentle_start": Correction.GENTLE_START in corrections,
        "low_ceilings": Correction.LOW_CEILINGS in corrections,
        "timed_switching": Correction.TIMED_SWITCHING in corrections,
        "bounded_range": revision > FIRST_REVISION,
    }, [
        with_top_speeds(settings, species, own)
        for species, own in zip(settings.motors.values(), levels, strict=True)
    ]
