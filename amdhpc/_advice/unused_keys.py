"""The keys that a job gives, and that none of its points reads."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .._input.section import KeyPath, dotted
from .._job.faults import Finding
from .._job.point import Point
from .._job.presets.catalogue import is_from_preset
from .._job.schema.motors import Species
from .._job.schema.observe import ALL
from .._job.schema.settings import Settings
from .._job.sphere_keys import ignored_keys

_SHAPE = "bead", "shape"


class _Need(NamedTuple):
    is_met: bool
    otherwise: str  # words to follow "has no effect"


def unused_keys(points: Sequence[Point]) -> Iterator[Finding]:
    given = _given_keys(points)
    ignored = _ignored_by_points(points)
    if named := [dotted(path) for path in ignored if path in given or _is_written(points, path)]:
        yield _SHAPE, f"a point ignores {', '.join(named)}, which only a sphere has"
    needs = [_needs(point.settings) for point in points]
    for path, need in needs[0].items():
        if path in given and path not in ignored and not any(own[path].is_met for own in needs):
            yield path, f"has no effect {need.otherwise}"


def _given_keys(points: Sequence[Point]) -> set[KeyPath]:
    """Those that some point has moved from their defaults."""
    settings = points[0].settings
    plain = settings.with_defaults()
    defaults = Point(plain, {}).values
    given = {
        path
        for point in points
        for path, value in point.values.items()
        if value != defaults.get(path) and not _follows_another_key(point.settings, path)
    }
    if settings.observe.height.enabled:
        given.add(("observe", "height"))
    return given


def _follows_another_key(settings: Settings, path: KeyPath) -> bool:
    if path[0] != "motors":
        return False
    species = settings.motors[path[1]]
    if path[2] == "capture_radius" and (
        settings.capture_radius(species) == settings.track.site_spacing / 2
    ):
        return True
    return is_from_preset(species, path[2])


def _is_written(points: Sequence[Point], path: KeyPath) -> bool:
    """Even at its default, unless the job spells out every key, as one from `check` does."""
    settings = points[0].settings
    if path[0] in ("motors", "observe") or "wall_gap" in settings.contact.model_fields_set:
        return False
    return path[1] in getattr(settings, path[0]).model_fields_set


def _ignored_by_points(points: Sequence[Point]) -> list[KeyPath]:
    if any(_SHAPE in point.swept or not point.settings.bead.is_point for point in points):
        return []
    by_all = set.intersection(*(set(ignored_keys(point.settings)) for point in points))
    paths = [path for path in ignored_keys(points[0].settings) if path in by_all]
    observe = points[0].settings.observe
    if not all(getattr(observe, name).enabled for name in ALL):
        paths.append(("observe", "height"))  # but `observe: all` asks for whatever there is
    return paths


def _needs(settings: Settings) -> dict[KeyPath, _Need]:
    """The keys that only some laws read, and whether this point's laws do."""
    trap, track = settings.trap, settings.track
    cylinder = _Need(track.is_cylinder, "without track.shape: cylinder")
    needs: dict[KeyPath, _Need] = {
        ("trap", "position"): _Need(trap.stiffness > 0, "without trap.stiffness"),
        ("contact", "screening_length"): _Need(
            settings.contact.repulsion > 0, "without contact.repulsion"
        ),
        ("fluid", "density"): _Need(settings.bead.density is not None, "without bead.density"),
        ("trap", "height"): _Need(trap.vertical_stiffness > 0, "without trap.vertical_stiffness"),
        ("track", "radius"): cylinder,
        ("track", "protofilaments"): cylinder,
        ("contact", "wall_gap"): _Need(
            track.is_cylinder and settings.fluid.wall,
            "unless there are both a wall and track.shape: cylinder",
        ),
        ("simulation", "start_height"): _Need(
            settings.simulation.starts_free, "without simulation.start: free"
        ),
    }
    for name, species in settings.motors.items():
        for keys, need in _needs_of_laws(species).items():
            needs |= {("motors", name, key): need for key in keys.split()}
    return needs


def _needs_of_laws(species: Species) -> dict[str, _Need]:
    def linker(*kinds: str) -> _Need:
        return _Need(species.linker in kinds, f"without linker: {' or '.join(kinds)}")

    return {
        "stiffness": linker("spring", "cable"),
        "contour_length persistence_length": linker("worm_like_chain"),
        "force_extension": linker("table"),
        "capture_radius": _Need(species.capture == "shell", "without capture: shell"),
        "activation_rate": _Need(species.inactivation_rate > 0, "without an inactivation_rate"),
        "resume_rate": _Need(species.pause_rate > 0, "without a pause_rate"),
        "cluster_spacing": _Need(species.cluster_size > 1, "without a cluster_size above 1"),
        "catch_force": _Need(
            bool(species.catch_rate or species.assisted.catch_rate), "without a catch_rate"
        ),
        "unbinding_rate detachment_force catch_rate": _Need(
            not species.force_unbinding, "beside force_unbinding, which replaces it"
        ),
        "velocity stall_force velocity_exponent backward_velocity": _Need(
            not species.force_velocity, "beside force_velocity, which replaces it"
        ),
    }
