"""Faults that involve more than one key of a point."""

import math
from collections.abc import Iterator

from .._input.section import KeyPath
from . import limits
from .geometry import start_height
from .laws import law_faults
from .point_faults import point_faults
from .schema.motors import Species, cluster_radius
from .schema.observe import EscapeRate, Height, LoadShare, Velocity
from .schema.settings import Settings
from .track_faults import track_faults

Finding = tuple[KeyPath, str]

# Placing discs at random jams at 55% coverage, and slows without bound on the way there.
_MAX_COVERAGE = 0.4
_SEPARATION = 0.1


def faults(settings: Settings) -> Iterator[Finding]:
    is_point = settings.bead.is_point
    for name, species in settings.motors.items():
        placing = () if is_point else _placing_faults(settings, species)
        for key, message in (*_species_faults(settings, species), *placing):
            yield ("motors", name, key), message
    yield from law_faults(settings)
    start = list(_start_faults(settings))
    yield from start
    yield from _crowding_faults(settings)
    if is_point:
        yield from point_faults(settings)
    else:
        if not start:
            yield from list(_start_height_faults(settings)) or track_faults(settings)
        yield from _time_faults(settings)
    for name, observable in settings.observe:
        binned = isinstance(observable, Height | EscapeRate | Velocity | LoadShare)
        if binned and observable.stop <= observable.start:
            yield ("observe", name, "to"), "must be above 'from'; raise it"
    if settings.observe.camera.enabled:
        yield from _camera_faults(settings)


def _camera_faults(settings: Settings) -> Iterator[Finding]:
    camera, path = settings.observe.camera, ("observe", "camera")
    if camera.exposure_time > camera.interval:
        yield (
            (*path, "exposure"),
            f"is longer than the interval of {camera.interval:g} s; lower it, or raise the interval",
        )
    elif not camera.frames_in(camera.duration):
        yield (
            (*path, "duration"),
            f"is shorter than one exposure of {camera.exposure_time:g} s; raise it",
        )
    elif settings.most_frames > limits.FRAMES_OF_A_RUN:
        yield (
            path,
            f"could take {settings.most_frames:.3g} frames of one run, and the limit is "
            f"{limits.FRAMES_OF_A_RUN:.0e}; use a longer interval or a shorter duration",
        )


def _species_faults(settings: Settings, species: Species) -> Iterator[tuple[str, str]]:
    reach, keys = settings.reach(species)[1], "rest_length + capture_radius"
    if settings.bead.is_point:
        reach, keys = species.rest_length, "rest_length"
    if species.count % 1 and species.count_distribution == "fixed":
        yield "count", "is not a whole number; round it, or add count_distribution: poisson"
    if species.linker == "table" and not species.force_extension:
        yield (
            "force_extension",
            "linker: table needs this key; give rows of [extension, tension], or a formula",
        )
    if species.linker == "worm_like_chain":
        if species.persistence_length is None:
            yield "persistence_length", "a worm-like chain needs this key; add it"
        if 0.95 * (species.contour_length or 0) <= reach:
            yield (
                "contour_length",
                (
                    f"a worm-like chain must be longer than the {reach:g} nm at which it can bind "
                    f"({keys}); give a contour length above {reach / 0.95:.4g} nm"
                ),
            )
    assisted = species.assisted
    bell = assisted.model_dump(exclude_none=True, exclude={"force_unbinding"})
    if bell and (assisted.force_unbinding or species.force_unbinding):
        yield (
            "assisted",
            (
                f"{next(iter(bell))} cannot go with a force_unbinding table or formula; under "
                "assisted, give only a force_unbinding of its own, or use none anywhere"
            ),
        )


def _placing_faults(settings: Settings, species: Species) -> Iterator[tuple[str, str]]:
    if species.anchors:
        if species.count != len(species.anchors):
            yield "count", f"differs from the {len(species.anchors)} anchors; remove it"
        if species.cluster_size > 1 or species.count_distribution != "fixed":
            yield "anchors", "cannot go with cluster_size or count_distribution; remove one"
        if max(math.hypot(*anchor) for anchor in species.anchors) > math.pi * settings.bead.radius:
            yield (
                "anchors",
                "one lies beyond the top of the bead; keep each within pi times bead.radius of [0, 0]",
            )
    elif species.cluster_size > 1:
        if species.count % species.cluster_size and species.count_distribution == "fixed":
            yield (
                "count",
                f"is not a multiple of cluster_size ({species.cluster_size}); make it one",
            )
        if cluster_radius(species) > settings.bead.radius:
            yield "cluster_spacing", "makes a cluster wider than the bead; lower it"


def _start_faults(settings: Settings) -> Iterator[Finding]:
    name, motors = settings.first_bound, settings.motors
    if settings.simulation.starts_free:
        if name not in motors:
            yield (
                ("simulation", "first_bound"),
                "no such species, and a free start needs none; remove it",
            )
        if not any(species.count for species in motors.values()):
            yield (
                ("motors", next(iter(motors)), "count"),
                "a cargo without motors cannot bind the track; raise it",
            )
    elif name not in motors:
        yield ("simulation", "first_bound"), f"no such species; use one of {list(motors)}"
    elif motors[name].count == 0:
        yield (
            ("motors", name, "count"),
            (
                "is 0, but this species gives the first bound motor; raise the count, or name "
                "another species in simulation.first_bound"
            ),
        )


def _start_height_faults(settings: Settings) -> Iterator[Finding]:
    lowest, height = settings.contact.minimum_height, start_height(settings)
    if settings.simulation.starts_free:
        if lowest > height:
            yield (
                ("simulation", "start_height"),
                f"is below contact.minimum_height, {lowest:g} nm; raise it",
            )
        return
    anchors = settings.motors[settings.first_bound].anchors
    if anchors and anchors[0] != (0, 0):
        yield (
            ("motors", settings.first_bound, "anchors"),
            "the first motor starts bound, at the bead's lowest point; begin with [0, 0]",
        )
    if lowest > height:
        yield (
            ("contact", "minimum_height"),
            f"is above the starting height, the rest_length of {height:g} nm; lower it",
        )


def _crowding_faults(settings: Settings) -> Iterator[Finding]:
    def coverage_of_one(species: Species) -> float:
        return (_SEPARATION * species.rest_length / (4 * settings.bead.radius)) ** 2

    def most(species: Species) -> float:
        spread = math.sqrt(species.count * species.cluster_size)
        return species.count + 5 * spread * (species.count_distribution == "poisson")

    motors = settings.motors
    name = max(motors, key=lambda n: most(motors[n]) * coverage_of_one(motors[n]))
    coverage = sum(most(s) * coverage_of_one(s) for s in motors.values() if not s.anchors)
    if sum(species.count for species in motors.values()) > limits.MOTORS:
        yield (
            ("motors", name, "count"),
            f"a cargo may carry at most {limits.MOTORS} motors in all; use fewer",
        )
    elif (
        not settings.bead.is_point
        and coverage > _MAX_COVERAGE
        and sum(most(species) for species in motors.values()) > 1
    ):
        fits = max(1, int(motors[name].count * _MAX_COVERAGE / coverage))
        yield (
            ("motors", name, "count"),
            (
                f"{motors[name].count} motors do not fit on this bead, as they keep a tenth of "
                f"their rest_length apart; use at most about {fits}, or a larger bead.radius"
            ),
        )


def _time_faults(settings: Settings) -> Iterator[Finding]:
    simulation, observe = settings.simulation, settings.observe
    if (step := simulation.fixed_step) is None:
        return
    if simulation.step_scale != 1:
        yield (
            ("simulation", "step_scale"),
            "does not apply to a fixed time step; use time_step: auto, or remove it",
        )
    times: dict[KeyPath, float] = {("simulation", "max_time"): simulation.max_time}
    if observe.velocity.enabled:
        times["observe", "velocity", "window"] = observe.velocity.window
    if observe.trajectories.enabled:
        times["observe", "trajectories", "interval"] = observe.trajectories.interval
    if observe.camera.enabled:
        times["observe", "camera", "interval"] = observe.camera.interval
    if simulation.rebinding_time:
        times["simulation", "rebinding_time"] = simulation.rebinding_time
    for path, time in times.items():
        if time < step:
            yield (
                path,
                f"is shorter than the time step of {step:g} s; raise it, or use time_step: auto",
            )
    times["simulation", "settle_time"] = simulation.settle_time
    for path, time in times.items():
        if round(time / step) > limits.STEPS:
            yield path, f"is over {limits.STEPS:.0e} time steps; lower it, or use time_step: auto"
