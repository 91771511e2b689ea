"""The steps of a cargo whose slip over the track is braked.

Linkers hold a large bead near its lowest point, so the slip of that point is the one motion that they make
stiff. With friction on it alone, a team takes steps as long as a lone motor's. The rolling and spinning that
bring other motors into reach keep their true rates.
"""

from .._job.schema.settings import Settings
from .limits import Cause, Limit
from .linkers import greatest_height, highest_mobilities
from .loads import Loads
from .long_steps import ALL_LINKERS, MARGIN, LongSteps, stable_up_to, toward_track
from .scales import contact_mobility, stokes_mobility, thermal_energy

LEAST_SLIP = 0.1  # of the true mobility


def braked_mobility(settings: Settings, loads: Loads) -> float:
    """Of a usual anchor, which is off the lowest point and so also moves as the bead turns."""
    height = greatest_height(settings, loads) + settings.track.height * settings.track.is_cylinder
    lever = 0.75 * stokes_mobility(settings) * height / settings.bead.radius
    return LEAST_SLIP * highest_mobilities(settings, loads).at_anchor + lever


def braked(settings: Settings, loads: Loads, free: LongSteps, factor: float) -> LongSteps:
    """A lone motor's step grows by at most this factor. The kernel brakes no more than a step needs."""
    heat, mobility = thermal_energy(settings), braked_mobility(settings, loads)
    rising = contact_mobility(settings, greatest_height(settings, loads))
    levels = dict(free.levels)
    for name, linker in free.linkers.items():
        sliding = settings.motors[name].anchor_diffusion / heat
        pressed = contact_mobility(settings, (heat / linker.stiffness) ** 0.5)
        per_stiffness = max(
            (mobility + sliding) / stable_up_to(linker),
            rising / ALL_LINKERS,
            pressed / toward_track(settings, linker),
        )
        levels[name] = [
            (length, min(stiffness * per_stiffness, rate))
            for (length, stiffness), (_, rate) in zip(linker.levels, levels[name], strict=True)
        ]
    shared = free.shared | {
        Cause.LINKERS: MARGIN * max(levels[name][0][1] for name in free.linkers)
    }
    slowest = min(free.levels[name][0][1] for name in free.linkers)
    limit = Limit(factor / (slowest + free.shared[Cause.LINKERS]), Cause.LINKERS)
    return free._replace(limits=[*free.limits, limit], shared=shared, levels=levels)


def slip_share(steps: LongSteps, free: LongSteps, bound: list[float]) -> float:
    """What the kernel leaves of the slip's mobility, with so many motors bound."""
    least, most = steps.rate(bound), free.rate(bound)
    spare = max(steps.scale / steps.step(bound).step - least, 0)
    return LEAST_SLIP + (1 - LEAST_SLIP) * spare / (most - least) if spare < most - least else 1
