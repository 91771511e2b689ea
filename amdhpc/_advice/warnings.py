"""What a job may do, but may not mean."""

from collections.abc import Iterator, Sequence

from .._input.formula import ATP, Formula
from .._input.section import KeyPath, dotted
from .._job.faults import Finding
from .._job.point import Point
from .._job.schema.observe import ALL_RUNS
from .._job.schema.settings import Settings
from .._pace.choice import long_steps
from .._pace.laws import laws_of
from .._pace.scales import has_opposing_teams, mobilities_at, sideways_pull
from .bins import narrow_bins
from .camera_doubts import camera_doubts
from .landing import landing_chance
from .long_step_doubts import long_step_doubts
from .point_events import likely_events, point_duration
from .preset_hints import preset_hints
from .reach import reach_hints
from .stability import step_doubts
from .unused_keys import unused_keys

_TIME_STEP = "simulation", "time_step"
_MANY_EVENTS = 1e6  # in one run


def warnings_for(points: Sequence[Point]) -> list[str]:
    found: dict[KeyPath, str] = {}
    for point in points:
        if _TIME_STEP not in found and (doubt := next(step_doubts(point.settings), None)):
            found[_TIME_STEP] = doubt + point.whereabouts
        for path, message in _doubts(point.settings):
            found.setdefault(path, message)
    found.update(reach_hints(points))
    found.update(preset_hints(points))
    found.update(unused_keys(points))
    return [f"{dotted(path)}: {message}" for path, message in found.items()]


def _doubts(settings: Settings) -> Iterator[Finding]:
    steps = (
        None if settings.bead.is_point or settings.simulation.fixed_step else long_steps(settings)
    )
    if settings.bead.is_point:
        yield from _endless_point_doubts(settings)
        yield from _window_doubts(settings)
    else:
        yield from _swing_doubts(settings)
    if steps:
        yield from long_step_doubts(settings, steps)
    yield from _settling_doubts(settings)
    yield from _cargo_doubts(settings)
    yield from _atp_doubts(settings)
    yield from _landing_doubts(settings)
    yield from narrow_bins(settings)
    yield from camera_doubts(settings, steps)
    for name in ("trajectories", "motors_in_range"):
        chosen, runs = getattr(settings.observe, name), settings.simulation.runs
        if chosen.enabled and chosen.runs != ALL_RUNS and max(chosen.runs, default=0) >= runs:
            yield (
                ("observe", name, "runs"),
                "lists runs that the job does not have; "
                "they are counted from 0, up to simulation.runs - 1",
            )


def _swing_doubts(settings: Settings) -> Iterator[Finding]:
    simulation = settings.simulation
    if simulation.starts_free or simulation.settle_time:
        return
    first = settings.motors[settings.first_bound]
    laws = laws_of(settings, first)
    drag = laws.top_speed / mobilities_at(settings, 0).along
    cause = "the load" if sideways_pull(settings) or settings.fluid.shear_rate else None
    if not cause and drag * max(laws.sensitivity, 1 / first.stall_force) > 0.1:
        cause = f"its drag of up to {drag:.2g} pN"
    if cause:
        yield (
            ("simulation", "settle_time"),
            f"is 0, so each run length includes the distance by which the bead first swings "
            f"under {cause}; to leave that out, set it to 0.3 s in water, or 2 s at 100 mPa s",
        )


def _settling_doubts(settings: Settings) -> Iterator[Finding]:
    simulation, track = settings.simulation, settings.track
    if simulation.starts_free or not track.length:
        return
    laws = laws_of(settings, settings.motors[settings.first_bound])
    if laws.top_speed * simulation.settle_time > track.length / 4:
        yield (
            ("track", "length"),
            "the first motor may walk much of the way to the end during settle_time; use a longer "
            "track, or a shorter settle_time",
        )


def _endless_point_doubts(settings: Settings) -> Iterator[Finding]:
    """The count that suits a bead, such as the default, holds a point for ever."""
    limit, motors = settings.simulation.max_time, settings.motors
    if point_duration(settings) < 0.9 * limit or (events := likely_events(settings)) < _MANY_EVENTS:
        return
    name = max(motors, key=lambda name: motors[name].count)
    varies = any(species.count_distribution == "poisson" for species in motors.values())
    which = "the runs with the most motors may" if varies else "most runs will"
    slow = f"{which} last until max_time, {limit:g} s, with about {events:.1g} events each"
    if motors[name].count > 1:
        yield (
            ("motors", name, "count"),
            f"all motors of a point cargo can bind, so {slow}; count only those that would "
            "reach the track on your cargo, usually 1 to 5, or lower simulation.max_time",
        )
    else:
        yield ("simulation", "max_time"), f"{slow}; lower it, or let the motors unbind"


def _window_doubts(settings: Settings) -> Iterator[Finding]:
    """No time step keeps a point's windows from being countless."""
    velocity = settings.observe.velocity
    if (
        velocity.enabled
        and (windows := point_duration(settings) / velocity.window) > 10 * _MANY_EVENTS
    ):
        yield (
            ("observe", "velocity", "window"),
            f"cuts a run into about {windows:.1g} windows, which makes the job slow; raise it, or lower "
            "simulation.max_time",
        )


def _cargo_doubts(settings: Settings) -> Iterator[Finding]:
    track, is_sphere = settings.track, not settings.bead.is_point
    one_lane = not track.is_cylinder or track.protofilaments == 1
    if has_opposing_teams(settings) and one_lane and track.site_exclusion:
        yield (
            ("track", "site_exclusion"),
            "opposing motors meet head on and jam, as the track has one row of sites, which makes "
            "the cargo several times slower; let them share sites with site_exclusion: false"
            + ", or let them pass with track.shape: cylinder and several protofilaments"
            * is_sphere,
        )
    for name, species in settings.motors.items():
        if is_sphere and species.anchor_diffusion and species.cluster_size > 1:
            yield (
                ("motors", name, "cluster_size"),
                "only sets where the motors start, as with anchor_diffusion they soon drift apart; "
                "remove one of the two keys",
            )


def _atp_doubts(settings: Settings) -> Iterator[Finding]:
    for name, species in settings.motors.items():
        if species.atp_km and settings.fluid.atp is not None:
            laws = (law for _, _, law in species.leaves() if isinstance(law, Formula))
            if any(law.uses(ATP) for law in laws):
                yield (
                    ("motors", name, "atp_km"),
                    "slows the formula that uses ATP too, so ATP counts twice; remove one of them",
                )


def _landing_doubts(settings: Settings) -> Iterator[Finding]:
    simulation = settings.simulation
    if not simulation.starts_free:
        return
    chance, wait = landing_chance(settings)
    if settings.bead.is_point:
        if chance < 0.1:
            yield (
                ("simulation", "start"),
                f"hardly any cargo may land (a rough estimate is {chance:.0%}); raise the "
                "binding_rate, add active motors, or raise max_time",
            )
    elif chance < 0.1 or (chance < 0.9 and wait > 300):
        yield (
            ("simulation", "start"),
            f"{'hardly any' if chance < 0.1 else 'not every'} bead may land (a rough estimate "
            f"is {chance:.0%}), and each of the others is simulated until max_time, "
            f"{simulation.max_time:g} s; hold the bead within the linkers' reach with a trap "
            "and trap.height, lower start_height, or add active motors; or lower max_time",
        )
