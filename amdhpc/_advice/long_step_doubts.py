"""Where `time_step: auto` cannot keep its promise."""

from collections.abc import Iterator

from .._job.faults import Finding
from .._job.schema.settings import Settings
from .._pace.corrections import escape_from_repulsion, first_release_rate
from .._pace.limits import Cause, Limit, leap_limit
from .._pace.long_steps import LongSteps
from .._pace.scales import lone_motor
from .causes import keys_behind


def long_step_doubts(settings: Settings, steps: LongSteps) -> Iterator[Finding]:
    simulation, observe = settings.simulation, settings.observe
    if simulation.step_scale > 1:
        yield (
            ("simulation", "step_scale"),
            "is above 1, so the steps may be too long, and the results biased or the simulation "
            "unstable; use that only to test how the results depend on the step",
        )
    step = steps.step(lone_motor(settings)).step
    yield from _start_doubts(settings, steps, step)
    for name, linker in steps.linkers.items():
        if step > 2 * simulation.step_scale * leap_limit(linker):
            yield (
                ("motors", name),
                f"its rate of unbinding jumps by {linker.laws.leap:.2g} /s, which is too fast for "
                "even the shortest time steps, so durations may be several percent too long; let "
                "it jump to 1e5 /s, which also releases the motor almost at once",
            )
    for path, enabled, time, fewest, harm in (
        (("velocity", "window"), observe.velocity.enabled, observe.velocity.window, 10,
         "narrows the spread of the velocities by over 2%"),
        (("trajectories", "interval"), observe.trajectories.enabled, observe.trajectories.interval,
         1, "gives no more than one frame for each step"),
    ):  # fmt: skip
        if enabled and time < fewest * step * (1 - 1e-9):
            scale = simulation.step_scale * time / (fewest * step)
            yield (
                ("observe", *path),
                f"is too short for time steps of up to {step:.2g} s, which {harm}; raise it, or use "
                f"simulation.step_scale: {scale:.2g}",
            )


def _start_doubts(settings: Settings, steps: LongSteps, step: float) -> Iterator[Finding]:
    """A gentle start begins with a step of one quantum, and even that may be too long."""
    if (thrown := escape_from_repulsion(settings) * steps.quantum) > 0.5:
        yield (
            ("contact", "repulsion"),
            f"is so strong where the bead starts that the first time step throws it {thrown:.2g} "
            "screening lengths, which is too far; start the bead higher, or lower the repulsion",
        )
    if settings.simulation.starts_free:
        return
    rate = first_release_rate(settings, steps)
    if rate * step > 2.5 or rate * steps.quantum > 0.01:
        keys = keys_behind(settings, Limit(step, Cause.RELEASE, settings.first_bound))
        yield (
            ("motors", settings.first_bound),
            f"the first motor is so tense as its run starts that it lets go at about {rate:.2g} /s "
            f"({keys}). That is too fast for the time steps, so durations come out too long; "
            "lower the load or the settle_time, or give a linker that is slack at its rest_length",
        )
