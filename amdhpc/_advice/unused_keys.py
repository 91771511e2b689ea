"""The keys that a job gives, and that none of its points reads."""

from collections.abc import Iterator, Sequence

from .._input.section import KeyPath, dotted
from .._job.faults import Finding
from .._job.point import Point
from .._job.presets.catalogue import is_from_preset
from .._job.schema.motors import Species
from .._job.schema.observe import ALL
from .._job.schema.settings import Settings
from .._job.sphere_keys import ignored_keys

_SHAPE = "bead", "shape"


def unused_keys(points: Sequence[Point]) -> Iterator[Finding]:
    given = _given_keys(points)
    ignored = _ignored_by_points(points)
    if named := [dotted(path) for path in ignored if path in given or _is_written(points, path)]:
        yield _SHAPE, f"a point ignores {', '.join(named)}, which only a sphere has"
    effects = [_keys_in_effect(point.settings) for point in points]
    for path in effects[0]:
        if path in given and path not in ignored and not any(effect[path] for effect in effects):
            yield path, "has no effect with the job's other keys"


def _given_keys(points: Sequence[Point]) -> set[KeyPath]:
    """Those that some point has moved from their defaults."""
    settings = points[0].settings
    plain = Settings(motors=dict.fromkeys(settings.motors, Species()))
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


def _keys_in_effect(settings: Settings) -> dict[KeyPath, bool]:
    """The keys that only some laws read, and whether this point's laws do."""
    effects: dict[KeyPath, bool] = {
        ("trap", "position"): settings.trap.stiffness > 0,
        ("contact", "screening_length"): settings.contact.repulsion > 0,
        ("fluid", "density"): settings.bead.density is not None,
        ("trap", "height"): settings.trap.vertical_stiffness > 0,
        ("track", "radius"): settings.track.is_cylinder,
        ("track", "protofilaments"): settings.track.is_cylinder,
        ("contact", "wall_gap"): settings.track.is_cylinder and settings.fluid.wall,
        ("simulation", "start_height"): settings.simulation.starts_free,
    }
    for name, species in settings.motors.items():
        effects |= {("motors", name, key): used for key, used in _laws_keys(species).items()}
    return effects


def _laws_keys(species: Species) -> dict[str, bool]:
    groups = {
        ("stiffness",): species.linker in ("spring", "cable"),
        ("contour_length", "persistence_length"): species.linker == "worm_like_chain",
        ("force_extension",): species.linker == "table",
        ("activation_rate",): species.inactivation_rate > 0,
        ("resume_rate",): species.pause_rate > 0,
        ("cluster_spacing",): species.cluster_size > 1,
        ("catch_force",): bool(species.catch_rate or species.assisted.catch_rate),
        ("unbinding_rate", "detachment_force", "catch_rate"): not species.force_unbinding,
        ("velocity", "stall_force", "velocity_exponent", "backward_velocity"): (
            not species.force_velocity
        ),
    }
    return {key: used for keys, used in groups.items() for key in keys}
