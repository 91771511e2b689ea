"""Which step a point will take, in words."""

from .._job.schema.settings import Settings
from .._pace.braking import slip_share
from .._pace.choice import Choice, choose, long_steps
from .._pace.limits import Limit
from .._pace.scales import lone_motor
from .._pace.slowing import slowing_of
from .causes import cure_of, keys_behind
from .estimates import likely_team, likely_team_step
from .point_events import likely_events

_VERY_SHORT = 3e-6  # s; a simulated second then takes over 10 ms


def step_in_words(settings: Settings) -> str:
    if settings.bead.is_point:
        events = float(f"{likely_events(settings):.1g}")
        return f"no time step, but about {events:.0f} events (steps, bindings and so on) in a run"
    return f"time step {_step_of_sphere(settings)}"


def _step_of_sphere(settings: Settings) -> str:
    if step := settings.simulation.fixed_step:
        longer = likely_team_step(settings) / step
        hint = f"; time_step: auto would take steps {longer:.2g} times as long" * (longer > 1.5)
        return f"{_spoken(step)}, fixed{hint}"
    choice, team = choose(settings), likely_team(settings)
    steps = choice.steps
    alone, together = steps.step(lone_motor(settings)), steps.step(team)
    words = f"{_spoken(alone.step)} with one motor bound, set by {_cause(settings, alone)}"
    if together.step < alone.step and round(sum(team)) > 1:
        words += f"; {_spoken(together.step)} with {sum(team):.0f} bound"
        words += f", set by {_cause(settings, together)}" * (together[1:] != alone[1:])
    return words + (
        _slowing_in_words(settings, choice, team) if settings.simulation.is_fast else ""
    )


def _slowing_in_words(settings: Settings, choice: Choice, team: list[float]) -> str:
    slowing, slowed = slowing_of(settings), []
    if slowing.friction > 1:
        slowed.append(f"the tethered cargo moves and turns {slowing.friction:g} times more slowly")
    if (braked := 1 / slip_share(choice.steps, choice.unbraked, team)) > 1.05:
        further = "a further " * (slowing.friction > 1)
        slowed.append(
            f"the tethered cargo slips over the track {further}{braked:.2g} times more slowly"
        )
    for name, species in settings.motors.items():
        if (factor := species.anchor_diffusion / slowing.fastest_anchor) > 1:
            slowed.append(f"bound anchors of {name} slide {factor:.3g} times more slowly")
    if slowed:
        return f"; to allow such steps, {', and '.join(slowed)}"
    harm = "lower a trap's peak force" if settings.trap.stiffness else "change the results"
    return f"; fast gains little or nothing here, as slowing the cargo's jiggling would {harm}"


def cure_for_slowness(settings: Settings) -> str | None:
    if settings.simulation.fixed_step or settings.bead.is_point:
        return None
    limit = long_steps(settings).step(likely_team(settings))
    if limit.step >= _VERY_SHORT * settings.simulation.step_scale:
        return None
    cure = cure_of(settings, limit.cause)
    return f"steps this short make the job slow. They are set by {_cause(settings, limit)}. {cure}"


def _cause(settings: Settings, limit: Limit) -> str:
    keys = keys_behind(settings, limit)
    return limit.cause.value + f" ({keys})" * bool(keys)


def _spoken(step: float) -> str:
    return f"{step * 1e6:.3g} us"
